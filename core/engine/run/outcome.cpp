#include "engine/run/outcome.hpp"

#include <fmt/format.h>

#include "engine/calls/calls.hpp"
#include "engine/run/answer.hpp"

namespace mingle::engine {
namespace {

/// The recipe itself, and then each of its members with theirs.
void list_members(Member& member, std::vector<Member*>& all) {
  all.push_back(&member);
  for (Member* own : member.members()) list_members(*own, all);
}

/// The first point at minus infinity, and the records of the member that came lowest.
LowValues low_values_of(const std::vector<Member*>& members, size_t objective) {
  LowValues lowest;
  std::vector<double> at_minus_infinity;
  for (const Member* member : members) {
    if (objective >= member->state.scorer.low_values.size()) continue;
    const LowValues& own = member->state.scorer.low_values[objective];
    if (own.next_record < lowest.next_record) lowest = own;
    if (at_minus_infinity.empty()) at_minus_infinity = own.at_minus_infinity;
  }
  lowest.at_minus_infinity = at_minus_infinity;
  return lowest;
}

// A point that owes nothing to the tolerance is cleaner than one that does, whatever their
// objectives. Between two of a kind, it may cost a millionth of the objective.
bool is_cleaner(const Score& finished, const Score& best) {
  const auto kind = [](const Score& score) {
    return score.feasible ? (score.violation > rounding_violation ? 1 : 0) : 2;
  };
  if (kind(finished) != kind(best)) return kind(finished) < kind(best);
  return finished.feasible &&
         finished.objective <= best.objective + 1e-6 * std::max(1.0, std::abs(best.objective));
}

}  // namespace

Outcome::Outcome(Context& context, Account& account)
    : context_(context),
      account_(account),
      sign_((context.problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0 ? -1 : 1) {
  account.listener = this;
  if (!context.options.target) return;
  if (context.objectives != nullptr) {
    throw input::InputError(
        fmt::format("a target is a value of one objective, and the model has {}; pick one, as with "
                    "--objectives 1, or stop the run by a time limit or a budget",
                    context.objectives->count));
  }
  if (!account.calls->is_noisy()) context.enough = sign_ * *context.options.target;
}

void Outcome::follow(Member& whole) {
  members_.clear();
  last_finder_ = nullptr;
  list_members(whole, members_);
  if (std::ranges::any_of(members_, &Member::can_finish)) account_.budget.hold_back();
  if (takes_bounds(context_, account_.calls->is_noisy()) && !context_.deadline.is_overdue())
    bounds_.ask_problem(context_);
}

Standing Outcome::standing_of(const Score& score) const {
  return {account_.budget.evaluations(), account_.budget.model_evaluations(),
          sign_ * score.objective + 0.0, score.violation, score.feasible};
}

void Outcome::on_improvement(const Improvement& improvement) {
  // An inner solver may score more points than there were candidates, which would count backwards.
  Standing now = standing_of(improvement.score);
  now.evaluations = std::max({improvement.evaluations, last_improvement_.evaluations, size_t{1}});
  now.model_evaluations = improvement.model_evaluations;
  last_improvement_ = now;
  if (context_.options.on_improvement) context_.options.on_improvement(now);
  Account* finder = improvement.finder;
  last_finder_ = finder;
  if (finder == &account_ || !(now.violation < infinity)) return;
  if (streaks_.empty() || streaks_.back().member != finder->path)
    streaks_.push_back({finder->path, now.evaluations});
  ++streaks_.back().improvements;
  streaks_.back().last = now;
  for (; finder != nullptr; finder = finder->team) ++finder->improvements;
}

void Outcome::on_new_best() {
  finished_.reset();
  hold_against_target();
  hold_against_bound();
}

void Outcome::on_bound(const ReportedBound& bound) {
  bounds_.add(bound);
  hold_against_bound();
}

// It is the answer that must meet the target, and finishing may cost some of the objective. The
// search then goes on until it has made that up.
void Outcome::hold_against_target() {
  const Score& best = account_.best.score;
  if (!context_.may_meet_target(best)) return;
  finish();
  const double shortfall = answer().score.objective - sign_ * context_.options.target.value_or(0);
  context_.deadline.reached_target = shortfall <= 0;
  context_.enough = best.objective - shortfall;
}

void Outcome::confirm_target() {
  constexpr size_t least_calls_between = 12, parts_between = 10;
  Calls& calls = *account_.calls;
  const std::optional<double>& target = context_.options.target;
  if (!target || !calls.is_noisy() || calls.is_laboratory() ||
      account_.budget.evaluations() < next_confirmation_)
    return;
  context_.deadline.reached_target = has_point_below(calls, sign_ * *target);
  const size_t spent = account_.budget.evaluations();
  next_confirmation_ = spent + std::max(least_calls_between, spent / parts_between);
}

// The problem's own bound ends no search by itself: a recipe that reports none is after the best or
// the least violating point that it can find. As with the target, it is the answer that counts, for
// a point may beat a true bound by spending the tolerance.
void Outcome::hold_against_bound() {
  if (!bounds_.are_reported() || context_.deadline.finishing()) return;
  const Score& best = account_.best.score;
  if (best.feasible && bounds_.prove(best)) finish();
  drop_bounds_beaten_by(answer().score);
  context_.deadline.is_proved = account_.best.exists && bounds_.prove(answer().score);
}

void Outcome::drop_bounds_beaten_by(const Score& score) {
  if (!score.feasible) return;
  for (const auto& [source, value] : bounds_.drop_beaten(score.objective)) {
    const std::string claim =
        value == infinity ? "feasible" : fmt::format("better than {:.10g}", sign_ * value + 0.0);
    on_message(MINGLE_LOG_WARNING,
               fmt::format("{} reported that no point is {}, but a feasible one has the objective "
                           "{:.10g}; its bounds are dropped",
                           source, claim, sign_ * score.objective + 0.0));
  }
}

void Outcome::add_bound(const Score& score, Result& result) {
  drop_bounds_beaten_by(score);
  // A solver has its own idea of infinity, and of how near it may go to a pole.
  if (result.feasible && !result.message.empty()) {
    const std::string cause = result.looks_unbounded ? "the model looks unbounded"
                                                     : "the answer is at the search's own limit";
    for (const ReportedBound& dropped : bounds_.drop_reported()) {
      on_message(MINGLE_LOG_WARNING,
                 dropped.source + " reported a bound, which is dropped as " + cause);
    }
  }
  if (bounds_.best() == -infinity) return;
  const double bound = score.feasible ? std::min(bounds_.best(), score.objective) : bounds_.best();
  result.bound = sign_ * bound + 0.0;
  if (score.feasible) result.gap = gap_between(score.objective, bound);
  result.proved = bounds_.prove(score);
}

void Outcome::on_message(int32_t level, const std::string& text) {
  const bool has_members = members_.size() != 1;  // they are not yet known while it is assembled
  const bool repeated = has_members && level == MINGLE_LOG_WARNING && !warned_.insert(text).second;
  if (context_.options.on_message && !repeated) context_.options.on_message(level, text);
}

void Outcome::finish() {
  const Candidate& best = account_.best;
  const auto finisher = std::ranges::find_if(
      members_, [](const Member* member) { return member->can_finish() && member->has_begun(); });
  if (finisher == members_.end() || finished_ || !(best.score.violation < infinity)) return;
  Candidate finished = best;
  context_.deadline.finish([&] { (*finisher)->finish(finished); });
  finished_ = is_cleaner(finished.score, best.score) ? finished : best;
  if (!finished_->score.beats(best.score) || !context_.options.on_improvement) return;
  last_improvement_ = standing_of(finished_->score);
  context_.options.on_improvement(last_improvement_);
}

void Outcome::settle_on(const std::optional<Measurement>& measurement) {
  standard_error_ = measurement ? measurement->standard_error : not_a_number;
  if (measurement) finished_ = measurement->candidate;
}

std::optional<Candidate> Outcome::add_front(Result& result) const {
  if (context_.objectives == nullptr) return std::nullopt;
  const mingle_objectives& objectives = *context_.objectives;
  result.objective_names.assign(objectives.names, objectives.names + objectives.count);
  const Archive front = account_.front().answer(context_.options.front_size);
  if (front.size() == 0) return std::nullopt;
  result.front = describe_front(context_, front);
  result.knee = knee_of(front.objectives());
  return front.candidate(0);
}

Result Outcome::result(const char* stop) {
  Result result;
  if (std::optional<Candidate> first = add_front(result)) finished_ = std::move(first);
  const mingle_problem& problem = context_.problem;
  // The answer is judged in the box in which it was found.
  const auto finder = std::ranges::find(
      members_, last_finder_, [](const Member* member) { return &member->state.account; });
  State& state = (finder != members_.end() ? *finder : members_[0])->state;
  const bool cheap = Context::extension_of(&problem, MINGLE_STRUCTURE_ID) != nullptr;
  const Probe probe = [&](mingle_batch& batch) {
    try {
      state.scorer.evaluate(batch, batch.count);
    } catch (const std::runtime_error&) {  // such as a full journal, which must not cost the answer
      for (size_t i = 0; i < batch.count; ++i) detail::mark_failed(batch, i);
    }
  };
  detail::BatchStorage best(state.space, 1);
  answer().write(best, 0);
  if (!answer().exists) state.scorer.domain.enforce(best, 1);
  if (answer().exists && cheap) {
    probe(best);
    if (!(best.violation[0] < infinity)) answer().write(best, 0);
  }
  const Score score = Score::of(best, 0, state.space.tolerance);
  static_cast<Standing&>(result) = standing_of(score);
  describe_answer(problem, state.space, best, cheap ? probe : nullptr, low_values_of(members_, 0),
                  result);
  for (size_t k = 1; k < result.objective_names.size() && result.message.empty(); ++k) {
    describe_end_of_front(context_, state.space, account_.front(), k, cheap ? probe : nullptr,
                          low_values_of(members_, k), result);
  }
  if (account_.calls->unrepaired > 0 && account_.calls->history.size() == 0)
    result.message = "no point was found that keeps the known constraints, so no call was made";
  add_bound(score, result);
  result.objective_error = standard_error_;
  result.iterations = members_[0]->iterations();
  result.seconds = context_.deadline.seconds();
  result.seed = context_.options.seed;
  // The bound that ended the search may have been dropped since.
  result.stop = std::string_view(stop) == "proved" && !result.proved ? "stop-rule" : stop;
  result.members = members_[0]->report().members;
  result.streaks = streaks_;
  if (result.feasible && !result.message.empty()) on_message(MINGLE_LOG_WARNING, result.message);
  return result;
}

}  // namespace mingle::engine
