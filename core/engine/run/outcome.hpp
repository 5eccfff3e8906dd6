// The run's answer: tells of each improvement, has the best point finished, and holds it against
// the target and the bound.
#pragma once

#include <set>

#include "engine/calls/noisy_answer.hpp"
#include "engine/run/member.hpp"

namespace mingle::engine {

class Outcome final : public Listener {
 public:
  Outcome(Context& context, Account& account);

  /// Whenever the recipe has been assembled.
  void follow(Member& whole);
  [[nodiscard]] Standing standing() const { return standing_of(account_.best.score); }
  /// Has a finisher work on a copy of the best point, which is the answer if it is cleaner.
  void finish();
  /// Between two steps. Now and then, fresh calls decide whether a noisy problem meets the target.
  void confirm_target();
  /// Of a noisy problem, in place of the best point.
  void settle_on(const std::optional<Measurement>& measurement);
  /// Writes what a result tells of the front. Returns its first point, if there is one.
  std::optional<Candidate> add_front(Result& result) const;
  /// A model with structure is evaluated again; a black box's record stands.
  Result result(const char* stop);

  void on_improvement(const Improvement& improvement) override;
  void on_new_best() override;
  void on_bound(const ReportedBound& bound) override;
  void on_message(int32_t level, const std::string& text) override;

 private:
  void hold_against_target();
  void hold_against_bound();
  void drop_bounds_beaten_by(const Score& score);
  void add_bound(const Score& score, Result& result);
  [[nodiscard]] Standing standing_of(const Score& score) const;
  [[nodiscard]] const Candidate& answer() const { return finished_ ? *finished_ : account_.best; }

  Context& context_;
  Account& account_;
  std::vector<Member*> members_;  ///< at all levels, after the whole recipe
  const Account* last_finder_ = nullptr;
  double sign_;
  Bounds bounds_;
  std::optional<Candidate> finished_;
  std::optional<double> standard_error_;
  size_t next_confirmation_ = 0;  ///< in calls
  Standing last_improvement_;
  std::vector<Streak> streaks_;
  std::set<std::string> warned_;
};

}  // namespace mingle::engine
