// Where pieces of a formula meet, as in an abs or an if, a gradient tells of only one of them.
#pragma once

#include "analysis/formulas.hpp"

namespace mingle::analysis {

/// For each variable, whether one of these functions reads it through an operation that changes its
/// piece between `point` and a neighbour. An integer that differs there counts as such a change.
std::vector<bool> variables_at_kinks(const mingle_problem& problem, const Rows& functions,
                                     const Point& point, std::span<const Point> neighbours);

}  // namespace mingle::analysis
