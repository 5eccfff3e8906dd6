#include "engine/run/team.hpp"

namespace mingle::engine {

void Team::offer(const std::shared_ptr<const Candidate>& candidate) {
  if (migrants() < 1) return;
  for (const Slot& slot : slots_) slot.member->offer(candidate);
}

double Team::progress() const {
  if (const std::optional<double> spent = state.budget.progress()) return *spent;
  double sum = 0, shares = 0;
  for (size_t k = 0; k < slots_.size(); ++k) {
    const double share = state.roster.members[k].share;
    sum += share * slots_[k].member->progress();
    shares += share;
  }
  return std::max(over() != nullptr ? 1 : 0.0, shares > 0 ? sum / shares : 0);
}

const char* Team::begin() {
  round_.clear();
  leader_ = {};
  state.individuals->reset();
  Candidate().write(state.individuals->memory, 0);
  readings_.population_size = 1;
  readings_.stagnation.reset(infinity, infinity);
  refresh(true);
  for (Stage* stage : pipeline_->components) stage->instance->start();
  return iterate();
}

const char* Team::iterate() {
  if (round_.empty() && !plan_round()) return last_ending_;
  if (round_.size() == 1) {
    step_alone(round_[0]);
  } else {
    run_side_by_side();
  }
  read_budget();
  read_best();
  readings_.progress = state.call.progress = progress();
  state.names.update_borrowed();
  return nullptr;
}

/// False if the scheduler gives no turn.
bool Team::plan_round() {
  state.call.iteration = static_cast<size_t>(++readings_.t);
  readings_.total = readings_.t / std::max(readings_.progress, 1e-12);
  state.names.update_borrowed();
  refresh(false);
  for (size_t k = 0; k < slots_.size(); ++k) {
    const Slot& slot = slots_[k];
    mingle_member& shown = state.roster.members[k];
    shown.share = share_of(slot);
    const bool can_go_on = slot.member->over() == nullptr || slot.scalarised != nullptr;
    shown.ready = can_go_on && shown.share > 0 && slot.when.holds() ? 1 : 0;
    shown.iterations = slot.member->iterations();
    shown.evaluations = state.options.max_model_evaluations
                            ? slot.account.budget.model_evaluations()
                            : slot.account.budget.evaluations();
    shown.evaluations += slot.account.budget.repeats();
    shown.restarts = slot.member->restarts();
    std::tie(shown.violation, shown.objective) = slot.account.best.score.key();
  }
  for (const mingle_turn& turn : (*pipeline_)[recipe::Section::schedule][0]->instance->schedule()) {
    const Slot& slot = slots_[turn.member];
    if (slot.scalarised != nullptr)
      slot.scalarised->take_turn(std::exchange(state.roster.posed[turn.member], std::nullopt));
    round_.push_back(
        {turn, slot.member->iterations(), slot.member->restarts(), slot.account.new_bests});
  }
  if (!state.account.best.exists && state.account.team == nullptr &&
      std::ranges::none_of(state.roster.members, &mingle_member::ready)) {
    state.account.message(MINGLE_LOG_WARNING,
                          "no member of the recipe can begin, since each has a `when` that does "
                          "not hold yet, or a share of 0");
  }
  if (round_.size() == 1) slots_[round_[0].member].account.budget.grant(round_[0].share);
  return !round_.empty();
}

void Team::step_alone(Turn& turn) {
  Member& member = *slots_[turn.member].member;
  const size_t before = member.iterations();
  if (member.state.budget.exhaustion() == nullptr) member.step();
  iterations_ += member.iterations() - before;
  if (!is_over(turn)) return;
  close(turn);
  end_round();
}

void Team::run_side_by_side() {
  double shared_out = 0;
  for (const Turn& turn : round_) {
    slots_[turn.member].account.set_apart(shared_out, shared_out + turn.share);
    shared_out += turn.share;
  }
  const auto task = [](void* team, size_t k) {
    static_cast<Team*>(team)->run_to_its_end(static_cast<Team*>(team)->round_[k]);
  };
  // The members of a scalarisation all offer their points to one front, and a history has an order.
  const bool are_independent = state.context.is_thread_safe() && !state.context.scalarise &&
                               !state.account.calls->keeps_history() && !state.options.on_step;
  state.context.workers.for_each(round_.size(), are_independent ? infinity : 0, task, this);
  size_t longest = 0;
  for (const Turn& turn : round_) {
    close(turn);
    longest = std::max(longest, slots_[turn.member].member->iterations() - turn.iterations_before);
  }
  iterations_ += longest;
  // All spending is counted first, since a new best point may be finished out of what is left.
  for (const Turn& turn : round_) slots_[turn.member].account.rejoin();
  for (const Turn& turn : round_) slots_[turn.member].account.pass_on_best();
  for (const Turn& turn : round_) slots_[turn.member].account.pass_on_bounds();
  for (const Turn& turn : round_) {
    if (turn.failure) std::rethrow_exception(turn.failure);
  }
  end_round();
}

void Team::run_to_its_end(Turn& turn) {
  Slot& slot = slots_[turn.member];
  try {
    if (slot.account.budget.exhaustion() != nullptr) return;
    do {
      slot.member->step();
    } while (!is_over(turn) && !state.context.may_meet_target(slot.account.best.score));
  } catch (...) {
    turn.failure = std::current_exception();
  }
}

bool Team::is_over(const Turn& turn) const {
  const Member& member = *slots_[turn.member].member;
  return member.over() != nullptr || member.state.budget.stop_reason() != nullptr ||
         member.iterations() - turn.iterations_before >= turn.iterations ||
         member.restarts() - turn.restarts_before >= turn.episodes ||
         (turn.until < infinity && member.progress() >= turn.until);
}

void Team::close(const Turn& turn) {
  const Slot& slot = slots_[turn.member];
  mingle_member& shown = state.roster.members[turn.member];
  ++shown.turns;
  shown.progress = slot.member->progress();
  last_ending_ = slot.member->over() != nullptr ? slot.member->over() : "stop-rule";
  const bool has_news = slot.account.new_bests != turn.new_bests_before ||
                        (state.context.objectives != nullptr && slot.account.best.exists);
  if (meeting_ || !has_news) return;
  const auto best = std::make_shared<const Candidate>(slot.account.best);
  for (const Slot& other : slots_) {
    if (&other != &slot) other.member->offer(best);
  }
}

/// After each step, so that the team's own rules need not wait for the end of a long turn.
void Team::read_best() {
  for (const Slot& slot : slots_) {
    if (!slot.account.best.score.beats(leader_)) continue;
    leader_ = slot.account.best.score;
    slot.account.best.write(state.individuals->memory, 0);
    slot.account.best.write(state.individuals->position, 0);
  }
  if (state.account.best.score.feasible) readings_.feasible = 1;
  read_known(state.account.best.score);
}

void Team::end_round() {
  round_.clear();
  read_best();
  readings_.stagnation.update(leader_.key().first, leader_.key().second);
  read_incumbent(state.account.best.score);
  for (size_t k = 0; meeting_ && k < slots_.size(); ++k) meeting_->show(k, slots_[k].member->state);
  if (meeting_) ++meeting_->count;
}

}  // namespace mingle::engine
