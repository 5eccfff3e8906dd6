// Splits the variables into those that the search keeps and those of the linear programme.
#pragma once

#include <mingle/space.hpp>
#include <mingle/structure.hpp>
#include <vector>

namespace lp {

/// The rule of Yang et al.: integers and strongly nonlinear variables are searched, and so are
/// enough of those that multiply each other for the rest to be linear. Returns the rest, ascending.
std::vector<size_t> linear_variables(const mingle::Space& space,
                                     const mingle::Structure& structure);

/// The wanted variables that are not fixed. Throws a Refusal unless they make a linear programme.
std::vector<size_t> checked_variables(const mingle::Space& space,
                                      const mingle::Structure& structure,
                                      std::span<const size_t> wanted);

}  // namespace lp
