#include "nlp/reduction.hpp"

#include <mingle/hash.hpp>
#include <numbers>
#include <utility>

namespace subproblems {
namespace {

constexpr int most_reduction_passes = 6;  ///< each can enable another, but soon few rows gain
/// Of a row's value. Sides that are nearer count as equal, which is far inside any tolerance.
constexpr double same_side = 1e-10;
constexpr double same_slope = 1e-13;  ///< relative: only rounding
/// An alias of a steeper or flatter row would be of quite another scale than its leader.
constexpr double steepest_alias = 1e4;

/// The interval in which `slope` times a number lies between `least` and `most`.
std::pair<double, double> divided(double least, double most, double slope) {
  return slope > 0 ? std::pair(least / slope, most / slope)
                   : std::pair(most / slope, least / slope);
}

}  // namespace

void Reduction::reduce(const Box& of_box) {
  box = of_box;
  sides.lower.assign(model_.space.row_lower.begin(), model_.space.row_lower.end());
  sides.upper.assign(model_.space.row_upper.begin(), model_.space.row_upper.end());
  links_.clear();
  for (uint32_t j = 0; j < box.size(); ++j) links_.push_back({j, j, 1, 0});
  operations = 0;
  read_affine_rows();
  changed_ = true;
  for (int pass = 0; pass < most_reduction_passes && std::exchange(changed_, false); ++pass) {
    for (AffineRow& row : rows()) simplify(row);
    merge_parallel_rows();
  }
  aliases.clear();
  for (uint32_t j = 0; j < box.size(); ++j) {
    if (links_[j].leader != j) aliases.push_back(resolve(j));
  }
}

void Reduction::follow(std::span<double> x) const {
  for (const auto& [j, leader, slope, offset] : aliases)
    x[j] = std::clamp(slope * x[leader] + offset, box.lower[j], box.upper[j]);
}

// They are read off at the point of the box that is nearest to zero, where rounding is least.
void Reduction::read_affine_rows() {
  const mingle::Structure& structure = model_.structure;
  free_.resize(box.size());
  origin_.resize(box.size());
  for (size_t j = 0; j < box.size(); ++j) {
    free_[j] = box.is_fixed(j) ? 0 : 1;
    origin_[j] = std::clamp(0.0, box.lower[j], box.upper[j]);
  }
  affine_.clear();
  const auto is_free = [&](const Term& item) { return free_[item.variable] != 0; };
  for (size_t r = 0; r < sides.size(); ++r) {
    if (std::ranges::any_of(model_.incidence[r], is_free) &&
        (model_.linear_index[r] != ModelView::nonlinear || structure.is_affine(r, free_)))
      affine_.push_back(r);
  }
  row_count_ = 0;
  if (!structure.evaluate_some(affine_, origin_, values_, slopes_)) return;
  for (const size_t r : affine_) {
    AffineRow& row = row_count_ < rows_.size() ? rows_[row_count_] : rows_.emplace_back();
    row.terms.clear();
    for (const size_t entry : structure.entries(r)) {
      if (const Term item = term(structure.variable(entry), slopes_[entry]); is_free(item))
        row.terms.push_back(item);
    }
    row.index = r;
    row.constant = values_[r] - dot(row.terms, origin_.data());
    if (std::isfinite(row.constant)) ++row_count_;
  }
}

Alias Reduction::resolve(uint32_t j) const {
  Alias alias = links_[j];
  while (links_[alias.leader].leader != alias.leader) {
    const Alias& next = links_[alias.leader];
    alias = {j, next.leader, alias.slope * next.slope, alias.offset + alias.slope * next.offset};
  }
  return alias;
}

/// Puts it into the free leaders, in ascending order.
void Reduction::rewrite(AffineRow& row) {
  std::vector<Term>& terms = row.terms;
  operations += static_cast<double>(terms.size() + 1);
  for (auto& [j, a] : terms) {
    const Alias alias = resolve(j);
    row.constant += a * alias.offset;
    j = alias.leader;
    a *= alias.slope;
    if (box.is_fixed(j)) row.constant += std::exchange(a, 0) * box.lower[j];
  }
  if (!std::ranges::is_sorted(terms, {}, &Term::variable))
    std::ranges::sort(terms, {}, &Term::variable);
  for (size_t k = 1; k < terms.size(); ++k) {
    if (terms[k].variable != terms[k - 1].variable) continue;
    const double earlier = std::exchange(terms[k - 1].coefficient, 0);
    double& sum = terms[k].coefficient += earlier;
    if (std::abs(sum) < same_slope * std::abs(earlier)) sum = 0;
  }
  std::erase_if(terms, [](const Term& item) { return item.coefficient == 0; });
}

void Reduction::simplify(AffineRow& row) {
  if (is_dropped(row)) return;
  rewrite(row);
  double &lower = sides.lower[row.index], &upper = sides.upper[row.index];
  const double least = lower - row.constant, most = upper - row.constant;
  const auto [lowest, highest] = activity(row.terms, box);
  if (lowest > most + same_side || highest < least - same_side) return;
  if (row.terms.size() == 1) {
    bound(row.terms[0], least, most);
    return drop(row);
  }
  if (lowest >= most - same_side) return force(row, -1);
  if (highest <= least + same_side) return force(row, 1);
  if (lower == upper && row.terms.size() == 2) make_alias(row);
  if (lower == upper) return;
  if (lowest >= least) lower = -infinity;
  if (highest <= most) upper = infinity;
}

/// Narrows a variable's bounds to where the term is between `least` and `most`.
void Reduction::bound(const Term& item, double least, double most) {
  const auto [from, to] = divided(least, most, item.coefficient);
  double &lower = box.lower[item.variable], &upper = box.upper[item.variable];
  std::tie(lower, upper) = std::pair(std::clamp(from, lower, upper), std::clamp(to, lower, upper));
  changed_ = changed_ || lower == upper;
}

/// The row is met only where it is at its highest (sign 1) or lowest (sign -1).
void Reduction::force(const AffineRow& row, double sign) {
  for (const auto& [j, a] : row.terms) box.fix(j, sign * a > 0 ? box.upper[j] : box.lower[j]);
  changed_ = changed_ || !row.terms.empty();
  drop(row);
}

// The earlier variable leads, so that the nodes of a tree have much the same leaders.
void Reduction::make_alias(const AffineRow& row) {
  const uint32_t leader = row.terms[0].variable;
  const auto [j, a] = row.terms[1];
  const double slope = -row.terms[0].coefficient / a,
               offset = (sides.lower[row.index] - row.constant) / a;
  if (std::max(std::abs(slope), 1 / std::abs(slope)) > steepest_alias) return;
  links_[j] = {j, leader, slope, offset};
  bound({leader, slope}, box.lower[j] - offset, box.upper[j] - offset);
  changed_ = true;
  drop(row);
}

void Reduction::merge_parallel_rows() {
  keys_.clear();
  for (size_t k = 0; k < row_count_; ++k) {
    const std::vector<Term>& terms = rows_[k].terms;
    if (terms.empty() || is_dropped(rows_[k])) continue;
    uint64_t key = 0;
    for (const auto& [j, a] : terms)
      mingle::mix_hash(key, j + std::numbers::pi * static_cast<float>(a / terms[0].coefficient));
    keys_.emplace_back(key, k);
    operations += static_cast<double>(terms.size() + 1);
  }
  std::ranges::sort(keys_);
  for (size_t k = 1; k < keys_.size(); ++k) {
    if (keys_[k].first != keys_[k - 1].first) continue;
    merge(rows_[keys_[k - 1].second], rows_[keys_[k].second]);
    if (is_dropped(rows_[keys_[k].second])) keys_[k] = keys_[k - 1];
  }
}

/// Gives the sides of a row to another, if the two are parallel and can both be met.
void Reduction::merge(const AffineRow& row, const AffineRow& into) {
  const double ratio = row.terms[0].coefficient / into.terms[0].coefficient;
  const auto matches = [&](const Term& a, const Term& b) {
    return a.variable == b.variable &&
           std::abs(a.coefficient - ratio * b.coefficient) <= same_slope * std::abs(a.coefficient);
  };
  if (!std::ranges::equal(row.terms, into.terms, matches)) return;
  // The steeper row stays, since the other is then met within the same tolerance.
  if (std::abs(ratio) > 1 + same_slope) return merge(into, row);
  const auto [from, to] =
      divided(sides.lower[row.index] - row.constant, sides.upper[row.index] - row.constant, ratio);
  double &lower = sides.lower[into.index], &upper = sides.upper[into.index];
  if (from + into.constant > upper + same_side || to + into.constant < lower - same_side) return;
  std::tie(lower, upper) = std::pair(std::clamp(from + into.constant, lower, upper),
                                     std::clamp(to + into.constant, lower, upper));
  if (upper - lower <= same_side) upper = lower;
  changed_ = changed_ || lower == upper;
  drop(row);
}

void Reduction::drop(const AffineRow& row) {
  sides.lower[row.index] = -infinity;
  sides.upper[row.index] = infinity;
}

bool Reduction::is_dropped(const AffineRow& row) const {
  return sides.lower[row.index] == -infinity && sides.upper[row.index] == infinity;
}

}  // namespace subproblems
