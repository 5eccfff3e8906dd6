// Uses a model that a reader has accepted, as a run would.
#pragma once

#include "problems/problem.hpp"

namespace mingle::fuzz {

/// Checks the declaration, then evaluates, differentiates and tightens. Throws on a broken promise.
void exercise(problems::Problem& problem);

/// A point of the domain, near 0 where the bounds allow. Each number gives another.
std::vector<double> modest_point(const mingle_problem& problem, size_t number);

}  // namespace mingle::fuzz
