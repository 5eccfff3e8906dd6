#include "authoring/trial.hpp"

#include <fmt/format.h>
#include <mingle/optimiser.h>

#include <mingle/space.hpp>

#include "assembly/assembly.hpp"
#include "output/stopwatch.hpp"

namespace mingle::authoring {
namespace {

using recipe::Section;

/// A model with some variables fixed, or some of its values spoilt.
class TwistedProblem : public mingle_problem {
 public:
  TwistedProblem(const mingle_problem& plain, Twist twist)
      : mingle_problem(plain),
        plain_(plain),
        twist_(twist),
        lower_(lower, lower + variable_count),
        upper_(upper, upper + variable_count) {
    for (size_t j = 0; j < variable_count; ++j) {
      if (twist != Twist::all_fixed && (twist != Twist::some_fixed || j % 3 != 0)) continue;
      if (types[j] == MINGLE_PERMUTATION) continue;  // its bounds give its size
      const auto [from, to] = start_interval(lower_[j], upper_[j]);
      const double middle = (from + to) / 2;
      lower_[j] = upper_[j] = types[j] != MINGLE_CONTINUOUS ? std::ceil(middle) : middle;
    }
    lower = lower_.data();
    upper = upper_.data();
    start = nullptr;
    self = this;
    evaluate = [](void* me, const mingle_evaluation* batch, mingle_error* error) {
      return static_cast<TwistedProblem*>(me)->spoil(*batch, error);
    };
    extension = [](void* me, const char* id) {
      const mingle_problem& of = static_cast<TwistedProblem*>(me)->plain_;
      return of.extension != nullptr ? of.extension(of.self, id) : nullptr;
    };
  }
  TwistedProblem(const TwistedProblem&) = delete;
  TwistedProblem& operator=(const TwistedProblem&) = delete;

 private:
  mingle_status spoil(const mingle_evaluation& batch, mingle_error* error) const {
    const mingle_status status = plain_.evaluate(plain_.self, &batch, error);
    const auto [from, to] = start_interval(lower[0], upper[0]);
    for (size_t i = 0; i < batch.count; ++i) {
      const bool in_lower_half = batch.point[i] < (from + to) / 2;
      if (twist_ == Twist::all_nan || (twist_ == Twist::half_nan && in_lower_half)) {
        batch.objective[i] = not_a_number;
      }
      if (twist_ == Twist::flat) batch.objective[i] = 0;
      for (size_t r = 0; twist_ == Twist::flat && r < row_count; ++r) {
        batch.rows[r * batch.stride + i] = clip(0, row_lower[r], row_upper[r]);
      }
    }
    return status;
  }

  const mingle_problem& plain_;
  Twist twist_;
  std::vector<double> lower_, upper_;
};

size_t iterations_for(const Subject& subject) {
  return subject.slow || subject.component.kind == MINGLE_KIND_INNER_SOLVER ? 6 : 48;
}

/// Not a multiple of the lanes, so that the last block of a column is partly padding.
size_t population_for(const Subject& subject, const Trial& trial) {
  if (trial.population > 0) return trial.population;
  return std::max<size_t>(13, subject.component.least_population + 1);
}

std::vector<std::string> every_nth_variable(const mingle_problem& problem, size_t first, size_t n) {
  std::vector<std::string> names;
  for (size_t j = first; j < problem.variable_count; j += n) {
    names.emplace_back(problem.variable_names[j]);
  }
  return names;
}

bool narrows_scope(Twist twist) {
  return twist == Twist::even_variables || twist == Twist::odd_variables;
}

recipe::Entry entry_using(const std::string& component) {
  return {component, {}, {{"use", {component}}}};
}

void place_subject(recipe::Recipe& recipe, int32_t kind, recipe::Entry entry) {
  switch (kind) {
    case MINGLE_KIND_ENCODING: recipe[Section::encoding] = {std::move(entry)}; break;
    case MINGLE_KIND_CONSTRAINT_HANDLER: recipe[Section::constraints] = {std::move(entry)}; break;
    case MINGLE_KIND_INNER_SOLVER: recipe[Section::inner] = {std::move(entry)}; break;
    case MINGLE_KIND_INITIALISER: recipe[Section::initialiser] = {std::move(entry)}; break;
    case MINGLE_KIND_STOP_RULE: recipe[Section::stop] = {std::move(entry)}; break;
    case MINGLE_KIND_SURVIVAL: recipe[Section::survival] = {std::move(entry)}; break;
    case MINGLE_KIND_MOVEMENT: recipe[Section::step] = {std::move(entry)}; break;
    default: recipe[Section::step].push_back(std::move(entry));
  }
}

std::vector<recipe::Entry> table_when(const char* id, const std::string& condition) {
  return {{id, {}, {{"when", {condition}}}}};
}

/// A particle swarm, which works at any size, with one restart.
recipe::Recipe swarm_of(size_t population, size_t iterations) {
  recipe::Recipe recipe;
  recipe.run.settings = {{"population", {static_cast<double>(population)}},
                         {"iterations", {static_cast<double>(iterations)}}};
  recipe[Section::encoding] = {entry_using("nearest-integer")};
  recipe[Section::constraints] = {entry_using("feasibility-rules")};
  recipe[Section::step] = {entry_using("pso")};
  recipe[Section::restart] = table_when("restart", fmt::format("t == {}", iterations - 2));
  return recipe;
}

/// Three swarms of different sizes and shares, which are all restarted once.
recipe::Recipe team_under(recipe::Entry scheduler, Twist twist, size_t iterations) {
  recipe::Recipe team;
  team[Section::schedule] = {std::move(scheduler)};
  team[Section::restart] = table_when("restart", "t == 7");
  for (const auto& [id, population, share] :
       {std::tuple("first", 13, 0.5), {"second", 5, 0.2}, {"third", 8, 0.3}}) {
    team.members.push_back({{id, {}, {{"share", {share}}}}, "", swarm_of(population, iterations)});
    team.members.back().recipe.run.settings["epoch"] = {2.0};
  }
  if (twist == Twist::one_member) team.members.resize(1);
  if (twist == Twist::first_member_ends || twist == Twist::last_member_ends) {
    recipe::Recipe& brief = team.members[twist == Twist::first_member_ends ? 0 : 2].recipe;
    brief[Section::restart].clear();
    brief[Section::stop] = table_when("stop", "t >= 2");
  }
  if (twist == Twist::resting_members) {
    team.members[0].entry.settings["when"] = {std::string("t % 2 == 0")};
    team.members[2].entry.settings["when"] = {std::string("t != 2 and t != 3")};
  }
  return team;
}

/// The swarm or the team, with the subject in its place.
recipe::Recipe recipe_for(const Subject& subject, const Trial& trial, const char* stand_in) {
  const size_t iterations = iterations_for(subject);
  const int32_t kind = subject.component.kind;
  recipe::Entry entry = entry_using(stand_in);
  entry.id = subject.component.name;
  entry.settings.insert(trial.changes.begin(), trial.changes.end());
  entry.settings.insert(subject.settings.begin(), subject.settings.end());
  if (kind == MINGLE_KIND_SCHEDULER) return team_under(std::move(entry), trial.twist, iterations);
  if (kind == MINGLE_KIND_OPTIMISER) {
    recipe::Recipe alone;
    alone[Section::optimiser] = {std::move(entry)};
    alone[Section::restart] = table_when("restart", fmt::format("t == {}", iterations));
    return alone;
  }

  recipe::Recipe recipe = swarm_of(population_for(subject, trial), iterations);
  if (narrows_scope(trial.twist) && kind != MINGLE_KIND_INNER_SOLVER) {
    const mingle_problem& problem = trial.model->abi();
    const size_t first = trial.twist == Twist::odd_variables ? 1 : 0;
    if (subject.component.process == nullptr && kind != MINGLE_KIND_STOP_RULE) {
      entry.settings["on"] = {every_nth_variable(problem, first, 2)};
    }
    recipe[Section::phase] = {{"early", {}, {{"until", {fmt::format("t > {}", iterations / 2)}}}},
                              {"late", {}, {{"freeze", {every_nth_variable(problem, first, 4)}}}}};
  }
  if (trial.twist == Twist::some_individuals)
    entry.settings["individuals"] = {std::string("rand() < 0.5")};
  place_subject(recipe, kind, std::move(entry));
  if (trial.twist == Twist::shrinking)
    recipe[Section::step].push_back(entry_using("size-reduction"));
  return recipe;
}

engine::Options run_options_for(const Subject& subject, const Trial& trial) {
  // A budget that ends in the middle of a population.
  const size_t budget = iterations_for(subject) / 2 * population_for(subject, trial) + 1;
  engine::Options options;
  options.threads = trial.provocations.tasks_on_threads ? 3 : 1;
  options.black_box = trial.twist == Twist::black_box;
  if (trial.twist == Twist::budget) options.max_evaluations = budget;
  if (trial.twist == Twist::model_budget) options.max_model_evaluations = budget;
  if (trial.twist == Twist::one_evaluation) options.max_evaluations = 1;
  if (trial.twist == Twist::tiny_budget) options.max_evaluations = 17;
  return options;
}

/// The engine's message, with the component under its own name again.
std::string without_stand_in(const std::string& message) {
  const size_t from = message.find(" (component "), to = message.find(") failed: ");
  return to == std::string::npos || from > to ? message
                                              : message.substr(0, from) + message.substr(to + 1);
}

}  // namespace

std::string Trial::description() const {
  constexpr std::array twists{"",
                              " as a black box",
                              ", under a budget of evaluations",
                              ", under a budget of model evaluations",
                              ", with identical individuals",
                              ", with every candidate tied",
                              ", with only some variables in scope",
                              ", with only some variables in scope",
                              ", with a NaN objective in half of the box",
                              ", with a NaN objective everywhere",
                              ", with every third variable fixed",
                              ", with every variable fixed",
                              ", with a population that shrinks",
                              ", with only some of the individuals",
                              ", under a budget of one evaluation",
                              ", under a budget smaller than the members' populations",
                              ", with one member",
                              ", with a first member that ends early",
                              ", with a last member that ends early",
                              ", with members that rest in some rounds"};
  std::string text = fmt::format("on the model \"{}\"{}", model->declaration().name,
                                 twists.at(static_cast<size_t>(twist)));
  if (population > 0) text += fmt::format(", with a population of {}", population);
  for (const auto& [key, value] : changes)
    text += fmt::format(", with {} = {}", key, value.written());
  return text;
}

TrialResult run_trial(const Subject& subject, const Trial& trial) {
  Provocations provocations = trial.provocations;
  provocations.identical_individuals = trial.twist == Twist::identical;
  if (narrows_scope(trial.twist) && subject.component.kind == MINGLE_KIND_INNER_SOLVER) {
    const size_t first = trial.twist == Twist::odd_variables ? 1 : 0;
    for (size_t j = first; j < trial.model->abi().variable_count; j += 4) {
      provocations.decided_earlier.push_back(j);
    }
  }
  for (const loader::Component& sibling : subject.library.components) {
    if (sibling.needs_column != nullptr) provocations.busy_columns.insert(sibling.needs_column);
  }
  Probe probe(subject.component, provocations);
  const loader::Component stand_in = probe.stand_in();

  static const loader::Catalogue companions = [] {
    loader::Catalogue loaded = assembly::make_catalogue({});
    for (const char* plugin : {"encodings", "constraints", "swarm", "population"})
      loaded.load(plugin, {});
    return loaded;
  }();
  loader::Catalogue catalogue = companions;
  catalogue.add({.components = {stand_in}});

  const TwistedProblem problem(trial.model->abi(), trial.twist);
  const recipe::Recipe recipe = recipe_for(subject, trial, stand_in.name);
  engine::Options options = run_options_for(subject, trial);
  std::atomic<bool> enough = false;
  options.interrupt = &enough;
  // A component that spends nothing would never reach the end of a budget.
  // A team must end by itself, after its budget or its members' own iterations.
  const size_t most_iterations = (recipe.members.empty() ? 2 : 100) * iterations_for(subject);
  size_t iterations_left = most_iterations;
  constexpr double timed_seconds = 0.5;
  const output::Stopwatch stopwatch;
  options.on_iteration = [&](const engine::Standing& /*best*/, double /*progress*/) {
    enough = --iterations_left == 0 || (trial.timed && stopwatch.seconds() > timed_seconds);
  };
  std::vector<double> answer;
  try {
    engine::Run run(problem, recipe, catalogue, std::move(options));
    static_cast<void>(run.describe());  // calls `explain`
    answer = run.search().x;
  } catch (const input::InputError& refusal) {
    const std::string_view reason = refusal.what();
    return {{}, std::string(reason.substr(reason.starts_with(": ") ? 2 : 0))};
  } catch (const std::runtime_error& failure) {
    throw std::runtime_error(without_stand_in(failure.what()));
  }
  if (iterations_left == 0 && !recipe.members.empty())
    throw std::runtime_error(
        fmt::format("the run had not ended after {} iterations", most_iterations));
  return {probe.seen, "", answer};
}

}  // namespace mingle::authoring
