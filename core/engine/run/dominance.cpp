#include "engine/run/dominance.hpp"

#include <algorithm>
#include <bit>
#include <mingle/detail/ranking.hpp>
#include <mingle/operation.hpp>
#include <numeric>
#include <queue>
#include <tuple>

namespace mingle::engine {
namespace {

constexpr size_t leaf_size = 8;

/// The points so far that are not dominated in their second and last objectives: the one rises
/// along it, and the other falls.
class Staircase {
 public:
  /// Unless a step is nowhere worse.
  bool add(double across, double height) {
    const auto after = std::ranges::upper_bound(steps_, across, {}, &Step::first);
    if (after != steps_.begin() && after[-1].second <= height) return false;
    const auto is_lower = [&](const Step& step) { return step.second < height; };
    const auto lower = std::find_if(after, steps_.end(), is_lower);
    if (lower == after) {
      steps_.insert(after, {across, height});
    } else {
      *after = {across, height};
      steps_.erase(after + 1, lower);
    }
    return true;
  }

 private:
  using Step = std::pair<double, double>;
  std::vector<Step> steps_;
};

std::vector<uint32_t> first_numbers(size_t count) {
  std::vector<uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// With each objective from 0 to 1.
ObjectiveTable scaled(ObjectiveTable points) {
  Extent extent(points.objectives);
  for (size_t i = 0; i < points.size(); ++i) extent.include(points[i]);
  for (size_t k = 0; k < points.objectives; ++k) {
    const double width = extent.width(k) > 0 ? extent.width(k) : 1;
    for (size_t at = k; at < points.values.size(); at += points.objectives)
      points.values[at] = (points.values[at] - extent.least[k]) / width;
  }
  return points;
}

std::pair<double, double> range_of(const ObjectiveTable& points, std::span<const uint32_t> some,
                                   size_t k) {
  double least = infinity, greatest = -infinity;
  for (const uint32_t i : some) {
    least = std::min(least, points[i][k]);
    greatest = std::max(greatest, points[i][k]);
  }
  return {least, greatest};
}

/// Some points, and where they are widest.
struct Cell {
  Cell(const ObjectiveTable& points, std::span<uint32_t> of) : some(of) {
    for (size_t k = 0; k < points.objectives; ++k) {
      const auto [least, greatest] = range_of(points, some, k);
      if (greatest - least > width)
        std::tie(width, axis, top) = std::tuple(greatest - least, k, greatest);
    }
  }
  bool operator<(const Cell& other) const { return width < other.width; }

  std::span<uint32_t> some;
  size_t axis = 0;
  double width = 0, top = 0;
};

/// The point that dominates most of the cell.
uint32_t best_of(const ObjectiveTable& points, const Cell& cell, std::vector<double>& corner) {
  for (size_t k = 0; k < corner.size(); ++k)
    corner[k] = range_of(points, cell.some, k).second + cell.width / 4;
  return std::ranges::max(cell.some, {}, [&](uint32_t i) {
    double volume = 1;
    for (size_t k = 0; k < corner.size(); ++k) volume *= (corner[k] - points[i][k]) / cell.width;
    return volume;
  });
}

}  // namespace

ObjectiveTable ObjectiveTable::only(std::span<const uint32_t> some) const {
  ObjectiveTable table{objectives, std::vector<double>(some.size() * objectives)};
  double* next = table.values.data();
  for (const uint32_t i : some) {
    for (size_t k = 0; k < objectives; ++k) *next++ = (*this)[i][k];
  }
  return table;
}

std::vector<uint32_t> in_order(std::span<const double> first, std::span<const double> second) {
  std::vector<size_t> order(first.size());
  detail::rank(first.data(), second.data(), order.data(), order.size(), order.size());
  return {order.begin(), order.end()};
}

// In that order a point can only be dominated by an earlier one, and its first objective no longer
// matters. So up to three objectives need no tree.
std::vector<uint32_t> non_dominated(const ObjectiveTable& points) {
  const size_t count = points.objectives;
  std::vector<double> first(points.size()), rest(points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    first[i] = points[i][0];
    rest[i] = std::accumulate(points[i] + 1, points[i] + count, 0.0);
  }
  constexpr size_t longest_staircase = 20'000;  // a new step moves those after it
  const bool needs_tree = count > 3 || (count == 3 && points.size() > longest_staircase);
  Staircase staircase;
  DominanceTree tree = needs_tree ? DominanceTree(points) : DominanceTree();
  std::vector<uint32_t> kept;
  for (const uint32_t i : in_order(first, rest)) {
    if (needs_tree ? tree.covers(points[i]) : !staircase.add(points[i][1], points[i][count - 1]))
      continue;
    if (needs_tree) tree.keep(i, points[i]);
    kept.push_back(i);
  }
  return kept;
}

DominanceTree::DominanceTree(const ObjectiveTable& points)
    : objectives_(points.objectives),
      leaves_(std::bit_ceil((points.size() + leaf_size - 1) / leaf_size)),
      leaf_of_(points.size()),
      filled_(leaves_),
      kept_(leaves_ * leaf_size * objectives_),
      least_(2 * leaves_ * objectives_, infinity) {
  std::vector<uint32_t> all = first_numbers(points.size());
  split(points, all, 1, 0);
}

void DominanceTree::split(const ObjectiveTable& points, std::span<uint32_t> some, size_t node,
                          size_t axis) {
  if (node >= leaves_) {
    for (const uint32_t i : some) leaf_of_[i] = static_cast<uint32_t>(node - leaves_);
    return;
  }
  const size_t half = some.size() / 2;
  const auto value = [&](uint32_t i) { return points[i][axis]; };
  if (!std::ranges::is_sorted(some, {}, value))
    std::ranges::nth_element(some, some.begin() + static_cast<ptrdiff_t>(half), {}, value);
  // On a front the last objective follows from the others.
  const size_t next = axis + 2 < objectives_ ? axis + 1 : 0;
  split(points, some.first(half), 2 * node, next);
  split(points, some.subspan(half), 2 * node + 1, next);
}

void DominanceTree::keep(size_t i, const double* point) {
  const size_t leaf = leaf_of_[i];
  std::copy_n(point, objectives_, &kept_[(leaf * leaf_size + filled_[leaf]++) * objectives_]);
  for (size_t node = leaves_ + leaf; node > 0; node /= 2) {
    double* least = &least_[node * objectives_];
    for (size_t k = 0; k < objectives_; ++k) least[k] = std::min(least[k], point[k]);
  }
}

bool DominanceTree::covers(const double* point, size_t node) const {
  if (!is_nowhere_worse(&least_[node * objectives_], point, objectives_)) return false;
  if (node < leaves_) return covers(point, 2 * node) || covers(point, 2 * node + 1);
  const double* kept = &kept_[(node - leaves_) * leaf_size * objectives_];
  bool found = false;
  for (size_t k = 0; k < filled_[node - leaves_]; ++k)
    found |= is_nowhere_worse(kept + k * objectives_, point, objectives_);
  return found;
}

Extent::Extent(size_t objectives) : least(objectives, infinity), greatest(objectives, -infinity) {}

void Extent::include(const double* point) {
  for (size_t k = 0; k < least.size(); ++k) {
    least[k] = std::min(least[k], point[k]);
    greatest[k] = std::max(greatest[k], point[k]);
  }
}

// The widest cell is halved until there are enough, and each gives one point.
std::vector<uint32_t> even_subset(const ObjectiveTable& unscaled, size_t count) {
  std::vector<uint32_t> rest = first_numbers(unscaled.size()), chosen;
  if (rest.size() <= count) return rest;
  const ObjectiveTable points = scaled(unscaled);
  for (size_t k = 0; k < points.objectives && chosen.size() < count; ++k) {
    const auto best = std::ranges::min_element(rest, {}, [&](uint32_t i) { return points[i][k]; });
    chosen.push_back(*best);
    rest.erase(best);
  }
  std::priority_queue<Cell> cells;
  if (chosen.size() < count) cells.emplace(points, rest);
  while (chosen.size() + cells.size() < count && cells.top().width > 0) {
    const Cell cell = cells.top();
    cells.pop();
    const auto upper = std::partition(cell.some.begin(), cell.some.end(), [&](uint32_t i) {
      return cell.top - points[i][cell.axis] > cell.width / 2;
    });
    cells.emplace(points, std::span(cell.some.begin(), upper));
    cells.emplace(points, std::span(upper, cell.some.end()));
  }
  std::vector<double> corner(points.objectives);
  for (; !cells.empty(); cells.pop()) {
    const Cell& cell = cells.top();
    chosen.push_back(cell.width > 0 ? best_of(points, cell, corner) : cell.some[0]);
  }
  std::ranges::sort(chosen);
  return chosen;
}

size_t knee_of(const ObjectiveTable& unscaled) {
  const ObjectiveTable points = scaled(unscaled);
  const std::vector<uint32_t> all = first_numbers(points.size());
  const auto sum = [&](uint32_t i) {
    return std::accumulate(points[i], points[i] + points.objectives, 0.0);
  };
  const auto worst = [&](uint32_t i) {
    return *std::max_element(points[i], points[i] + points.objectives);
  };
  const uint32_t furthest = std::ranges::min(all, {}, sum), even = std::ranges::min(all, {}, worst);
  constexpr double notable = 1e-3;
  return worst(furthest) < 1 - notable && sum(furthest) < sum(even) - notable ? furthest : even;
}

}  // namespace mingle::engine
