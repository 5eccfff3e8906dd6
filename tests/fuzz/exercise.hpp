// Uses a model that a reader has accepted, as a run would.
#pragma once

#include "problems/problem.hpp"

namespace mingle::fuzz {

/// Checks the declaration, then evaluates, differentiates and tightens. Throws on a broken promise.
void exercise(problems::Problem& problem);

}  // namespace mingle::fuzz
