// All that the tables and figures show, worked out from the runs one cell at a time.
#pragma once

#include <array>
#include <utility>

#include "report/statistics.hpp"
#include "study/results.hpp"

namespace mingle::report {

inline constexpr double significance = 0.05;

/// How a run ended. The less is the better: feasible runs by objective, then infeasible ones by
/// violation, then those that failed.
struct Outcome {
  study::Status status;
  double score;  ///< the objective to minimise, or the violation
  bool operator<(const Outcome& other) const {
    return std::pair(status, score) < std::pair(other.status, other.score);
  }
};

/// The runs of one recipe on one model.
struct Series {
  size_t cell;                    ///< in the results
  size_t recipe;                  ///< in Analysis::recipes
  std::vector<Outcome> outcomes;  ///< the best first
  size_t feasible = 0, failed = 0, successes = 0;
  std::string failure;               ///< the first one's message
  double shortest = 0, longest = 0;  ///< the evaluations of a run
  double first_feasible = 0;         ///< the fewest evaluations to a feasible point, or infinity
  double mean_evaluations = 0, mean_seconds = 0;
  size_t most_model_evaluations = 0;
  double expected_evaluations = 0;
  /// The quartiles of the gap at the model's checkpoints, up to the end of the longest run.
  std::vector<std::array<double, 3>> convergence;
  /// The share of the pairs of a run and a target that is reached at each of Analysis::checkpoints.
  std::vector<double> targets_reached;
  double rank = 0;  ///< among all recipes on the model, as Standing::rank is

  [[nodiscard]] size_t runs() const { return outcomes.size(); }
};

/// Two series of a model, by their places in it.
struct Comparison {
  size_t first, second;
  MannWhitney test;
  double adjusted_p = 1;

  /// The one that is significantly better.
  [[nodiscard]] std::optional<size_t> winner() const {
    if (adjusted_p >= significance) return std::nullopt;
    return test.effect > 0.5 ? first : second;
  }
};

struct ModelAnalysis {
  std::string label;
  const study::CellRecord* record;  ///< its first cell
  /// The known optimum, or else the best feasible objective of any run, or else NaN.
  double reference = 0;
  std::vector<Series> series;  ///< of the recipes that have runs
  std::vector<Comparison> comparisons;
  std::vector<double> checkpoints;
  bool checkpoints_are_logarithmic = false;

  [[nodiscard]] double sign() const { return record->model->maximise ? -1 : 1; }
  /// How far a score falls short of the reference; 0 up to the error floor, and infinite if it is
  /// not feasible.
  [[nodiscard]] double gap(const Outcome& outcome) const;
  /// Scores up to this are as good as each other: a target stopped their runs, or their error
  /// counts as 0.
  [[nodiscard]] double good_enough() const;
  /// Of each run, ascending.
  [[nodiscard]] std::vector<double> gaps(const Series& of) const;
  /// The largest gap that is a success.
  [[nodiscard]] double slack() const;
  /// The places of the series, by rank.
  [[nodiscard]] std::vector<size_t> best_first() const;
};

/// One recipe on one model, with the optimum where it was and moved.
struct ShiftCheck {
  size_t recipe;
  std::string model;
  double plain_gap, shifted_gap;  ///< medians
  MannWhitney test;
  double adjusted_p = 1;
  bool far_worse = false;

  [[nodiscard]] bool biased() const { return far_worse && adjusted_p < significance; }
};

struct Analysis {
  /// The study's, with instances pooled. Models and series refer to these.
  std::shared_ptr<const study::Results> results;
  std::vector<std::string> recipes;
  std::vector<const study::RecipeRecord*> recipe_records;
  std::vector<ModelAnalysis> models;
  size_t runs = 0, planned_runs = 0, failed = 0;
  /// Whether "evaluations" are those of the model, because that is what the budget counts.
  bool counts_model_evaluations = false;
  std::vector<double> checkpoints;
  /// The unshifted models on which every recipe has runs.
  std::vector<size_t> common_models;
  /// Of each recipe, in the main standings. It is NaN for an ablation, and if there are no rivals.
  std::vector<double> average_ranks;
  std::vector<ShiftCheck> shift_checks;

  [[nodiscard]] const char* effort() const {
    return counts_model_evaluations ? "Model evaluations" : "Evaluations";
  }
  [[nodiscard]] bool compares() const { return recipes.size() > 1 && !common_models.empty(); }
  [[nodiscard]] bool has_pooled_model() const;
  /// The first cell of a model with several objectives, or null.
  [[nodiscard]] const study::CellRecord* cell_with_fronts() const;
  /// By average rank, and then those without one in the study's order.
  [[nodiscard]] std::vector<size_t> best_first() const;
};

/// The results must outlive the analysis.
Analysis analyse(const study::Results& results);

}  // namespace mingle::report
