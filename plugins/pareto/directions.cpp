#include "directions.hpp"

#include <mingle/random.hpp>

namespace pareto {
namespace {

/// Weights that add up to 1.
using Weights = std::vector<double>;

/// The most divisions with which a lattice has no more than `count` points.
size_t most_divisions(size_t count, size_t objectives) {
  size_t divisions = 0;
  for (size_t next = objectives; next <= count;
       next = next * (objectives + divisions) / (divisions + 1))
    ++divisions;
  return divisions;
}

/// Every way to share out the divisions among the objectives, drawn towards the centre by `scale`.
void add_lattice(std::vector<Weights>& all, size_t objectives, size_t divisions, double scale) {
  if (divisions == 0) return;
  const double step = scale / static_cast<double>(divisions);
  const double margin = (1 - scale) / static_cast<double>(objectives);
  std::vector<size_t> parts(objectives);
  parts[0] = divisions;
  while (true) {
    Weights& weights = all.emplace_back();
    for (const size_t part : parts) weights.push_back(margin + step * static_cast<double>(part));
    const auto first = std::ranges::find_if(parts, [](size_t part) { return part > 0; });
    if (first + 1 == parts.end()) return;
    ++first[1];
    parts[0] = std::exchange(*first, 0) - 1;
  }
}

double squared_distance(const Weights& a, const Weights& b) {
  double sum = 0;
  for (size_t k = 0; k < a.size(); ++k) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

/// Adds the loneliest of a few random weights, which are the same in every run.
void fill_up(std::vector<Weights>& all, size_t objectives, size_t count) {
  constexpr size_t tries = 20;
  mingle::Random random;
  Weights drawn(objectives), best;
  while (all.size() < count) {
    double widest = -1;
    for (size_t attempt = 0; attempt < tries; ++attempt) {
      for (double& weight : drawn) weight = -std::log1p(-random.uniform());
      const double sum = std::accumulate(drawn.begin(), drawn.end(), 0.0);
      for (double& weight : drawn) weight /= sum;
      double gap = 2;
      for (const Weights& other : all) gap = std::min(gap, squared_distance(drawn, other));
      if (gap > widest) best = drawn;
      widest = std::max(widest, gap);
    }
    all.push_back(best);
  }
}

}  // namespace

void Directions::spread(size_t count, size_t objectives) {
  std::vector<Weights> all(objectives == 1 ? count : 0, Weights{1});
  if (objectives > 1) {
    const size_t divisions = most_divisions(count, objectives);
    add_lattice(all, objectives, divisions, 1);
    if (divisions < objectives)
      add_lattice(all, objectives, most_divisions(count - all.size(), objectives), 0.5);
    fill_up(all, objectives, count);
  }
  units_.resize(count, objectives);
  for (size_t d = 0; d < count; ++d) {
    const double length = std::sqrt(squared_distance(all[d], Weights(objectives)));
    for (size_t k = 0; k < objectives; ++k) units_[k][d] = all[d][k] / length;
  }
}

void Directions::project(const mingle::ObjectiveColumns& points, size_t i) {
  along_.assign(size(), 0);
  for (size_t k = 0; k < units_.objectives(); ++k) {
    mingle::each(size(), [along = along_.data(), unit = units_[k], f = points[k][i]](size_t d) {
      along[d] += f * unit[d];
    });
  }
}

Directions::Nearest Directions::nearest(const mingle::ObjectiveColumns& points, size_t i) {
  project(points, i);
  const auto d = static_cast<size_t>(std::ranges::max_element(along_) - along_.begin());
  double sum = 0;
  for (size_t k = 0; k < units_.objectives(); ++k) {
    const double across = points[k][i] - along_[d] * units_[k][d];
    sum += across * across;
  }
  return {d, sum};
}

std::vector<size_t> Directions::around(size_t d, size_t count) {
  project(units_, d);
  for (double& cosine : along_) cosine = -cosine;
  along_[d] = -2;
  std::vector<size_t> order;
  mingle::order_by(along_.data(), along_.data(), size(), order, count);
  order.shrink_to_fit();
  return order;
}

}  // namespace pareto
