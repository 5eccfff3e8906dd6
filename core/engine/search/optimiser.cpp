#include "engine/search/optimiser.hpp"

#include <mingle/population.hpp>

#include "engine/calls/earlier_runs.hpp"
#include "engine/search/tables.hpp"

namespace mingle::engine {

Optimiser::Optimiser(Context& context, const recipe::Recipe& of_recipe, Account& account,
                     const Seat& seat)
    : Member(context, of_recipe, account, seat) {
  state.populate(1);
  const std::vector<Stage*>& used = pipeline_.emplace(state, recipe)[recipe::Section::optimiser];
  if (used.empty())
    throw input::InputError(recipe.run.place, "no [optimiser] of the recipe applies to this model");
  instance_ = used[0]->instance.get();
  state.evaluate = [this](mingle_batch& batch) { score(batch); };
  instance_->next = [this](mingle_batch& batch) { pipeline_->finish(batch); };
  state.names.check();
  if (context.objectives != nullptr && !instance_->asked_for_objectives)
    refuse_several_objectives(recipe, context);
}

void Optimiser::score(mingle_batch& batch) {
  const Batch candidates(&batch);
  detail::copy_columns(candidates.point, candidates.genes, state.space.variable_count, batch.count);
  const size_t asked = std::exchange(batch.count, state.scorer.admit(batch.count));
  state.scorer.score(batch);
  // Its own population is out of sight, so an observer gets the points that it asks about.
  if (state.options.on_step) {
    state.options.on_step({&recipe, &state.space, &batch, state.names.scalars(), state.tallies,
                           &batch, state.account.path},
                          (*pipeline_)[recipe::Section::optimiser][0]->entry->id);
  }
  for (; batch.count < asked; ++batch.count) detail::mark_failed(batch, batch.count);
}

double Optimiser::progress() const {
  return state.budget.progress().value_or(static_cast<double>(restarts()) +
                                          (over() != nullptr ? 1 : 0));
}

void Optimiser::start_over() {
  Member::start_over();
  offered_.reset();
}

void Optimiser::offer(const std::shared_ptr<const Candidate>& candidate) {
  read_known(candidate->score);
  if (migrants() < 1 || !candidate->score.beats(offered_ ? offered_->score : Score())) return;
  offered_ = candidate;
  has_started_from_offer_ = false;
}

/// No point is a start twice, or a method without chance would only repeat itself.
void Optimiser::place_start() {
  const double* start = restarts() == 0 ? state.context.problem.start : nullptr;
  if (restarts() == 0) {
    for (const size_t entry : state.account.earlier_runs->choose(1))
      start = state.account.calls->history.point(entry).data();
  }
  if (offered_ && !std::exchange(has_started_from_offer_, true)) start = offered_->point.data();
  const Batch position(&state.individuals->position);
  for (size_t j = 0; j < state.space.variable_count; ++j)
    position[j][0] = start != nullptr ? start[j] : not_a_number;
}

void Optimiser::show_best() {
  const Candidate& own = state.account.best;
  const Candidate& best = offered_ && offered_->score.beats(own.score) ? *offered_ : own;
  best.write(state.individuals->memory, 0);
}

const char* Optimiser::begin() {
  state.individuals->reset();
  place_start();
  show_best();
  readings_.population_size = 1;
  readings_.stagnation.reset(infinity, infinity);
  spent_before_ = state.budget.evaluations();
  idle_repeats_ = 0;
  refresh(true);
  for (Stage* stage : pipeline_->components) stage->instance->start();
  return nullptr;
}

const char* Optimiser::iterate() {
  const Budget& budget = state.budget;
  const size_t spent = budget.evaluations(), repeats = budget.repeats();
  readings_.t = static_cast<double>(state.call.iteration = ++iterations_);
  readings_.progress = state.call.progress = progress();
  refresh(true);
  show_best();
  const bool has_ended = instance_->apply() == MINGLE_STOP;
  show_best();
  read_budget();
  const Score best = Score::of(state.individuals->memory, 0, state.space.tolerance);
  readings_.stagnation.update(best.key().first, best.key().second);
  read_incumbent(best);
  state.account.calls->note_iteration();
  // Repeats are free, so a method that has converged would never spend its budget.
  constexpr size_t most_idle_repeats = 10'000;
  idle_repeats_ = budget.evaluations() == spent ? idle_repeats_ + budget.repeats() - repeats : 0;
  if (!has_ended && idle_repeats_ <= most_idle_repeats) return nullptr;
  if (has_ended && budget.evaluations() + budget.repeats() == 0 &&
      budget.stop_reason() == nullptr) {
    state.account.message(MINGLE_LOG_WARNING,
                          instance_->label +
                              " ended without evaluating a point; only the points "
                              "that it evaluates count, and not what it returns");
  }
  if (budget.evaluations() == spent_before_) return "nothing-to-search";
  return has_ended ? "optimiser" : "nothing-new";
}

}  // namespace mingle::engine
