#include "sweep/sweep.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <unordered_map>

#include "input/deadline.hpp"
#include "loader/library.hpp"

namespace mingle::sweeping {
namespace {

constexpr double share_of_a_run = 0.75;
constexpr size_t most_passes = 6;
/// A smaller gain is polish, and no news to the neighbours.
constexpr double notable_gain = 1e-6;

/// What stands for the value `x` of `old` in `variable`, as its start. NaN if nothing does.
double carried_value(const problems::Variable& old, double x, const problems::Variable& variable) {
  if (old.type() != variable.type()) return not_a_number;
  if (variable.in_permutation) return old.upper == variable.upper ? x : not_a_number;
  if (variable.choices) {
    const auto found = std::ranges::find(*variable.choices, old.choice(x));
    return found == variable.choices->end()
               ? not_a_number
               : static_cast<double>(found - variable.choices->begin() + 1);
  }
  if (variable.values.empty()) return std::clamp(x, variable.lower, variable.upper);
  const auto distance = [x](double value) { return std::abs(value - x); };
  return static_cast<double>(std::ranges::min_element(variable.values, {}, distance) -
                             variable.values.begin());
}

/// By name, since the parameter may change which variables there are.
std::vector<double> start_from(const Row& neighbour, const problems::Declaration& model) {
  std::unordered_map<std::string_view, size_t> places;
  for (size_t j = 0; j < neighbour.answer.x.size(); ++j)
    places[neighbour.model.variables[j].name] = j;
  std::vector<double> start;
  for (const problems::Variable& variable : model.variables) {
    const auto found = places.find(variable.name);
    start.push_back(found == places.end()
                        ? variable.start
                        : carried_value(neighbour.model.variables[found->second],
                                        neighbour.answer.x[found->second], variable));
  }
  return start;
}

/// By how much of its size the new answer is better; negative if it is worse.
double gain(const analysis::Answer& answer, const Row& over) {
  const analysis::Answer& old = over.answer;
  if (answer.feasible != old.feasible) return answer.feasible ? infinity : -infinity;
  if (!answer.feasible) return answer.violation < old.violation ? 0 : -infinity;
  const double fall = (old.objective - answer.objective) * (over.model.maximise ? -1 : 1);
  return fall == 0 ? 0 : fall / std::max(std::abs(old.objective), std::abs(answer.objective));
}

/// The model's reader takes each value for a --set, which the user never wrote.
input::InputError blaming_the_sweep(const input::InputError& refusal, const Parameter& parameter) {
  const std::string message = refusal.what();
  if (!message.starts_with("--set model." + parameter.name + ':')) return refusal;
  return {{parameter.source}, message.substr(message.find(": ") + 2)};
}

/// Its integers and choices by name; none unless it is feasible.
std::map<std::string, double> structure_of(const problems::Declaration& model,
                                           const analysis::Answer& answer) {
  std::map<std::string, double> integers;
  for (size_t j = 0; answer.feasible && j < answer.x.size(); ++j) {
    if (model.variables[j].integer) integers[model.variables[j].name] = answer.x[j];
  }
  return integers;
}

/// A to Z, and then AA.
std::string letters_for(size_t number) {
  constexpr size_t letters = 26;
  const auto last = static_cast<char>('A' + number % letters);
  return (number < letters ? "" : letters_for(number / letters - 1)) + last;
}

void name_structures(std::vector<Row>& rows) {
  std::map<std::map<std::string, double>, size_t> numbers;
  for (Row& row : rows) {
    const std::map<std::string, double> integers = structure_of(row.model, row.answer);
    if (!integers.empty())
      row.structure = letters_for(numbers.emplace(integers, numbers.size()).first->second);
  }
}

class Sweeper {
 public:
  Sweeper(const Parameter& parameter, const Solve& solve_one)
      : parameter_(parameter), solve_one_(solve_one), sweep_{parameter.name} {}

  Sweep run() && {
    try {
      for (size_t k = 0; k < parameter_.values.size() && !sweep_.interrupted; ++k) first_run(k);
      for (size_t pass = 1; pass < most_passes; ++pass) further_runs(pass % 2 == 0);
    } catch (...) {
      sweep_.failure = std::current_exception();
    }
    name_structures(sweep_.rows);
    if (!std::ranges::all_of(sweep_.rows, &Row::is_refused)) return std::move(sweep_);
    std::rethrow_exception(sweep_.failure ? sweep_.failure : first_refusal_);
  }

 private:
  struct Progress {
    size_t runs = 0;
    size_t edition = 0;                         ///< of its answer: it grows with each notable gain
    std::set<std::pair<size_t, size_t>> tried;  ///< the rows and editions that it has started from
    bool has_budget = true;
  };

  /// The nearest value on that side that has a feasible answer.
  [[nodiscard]] std::optional<size_t> neighbour(size_t k, bool before) const {
    while ((before ? --k : ++k) < sweep_.rows.size()) {
      if (sweep_.rows[k].answer.feasible) return k;
    }
    return {};
  }

  void first_run(size_t k) {
    Row row{parameter_.values[k]};
    progress_.emplace_back();
    const auto refuse = [&](const auto& cause) {
      if (!row.is_refused()) throw;  // it was read, so the fault is not the value's
      if (!first_refusal_) first_refusal_ = std::make_exception_ptr(cause);
      row.answer.stop = "refused";
      row.answer.objective = not_a_number;
      row.answer.violation = infinity;
      row.answer.message = cause.what();
    };
    try {
      row.answer = solve_from(k, row, neighbour(k, true));
    } catch (const input::InputError& refusal) {
      if (dynamic_cast<const loader::MissingPackage*>(&refusal) != nullptr) throw;
      refuse(blaming_the_sweep(refusal, parameter_));
    } catch (const input::OutOfTime& late) {
      refuse(late);
    } catch (const engine::Failure& failure) {
      row.answer = {failure.so_far};
      if (std::isfinite(row.answer.violation)) sweep_.rows.push_back(std::move(row));
      throw;
    }
    sweep_.rows.push_back(std::move(row));
  }

  void further_runs(bool forwards) {
    const size_t count = sweep_.rows.size();
    for (size_t step = 0; step < count && !sweep_.interrupted; ++step) {
      const size_t k = forwards ? step : count - 1 - step;
      const Row& row = sweep_.rows[k];
      const std::optional<size_t> from = neighbour(k, forwards);
      const bool is_settled = row.is_refused() || row.answer.proved || row.answer.stop == "target";
      // The luckier of two noisy means would flatter its value.
      if (!from || is_settled || row.model.noisy || !progress_[k].has_budget) continue;
      if (progress_[k].tried.contains({*from, progress_[*from].edition})) continue;
      if (row.answer.feasible && row.answer.x == sweep_.rows[*from].answer.x) continue;
      try {
        keep_the_better(k, solve_from(k, sweep_.rows[k], from));
      } catch (const input::OutOfTime&) {
        progress_[k].has_budget = false;
      }
    }
  }

  void keep_the_better(size_t k, analysis::Answer answer) {
    analysis::Answer& kept = sweep_.rows[k].answer;
    const double gained = gain(answer, sweep_.rows[k]);
    if (gained > notable_gain) ++progress_[k].edition;
    if (gained > 0 || (gained == 0 && (answer.proved || !answer.feasible))) std::swap(kept, answer);
    // A further run has less to spend, and may well see fewer structures.
    const problems::Declaration& model = sweep_.rows[k].model;
    if (kept.alternatives.size() < answer.alternatives.size() &&
        structure_of(model, kept) == structure_of(model, answer))
      kept.alternatives = std::move(answer.alternatives);
    kept.evaluations += answer.evaluations;
    kept.model_evaluations += answer.model_evaluations;
    kept.iterations += answer.iterations;
    kept.seconds += answer.seconds;
  }

  analysis::Answer solve_from(size_t k, Row& row, std::optional<size_t> from) {
    engine::Options whole;
    const auto prepare = [&](problems::Problem& problem, engine::Options& options) {
      row.model = problem.declaration();
      if (row.model.further_objectives() > 0) {
        throw input::InputError(fmt::format(
            "a sweep follows one objective, and the model has {}; pick one, as in --objectives {}",
            row.model.objectives.size(), row.model.objectives[0].name));
      }
      if (from) problem.set_start(start_from(sweep_.rows[*from], row.model));
      whole = options;
      options.seed += progress_[k].runs++;  // or a further run would repeat the first one's search
      if (parameter_.values.size() > 1 && !row.model.noisy) limit(options, row.answer);
      warn_once(options);
    };
    analysis::Answer answer = solve_one_(parameter_.setting(row.value), prepare);
    answer.seed = whole.seed;
    if (from) progress_[k].tried.emplace(*from, progress_[*from].edition);
    sweep_.interrupted = answer.stop == "interrupted";
    progress_[k].has_budget =
        row.answer.evaluations + answer.evaluations < whole.max_evaluations.value_or(SIZE_MAX) &&
        row.answer.model_evaluations + answer.model_evaluations <
            whole.max_model_evaluations.value_or(SIZE_MAX) &&
        row.answer.seconds + answer.seconds < whole.time_limit.value_or(infinity);
    return answer;
  }

  static void limit(engine::Options& options, const engine::Result& spent) {
    const auto part = [](std::optional<size_t>& budget, size_t used) {
      if (!budget) return;
      const size_t left = *budget - used;
      budget = left - static_cast<size_t>((1 - share_of_a_run) * static_cast<double>(left));
    };
    part(options.max_evaluations, spent.evaluations);
    part(options.max_model_evaluations, spent.model_evaluations);
    if (options.time_limit)
      options.time_limit = share_of_a_run * (*options.time_limit - spent.seconds);
  }

  void warn_once(engine::Options& options) {
    if (!options.on_message) return;
    options.on_message = [this, tell = options.on_message](int32_t level, const std::string& text) {
      if (level != MINGLE_LOG_WARNING || warnings_.insert(text).second) tell(level, text);
    };
  }

  const Parameter& parameter_;
  const Solve& solve_one_;
  Sweep sweep_;
  std::vector<Progress> progress_;
  std::set<std::string> warnings_;
  std::exception_ptr first_refusal_;
};

}  // namespace

Sweep solve(const Parameter& parameter, const Solve& solve_one) {
  return Sweeper(parameter, solve_one).run();
}

void refuse_earlier_runs(const std::string& given_as) {
  throw input::InputError(given_as + " holds the runs of one model, and a sweep makes many");
}

}  // namespace mingle::sweeping
