// Finds out whether an answer is no optimum, because the objective falls for ever: along a variable
// without a bound, at a pole, or to minus infinity.
#pragma once

#include <mingle/abi.h>

#include <functional>
#include <optional>
#include <vector>

namespace mingle::engine {

/// Evaluates points outside every budget. Empty for a black box, whose evaluations are dear.
using Probe = std::function<void(mingle_batch&)>;

/// A view of the batch whose `objective` is objective k of several.
inline mingle_batch with_objective(mingle_batch batch, size_t k) {
  if (k > 0) batch.objective = batch.rows + (k - 1) * batch.stride;
  return batch;
}

/// What the search has seen of extremely low objectives at points that meet the constraints.
struct LowValues {
  void note(const mingle_space& space, const mingle_batch& batch, size_t count);

  std::vector<double> at_minus_infinity;  ///< the first such point
  /// The last two points at which the objective was a thousand times lower than before.
  std::vector<double> earlier, latest;
  double next_record = -1e6;
};

/// A variable with no bound on the side to which the objective draws it.
struct Runaway {
  enum class Trend { endless, levels_off, unknown };

  size_t variable;
  double limit;  ///< the search's own, on that side
  Trend trend = Trend::unknown;
};

// In both, the answer is the first candidate of `best`, and is feasible.

std::vector<Runaway> find_runaways(const mingle_space& space, const mingle_batch& best,
                                   const Probe& probe);

/// A variable next to whose value the objective has a pole.
std::optional<size_t> find_pole(const mingle_space& space, const mingle_batch& best,
                                const Probe& probe, const LowValues& seen);

}  // namespace mingle::engine
