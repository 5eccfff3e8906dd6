#include "ampl_log.hpp"

#include <fmt/format.h>

namespace mingle::cli {

void AmplLog::operator()(const engine::Standing& best) {
  const double seconds = stopwatch_.seconds();
  if (!shown_) {
    fmt::print(stderr, "{:>8} {:>12} {:>18} {:>10}\n", "seconds", "evaluations", "objective",
               "violation");
  } else if (best.feasible == shown_->feasible) {
    const bool improved =
        best.feasible ? best.objective != shown_->objective : best.violation < shown_->violation;
    if (seconds < shown_at_ + (improved ? 1 : 5)) return;
  }
  fmt::print(stderr, "{:8.2f} {:12} {:18.10g} {:10.3g}{}\n", seconds, best.evaluations,
             best.objective, best.violation, best.feasible ? "" : "  infeasible");
  shown_ = best;
  shown_at_ = seconds;
}

}  // namespace mingle::cli
