#include "engine/search/stepper.hpp"

#include <fmt/format.h>

#include <mingle/population.hpp>

#include "engine/search/memories.hpp"

namespace mingle::engine {

Stepper::Stepper(State& state, Pipeline& pipeline)
    : state_(state),
      pipeline_(pipeline),
      individuals_(*state.individuals),
      mask_(individuals_.capacity, 1),
      credit_(individuals_.capacity, 1) {
  order_.reserve(individuals_.capacity);
}

// ---- Steps

void Stepper::perform(Stage& step) {
  if (!step.instance) return evaluate(step.acceptance);
  Instance& instance = *step.instance;
  const bool selects = instance.component.kind == MINGLE_KIND_SELECTION;
  if (selects) evaluate(pipeline_.acceptance);
  if (instance.scope.empty()) return;
  if (individuals_.size() < instance.component.least_population) {
    throw input::InputError(
        step.entry->place,
        fmt::format("{} needs a population of at least {}, and it has shrunk to {}", instance.label,
                    instance.component.least_population, individuals_.size()));
  }
  instance.arguments.update();
  if (!selects) return move(step);
  instance.apply();
  state_.find_leader();
}

// A step sees everyone, since it may need them as donors. What it does to the others is undone.
void Stepper::move(Stage& step) {
  Instance& instance = *step.instance;
  if (std::exchange(step.partly, false))
    std::fill_n(instance.active[0], individuals_.capacity, 1.0);
  const bool chosen = step.individuals != nullptr;
  if (chosen && !choose_individuals(step)) return;
  if (state_.last_points && moved_ == Moved::none) set_points_aside();
  if (chosen) individuals_.save(instance.active[0]);
  const mingle_status status = step.tally != nullptr ? apply_and_tally(step) : instance.apply();
  if (chosen) individuals_.undo();
  step.partly = chosen || status == MINGLE_PARTLY;
  // A step that moves no position works on the memories, if on anything.
  if (status == MINGLE_UNCHANGED) return state_.find_leader();
  step.moved = true;
  note_move(step);
}

void Stepper::set_points_aside() {
  const Batch position(&individuals_.position);
  detail::copy_columns({(*state_.last_points)[0], position.point.stride}, position.point,
                       state_.space.variable_count, position.size());
}

/// A step that moves positions is tallied when they are scored. One that scores candidates of its
/// own and writes the memories, as a local search may, has had a try at every individual.
mingle_status Stepper::apply_and_tally(Stage& step) {
  const Batch memory(&individuals_.memory);
  qualities_.clear();
  for (size_t i = 0; i < memory.size(); ++i) qualities_.push_back(memory.quality(i));
  const size_t spent = state_.budget.model_evaluations();
  const mingle_status status = step.instance->apply();
  if (status != MINGLE_UNCHANGED || state_.budget.model_evaluations() == spent) return status;
  for (size_t i = 0; i < std::min(memory.size(), qualities_.size()); ++i) {
    ++step.tally->trials;
    if (memory.quality(i) < qualities_[i]) ++step.tally->successes;
  }
  return status;
}

/// A tie is no success, even where the position wins it.
void Stepper::tally_moves(const Stage& step) {
  const Batch position(&individuals_.position), memory(&individuals_.memory);
  const bool cut_short = state_.budget.evaluations_left() == 0;
  for (size_t i = 0; i < individuals_.size(); ++i) {
    if (step.partly && step.instance->active[0][i] == 0) continue;
    if (cut_short && position.violation[i] == infinity) continue;
    ++step.tally->trials;
    if (position.quality(i) < memory.quality(i)) ++step.tally->successes;
  }
}

/// False if the step's condition holds for nobody.
bool Stepper::choose_individuals(Stage& step) {
  IndividualCondition& condition = *step.individuals;
  if (condition.reads_rank()) {
    Batch(&individuals_.memory).rank(order_);
    ranks_.resize(order_.size());
    for (size_t k = 0; k < order_.size(); ++k) ranks_[order_[k]] = k;
  }
  double* active = step.instance->active[0];
  for (size_t i = 0; i < individuals_.size(); ++i) {
    active[i] = condition.holds(i, condition.reads_rank() ? ranks_[i] : 0) ? 1 : 0;
  }
  step.partly = true;
  return std::count(active, active + individuals_.size(), 1.0) > 0;
}

void Stepper::note_move(const Stage& step) {
  if (!step.partly) moved_ = Moved::all;
  if (moved_ == Moved::all) return;
  const double* active = step.instance->active[0];
  for (size_t i = 0; i < individuals_.size(); ++i) {
    mask_[0][i] = active[i] != 0 || (moved_ == Moved::some && mask_[0][i] != 0) ? 1 : 0;
  }
  moved_ = Moved::some;
}

// ---- Evaluation

/// Only those who moved cost an evaluation.
void Stepper::score_moved(Points points) {
  mingle_batch& position = individuals_.position;
  if (!gathered_) gathered_.emplace(state_.space, individuals_.capacity);
  order_.clear();
  for (size_t i = 0; i < position.count; ++i) {
    if (mask_[0][i] != 0) order_.push_back(i);
  }
  gathered_->count = order_.size();
  for (size_t k = 0; k < order_.size(); ++k)
    detail::copy_candidate(*gathered_, k, position, order_[k]);
  pipeline_.score(*gathered_, points, Waiting::for_a_worker);
  for (size_t k = 0; k < order_.size(); ++k)
    detail::copy_candidate(position, order_[k], *gathered_, k);
}

Points Stepper::repair() {
  if (state_.decodes_positions) {
    repair_strays();
    return Points::in_domain;
  }
  Instance& encoding = pipeline_.encoding();
  for (size_t i = 0; state_.space.declared_types != nullptr && i < individuals_.size(); ++i)
    encoding.active[0][i] = moved_ == Moved::some ? mask_[0][i] : 1;
  encoding.apply();
  return Points::unchecked;
}

/// One look at the genes serves the encoding's repair, its decoding and the check of the domain.
void Stepper::repair_strays() {
  Domain& domain = state_.scorer.domain;
  const std::span<const size_t> strays = domain.decode(individuals_.position);
  if (strays.empty()) return;
  pipeline_.encoding().apply_within(strays);
  domain.decode_strays(individuals_.position);
}

void Stepper::score_positions(const Acceptance& acceptance) {
  mingle_batch& position = individuals_.position;
  const Points points = repair();
  if (moved_ == Moved::some) {
    score_moved(points);
  } else {
    pipeline_.score(position, points, Waiting::for_a_worker);
  }
  // Under a survival rule, offspring do not compete with the memories but in its pool.
  if (pipeline_.survival() != nullptr) {
    pipeline_.grader().grade_alone(position);
  } else {
    pipeline_.grader().grade(position);
  }
  if (!acceptance.write_back || state_.space.points_are_genes != 0) return;
  const Batch batch(&position);
  detail::copy_columns(batch.genes, batch.point, state_.space.variable_count, batch.size());
}

void Stepper::evaluate(const Acceptance& acceptance) {
  if (moved_ == Moved::none) return;
  score_positions(acceptance);
  double* improved = individuals_.improved[0];
  compare(individuals_.position, individuals_.memory, acceptance.position_wins_tie, improved);
  for (size_t i = 0; moved_ == Moved::some && i < individuals_.size(); ++i)
    improved[i] *= mask_[0][i];
  observe();
  if (Stage* rule = pipeline_.survival()) {
    survive(*rule);
  } else {
    remember(individuals_.position, individuals_.memory, improved, acceptance.restore_loser,
             order_);
  }
  moved_ = Moved::none;
  state_.find_leader();
}

/// A step hears only of the successes of those whom it moved.
void Stepper::observe() {
  const double* improved = individuals_.improved[0];
  for (Stage* step : pipeline_[recipe::Section::step]) {
    if (!std::exchange(step->moved, false)) continue;
    if (step->tally != nullptr) tally_moves(*step);
    for (size_t i = 0; step->partly && i < individuals_.size(); ++i) {
      credit_[0][i] = improved[i] * step->instance->active[0][i];
    }
    state_.call.improved = step->partly ? credit_[0] : improved;
    step->instance->observe();
  }
  state_.call.improved = improved;
}

void Stepper::survive(Stage& rule) {
  mingle_batch& pool =
      individuals_.gather_pool(rule.parents_compete, moved_ == Moved::some ? mask_[0] : nullptr);
  if (rule.parents_compete) pipeline_.grader().grade_alone(pool);
  state_.call.parents = individuals_.competing_parents();
  state_.call.places = individuals_.places(pool);
  rule.instance->arguments.update();
  rule.instance->choose_survivors(pool);
}

void Stepper::settle() {
  moved_ = Moved::all;
  score_positions(pipeline_.acceptance);
  moved_ = Moved::none;
  detail::copy_all(individuals_.memory, individuals_.position);
  std::fill_n(individuals_.improved[0], individuals_.size(), 1.0);
  individuals_.forget_parents();
  state_.find_leader();
  adapt_handler();
}

void Stepper::adapt_handler() {
  if (pipeline_.handler().apply() == MINGLE_UNCHANGED) return;
  pipeline_.grader().grade_everyone();
  state_.find_leader();
}

}  // namespace mingle::engine
