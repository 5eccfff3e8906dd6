// The running log of a solver, which Pyomo shows under tee=True.
#pragma once

#include "engine/run.hpp"
#include "output/stopwatch.hpp"

namespace mingle::cli {

/// Whole lines on stderr, since clients read a pipe: the first point, the first feasible one, then
/// at most one a second, and one every five seconds while nothing improves.
class AmplLog {
 public:
  void operator()(const engine::Standing& best);

 private:
  output::Stopwatch stopwatch_;
  std::optional<engine::Standing> shown_;
  double shown_at_ = 0;
};

}  // namespace mingle::cli
