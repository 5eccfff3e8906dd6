// The answer of a noisy problem. The best draw of a search is mostly luck, so the promising points
// race for the answer, and fresh calls measure the winner.
#pragma once

#include "engine/calls/calls.hpp"

namespace mingle::engine {

struct Measurement {
  Candidate candidate;
  double standard_error = not_a_number;  ///< of its objective
};

/// Keeps a part of the budget and of the time limit from the search.
void reserve_for_answer(Calls& calls);

/// Whether the most promising point is feasible with an objective of at most `target`. If its
/// samples so far say so, a few fresh calls must agree.
bool has_point_below(Calls& calls, double target);

/// Spends that part. None if no point has a value.
std::optional<Measurement> measure_answer(Calls& calls);
/// The same from the samples that there are.
std::optional<Measurement> estimate_answer(Calls& calls);

}  // namespace mingle::engine
