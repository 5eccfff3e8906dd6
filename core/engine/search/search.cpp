#include "engine/search/search.hpp"

#include <fmt/format.h>

#include <mingle/population.hpp>

#include "engine/calls/earlier_runs.hpp"
#include "engine/search/tables.hpp"

namespace mingle::engine {
namespace {

using recipe::Section;

size_t planned_iterations(const recipe::Recipe& recipe, Names& names) {
  constexpr size_t default_iterations = 100;
  const recipe::Setting* setting = recipe.run.find("iterations");
  return setting != nullptr ? whole_number(*setting, "iterations", 0, infinity, names)
                            : default_iterations;
}

}  // namespace

Search::Search(Context& context, const recipe::Recipe& of_recipe, Account& account,
               const Seat& seat)
    : Member(context, of_recipe, account, seat),
      size_(recipe, state.names, state.space),
      stream_(seat.seed, "population") {
  if (state.options.keep_tallies) state.tallies.resize(recipe[Section::step].size());
  make_components(size_.first());
  planned_ = planned_iterations(recipe, state.names);
  state.names.check();
  const auto weighs_all = [](const Stage* stage) {
    return stage->instance->asked_for_objectives && !stage->is_solver();
  };
  if (context.objectives != nullptr && std::ranges::none_of(pipeline_->components, weighs_all))
    refuse_several_objectives(recipe, context);
}

// Components hold pointers into the population, so one of another size gets new components. That
// works for any of them.
void Search::make_components(size_t population) {
  const int32_t were_merged = state.space.points_are_genes;
  stepper_.reset();
  pipeline_.reset();
  state.populate(population);
  stepper_.emplace(state, pipeline_.emplace(state, recipe));
  const auto has_scratch = [](const Stage* stage) { return stage->instance->has_scratch(); };
  if (state.space.points_are_genes == were_merged ||
      std::ranges::none_of(pipeline_->components, has_scratch))
    return;
  // Their batches still have points apart from the genes, unlike the population.
  --state.populations;
  make_components(population);
}

Description Search::describe() const {
  Description description = Member::describe();
  description.iterations = planned_;
  return description;
}

double Search::progress() const {
  const double done = static_cast<double>(t_) / static_cast<double>(std::max<size_t>(planned_, 1));
  return state.budget.progress().value_or(static_cast<double>(laps_) +
                                          (over() != nullptr ? 1 : done));
}

// ---- A fresh population

void Search::go_on() {
  if (state.budget.is_counted()) return;
  t_ = 0;
  ++laps_;
}

void Search::start_over() {
  Member::start_over();
  offers_.clear();
  best_taken_in_.reset();
}

const char* Search::begin() {
  set_clock(t_ + 1);
  if (const size_t count = restarts() > 0 ? size_.next() : state.individuals->capacity;
      count != state.individuals->capacity) {
    make_components(count);
    set_clock(t_ + 1);
  }
  phase_ = 0;
  pipeline_->freeze({});
  state.individuals->reset();
  readings_.population_size = static_cast<double>(state.individuals->size());
  state.call.iteration = 0;
  refresh(true);
  draw_positions();
  for (Stage* stage : pipeline_->components) stage->instance->start();
  for (Stage* stage : (*pipeline_)[Section::initialiser]) {
    if (stage->applies(phase_) && !stage->instance->scope.empty()) stage->instance->apply();
  }
  if (restarts() == 0 && state.seat.island == 0) {
    place_earlier_runs();
    place_start_point();
  }
  state.scorer.lanes.forget_arrivals();
  idle_iterations_ = 0;
  settle();
  take_in_offers();
  enter_phase(0);
  if (state.options.on_step) show("start");
  return pipeline_->searches ? nullptr : "nothing-to-search";
}

void Search::draw_positions() {
  const Space space(state.space);
  const Batch position(&state.individuals->position);
  for (size_t j = 0; j < space.variables(); ++j) {
    stream_.uniform(position[j], position.size());
    for (size_t i = 0; i < position.size(); ++i) position[j][i] = space.sample(j, position[j][i]);
  }
  detail::copy_all(state.individuals->memory, state.individuals->position);
}

void Search::place_earlier_runs() {
  const Batch position(&state.individuals->position);
  size_t i = state.context.problem.start != nullptr ? 1 : 0;
  for (const size_t entry : state.account.earlier_runs->choose(position.size() - i)) {
    const std::span<const double> point = state.account.calls->history.point(entry);
    for (size_t j = 0; j < point.size(); ++j) position[j][i] = point[j];
    ++i;
  }
}

void Search::place_start_point() {
  constexpr size_t most_shown = 3;
  const mingle_problem& problem = state.context.problem;
  std::vector<std::string> repairs;
  size_t outside = 0;
  for (size_t j = 0; problem.start != nullptr && j < problem.variable_count; ++j) {
    const double given = problem.start[j];
    if (std::isnan(given)) continue;
    const double inside = clip(given, Space(state.space).least(j), Space(state.space).most(j));
    Batch(&state.individuals->position)[j][0] = inside;
    if ((given >= problem.lower[j] && given <= problem.upper[j]) || ++outside > most_shown)
      continue;
    repairs.push_back(fmt::format("the start value {} of {} is outside its bounds, so {} is used",
                                  given, problem.variable_names[j], inside));
  }
  if (outside > most_shown)
    repairs.push_back(fmt::format("likewise {} more", outside - most_shown));
  if (outside > 0)
    state.account.message(MINGLE_LOG_WARNING, fmt::format("{}", fmt::join(repairs, "; ")));
}

void Search::settle() {
  stepper_->settle();
  const mingle_batch& memory = state.individuals->memory;
  const size_t leader = state.call.leader;
  readings_.stagnation.reset(memory.infeasibility[leader], memory.fitness[leader]);
}

// ---- Other members' points

void Search::offer(const std::shared_ptr<const Candidate>& candidate) {
  constexpr size_t most_waiting = 16;  // a member may rest for long
  read_known(candidate->score);
  const auto key = [](const auto& offer) { return offer->score.key(); };
  offers_.insert(std::ranges::upper_bound(offers_, key(candidate), {}, key), candidate);
  if (offers_.size() > most_waiting) offers_.pop_back();
}

void Search::take_in_offers() {
  if (offers_.empty()) return;
  const size_t half = (state.individuals->size() + 1) / 2;
  const double most = std::min(migrants(), static_cast<double>(half));
  if (state.context.objectives != nullptr && state.account.front().size() > 0) {
    offers_.clear();
    return take_in_front(static_cast<size_t>(std::max(0.0, most)));
  }
  double taken = 0;
  for (const std::shared_ptr<const Candidate>& offer : std::exchange(offers_, {})) {
    if (!(taken + 1 <= most) || !take_in(*offer)) continue;
    ++taken;
    if (offer->score.beats(best_known().score)) best_taken_in_ = offer;
    if (offer->score.feasible) readings_.feasible = 1;
  }
}

/// Each of an even choice of its points takes the place of an individual that it dominates, or else
/// of one at random.
void Search::take_in_front(size_t most) {
  if (most == 0) return;
  Archive& front = state.account.front();
  front.clean();
  const Batch memory(&state.individuals->memory);
  for (const size_t k : even_subset(front.objectives(), most)) {
    const auto is_dominated = [&](size_t i) {
      bool nowhere_better = true;
      for (size_t m = 0; m < front.objectives().objectives; ++m)
        nowhere_better &= Objectives::of(memory, m)[i] >= front.objectives()[k][m];
      return nowhere_better || memory.infeasibility[i] > 0;
    };
    size_t i = 0;
    while (i < memory.size() && !is_dominated(i)) ++i;
    double u = 0;
    stream_.uniform(&u, 1);
    replace(i < memory.size() ? i : static_cast<size_t>(u * static_cast<double>(i)),
            front.candidate(k));
  }
  pipeline_->grader().grade_everyone();
  state.find_leader();
  readings_.feasible = 1;
}

/// In place of the worst individual, if it is better.
bool Search::take_in(const Candidate& candidate) {
  const Batch memory(&state.individuals->memory);
  const size_t worst = memory.worst();
  if (!(candidate.score.violation < infinity) ||
      !(std::pair(candidate.infeasibility, candidate.score.objective) < memory.quality(worst)) ||
      !replace(worst, candidate))
    return false;
  pipeline_->grader().grade_everyone();
  state.find_leader();
  return true;
}

/// Unless the population has it already. It keeps its scores, so it costs no evaluation.
bool Search::replace(size_t individual, const Candidate& candidate) {
  constexpr double nearly_inside = 1e-3;  // of the range: another member may search a wider box
  const Space space(state.space);
  const Batch memory(&state.individuals->memory), position(&state.individuals->position);
  const auto inside = [&](size_t j) {
    return clip(candidate.point[j], space.least(j), space.most(j));
  };
  for (size_t j = 0; j < space.variables(); ++j) {
    if (std::abs(inside(j) - candidate.point[j]) > nearly_inside * std::max(1.0, space.range(j)))
      return false;
  }
  for (size_t i = 0; i < memory.size(); ++i) {
    size_t j = 0;
    while (j < space.variables() && memory.point[j][i] == candidate.point[j]) ++j;
    if (j == space.variables()) return false;
  }
  candidate.write(*memory.abi(), individual);
  for (size_t j = 0; j < space.variables(); ++j)
    memory[j][individual] = memory.point[j][individual] = inside(j);
  detail::copy_candidate(*position.abi(), individual, *memory.abi(), individual);
  return true;
}

const Candidate& Search::best_known() const {
  const Candidate& own = state.account.best;
  return best_taken_in_ && best_taken_in_->score.beats(own.score) ? *best_taken_in_ : own;
}

// ---- Phases

void Search::enter_phase(size_t phase) {
  phase_ = phase;
  if ((*pipeline_)[Section::phase].empty()) return;
  const std::vector<size_t>& frozen = (*pipeline_)[Section::phase][phase]->variables;
  pipeline_->freeze(frozen);
  // The best point may come from before a restart, so it rejoins the population here.
  const std::vector<double>& best = best_known().point;
  if (frozen.empty() || best.empty()) return;
  const Batch position(&state.individuals->position);
  detail::copy_all(state.individuals->position, state.individuals->memory);
  const size_t worst = position.worst();
  for (size_t j = 0; j < state.space.variable_count; ++j) position[j][worst] = best[j];
  for (const size_t j : frozen) std::fill_n(position[j], position.size(), best[j]);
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

const char* Search::iterate() {
  if (!state.budget.is_counted() && t_ >= planned_) return "iterations";
  set_clock(++t_);
  take_in_offers();
  if (!advance_phase()) return "phases";
  ++iterations_;
  refresh(false);
  stepper_->adapt_handler();
  const size_t before = state.budget.evaluations(), repeats = state.budget.repeats();
  for (Stage* step : (*pipeline_)[Section::step]) {
    readings_.population_size = static_cast<double>(state.individuals->size());
    if (!step->applies(phase_)) continue;
    stepper_->perform(*step);
    if (state.options.on_step) show(step->entry->id);
  }
  evaluate_moved();
  // An iteration always spends something, or a budget could never run out.
  if (state.budget.evaluations() == before && state.budget.repeats() == repeats &&
      state.budget.stop_reason() == nullptr) {
    stepper_->count_everyone_as_moved();
    evaluate_moved();
  }
  take_readings();
  // Repeats are free, so a population that has converged would never spend its budget.
  constexpr size_t patience = 100;
  state.account.calls->note_iteration();
  idle_iterations_ = state.budget.evaluations() == before ? idle_iterations_ + 1 : 0;
  return idle_iterations_ > patience && state.budget.is_counted() ? "nothing-new" : nullptr;
}

void Search::evaluate_moved() {
  if (!stepper_->has_moved()) return;
  stepper_->evaluate(pipeline_->acceptance);
  if (state.options.on_step) show("evaluate");
}

void Search::show(const std::string& step) const {
  const Individuals& individuals = *state.individuals;
  state.options.on_step({&recipe, &state.space, &individuals.memory, state.names.scalars(),
                         state.tallies, &individuals.position, state.account.path},
                        step);
}

void Search::set_clock(size_t t) {
  readings_.t = static_cast<double>(t);
  const std::optional<double> spent = state.budget.progress();
  const auto planned = static_cast<double>(std::max(planned_, t));
  readings_.progress = spent ? std::max(*spent, 1e-12) : readings_.t / planned;
  readings_.total = spent ? readings_.t / readings_.progress : planned;
  state.call.iteration = t;
  state.call.progress = readings_.progress;
}

void Search::take_readings() {
  const mingle_batch& memory = state.individuals->memory;
  const size_t leader = state.call.leader;
  read_budget();
  readings_.population_size = static_cast<double>(state.individuals->size());
  readings_.stagnation.update(memory.infeasibility[leader], memory.fitness[leader]);
  read_incumbent(best_known().score);
}

}  // namespace mingle::engine
