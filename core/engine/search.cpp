#include "engine/search.hpp"

#include <fmt/format.h>

#include <mingle/population.hpp>

namespace mingle::engine {
namespace {

using recipe::Section;

size_t planned_iterations(const recipe::Recipe& recipe, Names& names) {
  constexpr size_t default_iterations = 100;
  const recipe::Setting* setting = recipe.run.find("iterations");
  return setting != nullptr ? whole_number(*setting, "iterations", 0, infinity, names)
                            : default_iterations;
}

Names& with_own_names(Names& names, const recipe::Recipe& recipe) {
  names.declare(recipe);
  return names;
}

}  // namespace

Search::Search(const mingle_problem& problem, const recipe::Recipe& recipe,
               const loader::Catalogue& catalogue, Options options, Neighbourhood neighbourhood)
    : recipe_(recipe),
      catalogue_(catalogue),
      state_(problem, recipe, catalogue, std::move(options), neighbourhood),
      readings_{state_.names},
      size_(recipe, with_own_names(state_.names, recipe), state_.space),
      stream_(state_.options.seed, "population") {
  state_.populate(size_.first());
  if (state_.options.keep_tallies) state_.tallies.resize(recipe[Section::step].size());
  planned_ = planned_iterations(recipe, state_.names);
  assemble();
}

void Search::assemble() {
  pipeline_.emplace(state_, recipe_, catalogue_);
  stepper_.emplace(state_, *pipeline_);
}

Description Search::describe() const {
  return {state_.individuals->capacity, planned_, state_.facts, pipeline_->describe(),
          &state_.space};
}

Result Search::result(const char* stop) {
  Result answer = state_.scorer.result();
  answer.iterations = iterations_;
  answer.stop = stop;
  return answer;
}

const char* Search::advance(size_t iterations) {
  if (!std::exchange(begun_, true)) begin();
  for (size_t done = 0;; ++done) {
    if (const char* reason = state_.budget.stop_reason()) return reason;
    if (!pipeline_->searches) return "nothing-to-search";
    if (done == iterations) return nullptr;
    const char* ended = !state_.budget.is_counted() && t_ >= planned_ ? "iterations" : iterate();
    if (state_.budget.stop_reason() != nullptr) continue;
    if (ended != nullptr && !goes_on_to_a_limit()) return ended;
    if (ended != nullptr && !state_.budget.is_counted()) t_ = 0;
    if (ended != nullptr || any_applies(Section::restart)) restart();
  }
}

bool Search::goes_on_to_a_limit() const {
  return !(*pipeline_)[Section::restart].empty() &&
         (state_.options.time_limit || state_.budget.is_counted());
}

bool Search::any_applies(Section section) {
  return std::ranges::any_of((*pipeline_)[section], [&](Stage* stage) {
    if (!stage->applies(phase_)) return false;
    return !stage->instance || stage->instance->apply() == MINGLE_STOP;
  });
}

// ---- A fresh population

// Components hold pointers into the population, so one of another size gets new components. That
// works for any of them.
void Search::restart() {
  ++readings_.restarts;
  if (const size_t count = size_.next(); count != state_.individuals->capacity) {
    stepper_.reset();
    pipeline_.reset();
    state_.populate(count);
    assemble();
  }
  begin();
}

void Search::begin() {
  phase_ = 0;
  pipeline_->freeze({});
  state_.individuals->reset();
  readings_.population_size = static_cast<double>(state_.individuals->size());
  set_clock(t_ + 1);
  state_.call.iteration = 0;
  refresh(true);
  draw_positions();
  for (Stage* stage : pipeline_->components) stage->instance->start();
  for (Stage* stage : (*pipeline_)[Section::initialiser]) {
    if (stage->applies(phase_) && !stage->instance->scope.empty()) stage->instance->apply();
  }
  if (readings_.restarts == 0 && state_.neighbourhood.island == 0) place_start_point();
  settle();
  enter_phase(0);
}

void Search::draw_positions() {
  const Space space(state_.space);
  const Batch position(&state_.individuals->position);
  for (size_t j = 0; j < space.variables(); ++j) {
    stream_.uniform(position[j], position.size());
    for (size_t i = 0; i < position.size(); ++i) position[j][i] = space.sample(j, position[j][i]);
  }
  detail::copy_all(state_.individuals->memory, state_.individuals->position);
}

void Search::place_start_point() {
  constexpr size_t most_shown = 3;
  const mingle_problem& problem = state_.problem;
  std::vector<std::string> repairs;
  size_t outside = 0;
  for (size_t j = 0; problem.start != nullptr && j < problem.variable_count; ++j) {
    const double given = problem.start[j];
    if (std::isnan(given)) continue;
    const double inside = clip(given, Space(state_.space).least(j), Space(state_.space).most(j));
    Batch(&state_.individuals->position)[j][0] = inside;
    if ((given >= problem.lower[j] && given <= problem.upper[j]) || ++outside > most_shown)
      continue;
    repairs.push_back(fmt::format("the start value {} of {} is outside its bounds, so {} is used",
                                  given, problem.variable_names[j], inside));
  }
  if (outside > most_shown)
    repairs.push_back(fmt::format("likewise {} more", outside - most_shown));
  if (outside > 0) state_.message(MINGLE_LOG_WARNING, fmt::format("{}", fmt::join(repairs, "; ")));
}

void Search::settle() {
  stepper_->settle();
  const mingle_batch& memory = state_.individuals->memory;
  const size_t leader = state_.call.leader;
  readings_.stagnation.reset(memory.infeasibility[leader], memory.fitness[leader]);
}

// ---- Phases

void Search::enter_phase(size_t phase) {
  phase_ = phase;
  if ((*pipeline_)[Section::phase].empty()) return;
  const std::vector<size_t>& frozen = (*pipeline_)[Section::phase][phase]->variables;
  pipeline_->freeze(frozen);
  if (frozen.empty()) return;
  // The incumbent may come from before a restart, so it rejoins the population here.
  const mingle_batch& incumbent = state_.scorer.incumbent();
  const Columns best{incumbent.point, incumbent.stride};
  const Batch position(&state_.individuals->position);
  detail::copy_all(state_.individuals->position, state_.individuals->memory);
  const size_t worst = position.worst();
  for (size_t j = 0; j < state_.space.variable_count; ++j) position[j][worst] = best[j][0];
  for (const size_t j : frozen) std::fill_n(position[j], position.size(), best[j][0]);
  settle();
}

/// False once the last phase is over.
bool Search::advance_phase() {
  const std::vector<Stage*>& phases = (*pipeline_)[Section::phase];
  while (!phases.empty() && phases[phase_]->when.holds()) {
    if (phase_ + 1 == phases.size()) return false;
    enter_phase(phase_ + 1);
  }
  return true;
}

// ---- One iteration

/// Returns why the search is over, or null.
const char* Search::iterate() {
  set_clock(++t_);
  if (!advance_phase()) return "phases";
  ++iterations_;
  refresh(false);
  stepper_->adapt_handler();
  const size_t before = state_.budget.evaluations();
  for (Stage* step : (*pipeline_)[Section::step]) {
    readings_.population_size = static_cast<double>(state_.individuals->size());
    if (step->applies(phase_)) stepper_->perform(*step);
  }
  stepper_->evaluate(pipeline_->acceptance);
  // An iteration always spends something, or a budget could never run out.
  if (state_.budget.evaluations() == before && state_.budget.stop_reason() == nullptr) {
    stepper_->count_everyone_as_moved();
    stepper_->evaluate(pipeline_->acceptance);
  }
  take_readings();
  return any_applies(Section::stop) ? "stop-rule" : nullptr;
}

void Search::set_clock(size_t t) {
  readings_.t = static_cast<double>(t);
  const std::optional<double> spent = state_.budget.progress();
  const auto planned = static_cast<double>(std::max(planned_, t));
  readings_.progress = spent ? std::max(*spent, 1e-12) : readings_.t / planned;
  readings_.total = spent ? readings_.t / readings_.progress : planned;
  state_.call.iteration = t;
  state_.call.progress = readings_.progress;
}

/// A step's formulas wait for its turn, so that they see what earlier steps wrote.
void Search::refresh(bool steps_too) {
  for (Stage* stage : pipeline_->components) {
    if (steps_too || stage->section != Section::step) stage->instance->arguments.update();
    if (stage->is_solver()) stage->active = stage->applies(phase_);
  }
}

void Search::take_readings() {
  const Standing standing = state_.scorer.standing();
  const size_t leader = state_.call.leader;
  readings_.evaluations = static_cast<double>(standing.evaluations);
  readings_.model_evaluations = static_cast<double>(standing.model_evaluations);
  readings_.population_size = static_cast<double>(state_.individuals->size());
  readings_.feasible = standing.feasible ? 1 : 0;
  readings_.stagnation.update(state_.individuals->memory.infeasibility[leader],
                              state_.individuals->memory.fitness[leader]);
  readings_.incumbent_age.update(
      standing.feasible ? 0 : standing.violation,
      standing.feasible ? state_.scorer.incumbent().objective[0] : infinity);
  if (state_.options.on_iteration) state_.options.on_iteration(standing, readings_.progress);
}

}  // namespace mingle::engine
