#include "report/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/findings.hpp"
#include "report/fronts.hpp"
#include "report/tables.hpp"

namespace mingle::report {
namespace {

Axis gap_axis(const ModelAnalysis& model) {
  if (model.record->model->has_fronts()) {
    const study::Indicator indicator = model.record->indicator;
    return {(indicator == study::Indicator::igd_plus ? "" : "Gap in ") +
                std::string(in_words(indicator)),
            "log"};
  }
  return {model.record->optimum ? "Gap to the optimum" : "Gap to the best value found", "log"};
}

/// A gap is infinite until a run is feasible. So the median starts once half of the runs are, and
/// the band runs off the top while over a quarter are not.
Curve convergence_curve(const std::string& name, const ModelAnalysis& model, const Series& series) {
  Curve curve{name, series.recipe};
  for (size_t k = 0; k < series.convergence.size(); ++k) {
    const auto [lower, median, upper] = series.convergence[k];
    curve.points.push_back(
        {std::clamp(series.longest, 1.0, model.checkpoints[k]), median, lower, upper});
  }
  if (!std::isfinite(curve.points.back().y)) curve.label += " (median infeasible)";
  return curve;
}

/// The recipes from the best to the worst. Where `joined_to` is given, no recipe from this one down
/// to that rank is shown to differ from another.
Table average_ranks_table(const Standings& standings) {
  const Friedman test = standings.friedman_test();
  std::vector<size_t> order(standings.names.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t k) { return test.average_ranks[k]; });
  const double difference = critical_difference(order.size(), standings.rows.size(), significance);
  Table table{.columns = {"label", "style", "rank", "critical_difference", "joined_to"}};
  std::vector<double> ranks;
  for (const size_t k : order) {
    ranks.push_back(test.average_ranks[k]);
    table.rows.push_back({standings.names[k], count(standings.recipes[k]), number(ranks.back()),
                          number(difference), number(NAN)});
  }
  // Nemenyi's test follows Friedman's: if that finds nothing, no pair differs.
  for (const auto& [first, last] : cliques_of(ranks, test.p < significance ? difference : INFINITY))
    table.rows[first].back() = number(ranks[last]);
  return table;
}

}  // namespace

std::pair<std::vector<size_t>, std::string> shown_of(std::vector<size_t> best_first) {
  const size_t all = best_first.size();
  best_first.resize(std::min(all, most_curves));
  std::ranges::sort(best_first);
  return {best_first, all > most_curves ? fmt::format(", best {} of {}", most_curves, all) : ""};
}

Figure convergence_figure(const Analysis& analysis, const ModelAnalysis& model,
                          const std::string& stem) {
  const auto [shown, selection] = shown_of(model.best_first());
  std::vector<Curve> curves;
  for (const size_t place : shown) {
    const Series& series = model.series[place];
    curves.push_back(convergence_curve(analysis.recipes[series.recipe], model, series));
  }
  return {.name = "convergence-" + stem,
          .kind = "curves",
          .title = "Convergence on " + model.label + selection,
          .x = {analysis.effort(), model.checkpoints_are_logarithmic ? "log" : "count"},
          .y = gap_axis(model),
          .data = table_of(curves),
          .caption = fmt::format(
              "Median and quartiles of the {}; a line starts once most runs have one.",
              model.record->model->has_fronts() ? "front so far" : "best feasible value")};
}

Figure box_figure(const Analysis& analysis, const ModelAnalysis& model, const std::string& stem) {
  Table table{
      .columns = {"label", "style", "least", "lower", "median", "upper", "greatest", "remark"}};
  for (const Series& series : model.series) {
    table.rows.push_back({analysis.recipes[series.recipe], count(series.recipe)});
    const std::vector<double> gaps = model.gaps(series);
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
      table.rows.back().push_back(number(quantile(Sample(gaps).first(series.feasible), share)));
    table.rows.back().emplace_back(
        series.feasible < series.runs()
            ? fmt::format("{}/{} feasible", series.feasible, series.runs())
            : "");
  }
  return {.name = "box-" + stem,
          .kind = "boxes",
          .title = "Final results on " + model.label,
          .x = gap_axis(model),
          .data = table,
          .caption = "Least, quartiles, median and greatest of the feasible runs."};
}

Figure targets_figure(const Analysis& analysis) {
  std::vector<std::vector<double>> sums(analysis.recipes.size(),
                                        std::vector<double>(analysis.checkpoints.size()));
  for (const size_t model : analysis.common_models) {
    for (const Series& series : analysis.models[model].series) {
      std::vector<double>& sum = sums[series.recipe];
      std::ranges::transform(sum, series.targets_reached, sum.begin(), std::plus());
    }
  }
  const auto [shown, selection] = shown_of(analysis.best_first());
  const size_t models = analysis.common_models.size();
  std::vector<Curve> curves;
  for (const size_t recipe : shown) {
    curves.push_back({analysis.recipes[recipe], recipe});
    for (size_t k = 0; k < analysis.checkpoints.size(); ++k)
      curves.back().points.push_back(
          {analysis.checkpoints[k], sums[recipe][k] / static_cast<double>(models)});
  }
  return {
      .name = "targets",
      .kind = "curves",
      .title = "Targets reached" + selection,
      .x = {analysis.effort(), "log"},
      .y = {"Share of targets reached", "share"},
      .data = table_of(curves),
      .caption = fmt::format(
          "The share of targets that runs have reached, averaged over {}. Targets are gaps "
          "to the optimum, five to a decade, from 100 × max(1, |optimum|) down to a success.{}{}",
          counted(models, "model"),
          analysis.has_pooled_model() ? " On a suite's function they start at an error of 100."
                                      : "",
          analysis.cell_with_fronts() != nullptr
              ? " With several objectives they start 100 times lower."
              : "")};
}

Figure ranks_figure(const Standings& standings) {
  return {.name = "ranks",
          .kind = "ranks",
          .title = "Average ranks",
          .x = {"Average rank (1 is best)", "place"},
          .data = average_ranks_table(standings),
          .caption = fmt::format(
              "On each model, recipes are ranked by {}. {} Where Friedman's test finds a "
              "difference, bars that do not overlap differ by Nemenyi's test at p < {}.",
              standings.criterion(), friedman_sentence(standings), significance)};
}

Figure critical_difference_figure(const Standings& standings) {
  return {.name = "critical-difference",
          .kind = "critical-difference",
          .title = std::string("Average ranks by ") + standings.criterion(),
          .x = {"", "place"},
          .data = average_ranks_table(standings),
          .caption = fmt::format(
              "Average ranks by {} over {}; 1 is the best. A thick bar joins "
              "recipes between which Friedman's test and then Nemenyi's, with the critical "
              "difference CD, find no difference at p < {}.",
              standings.criterion(), counted(standings.rows.size(), "model"), significance)};
}

}  // namespace mingle::report
