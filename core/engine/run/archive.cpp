#include "engine/run/archive.hpp"

#include <algorithm>
#include <mingle/feasibility.hpp>

#include "engine/run.hpp"
#include "input/limits.hpp"

namespace mingle::engine {
namespace {

/// Thinning costs more than sifting, so the front may grow to this many times the capacity first.
constexpr size_t overfill = 3;

bool is_discrete(const mingle_problem& problem) {
  for (size_t j = 0; j < problem.variable_count; ++j) {
    if (problem.types[j] == MINGLE_CONTINUOUS && problem.lower[j] < problem.upper[j]) return false;
  }
  return true;
}

}  // namespace

// A small answer is chosen from a larger archive, which forgets fewer of the points that rule out
// others.
Archive::Archive(const mingle_problem& problem, size_t objectives, size_t size)
    : variables_(problem.variable_count),
      width_(variables_ + problem.row_count + 1),
      capacity_(
          std::min(std::max(size, default_front_size),
                   objectives + input::limits::population_times_variables / (overfill * width_))),
      is_discrete_(is_discrete(problem)),
      objectives_{objectives},
      seen_(objectives),
      offered_(objectives) {}

void Archive::offer(const mingle_batch& batch, size_t count, double tolerance) {
  for (size_t i = 0; i < count; ++i) {
    if (!(batch.violation[i] <= tolerance)) continue;
    offered_[0] = batch.objective[i];
    for (size_t k = 1; k < offered_.size(); ++k)
      offered_[k] = batch.rows[(k - 1) * batch.stride + i];
    seen_.include(offered_.data());
    if (is_covered_by_its_neighbour(offered_.data())) continue;
    double* next = add(offered_.data());
    for (size_t j = 0; j < variables_; ++j) *next++ = batch.point[j * batch.stride + i];
    for (size_t r = 0; variables_ + r + 1 < width_; ++r) *next++ = batch.rows[r * batch.stride + i];
    *next = batch.violation[i];
  }
  sift_if_doubled();
}

void Archive::merge(const Archive& other) {
  if (other.size() == 0) return;
  seen_.include(other.seen_.least.data());
  seen_.include(other.seen_.greatest.data());
  for (size_t i = 0; i < other.size(); ++i) {
    if (!is_covered_by_its_neighbour(other.objectives_[i]))
      std::copy_n(other.point(i), width_, add(other.objectives_[i]));
  }
  sift_if_doubled();
}

/// The last sifted point that is no worse in the first objective. With two objectives, no other
/// needs asking.
bool Archive::is_covered_by_its_neighbour(const double* objectives) const {
  if (sifted_ == 0) return false;
  size_t last = 0;
  for (size_t count = sifted_; count > 1; count -= count / 2)
    last += objectives_[last + count / 2][0] <= objectives[0] ? count / 2 : 0;
  return is_nowhere_worse(objectives_[last], objectives, objectives_.objectives);
}

double* Archive::add(const double* objectives) {
  if (free_slots_.empty()) {
    free_slots_.push_back(static_cast<uint32_t>(slots_.size()));
    records_.resize(records_.size() + width_);
  }
  objectives_.append(objectives);
  slots_.push_back(free_slots_.back());
  free_slots_.pop_back();
  is_clean_ = false;
  return &records_[slots_.back() * width_];
}

void Archive::keep_only(std::span<const uint32_t> some) {
  constexpr uint32_t taken = UINT32_MAX;
  std::vector<uint32_t> slots(some.size());
  for (size_t k = 0; k < some.size(); ++k) slots[k] = std::exchange(slots_[some[k]], taken);
  std::ranges::remove_copy(slots_, back_inserter(free_slots_), taken);
  slots_ = std::move(slots);
  objectives_ = objectives_.only(some);
}

void Archive::sift_if_doubled() {
  constexpr size_t fewest = 64;
  if (size() >= 2 * sifted_ + fewest) sift(overfill * capacity_);
}

void Archive::sift(size_t most) {
  if (sifted_ < size()) keep_only(non_dominated(objectives_));
  if (size() > most) keep_only(even_subset(objectives_, capacity_));
  sifted_ = size();
}

/// What a local solver may leave in objective k of point i, or ten times that if the point spends
/// the tolerance. An objective that varies little is judged by how far it has been seen to vary.
/// Without a continuous variable, only the arithmetic rounds.
double Archive::rounding(size_t i, size_t k) const {
  if (is_discrete_) return 1e-12 * std::abs(objectives_[i][k]) + 1e-15 * seen_.width(k);
  const double share = violation(i) > rounding_violation ? 1e-5 : 1e-6;
  return share * std::min(std::max(1.0, std::abs(objectives_[i][k])), seen_.width(k));
}

// Of two points that differ in an objective only by rounding, the one that is really better in
// another has the smaller sum, and so comes first.
void Archive::clean() {
  if (std::exchange(is_clean_, true)) return;
  sift(capacity_);
  const ObjectiveTable& points = objectives_;
  std::vector<double> units(points.objectives);
  for (size_t k = 0; k < points.objectives; ++k)
    units[k] = std::min(std::max(1.0, std::abs(seen_.least[k])), seen_.width(k));
  std::vector<double> sums(size());
  for (size_t i = 0; i < size(); ++i) {
    for (size_t k = 0; k < points.objectives; ++k)
      sums[i] += units[k] > 0 ? (points[i][k] - seen_.least[k]) / units[k] : 0;
  }
  DominanceTree tree(points);
  std::vector<uint32_t> kept;
  std::vector<double> blurred(points.objectives);
  for (const uint32_t i : in_order(sums, sums)) {
    for (size_t k = 0; k < blurred.size(); ++k) blurred[k] = points[i][k] + rounding(i, k);
    if (tree.covers(blurred.data())) continue;
    tree.keep(i, points[i]);
    kept.push_back(i);
  }
  std::ranges::sort(kept);
  keep_only(kept);
  sifted_ = size();
}

Archive Archive::answer(size_t size) const {
  Archive copy = *this;
  copy.capacity_ = SIZE_MAX;
  copy.clean();
  copy.keep_only(even_subset(copy.objectives_, size));
  return copy;
}

Candidate Archive::candidate(size_t i) const {
  const double* rows = point(i) + variables_;
  return {{violation(i), objectives_[i][0], true},
          0,
          {point(i), rows},
          {rows, point(i) + width_ - 1},
          true};
}

}  // namespace mingle::engine
