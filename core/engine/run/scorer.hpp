// The end of every chain of inner solvers: evaluates points, and offers them to the account.
#pragma once

#include <mingle/detail/storage.hpp>

#include "engine/calls/lanes.hpp"
#include "engine/run/divergence.hpp"
#include "engine/run/domain.hpp"

namespace mingle::engine {

/// Points that the engine has decoded itself need neither the encoding nor another check.
enum class Points { unchecked, in_domain };

class Scorer {
 public:
  Scorer(Context& context, const mingle_space& space, Account& account);

  /// How many of these candidates the budget has room for. On a black box only calls count.
  size_t admit(size_t count);
  /// Evaluates the batch's points; those past the budget fail.
  void score(mingle_batch& batch, Points points = Points::unchecked,
             Waiting waiting = Waiting::for_all);
  /// Evaluates the first `count`, outside every budget.
  void evaluate(mingle_batch& batch, size_t count);

  Domain domain;
  std::vector<LowValues> low_values;  ///< of each objective
  Lanes lanes;

 private:
  void score_by_calls(mingle_batch& batch, Waiting waiting);
  void confirm_improvement(mingle_batch& batch);
  void fill_values(mingle_batch& batch, size_t count);
  void add_to_history(const mingle_batch& batch, size_t count);
  void measure(mingle_batch& batch, size_t count);
  void report(const mingle_batch& batch, size_t count);
  void evaluate_lanes(mingle_batch& batch, size_t first, size_t count, mingle_error& error);
  void refund_unreached(const mingle_batch& batch, size_t count);

  const mingle_problem& problem_;
  const mingle_space& space_;
  Context& context_;
  Account& account_;
  Calls& calls_;
  bool is_opaque_;
  NoiseWatch noise_watch_;
};

}  // namespace mingle::engine
