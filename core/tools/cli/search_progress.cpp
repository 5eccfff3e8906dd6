#include "search_progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mingle/feasibility.hpp>

namespace mingle::cli {

void SearchProgress::begin(const problems::Declaration& model, double tolerance) {
  model_ = &model;
  tolerance_ = tolerance;
}

void SearchProgress::on_iteration(const engine::Standing& best) {
  best_ = best;
  show();
}

void SearchProgress::on_answer(std::span<const double> answer) {
  if (!answer.empty()) {
    ++best_.evaluations;
    consider(answer);
  }
  show();
}

void SearchProgress::consider(std::span<const double> answer) {
  if (!std::ranges::all_of(answer, [](double value) { return std::isfinite(value); })) return;
  double violation = 0;
  for (size_t r = 0; r < model_->rows.size(); ++r) {
    const problems::Row& row = model_->rows[r];
    violation = std::max(violation, row_violation(answer[r + 1], row.lower, row.upper));
  }
  const double sign = model_->maximise ? -1 : 1;
  const bool feasible = violation <= tolerance_;
  const bool better =
      best_.feasible ? feasible && answer[0] < sign * best_.objective : violation < best_.violation;
  if (!better) return;
  best_.objective = sign * answer[0] + 0.0;
  best_.violation = violation;
  best_.feasible = feasible;
}

void SearchProgress::show() {
  if (!status_.due()) return;
  std::string point = "no value yet";
  if (best_.violation < infinity) point = fmt::format("infeasible by {:.3g}", best_.violation);
  const bool has_several = model_ != nullptr && model_->further_objectives() > 0;
  const std::string name = has_several ? model_->objectives[0].name + ' ' : "";
  if (best_.feasible) point = fmt::format("best {}{:.10g}", name, best_.objective);
  status_.show(fmt::format("{:.1f} s  {} evaluations  {}  (Ctrl-C stops)", stopwatch_.seconds(),
                           best_.evaluations, point));
}

}  // namespace mingle::cli
