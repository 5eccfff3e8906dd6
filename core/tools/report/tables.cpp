#include "report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "report/fronts.hpp"
#include "report/pooling.hpp"

namespace mingle::report {
namespace {

constexpr int objective_digits = 7;

constexpr const char* dagger_note =
    "† Of the feasible runs alone; some runs were infeasible or failed. The median is of all runs, "
    "with those ranked last.";
constexpr const char* pooled_note =
    "On a suite's function the values are errors, from the optimum, over all its instances.";
constexpr const char* tests_note =
    "p is from a two-sided Mann–Whitney test, and Holm's p is corrected for all pairs of recipes "
    "on the model. A is the chance that a run of the one recipe beats a run of the other, with "
    "ties halved. Infeasible runs rank after feasible ones, by violation, and failed runs last.";

double share_of(size_t part, size_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

Value in_bold(Value value, bool bold) {
  value.bold = bold;
  return value;
}

template <class Item>
void append(std::vector<Item>& to, const std::vector<Item>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

/// How near the optimum a success is.
std::string success_margin(const Analysis& analysis) {
  std::set<std::string> margins;
  for (const ModelAnalysis& model : analysis.models) {
    margins.insert(fmt::format("{:g}{}", model.record->precision,
                               is_pooled(*model.record) ? "" : " × max(1, |optimum|)"));
  }
  return margins.size() == 1 ? *margins.begin() : "the model's precision";
}

std::string success_note(const Analysis& analysis) {
  const auto unknown =
      static_cast<size_t>(std::ranges::count_if(analysis.models, [](const auto& model) {
        return !model.record->optimum && !model.record->shifted;
      }));
  const study::CellRecord* with_fronts = analysis.cell_with_fronts();
  return fmt::format(
      "{}A success is a feasible run within {} of the optimum.{}",
      with_fronts != nullptr ? indicator_note(with_fronts->indicator) + ' ' : "",
      success_margin(analysis),
      unknown == 0
          ? ""
          : fmt::format(
                " For {} with no known optimum, the best value of any run stands in for it.",
                counted(unknown, "model")));
}

std::string expectation_note(const Analysis& analysis) {
  return fmt::format(
      "ERT is the expected number of {}evaluations to a success: what all runs spent until they "
      "succeeded or ended, over the number of successes.",
      analysis.counts_model_evaluations ? "model " : "");
}

/// Best, median, mean, worst and deviation.
std::vector<Value> objective_values(const ModelAnalysis& model, const Series& series) {
  std::vector<double> scores(series.runs(), std::numeric_limits<double>::infinity());
  for (size_t k = 0; k < series.feasible; ++k) scores[k] = series.outcomes[k].score;
  const Summary feasible = summarise(Sample(scores).first(series.feasible));
  const auto objective = [&](double score) {
    return number(model.sign() * score + 0.0, objective_digits);
  };
  const auto marked = [&](Value value) {
    if (series.feasible < series.runs() && !std::isnan(*value.number)) value.text += "†";
    return value;
  };
  const study::Status middle = series.outcomes[series.runs() / 2].status;
  return {objective(feasible.least),
          middle == study::Status::feasible ? objective(quantile(scores, 0.5))
                                            : Value(name_of(middle), std::nan("")),
          marked(objective(feasible.mean)), marked(objective(feasible.greatest)),
          marked(number(feasible.deviation, 3))};
}

const char* verdict_on(const ShiftCheck& check) {
  if (check.far_worse) return check.biased() ? "biased" : "unclear: add runs";
  return check.adjusted_p < significance ? "somewhat worse" : "no bias found";
}

struct RecipeTotals {
  size_t models = 0, solved = 0, runs = 0, feasible = 0, successes = 0, failed = 0;
};

std::vector<RecipeTotals> totals_by_recipe(const Analysis& analysis) {
  std::vector<RecipeTotals> totals(analysis.recipes.size());
  for (const ModelAnalysis& model : analysis.models) {
    if (model.record->shifted) continue;
    for (const Series& series : model.series) {
      RecipeTotals& total = totals[series.recipe];
      ++total.models;
      total.solved += series.successes > 0 ? 1 : 0;
      total.runs += series.runs();
      total.feasible += series.feasible;
      total.successes += series.successes;
      total.failed += series.failed;
    }
  }
  return totals;
}

}  // namespace

std::string counted(size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& names) {
  if (names.size() < 2) return names.empty() ? "" : names[0];
  return fmt::format("{} and {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::vector<std::string> column_notes(const Analysis& analysis) {
  const bool stopped = std::ranges::any_of(analysis.models, [](const ModelAnalysis& model) {
    return model.record->limits.target.has_value();
  });
  return {success_note(analysis) + ' ' + expectation_note(analysis) +
              (analysis.has_pooled_model() ? std::string(" ") + pooled_note : ""),
          dagger_note,
          std::string("In bold are the recipe that ranks first by feasible runs and mean error, "
                      "and those not significantly "
                      "worse; Holm's p and A compare that leader with each of the others. ") +
              tests_note +
              (stopped ? " Runs stop at their target, and those that reach it tie." : "")};
}

Table overview_table(const Analysis& analysis) {
  Table table{.name = "overview",
              .title = "The recipes over all models",
              .columns = {"Recipe", "Average rank", "Models", "Solved", "Runs", "Feasible",
                          "Success", "Failed"},
              .notes = {success_note(analysis) + " A model is solved if any run is a success."},
              .keys = {"recipe", "average_rank", "models", "solved", "runs", "feasible_rate",
                       "success_rate", "failed"}};
  if (analysis.compares())
    table.notes[0] +=
        " On each, recipes are ranked as in the table of errors, which leaves ablations out.";
  if (!analysis.shift_checks.empty()) table.notes[0] += " Shifted runs are not counted.";
  const std::vector<RecipeTotals> totals = totals_by_recipe(analysis);
  for (const size_t k : analysis.best_first()) {
    const RecipeTotals& total = totals[k];
    table.rows.push_back({analysis.recipes[k], rounded(analysis.average_ranks[k], 2),
                          count(total.models), count(total.solved), count(total.runs),
                          percentage(share_of(total.feasible, total.runs)),
                          percentage(share_of(total.successes, total.runs)), count(total.failed)});
  }
  return table;
}

Table wins_table(const Analysis& analysis, size_t most_recipes) {
  std::vector<std::vector<size_t>> wins(analysis.recipes.size(),
                                        std::vector<size_t>(analysis.recipes.size()));
  for (const size_t k : analysis.common_models) {
    const ModelAnalysis& model = analysis.models[k];
    for (const Comparison& pair : model.comparisons) {
      if (pair.test.p >= significance) continue;
      const size_t first = model.series[pair.first].recipe,
                   second = model.series[pair.second].recipe;
      ++(pair.test.effect > 0.5 ? wins[first][second] : wins[second][first]);
    }
  }
  std::vector<size_t> order = analysis.best_first();
  order.resize(std::min(order.size(), most_recipes));
  Table table{.name = "wins",
              .title = "Significant wins",
              .columns = {"", "Recipe"},
              .notes = {fmt::format(
                  "Each cell counts the models, out of {}, on which the row's recipe beats the "
                  "column's, by a Mann–Whitney test at p < {}, without correction, as in the table "
                  "of errors. The greater of each pair is in bold.",
                  analysis.common_models.size(), significance)},
              .keys = {"place", "recipe"},
              .key_columns = 2};
  for (const size_t row : order) {
    table.rows.push_back({count(table.rows.size() + 1), analysis.recipes[row]});
    table.columns.push_back(order.size() > 4 ? std::to_string(table.rows.size())
                                             : analysis.recipes[row]);
    table.keys.push_back(analysis.recipes[row]);
    for (const size_t column : order) {
      table.rows.back().push_back(
          row == column ? number(std::nan(""))
                        : in_bold(count(wins[row][column]), wins[row][column] > wins[column][row]));
    }
  }
  return table;
}

Table objectives_table(const Analysis& analysis) {
  Table table{
      .name = "objectives",
      .title = "Final objectives",
      .columns = {"Model", "Recipe", "Feasible", "Best", "Median", "Mean", "Worst", "Deviation"},
      .keys = {"model", "recipe", "feasible_rate", "best", "median", "mean_of_feasible",
               "worst_of_feasible", "deviation_of_feasible"},
      .key_columns = 2};
  for (const ModelAnalysis& model : analysis.models) {
    for (const Series& series : model.series) {
      table.rows.push_back({model.label, analysis.recipes[series.recipe],
                            percentage(share_of(series.feasible, series.runs()))});
      append(table.rows.back(), objective_values(model, series));
      if (series.feasible < series.runs()) table.notes = {dagger_note};
    }
  }
  if (const study::CellRecord* cell = analysis.cell_with_fronts())
    table.notes.push_back(indicator_note(cell->indicator));
  if (analysis.has_pooled_model()) table.notes.emplace_back(pooled_note);
  return table;
}

Table success_table(const Analysis& analysis) {
  Table table{.name = "success",
              .title = "Success and its cost",
              .columns = {"Model", "Recipe", "Runs", "Failed", "Success", "ERT", analysis.effort(),
                          "Seconds"},
              .notes = {success_note(analysis), expectation_note(analysis),
                        "The last two columns are means."},
              .keys = {"model", "recipe", "runs", "failed", "success_rate", "expected_evaluations",
                       "mean_evaluations", "mean_seconds"},
              .key_columns = 2};
  for (const ModelAnalysis& model : analysis.models) {
    for (const Series& series : model.series) {
      table.rows.push_back({model.label, analysis.recipes[series.recipe], count(series.runs()),
                            count(series.failed),
                            percentage(share_of(series.successes, series.runs())),
                            rounded(series.expected_evaluations, 0),
                            rounded(series.mean_evaluations, 0), number(series.mean_seconds, 2)});
    }
  }
  return table;
}

Table centre_bias_table(const Analysis& analysis) {
  Table table{
      .name = "centre-bias",
      .title = "Centre bias",
      .columns = {"Recipe", "Model", "Median gap", "When shifted", "p", "A", "Verdict"},
      .notes = {fmt::format(
          "Each seed moves the optimum by its own offset. A recipe is biased if its median gap "
          "then grows over tenfold, to over ten times that of a success and to more than the plain "
          "runs had halfway, A is at least 0.8, and a one-sided Mann–Whitney test, with Holm's "
          "correction over its models, gives p < {}. A is the chance that a plain run beats a "
          "shifted one.",
          significance)},
      .keys = {"recipe", "model", "median_gap", "shifted_median_gap", "p_holm", "effect",
               "verdict"},
      .key_columns = 2};
  for (const ShiftCheck& check : analysis.shift_checks) {
    table.rows.push_back({analysis.recipes[check.recipe], check.model, number(check.plain_gap, 3),
                          number(check.shifted_gap, 3), number(check.adjusted_p, 2),
                          rounded(1 - check.test.effect, 2),
                          in_bold(verdict_on(check), check.biased())});
  }
  return table;
}

Table tests_table(const Analysis& analysis) {
  Table table{.name = "tests",
              .title = "Pairwise tests",
              .columns = {"Model", "Recipe", "Against", "U", "p", "Holm's p", "A", "Better"},
              .notes = {tests_note},
              .keys = {"model", "recipe", "against", "u", "p", "p_holm", "effect", "better"},
              .key_columns = 3};
  for (const ModelAnalysis& model : analysis.models) {
    const auto name = [&](size_t place) { return analysis.recipes[model.series[place].recipe]; };
    for (const Comparison& pair : model.comparisons) {
      const std::optional<size_t> winner = pair.winner();
      table.rows.push_back({model.label, name(pair.first), name(pair.second),
                            number(pair.test.u, 12), number(pair.test.p, 2),
                            number(pair.adjusted_p, 2), rounded(pair.test.effect, 2),
                            winner ? name(*winner) : ""});
    }
  }
  return table;
}

Table model_table(const Analysis& analysis, const ModelAnalysis& model) {
  const bool compared = model.series.size() > 1;
  Table table{.columns = {"Recipe", "Runs", "Feasible", "Success", "Best", "Median", "Mean",
                          "Worst", "Deviation", "ERT"}};
  if (compared) append(table.columns, {"Holm's p", "A"});
  for (const Series& series : model.series) {
    table.rows.push_back({in_bold(analysis.recipes[series.recipe], compared), count(series.runs()),
                          percentage(share_of(series.feasible, series.runs())),
                          percentage(share_of(series.successes, series.runs()))});
    append(table.rows.back(), objective_values(model, series));
    table.rows.back().push_back(rounded(series.expected_evaluations, 0));
    if (series.failed == 0) continue;
    table.notes.push_back(fmt::format("{} of {} failed: {}", counted(series.failed, "run"),
                                      analysis.recipes[series.recipe], series.failure));
  }
  const size_t leader = model.best_first()[0];
  if (compared) append(table.rows[leader], {"", ""});
  for (const Comparison& pair : model.comparisons) {
    if (pair.first != leader && pair.second != leader) continue;
    std::vector<Value>& row = table.rows[pair.first + pair.second - leader];
    row[0].bold = pair.winner() != leader;
    append(row, {number(pair.adjusted_p, 2),
                 rounded(pair.first == leader ? pair.test.effect : 1 - pair.test.effect, 2)});
  }
  return table;
}

}  // namespace mingle::report
