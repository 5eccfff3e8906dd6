#include "engine/run/member.hpp"

#include "engine/run/team.hpp"
#include "engine/search/optimiser.hpp"
#include "engine/search/search.hpp"
#include "engine/search/tables.hpp"

namespace mingle::engine {

using recipe::Section;

std::unique_ptr<Member> Member::assemble(Context& context, const recipe::Recipe& recipe,
                                         Account& account, const Seat& seat) {
  check_kind(recipe, seat.scope);
  if (!recipe.members.empty()) return std::make_unique<Team>(context, recipe, account, seat);
  if (!recipe[Section::optimiser].empty())
    return std::make_unique<Optimiser>(context, recipe, account, seat);
  const size_t islands = seat.meeting == nullptr ? island_count(recipe) : 1;
  if (islands > 1) return std::make_unique<Team>(context, recipe, account, seat, islands);
  return std::make_unique<Search>(context, recipe, account, seat);
}

Member::Member(Context& context, const recipe::Recipe& of_recipe, Account& account,
               const Seat& seat)
    : recipe(of_recipe), state(context, recipe, account, seat), readings_{state.names} {
  state.names.declare(recipe, seat.facts);
  if (const recipe::Setting* most = recipe.run.find("migrants"))
    migrants_ = state.names.compile(*most, "migrants");
}

void Member::step() {
  if (std::exchange(is_fresh_, false)) {
    has_begun_ = true;
    over_ = begin();
    return;
  }
  const size_t before = iterations_;
  const char* ended = iterate();
  if (state.budget.stop_reason() != nullptr || (ended == nullptr && iterations_ == before)) return;
  if (ended == nullptr && any_applies(Section::stop)) ended = "stop-rule";
  if (ended == nullptr) {
    if (any_applies(Section::restart)) restart();
    return;
  }
  // A recipe with a [restart] uses a limit in full.
  if ((*pipeline_)[Section::restart].empty() || !state.context.has_limit() ||
      ended == std::string_view("nothing-to-search")) {
    over_ = ended;
    return;
  }
  go_on();
  restart();
}

bool Member::any_applies(Section section) {
  return std::ranges::any_of((*pipeline_)[section], [&](Stage* stage) {
    if (!stage->applies(phase_)) return false;
    return !stage->instance || stage->instance->apply() == MINGLE_STOP;
  });
}

/// The new population waits for the next step, which may belong to another turn.
void Member::restart() {
  if (!std::exchange(is_fresh_, true)) ++readings_.restarts;
  for (Member* member : members()) member->start_over();
}

void Member::start_over() {
  const std::string_view reason = over_ != nullptr ? over_ : "";
  if (reason == "nothing-to-search") return;
  if (reason == "iterations") {
    if (!state.context.has_limit()) return;
    go_on();
  }
  over_ = nullptr;
  state.account.forget_best();
  readings_.feasible = 0;
  readings_.best_known_objective = infinity;
  restart();
}

void Member::finish(Candidate& candidate) {
  detail::BatchStorage batch(state.space, 1);
  candidate.write(batch, 0);
  pipeline_->finish(batch);
  candidate.read(state.space, batch, 0);
}

/// A step's formulas wait for its turn, so that they see what earlier steps wrote.
void Member::refresh(bool steps_too) {
  for (Stage* stage : pipeline_->components) {
    if (steps_too || stage->section != Section::step) stage->instance->arguments.update();
    if (stage->is_solver()) stage->active = stage->applies(phase_);
  }
}

void Member::read_budget() {
  const Budget& budget = state.budget;
  readings_.evaluations = static_cast<double>(budget.evaluations() + budget.repeats());
  readings_.model_evaluations = static_cast<double>(budget.model_evaluations() + budget.repeats());
}

void Member::read_incumbent(const Score& best) {
  if (best.feasible) readings_.feasible = 1;
  read_known(best);
  readings_.incumbent_age.update(best.key().first, best.key().second);
}

void Member::read_known(const Score& score) {
  readings_.best_known_objective = std::min(readings_.best_known_objective, score.key().second);
}

Description Member::describe() const {
  return {.population = state.individuals->capacity,
          .facts = state.facts,
          .parts = pipeline_->describe(),
          .space = &state.space};
}

MemberReport Member::report() const {
  const Account& account = state.account;
  MemberReport own{account.path.substr(account.path.rfind('.') + 1), account.budget.evaluations(),
                   account.budget.model_evaluations(), iterations_, account.improvements};
  for (const Member* member : members()) own.members.push_back(member->report());
  return own;
}

}  // namespace mingle::engine
