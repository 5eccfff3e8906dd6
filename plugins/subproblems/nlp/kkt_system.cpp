#include "nlp/kkt_system.hpp"

#include <numeric>
#include <utility>

#include "algebra/minimum_degree.hpp"

namespace subproblems {
namespace {

/// About 2,000 dense variables, whose factorisation takes half a second, and 250 MB of factors.
constexpr size_t most_hessian_entries = 2'000'000, most_factor_entries = 20'000'000;
/// An order is shared while a factorisation in it takes fewer operations for each entry than this,
/// which is about what a tenth of a new order costs.
constexpr double cheap_factorisation = 25;
constexpr double operations_to_order = 150, operations_to_analyse = 10;  ///< for each entry
/// Relative to the right side. Refinement stops there, or once a round fails to halve the residual.
constexpr double small_residual = 1e-9;
constexpr int most_refinements = 3;

}  // namespace

KktSystem::KktSystem(const ModelView& model, Hessian hessian) : model_(model) {
  const auto pattern = hessian == Hessian::exact ? model.structure.hessian_pattern() : std::nullopt;
  if (pattern && pattern->first.size() <= most_hessian_entries) hessian_ = *pattern;
}

void KktSystem::collect_entries() {
  constexpr uint32_t absent = UINT32_MAX;
  unknowns_.assign(model_.space.variables(), {absent, 0});
  for (uint32_t k = 0; k < variables_.size(); ++k) unknowns_[variables_[k]] = {k, 1};
  for (const Alias& alias : aliases_)
    unknowns_[alias.variable] = {unknowns_[alias.leader].variable, alias.slope};
  entries_.clear();
  const auto add = [&](const Term& a, const Term& b, size_t source, uint32_t constraint) {
    if (a.variable == absent || b.variable == absent) return;
    // An entry beside the diagonal stands for two, and an alias may bring both onto it.
    const double copies = &a != &b && a.variable == b.variable ? 2 : 1;
    entries_.push_back({a.variable, b.variable, static_cast<uint32_t>(source), constraint, 0,
                        copies * a.coefficient * b.coefficient});
  };
  for (size_t k = 0; k < hessian_size(); ++k)
    add(unknowns_[hessian_.first[k]], unknowns_[hessian_.second[k]], k, unscaled);
  for (uint32_t k = 0; k < rows_.size(); ++k) {
    for (const size_t entry : model_.structure.entries(rows_[k]))
      add(term(variables_.size() + k, 1), unknowns_[model_.structure.variable(entry)], entry, k);
  }
}

void KktSystem::order(size_t size) {
  std::vector<std::pair<uint32_t, uint32_t>> pattern;
  pattern.reserve(entries_.size());
  for (const Entry& entry : entries_) pattern.emplace_back(entry.row, entry.column);
  position_ = algebra::minimum_degree_ranks(size, pattern);
  operations += operations_to_order * static_cast<double>(size + entries_.size());
}

void KktSystem::build_matrix() {
  const auto size = static_cast<uint32_t>(position_.size());
  const auto column_of = [&](const Entry& entry) {
    return std::min(position_[entry.row], position_[entry.column]);
  };
  cursor_.assign(size + 1, 1);
  cursor_[0] = 0;
  for (const Entry& entry : entries_)
    cursor_[column_of(entry) + 1] += entry.row != entry.column ? 1 : 0;
  std::partial_sum(cursor_.begin(), cursor_.end(), cursor_.begin());
  matrix_.starts = cursor_;
  matrix_.rows.resize(cursor_[size]);
  matrix_.values.resize(cursor_[size]);
  for (uint32_t k = 0; k < size; ++k) matrix_.rows[cursor_[k]++] = k;
  for (Entry& entry : entries_) {
    const uint32_t column = column_of(entry);
    entry.place = entry.row == entry.column ? matrix_.starts[column] : cursor_[column]++;
    matrix_.rows[entry.place] = std::max(position_[entry.row], position_[entry.column]);
  }
  fits_ = ldlt_.analyse(matrix_, most_factor_entries);
  operations += operations_to_analyse * static_cast<double>(entries_.size() + ldlt_.entries());
}

// The order of an earlier system serves a later one that only leaves some of its unknowns out, as
// the nodes of a dive do. It is also tried for one with new unknowns, which then come first.
void KktSystem::lay_out(std::span<const size_t> variables, std::span<const size_t> rows,
                        std::span<const Alias> aliases) {
  if (fits_ && std::ranges::equal(variables, variables_) && std::ranges::equal(rows, rows_) &&
      std::ranges::equal(aliases, aliases_))
    return;
  aliases_.assign(aliases.begin(), aliases.end());
  variables_.assign(variables.begin(), variables.end());
  rows_.assign(rows.begin(), rows.end());
  const size_t n = model_.space.variables(), size = variables.size() + rows.size();
  const auto name = [&](size_t k) {
    return k < variables.size() ? variables[k] : n + rows[k - variables.size()];
  };
  collect_entries();
  for (auto* list : {&plain_diagonal_, &right_side_, &solution_, &refined_, &residual_})
    list->resize(size);
  if (!rank_.empty()) {
    ranked_.clear();
    for (uint32_t k = 0; k < size; ++k) ranked_.emplace_back(rank_[name(k)], k);
    std::ranges::sort(ranked_);
    position_.resize(size);
    for (uint32_t k = 0; k < size; ++k) position_[ranked_[k].second] = k;
    build_matrix();
    const auto entries = static_cast<double>(size + entries_.size());
    if (fits_ && ldlt_.operations() <= std::max(cheap_factorisation, fresh_operations_) * entries)
      return;
  }
  order(size);
  build_matrix();
  rank_.resize(n + model_.space.rows());
  for (uint32_t k = 0; k < size; ++k) rank_[name(k)] = position_[k] + 1;
  fresh_operations_ = ldlt_.operations() / static_cast<double>(size + entries_.size());
}

void KktSystem::fill(std::span<const double> hessian, std::span<const double> gradients,
                     std::span<const double> row_scales) {
  std::ranges::fill(matrix_.values, 0.0);
  for (const Entry& entry : entries_) {
    if (entry.constraint == unscaled && hessian.empty()) continue;
    const double value = entry.constraint == unscaled
                             ? hessian[entry.source]
                             : gradients[entry.source] * row_scales[entry.constraint];
    matrix_.values[entry.place] += std::isfinite(value) ? entry.factor * value : 0;
  }
  for (size_t k = 0; k < position_.size(); ++k)
    plain_diagonal_[k] = matrix_.values[matrix_.starts[position_[k]]];
}

bool KktSystem::factorise(std::span<const double> diagonal) {
  if (!fits_) return false;
  for (size_t k = 0; k < position_.size(); ++k)
    matrix_.values[matrix_.starts[position_[k]]] = plain_diagonal_[k] + diagonal[k];
  operations += ldlt_.operations();
  return ldlt_.decompose(matrix_, rows_.size());
}

double KktSystem::residual_of(std::span<const double> solution) {
  residual_ = right_side_;
  matrix_.subtract_product(solution, residual_);
  operations += 2 * static_cast<double>(ldlt_.entries() + matrix_.rows.size() + matrix_.size());
  double sum = 0;
  for (const double part : residual_) sum += std::abs(part);
  return sum;
}

void KktSystem::solve(std::span<double> right_side) {
  double size = 0;
  for (size_t k = 0; k < position_.size(); ++k) {
    right_side_[position_[k]] = right_side[k];
    size += std::abs(right_side[k]);
  }
  solution_ = right_side_;
  ldlt_.solve(solution_);
  double error = residual_of(solution_);
  for (int round = 0; round < most_refinements && error > small_residual * size; ++round) {
    ldlt_.solve(residual_);
    for (size_t k = 0; k < refined_.size(); ++k) refined_[k] = solution_[k] + residual_[k];
    const double before = std::exchange(error, residual_of(refined_));
    if (error < before) std::swap(solution_, refined_);
    if (!(error < before / 2)) break;
  }
  for (size_t k = 0; k < position_.size(); ++k) right_side[k] = solution_[position_[k]];
}

}  // namespace subproblems
