#include "answer.hpp"

#include <fmt/format.h>

#include <map>

#include "findings.hpp"
#include "terminal.hpp"

namespace mingle::cli {
namespace {

constexpr size_t most_violations_shown = 20;

std::string violations_text(const problems::Declaration& model, const engine::Result& result) {
  if (result.violated.empty()) return "";
  std::string text = "\nViolated constraints, the worst first:\n";
  for (size_t k = 0; k < std::min(result.violated.size(), most_violations_shown); ++k) {
    const problems::Row& row = model.rows[result.violated[k].row];
    text += fmt::format("  {}: is {}, {}\n", row.name, number_text(result.violated[k].value, 10),
                        requirement(row));
  }
  if (result.violated.size() > most_violations_shown) {
    text += fmt::format("  and {} more\n", result.violated.size() - most_violations_shown);
  }
  return text;
}

const char* sense_text(bool maximise) { return maximise ? "maximised" : "minimised"; }

std::string bound_text(const engine::Result& result) {
  if (!result.bound || !result.gap) return "";
  return fmt::format("bound      {} ({})\n", number_text(*result.bound, 10),
                     result.proved ? "proved optimal, to a gap under 0.01 %"
                                   : fmt::format("gap {:.3g} %", 100 * *result.gap));
}

std::string point_text(const problems::Declaration& model, const analysis::Answer& result) {
  std::string text =
      result.feasible
          ? fmt::format("{}: feasible\n", model.name)
          : fmt::format("{}: no feasible point found; this is the least violating\n", model.name);
  if (result.proved && !result.feasible) text += "it is proved that no point is feasible\n";
  // Where constraints are merely violated, their list below says more than the message.
  const bool listed = !result.feasible && std::isfinite(result.violation);
  if (!result.message.empty() && !listed) text += result.message + '\n';
  text += fmt::format("objective  {} ({}{})\n", number_text(result.objective, 12),
                      result.objective_names.empty() ? "" : result.objective_names[0] + ", ",
                      sense_text(model.maximise));
  if (model.known_optimum)
    text += fmt::format("optimum    {:.12g} (as the model states)\n", *model.known_optimum);
  if (std::isfinite(result.objective_error.value_or(not_a_number)))
    text += fmt::format("standard error  {:.3g}\n", *result.objective_error);
  if (model.constraint_count() > 0) text += fmt::format("violation  {:.3g}\n", result.violation);
  text += bound_text(result) + '\n';
  std::vector<std::pair<std::string, std::string>> values;
  for (size_t j = 0; j < result.x.size(); ++j)
    values.emplace_back(model.variables[j].name, value_text(model.variables[j], result.x[j], 12));
  return text + values_text(values, "variables") + definitions_text(result) +
         violations_text(model, result) + conflict_text(model, result.conflict) +
         binding_text(model, result) + alternatives_text(model, result);
}

/// The best point in each objective, and the knee, each under its heading.
std::vector<std::pair<std::string, const engine::FrontPoint*>> landmarks(
    const problems::Declaration& model, const engine::Result& result) {
  if (result.front.size() == 1) return {{"best in all", result.front.data()}};
  std::vector<std::pair<std::string, const engine::FrontPoint*>> shown;
  for (size_t k = 0; k < model.objectives.size(); ++k) {
    const auto best =
        std::ranges::min_element(result.front, {}, [&](const engine::FrontPoint& point) {
          return model.objectives[k].maximise ? -point.objectives[k] : point.objectives[k];
        });
    shown.emplace_back("best " + model.objectives[k].name, &*best);
  }
  if (result.front.size() > 2) shown.emplace_back("knee", &result.front[result.knee]);
  return shown;
}

std::string front_text(const problems::Declaration& model, const engine::Result& result) {
  constexpr int digits = 7;
  constexpr size_t most_variables_shown = 30;
  const size_t count = model.objectives.size(),
               variables = std::min(result.x.size(), most_variables_shown);
  TextRows rows{{""}};
  for (const auto& [name, maximise] : model.objectives)
    rows.push_back({fmt::format("{} ({})", name, sense_text(maximise))});
  for (size_t j = 0; j < variables; ++j) rows.push_back({"  " + model.variables[j].name});
  for (const auto& [heading, point] : landmarks(model, result)) {
    rows[0].push_back(heading);
    for (size_t k = 0; k < count; ++k)
      rows[1 + k].push_back(number_text(point->objectives[k], digits));
    for (size_t j = 0; j < variables; ++j)
      rows[1 + count + j].push_back(value_text(model.variables[j], point->x[j], digits));
  }
  std::string text = fmt::format("{}: a front of {} feasible point{}\n", model.name,
                                 result.front.size(), result.front.size() == 1 ? "" : "s");
  if (!result.message.empty()) text += result.message + '\n';
  text += aligned(rows);
  if (variables < result.x.size())
    text += fmt::format("  and {} more\n", result.x.size() - variables);
  return text + "\n--out FILE.csv writes every point.";
}

}  // namespace

std::string number_text(double number, int digits) {
  const bool whole = std::abs(number) < 0x1p53 && number == std::floor(number);
  return whole ? fmt::format("{:.0f}", number + 0.0) : fmt::format("{:.{}g}", number, digits);
}

std::string value_text(const problems::Variable& variable, double x, int digits) {
  return variable.choices ? variable.choice(x) : number_text(x, digits);
}

std::string requirement(const problems::Row& row) {
  const std::string lower = number_text(row.lower, 10), upper = number_text(row.upper, 10);
  if (row.lower == row.upper) return "must be " + lower;
  if (row.lower == -infinity) return "must be at most " + upper;
  if (row.upper == infinity) return "must be at least " + lower;
  return fmt::format("must be from {} to {}", lower, upper);
}

std::string stop_clause(const std::string& stop) {
  static const std::map<std::string, std::string> clauses{
      {"iterations", "the recipe's iterations were done"},
      {"evaluations", "the budget of evaluations was spent"},
      {"model-evaluations", "the budget of model evaluations was spent"},
      {"time-limit", "the time limit was reached"},
      {"target", "the target was reached"},
      {"interrupted", "it was interrupted"},
      {"stop-rule", "a stop rule of the recipe was met"},
      {"phases", "the recipe's last phase ended"},
      {"nothing-to-search", "no variable was left to search"},
      {"nothing-new", "the search found no new point to try"},
      {"optimiser", "the optimiser had finished"},
      {"proved", "the result was proved"},
      {"refused", "the model cannot have this value"},
      {"failure", "of a failure"}};
  return clauses.at(stop);
}

std::string best_text(const problems::Declaration& model, const analysis::Answer& result) {
  return result.front.empty() ? point_text(model, result) : front_text(model, result);
}

std::string answer_text(const problems::Declaration& model, const analysis::Answer& result) {
  const std::string inner = result.model_evaluations == result.evaluations
                                ? ""
                                : fmt::format(" ({} of the model)", result.model_evaluations);
  const char* caution =
      result.stop == "failure" ? "The run failed. This is what it had found by then.\n\n" : "";
  return caution + best_text(model, result) +
         fmt::format("\nStopped because {}: {} iterations, {} evaluations{}, {:.3f} s, seed {}.\n",
                     stop_clause(result.stop), result.iterations, result.evaluations, inner,
                     result.seconds, result.seed);
}

}  // namespace mingle::cli
