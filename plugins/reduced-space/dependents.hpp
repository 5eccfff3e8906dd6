// The choice of tear: which continuous variables follow from which equalities.
#pragma once

#include "candidate.hpp"

namespace reduced_space {

/// Equally many rows and variables, whose Jacobian is nonsingular at a typical point.
struct Square {
  std::vector<size_t> rows, variables;
};

/// The derivatives at a typical point, one for each entry of the model's structure. Each integer
/// is at `integer_share` of its start box if that is given.
std::vector<double> typical_gradients(const Model& model, const std::vector<size_t>& rows,
                                      std::optional<double> integer_share = std::nullopt);

/// Takes as many of the `unknown` variables as the rows determine, the most suitable first. A
/// redundant equality determines none.
Square choose_dependents(const Model& model, const std::vector<size_t>& rows,
                         const std::vector<bool>& unknown, const std::vector<size_t>& switched);

}  // namespace reduced_space
