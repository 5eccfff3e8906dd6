#include "report/analysis.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "report/comparisons.hpp"
#include "report/pooling.hpp"

namespace mingle::report {
namespace {

using study::Status;

constexpr double never = std::numeric_limits<double>::infinity();
constexpr size_t checkpoint_count = 80;

/// Reads evaluations in the unit of the budget.
struct Effort {
  bool of_model;
  double operator()(const study::RunRecord& run) const {
    return static_cast<double>(of_model ? run.model_evaluations : run.evaluations);
  }
  double operator()(const study::Improvement& step) const {
    return of_model ? step.model_evaluations : step.evaluations;
  }
};

Outcome outcome_of(const study::RunRecord& run, double sign) {
  if (run.status == Status::failed) return {run.status, 0};
  const double score = run.feasible() ? sign * run.objective : run.violation;
  return {run.status, std::fmin(score, never)};  // NaN is the worst
}

Series tally(const std::vector<study::RunRecord>& runs, double sign, Effort effort) {
  Series series{.shortest = never, .first_feasible = never};
  for (const study::RunRecord& run : runs) {
    series.outcomes.push_back(outcome_of(run, sign));
    series.feasible += run.feasible() ? 1 : 0;
    if (run.status == Status::failed && series.failed++ == 0) series.failure = run.message;
    if (run.status != Status::failed) series.shortest = std::min(series.shortest, effort(run));
    series.longest = std::max(series.longest, effort(run));
    if (run.feasible() && !run.trace.empty()) {
      series.first_feasible = std::min(series.first_feasible, effort(run.trace[0]));
    }
    series.mean_evaluations += effort(run);
    series.mean_seconds += run.seconds;
    series.most_model_evaluations = std::max(series.most_model_evaluations, run.model_evaluations);
  }
  series.mean_evaluations /= static_cast<double>(runs.size());
  series.mean_seconds /= static_cast<double>(runs.size());
  std::ranges::sort(series.outcomes, std::less());
  return series;
}

void gather(const study::Results& results, Analysis& analysis) {
  std::map<std::string, size_t> recipes;
  std::map<std::pair<std::string, bool>, size_t> models;
  for (size_t k = 0; k < results.cells.size(); ++k) {
    const study::CellRecord& cell = results.cells[k];
    analysis.planned_runs += cell.planned_runs;
    const std::vector<study::RunRecord> runs = results.runs(k);
    if (runs.empty()) continue;
    const auto recipe = recipes.emplace(cell.recipe->label, recipes.size());
    if (recipe.second) {
      analysis.recipes.push_back(cell.recipe->label);
      analysis.recipe_records.push_back(cell.recipe.get());
    }
    const auto place = models.emplace(std::pair(cell.model->label, cell.shifted), models.size());
    if (place.second) {
      analysis.models.push_back({cell.model->label + (cell.shifted ? " (shifted)" : ""), &cell});
    }
    ModelAnalysis& model = analysis.models[place.first->second];
    Series& series =
        model.series.emplace_back(tally(runs, model.sign(), {analysis.counts_model_evaluations}));
    series.cell = k;
    series.recipe = recipe.first->second;
    analysis.runs += series.runs();
    analysis.failed += series.failed;
  }
}

/// A shifted model takes the same values as the plain one, so the two share a reference.
void find_references(std::vector<ModelAnalysis>& models) {
  std::map<std::string, double> best_scores;
  for (const ModelAnalysis& model : models) {
    double& best = best_scores.emplace(model.record->model->label, std::nan("")).first->second;
    for (const Series& series : model.series) {
      if (series.feasible > 0) best = std::fmin(best, series.outcomes[0].score);
    }
  }
  for (ModelAnalysis& model : models) {
    model.reference =
        model.record->optimum.value_or(model.sign() * best_scores[model.record->model->label]);
  }
}

/// The evaluations from the first feasible point to the end of the longest run.
struct Span {
  double first = never, last = 1, shortest_run = never;

  void include(const ModelAnalysis& model) {
    for (const Series& series : model.series) {
      first = std::min(first, series.first_feasible);
      last = std::max(last, series.longest);
      shortest_run = std::min(shortest_run, series.shortest);
    }
  }
  /// They are whole, so that a curve takes each value at an evaluation that really had it.
  [[nodiscard]] std::vector<double> checkpoints(bool logarithmic) const {
    const double start = std::clamp(first, 1.0, last);
    std::vector<double> points(checkpoint_count, last);
    for (size_t k = 0; k + 1 < checkpoint_count; ++k) {
      const double share = static_cast<double>(k) / (checkpoint_count - 1);
      points[k] = std::round(logarithmic ? start * std::pow(last / start, share)
                                         : std::lerp(start, last, share));
    }
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
  }
};

/// The run's best gap at each checkpoint.
std::vector<double> gaps_at(const std::vector<double>& checkpoints, const study::RunRecord& run,
                            const ModelAnalysis& model, Effort effort) {
  std::vector<double> gaps(checkpoints.size(), never);
  size_t seen = 0;
  for (size_t k = 0; k < checkpoints.size() && run.feasible(); ++k) {
    while (seen < run.trace.size() && effort(run.trace[seen]) <= checkpoints[k]) ++seen;
    if (seen > 0) gaps[k] = model.gap({run.status, model.sign() * run.trace[seen - 1].objective});
  }
  return gaps;
}

/// Ascending gaps, five to a decade, from that of a success to 100 times max(1, |reference|).
/// An indicator is of scaled objectives, so its targets end a hundred times lower.
std::vector<double> target_gaps(const ModelAnalysis& model) {
  const double coarsest = model.record->model->has_fronts() ? 1 : 100;
  const double finest = std::clamp(model.record->precision, 1e-16, coarsest);
  std::vector<double> targets(std::lround(5 * std::log10(coarsest / finest)) + 1);
  for (size_t k = 0; k < targets.size(); ++k) {
    targets[k] = std::max(1.0, std::abs(model.reference)) * finest *
                 std::pow(10, static_cast<double>(k) / 5);
  }
  return targets;
}

void count_successes(Series& series, const std::vector<study::RunRecord>& runs,
                     const ModelAnalysis& model, Effort effort) {
  const double target = model.sign() * study::target_near(model.reference, model.record->precision,
                                                          model.record->model->maximise);
  const auto reaches = [&](const auto& point) { return model.sign() * point.objective <= target; };
  double spent = 0;
  for (const study::RunRecord& run : runs) {
    const bool success = run.feasible() && reaches(run);
    const auto hit = success ? std::ranges::find_if(run.trace, reaches) : run.trace.end();
    spent += hit != run.trace.end() ? effort(*hit) : effort(run);
    series.successes += success ? 1 : 0;
  }
  series.expected_evaluations =
      series.successes > 0 ? spent / static_cast<double>(series.successes) : never;
}

void trace_convergence(Series& series, const std::vector<study::RunRecord>& runs,
                       const ModelAnalysis& model, Effort effort) {
  std::vector<std::vector<double>> columns(model.checkpoints.size());
  for (const study::RunRecord& run : runs) {
    const std::vector<double> gaps = gaps_at(model.checkpoints, run, model, effort);
    for (size_t k = 0; k < gaps.size(); ++k) columns[k].push_back(gaps[k]);
  }
  for (size_t k = 0; k < columns.size(); ++k) {
    std::ranges::sort(columns[k]);
    series.convergence.push_back(
        {quantile(columns[k], 0.25), quantile(columns[k], 0.5), quantile(columns[k], 0.75)});
    if (model.checkpoints[k] >= series.longest) break;
  }
}

void count_targets(Series& series, const std::vector<study::RunRecord>& runs,
                   const ModelAnalysis& model, const std::vector<double>& checkpoints,
                   Effort effort) {
  const std::vector<double> targets = target_gaps(model);
  series.targets_reached.resize(checkpoints.size());
  for (const study::RunRecord& run : runs) {
    const std::vector<double> gaps = gaps_at(checkpoints, run, model, effort);
    for (size_t k = 0; k < gaps.size(); ++k) {
      series.targets_reached[k] +=
          static_cast<double>(targets.end() - std::ranges::lower_bound(targets, gaps[k]));
    }
  }
  for (double& share : series.targets_reached) {
    share /= static_cast<double>(targets.size() * runs.size());
  }
}

/// The traces are read a second time, because they are measured against the best of all runs.
void follow_traces(const study::Results& results, Analysis& analysis) {
  const Effort effort{analysis.counts_model_evaluations};
  Span whole;
  for (const ModelAnalysis& model : analysis.models) whole.include(model);
  analysis.checkpoints = whole.checkpoints(true);
  for (ModelAnalysis& model : analysis.models) {
    Span span;
    span.include(model);
    // Earlier fronts are recorded at even steps of the logarithm.
    model.checkpoints_are_logarithmic =
        span.last > 20 * span.shortest_run || model.record->model->has_fronts();
    model.checkpoints = span.checkpoints(model.checkpoints_are_logarithmic);
    for (Series& series : model.series) {
      std::vector<study::RunRecord> runs = results.runs(series.cell);
      runs.resize(series.runs());  // a study that is still running may have added some
      count_successes(series, runs, model, effort);
      trace_convergence(series, runs, model, effort);
      count_targets(series, runs, model, analysis.checkpoints, effort);
    }
  }
}

template <class Key>
std::vector<size_t> places_by(size_t count, Key key) {
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  return order;
}

}  // namespace

double ModelAnalysis::gap(const Outcome& outcome) const {
  if (outcome.status != Status::feasible) return never;
  const double error = outcome.score - sign() * reference;
  return error <= record->error_floor ? 0 : std::min(error, std::numeric_limits<double>::max());
}

double ModelAnalysis::good_enough() const {
  const double floor = sign() * reference + record->error_floor;
  return std::fmax(floor, record->limits.target ? sign() * *record->limits.target : -never);
}

std::vector<double> ModelAnalysis::gaps(const Series& of) const {
  std::vector<double> all;
  all.reserve(of.runs());
  for (const Outcome& outcome : of.outcomes) all.push_back(gap(outcome));
  return all;
}

double ModelAnalysis::slack() const {
  return record->precision * std::max(1.0, std::abs(reference));
}

std::vector<size_t> ModelAnalysis::best_first() const {
  return places_by(series.size(), [&](size_t k) { return series[k].rank; });
}

bool Analysis::has_pooled_model() const {
  return std::ranges::any_of(models,
                             [](const ModelAnalysis& model) { return is_pooled(*model.record); });
}

const study::CellRecord* Analysis::cell_with_fronts() const {
  const auto found = std::ranges::find_if(
      models, [](const ModelAnalysis& model) { return model.record->model->has_fronts(); });
  return found != models.end() ? found->record : nullptr;
}

std::vector<size_t> Analysis::best_first() const {
  return places_by(recipes.size(), [&](size_t k) { return std::fmin(average_ranks[k], never); });
}

Analysis analyse(const study::Results& results) {
  Analysis analysis{std::make_shared<const study::Results>(with_instances_pooled(results))};
  analysis.counts_model_evaluations = std::ranges::all_of(results.cells, [](const auto& cell) {
    return cell.limits.max_model_evaluations.has_value();
  });
  gather(*analysis.results, analysis);
  find_references(analysis.models);
  follow_traces(*analysis.results, analysis);
  compare(analysis);
  return analysis;
}

}  // namespace mingle::report
