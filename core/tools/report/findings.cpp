#include "report/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "report/fronts.hpp"
#include "report/pooling.hpp"
#include "report/tables.hpp"

namespace mingle::report {
namespace {

std::string first_few(const std::vector<std::string>& names) {
  constexpr size_t most = 5;
  if (names.size() <= most) return fmt::format("{}", fmt::join(names, ", "));
  return fmt::format("{} and {} more", fmt::join(names.begin(), names.begin() + most, ", "),
                     names.size() - most);
}

void warn_of_bias(const Analysis& analysis, std::vector<std::string>& warnings) {
  std::vector<std::vector<std::string>> models(analysis.recipes.size());
  for (const ShiftCheck& check : analysis.shift_checks) {
    if (check.biased()) models[check.recipe].push_back(check.model);
  }
  for (size_t k = 0; k < models.size(); ++k) {
    if (models[k].empty()) continue;
    warnings.push_back(
        fmt::format("Centre bias: {} does far worse on {} once the optimum is shifted.",
                    analysis.recipes[k], first_few(models[k])));
  }
}

bool beats_its_optimum(const ModelAnalysis& model) {
  return std::ranges::any_of(model.series, [&](const Series& series) {
    return series.feasible > 0 &&
           series.outcomes[0].score < model.sign() * model.reference - model.slack();
  });
}

/// Whether a recipe whose every run beat all of another's would still not win.
bool has_too_few_runs(const ModelAnalysis& model) {
  size_t most = 0;
  for (const Series& series : model.series) most = std::max(most, series.runs());
  std::vector<double> values(2 * most);
  std::iota(values.begin(), values.end(), 0);
  const double least_p = mann_whitney(Sample(values).first(most), Sample(values).last(most)).p;
  return std::ranges::none_of(model.comparisons,
                              [](const Comparison& pair) { return pair.winner().has_value(); }) &&
         least_p * static_cast<double>(model.comparisons.size()) >= significance;
}

void warn_of_empty_volumes(const study::Results& results, std::vector<std::string>& warnings) {
  size_t runs = 0;
  for (size_t k = 0; k < results.cells.size(); ++k) {
    const study::CellRecord& cell = results.cells[k];
    if (!cell.model->has_fronts() || cell.indicator != study::Indicator::hypervolume) continue;
    runs += std::ranges::count(results.brief_runs(k), 0.0, &study::RunRecord::objective);
  }
  if (runs < 2) return;
  warnings.push_back(fmt::format(
      "{} runs have no point within the reference point, and so tie at a hypervolume of 0. "
      "--indicator igd_plus tells them apart.",
      runs));
}

/// Inner solvers and trees call the model besides the candidates that max_evaluations counts.
void warn_of_uncounted_calls(const Analysis& analysis, std::vector<std::string>& warnings) {
  constexpr double notable_factor = 1.5;
  std::set<std::string> recipes;
  double most = 0;
  for (const ModelAnalysis& model : analysis.models) {
    const study::Limits& limits = model.record->limits;
    if (!limits.max_evaluations || limits.max_model_evaluations) continue;
    for (const Series& series : model.series) {
      const double factor = static_cast<double>(series.most_model_evaluations) /
                            static_cast<double>(*limits.max_evaluations);
      if (factor > notable_factor) recipes.insert(analysis.recipes[series.recipe]);
      most = std::max(most, factor);
    }
  }
  if (recipes.empty()) return;
  warnings.push_back(
      fmt::format("{} evaluated the model up to {:.1f} times as often as the budget counts. For a "
                  "fair comparison, limit max_model_evaluations.",
                  first_few({recipes.begin(), recipes.end()}), most));
}

std::string what_it_is(const study::CellRecord& cell) {
  if (!is_pooled(cell) && cell.model->has_fronts())
    return counted(cell.model->objectives.size(), "objective");
  if (!is_pooled(cell)) return cell.model->maximise ? "maximised" : "minimised";
  const study::Membership& member = cell.model->membership.value();
  return (member.title.empty() ? member.suite->title : member.title) +
         (member.instance == several_instances ? ", instances pooled" : "");
}

std::string optimum_in_words(const ModelAnalysis& model) {
  const study::CellRecord& cell = *model.record;
  if (is_pooled(cell))
    return cell.model->has_fronts()
               ? fmt::format("values are errors in {}", in_words(cell.indicator))
               : "values are errors";
  if (cell.model->has_fronts())
    return fmt::format("best {} {:.6g}", in_words(cell.indicator), model.reference);
  if (std::isnan(model.reference)) return "no known optimum";
  return fmt::format("{} {:.10g}", cell.optimum ? "optimum" : "no known optimum, best found",
                     model.reference + 0.0);
}

}  // namespace

bool has_budget(const study::CellRecord& cell) {
  return cell.limits.max_evaluations || cell.limits.max_model_evaluations || cell.limits.time_limit;
}

std::string describe(const study::Limits& limits) {
  std::vector<std::string> parts;
  if (limits.max_evaluations) parts.push_back(counted(*limits.max_evaluations, "evaluation"));
  if (limits.max_model_evaluations)
    parts.push_back(counted(*limits.max_model_evaluations, "model evaluation"));
  if (limits.time_limit) parts.push_back(fmt::format("{:g} s", *limits.time_limit));
  return fmt::format(
      "{}, tolerance {:g}{}{}",
      parts.empty() ? "the recipe's own iterations"
                    : fmt::format("at most {} a run", fmt::join(parts, " and ")),
      limits.tolerance, limits.black_box ? ", as a black box" : "",
      limits.front_size ? fmt::format(", fronts of at most {} points", *limits.front_size) : "");
}

std::string describe(const ModelAnalysis& model) {
  const study::ModelRecord& record = *model.record->model;
  size_t runs = 0, successes = 0;
  for (const Series& series : model.series) {
    runs += series.runs();
    successes += series.successes;
  }
  return fmt::format("{}, {}, {}, {}; success in {} of {}", what_it_is(*model.record),
                     counted(record.variables, "variable"),
                     counted(record.constraints, "constraint"), optimum_in_words(model), successes,
                     counted(runs, "run"));
}

std::string describe(const study::RefusedAblation& refused) {
  return fmt::format("{} was not run without {}: {}.", refused.recipe, refused.part,
                     refused.reason);
}

std::string headline(const study::Results& results, const Analysis& analysis) {
  std::set<std::string> models, budgets;
  for (const study::CellRecord& cell : results.cells) budgets.insert(describe(cell.limits));
  for (const ModelAnalysis& model : analysis.models) models.insert(model.record->model->label);
  const bool pooled = analysis.results->cells.size() < results.cells.size();
  return fmt::format("{} on {}{}, {}{}", counted(analysis.recipes.size(), "recipe"),
                     counted(models.size(), "model"), pooled ? " with instances pooled" : "",
                     counted(analysis.runs, "run"),
                     budgets.size() == 1 ? "; " + *budgets.begin() : "");
}

std::vector<std::string> warnings(const study::Results& results, const Analysis& analysis) {
  std::vector<std::string> all;
  if (analysis.runs < analysis.planned_runs) {
    all.push_back(
        fmt::format("Incomplete: {} of {} runs have finished. Run the study again to resume it.",
                    analysis.runs, analysis.planned_runs));
  }
  if (analysis.failed > 0) {
    all.push_back(fmt::format(
        "{} failed with an error. Failed runs rank last, and runs.csv gives the causes.",
        counted(analysis.failed, "run")));
  }
  if (analysis.compares() && !std::ranges::all_of(results.cells, has_budget)) {
    all.emplace_back("There is no common budget: each recipe ran its own number of iterations.");
  }
  if (analysis.compares() && std::ranges::all_of(analysis.models, has_too_few_runs)) {
    all.push_back(fmt::format(
        "There are too few runs for a difference on a single model to be significant{}.",
        analysis.recipes.size() > 2 ? " once it is corrected for all pairs of recipes" : ""));
  }
  if (analysis.compares()) warn_of_uncounted_calls(analysis, all);
  if (const Standings standings = main_standings(analysis, "");
      standings.rows.size() > 1 && standings.feasibility_decides())
    all.emplace_back(feasibility_rule);
  warn_of_bias(analysis, all);
  warn_of_empty_volumes(results, all);
  std::vector<std::string> beaten;
  for (const ModelAnalysis& model : analysis.models) {
    if (beats_its_optimum(model)) beaten.push_back(model.label);
  }
  if (!beaten.empty()) {
    all.push_back(
        fmt::format("Some runs beat the stated optimum of {}. Either it is wrong, or the tolerance "
                    "admits better points. Runs that reach or pass it tie.",
                    first_few(beaten)));
  }
  return all;
}

std::string friedman_sentence(const Standings& standings) {
  const size_t models = standings.rows.size();
  if (models < 2) return "With one model there is no Friedman test.";
  const Friedman test = standings.friedman_test();
  return fmt::format("Friedman's test over {}: χ²({}) = {:.3g}, p = {:.2g}.",
                     counted(models, "model"), standings.names.size() - 1, test.statistic, test.p);
}

}  // namespace mingle::report
