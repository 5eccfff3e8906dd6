#include "study/fronts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <set>

#include "engine/run/dominance.hpp"

namespace mingle::study {
namespace {

/// Of the hypervolume, where the reference front ends at 1. Its ends then add some volume too.
constexpr double usual_corner = 1.1;
/// For an estimate of the hypervolume. Earlier fronts are many, and are only drawn.
constexpr size_t final_samples = 32'768, trace_samples = 2048;

engine::ObjectiveTable table_of(const Points& points) {
  engine::ObjectiveTable table{points[0].size()};
  for (const Point& point : points) table.append(point.data());
  return table;
}

/// Each once.
Points non_dominated(Points points) {
  Points kept;
  for (const uint32_t i : engine::non_dominated(table_of(points)))
    kept.push_back(std::move(points[i]));
  std::ranges::sort(kept);
  return kept;
}

struct Measured {
  IndicatorValues values;
  std::vector<Improvement> trace;
};
using MeasuredBySeed = std::map<uint64_t, Measured>;

Measured measure_run(const FrontMeasure& measure, const RunRecord& run, Indicator traced,
                     bool with_trace) {
  Measured measured{run.indicators};
  if (!run.feasible() || measure.reference_front().empty()) return measured;
  for (const Indicator indicator : all_indicators)
    measured.values[indicator] = measure.value(indicator, run.front);
  if (with_trace) measured.trace = measure.trace(traced, run, measured.values[traced]);
  return measured;
}

/// A run can beat a reference front, which has only so many points. That must not make runs tie.
void improve(IndicatorValues& best, const IndicatorValues& values) {
  for (const Indicator indicator : all_indicators) {
    best[indicator] = is_maximised(indicator) ? std::fmax(best[indicator], values[indicator])
                                              : std::fmin(best[indicator], values[indicator]);
  }
}

/// Says how many cells are done, first after a few seconds and then every half minute.
class MeasuringProgress {
 public:
  MeasuringProgress(size_t total, const Measuring& measuring)
      : total_(total), tell_(measuring.on_note) {}

  void count_one() {
    ++done_;
    if (!tell_ || done_ == total_ || Clock::now() < next_) return;
    tell_(fmt::format("measuring fronts: {} of {} pairs of a recipe and a model", done_, total_));
    next_ = Clock::now() + std::chrono::seconds(30);
  }

 private:
  using Clock = std::chrono::steady_clock;
  size_t total_, done_ = 0;
  std::function<void(const std::string&)> tell_;
  Clock::time_point next_ = Clock::now() + std::chrono::seconds(3);
};

/// Passes the runs of each cell with fronts through `change`, whenever they are read.
template <class Change>
void change_runs(Results& results, const Change& change) {
  auto has_fronts = std::make_shared<std::vector<bool>>();
  for (const CellRecord& cell : results.cells) has_fronts->push_back(cell.model->has_fronts());
  for (auto* read : {&results.runs, &results.brief_runs}) {
    *read = [has_fronts, change, read_unchanged = *read](size_t cell) {
      std::vector<RunRecord> runs = read_unchanged(cell);
      if ((*has_fronts)[cell]) change(cell, runs);
      return runs;
    };
  }
}

}  // namespace

Points minimised(Points points, const std::vector<Objective>& objectives) {
  for (Point& point : points) {
    for (size_t k = 0; k < point.size(); ++k) point[k] *= sign_of(objectives[k]);
  }
  return points;
}

Points efficient_sample(const Points& points, const std::vector<Objective>& objectives,
                        size_t count) {
  if (points.empty()) return {};
  const Points efficient = non_dominated(minimised(points, objectives));
  if (efficient.size() <= count) return minimised(efficient, objectives);
  std::set<Point> sample;
  for (const uint32_t i : engine::even_subset(table_of(efficient), count - objectives.size()))
    sample.insert(efficient[i]);
  for (size_t k = 0; k < objectives.size(); ++k)
    sample.insert(std::ranges::max(efficient, {}, [k](const Point& point) { return point[k]; }));
  return minimised({sample.begin(), sample.end()}, objectives);
}

FrontMeasure::FrontMeasure(const Results& results, const std::vector<size_t>& cells) {
  const ModelRecord& model = *results.cells[cells[0]].model;
  reference_ = model.reference.front;
  if (model.reference.source.empty()) {
    for (const size_t k : cells) {
      for (RunRecord& run : results.brief_runs(k))
        std::ranges::move(run.front, std::back_inserter(reference_));
    }
    reference_ = efficient_sample(reference_, model.objectives);
  }
  if (reference_.empty()) return;
  for (size_t k = 0; k < model.objectives.size(); ++k) {
    const double sign = sign_of(model.objectives[k]);
    const auto [best, worst] =
        std::ranges::minmax(reference_, {}, [&](const Point& point) { return sign * point[k]; });
    // An objective that the whole front shares, but for rounding, is measured by its size.
    const bool is_constant = std::abs(worst[k] - best[k]) <= 1e-12 * std::abs(best[k]);
    best_.push_back(best[k]);
    range_.push_back(is_constant ? sign * std::max(1.0, std::abs(best[k])) : worst[k] - best[k]);
  }
  scaled_reference_ = scaled(reference_);
  corner_ = model.reference.point.empty() ? Point(best_.size(), usual_corner)
                                          : scaled({model.reference.point})[0];
}

Points FrontMeasure::scaled(Points points) const {
  for (Point& point : points) {
    for (size_t k = 0; k < point.size(); ++k) point[k] = (point[k] - best_[k]) / range_[k];
  }
  return points;
}

double FrontMeasure::value(Indicator indicator, const Points& front, size_t samples) const {
  const Points points = scaled(front);
  if (indicator == Indicator::hypervolume) return hypervolume(points, corner_, samples);
  return indicator == Indicator::igd_plus ? igd_plus(points, scaled_reference_)
                                          : additive_epsilon(points, scaled_reference_);
}

double FrontMeasure::value(Indicator indicator, const Points& front) const {
  return value(indicator, front, final_samples);
}

std::vector<Improvement> FrontMeasure::trace(Indicator indicator, const RunRecord& run,
                                             double last) const {
  std::vector<Improvement> steps;
  for (const auto& [evaluations, model_evaluations, front] : run.earlier_fronts) {
    steps.push_back({evaluations, model_evaluations,
                     front == run.front ? last : value(indicator, front, trace_samples)});
  }
  steps.push_back(
      {static_cast<double>(run.evaluations), static_cast<double>(run.model_evaluations), last});
  return steps;
}

std::map<std::string, std::vector<size_t>> cells_with_fronts(const Results& results) {
  std::map<std::string, std::vector<size_t>> cells;
  for (size_t k = 0; k < results.cells.size(); ++k) {
    const ModelRecord& model = *results.cells[k].model;
    if (model.has_fronts()) cells[model.label].push_back(k);
  }
  return cells;
}

Results with_fronts_measured(Results results, const Measuring& measuring) {
  const auto measured = std::make_shared<std::map<size_t, MeasuredBySeed>>();
  const auto has_fronts = [](const CellRecord& cell) { return cell.model->has_fronts(); };
  MeasuringProgress progress(std::ranges::count_if(results.cells, has_fronts), measuring);
  const auto& read = measuring.with_traces ? results.runs : results.brief_runs;
  for (const auto& [label, cells] : cells_with_fronts(results)) {
    const FrontMeasure measure(results, cells);
    const auto model = std::make_shared<ModelRecord>(*results.cells[cells[0]].model);
    FrontReference& reference = model->reference;
    reference.front = measure.reference_front();
    reference.best = {{0, 0, 0}};
    if (!reference.front.empty())
      reference.best[Indicator::hypervolume] =
          measure.value(Indicator::hypervolume, reference.front);
    for (const size_t k : cells) {
      results.cells[k].model = model;
      MeasuredBySeed& of_cell = (*measured)[k];
      for (const RunRecord& run : read(k)) {
        Measured& of_run = of_cell[run.seed];
        of_run = measure_run(measure, run, results.cells[k].indicator, measuring.with_traces);
        improve(reference.best, of_run.values);
      }
      progress.count_one();
    }
  }
  change_runs(results, [measured](size_t cell, std::vector<RunRecord>& runs) {
    const MeasuredBySeed& of_cell = measured->at(cell);
    std::erase_if(runs, [&](const RunRecord& run) { return !of_cell.contains(run.seed); });
    for (RunRecord& run : runs) {
      run.indicators = of_cell.at(run.seed).values;
      run.indicator_trace = of_cell.at(run.seed).trace;
    }
  });
  return results;
}

Results judged_by_indicator(Results measured) {
  const auto indicators = std::make_shared<std::map<size_t, Indicator>>();
  for (const auto& [label, cells] : cells_with_fronts(measured)) {
    const auto model = std::make_shared<ModelRecord>(*measured.cells[cells[0]].model);
    for (const size_t k : cells) {
      CellRecord& cell = measured.cells[k];
      model->maximise = is_maximised(cell.indicator);
      cell.model = model;
      cell.optimum = model->reference.best[cell.indicator];
      (*indicators)[k] = cell.indicator;
    }
  }
  change_runs(measured, [indicators](size_t cell, std::vector<RunRecord>& runs) {
    for (RunRecord& run : runs) {
      run.objective = run.indicators[indicators->at(cell)];
      run.trace = run.indicator_trace;
    }
  });
  return measured;
}

}  // namespace mingle::study
