// Shows on a terminal how a run stands.
#pragma once

#include <span>

#include "engine/run.hpp"
#include "output/stopwatch.hpp"
#include "problems/graph/model.hpp"
#include "terminal.hpp"

namespace mingle::cli {

/// The engine tells of whole iterations. Between them, a black box's answers are counted here.
class SearchProgress {
 public:
  [[nodiscard]] bool visible() const { return status_.visible(); }
  /// Call it before the rest. The model must outlive the search.
  void begin(const problems::Declaration& model, double tolerance);
  void on_iteration(const engine::Standing& best);
  /// As LoadOptions::on_answer.
  void on_answer(std::span<const double> answer);

 private:
  void consider(std::span<const double> answer);
  void show();

  StatusLine status_;
  const problems::Declaration* model_ = nullptr;
  double tolerance_ = 0;
  engine::Standing best_{.violation = infinity};
  output::Stopwatch stopwatch_;
};

}  // namespace mingle::cli
