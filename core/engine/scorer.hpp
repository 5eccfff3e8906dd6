// The end of every chain of inner solvers: evaluates points, keeps to the budget, and owns the
// answer, which it chooses by its own rule whatever the constraint handler prefers.
#pragma once

#include <chrono>
#include <mingle/detail/storage.hpp>

#include "engine/run.hpp"
#include "engine/workers.hpp"

namespace mingle::engine {

class Scorer {
 public:
  Scorer(const mingle_problem& problem, const mingle_space& space, const Options& options,
         Workers& workers, std::chrono::steady_clock::time_point began);

  /// Counts up to `count` candidates against the budget, and returns how many fit.
  size_t admit(size_t count);
  /// Evaluates the batch's points; those past the budget fail.
  void score(mingle_batch& batch);
  /// Counts model evaluations made elsewhere, if `reserve` would still be left. Any thread.
  bool spend(size_t count, size_t reserve);

  /// Why the run must end now, or null. Any thread.
  [[nodiscard]] const char* interruption() const;
  /// The same, or the budget that is used up.
  [[nodiscard]] const char* stop_reason() const;
  /// The larger share spent of the two budgets, if there is one.
  [[nodiscard]] std::optional<double> progress() const;

  [[nodiscard]] const mingle_batch& incumbent() const { return incumbent_; }
  [[nodiscard]] Standing standing() const;
  /// The answer. A model with structure is evaluated again; a black box's record stands.
  Result result();

 private:
  void keep_in_domain(mingle_batch& batch, size_t count) const;
  void evaluate(mingle_batch& batch, size_t count);
  void evaluate_lanes(mingle_batch& batch, size_t first, size_t count, mingle_error& error);
  void offer(const mingle_batch& batch, size_t count);
  [[nodiscard]] size_t model_evaluations_left() const;
  [[nodiscard]] double seconds() const;

  const mingle_problem& problem_;
  const mingle_space& space_;
  const Options& options_;
  Workers& workers_;
  std::chrono::steady_clock::time_point began_;
  double sign_;
  detail::BatchStorage incumbent_;
  bool has_incumbent_ = false;
  bool reached_target_ = false;
  size_t evaluations_ = 0;
  std::atomic<size_t> model_evaluations_ = 0;
};

}  // namespace mingle::engine
