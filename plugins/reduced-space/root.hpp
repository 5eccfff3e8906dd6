// One equality in one unknown.
#pragma once

#include "candidate.hpp"

namespace reduced_space {

// Each returns whether the row is met. If it is not, the unknown ends as near as it came.

/// In closed form, for a row that is affine in the unknown. A zero pivot leaves it as it is.
bool solve_affine(Candidate& candidate, size_t row, Term unknown);
/// By Newton's method, with bisection once a root is bracketed.
bool find_root(Candidate& candidate, size_t row, Term unknown);

}  // namespace reduced_space
