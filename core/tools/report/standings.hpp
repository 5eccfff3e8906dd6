// Recipes by their mean errors and against a reference, as the field compares them.
#pragma once

#include "report/analysis.hpp"

namespace mingle::report {

/// One recipe on one model.
struct Standing {
  const Series* series;
  Summary errors;         ///< of the feasible runs
  double median_error;    ///< of all runs; infinite unless most are feasible
  double mean_violation;  ///< of the infeasible runs; infinite if there are none but some failed
  /// By the share of feasible runs, then by mean error, then by mean violation.
  double rank;
  MannWhitney test;  ///< of its runs against the reference's

  [[nodiscard]] double feasible_share() const;
  /// 1 if it is significantly better than the reference, -1 if worse, else 0.
  [[nodiscard]] int sign() const;
};

struct StandingsRow {
  const ModelAnalysis* model;
  std::vector<Standing> of;  ///< each of Standings::recipes
};

/// The first series is the reference.
StandingsRow row_of(const ModelAnalysis& model, const std::vector<const Series*>& all);

/// How a recipe fares over several models.
struct Record {
  size_t wins = 0, ties = 0, losses = 0;
  double average_rank = 0;
};

struct Standings {
  std::vector<size_t> recipes;  ///< in Analysis::recipes; the reference is the first
  std::vector<std::string> names;
  /// The unshifted models on which each of these recipes has runs.
  std::vector<StandingsRow> rows;

  [[nodiscard]] bool has_rivals() const { return names.size() > 1 && !rows.empty(); }

  /// Whether on some model the recipes differ in their share of feasible runs.
  [[nodiscard]] bool feasibility_decides() const;
  /// What they are ranked by, in words.
  [[nodiscard]] const char* criterion() const {
    return feasibility_decides() ? "share of feasible runs and then mean error" : "mean error";
  }

  // These need a row.
  [[nodiscard]] Record record(size_t column) const;
  [[nodiscard]] Friedman friedman_test() const;
  /// On the differences of mean error, the reference's less the recipe's. A difference in the share
  /// of feasible runs counts as larger than any of these.
  [[nodiscard]] SignedRank signed_rank_test(size_t column) const;
  /// Of the runs, each model being a stratum. It is positive if the recipe's are the worse.
  [[nodiscard]] NormalTest stratified_test(size_t column) const;

  /// The rows, sorted into parts by a name. One whose name is empty goes in none.
  using Parts = std::vector<std::pair<std::string, Standings>>;
  [[nodiscard]] Parts split(const std::function<std::string(const ModelAnalysis&)>& name_of) const;
};

Standings standings_of(const Analysis& analysis, const std::vector<size_t>& recipes);

/// Of all recipes but those that an ablation made. Without a `reference` among them, the first is.
Standings main_standings(const Analysis& analysis, const std::string& reference);

}  // namespace mingle::report
