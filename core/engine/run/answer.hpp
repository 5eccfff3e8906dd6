// Tells the user what the best point is, and what is wrong with it.
#pragma once

#include "engine/run/archive.hpp"
#include "engine/run/context.hpp"
#include "engine/run/divergence.hpp"

namespace mingle::engine {

/// Writes the result's `x`, `violated` and `message` from the first candidate of `best`.
void describe_answer(const mingle_problem& problem, const mingle_space& space,
                     const mingle_batch& best, const Probe& probe, const LowValues& seen,
                     Result& result);

/// Writes the result's `message` if objective k, which is not the first, looks unbounded at the
/// point of the front that is best in it.
void describe_end_of_front(const Context& context, const mingle_space& space, const Archive& front,
                           size_t k, const Probe& probe, const LowValues& seen, Result& result);

/// With each discrete variable's value in place of its index.
std::vector<double> as_values(const mingle_problem& problem, std::span<const double> point);

/// In the model's own senses and values.
std::vector<FrontPoint> describe_front(const Context& context, const Archive& front);

}  // namespace mingle::engine
