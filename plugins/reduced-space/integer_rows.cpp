#include "integer_rows.hpp"

#include <set>

namespace reduced_space {
namespace {

std::vector<Term> linear_terms(const Model& model, size_t row, const std::vector<bool>& free) {
  std::vector<Term> terms;
  for (const size_t entry : model.structure.entries(row)) {
    const size_t j = model.structure.variable(entry);
    const bool linear = model.structure.dependence(entry) == MINGLE_LINEAR;
    if (free[j] && linear && model.structure.coefficient(entry) != 0) terms.push_back({j, entry});
  }
  return terms;
}

/// The smallest coefficient can make up the finest difference, and the widest range the largest.
IntegerRow with_dependent(const Model& model, size_t row, std::vector<Term> terms) {
  const auto dependent = std::ranges::min_element(terms, {}, [&](const Term& term) {
    return std::pair(std::abs(model.structure.coefficient(term.entry)),
                     -model.space.range(term.variable));
  });
  const Term chosen = *dependent;
  terms.erase(dependent);
  return {row, chosen, std::move(terms)};
}

}  // namespace

std::vector<IntegerRow> order_integer_rows(const Model& model, const std::vector<size_t>& rows,
                                           const std::vector<bool>& movable) {
  std::vector<bool> free = movable;
  std::vector<std::vector<size_t>> rows_of(free.size());
  std::vector<size_t> free_count(model.space.rows());
  std::set<std::pair<size_t, size_t>> waiting;  // the row with the fewest free variables is first
  for (const size_t row : rows) {
    for (const Term& term : linear_terms(model, row, free)) {
      rows_of[term.variable].push_back(row);
      ++free_count[row];
    }
    waiting.emplace(free_count[row], row);
  }
  std::vector<IntegerRow> ordered;
  while (!waiting.empty()) {
    const size_t row = waiting.extract(waiting.begin()).value().second;
    if (free_count[row] == 0) continue;
    ordered.push_back(with_dependent(model, row, linear_terms(model, row, free)));
    for (const size_t entry : model.structure.entries(row)) {
      const size_t j = model.structure.variable(entry);
      free[j] = false;
      for (const size_t other : std::exchange(rows_of[j], {})) {
        if (waiting.erase({free_count[other], other}) != 0) {
          waiting.emplace(--free_count[other], other);
        }
      }
    }
  }
  return ordered;
}

void solve(const IntegerRow& equality, Candidate& candidate, std::vector<Term>& order) {
  const mingle::Structure& structure = candidate.structure;
  std::vector<double>& x = candidate.x;
  if (!structure.evaluate_some({&equality.row, 1}, x, candidate.values)) return;
  double residual = candidate.residual(equality.row);
  if (!std::isfinite(residual)) return;
  const auto absorb = [&](const Term& term) {
    const size_t j = term.variable;
    const double a = structure.coefficient(term.entry);
    const double whole = candidate.within_bounds(j, std::nearbyint(x[j] - residual / a));
    const double left = residual + a * (whole - x[j]);
    if (std::abs(left) >= std::abs(residual)) return;
    residual = left;
    x[j] = whole;
  };
  absorb(equality.dependent);
  if (std::abs(residual) < 1e-9) return;

  // The others move in the order in which their genes were nearest to rounding the needed way.
  const auto reluctance = [&](const Term& term) {
    const double lean = candidate.genes[term.variable] - x[term.variable];
    return std::pair(residual * structure.coefficient(term.entry) > 0 ? lean : -lean, term.entry);
  };
  order.assign(equality.others.begin(), equality.others.end());
  std::ranges::sort(order, {}, reluctance);
  for (const Term& term : order) absorb(term);
  absorb(equality.dependent);
}

}  // namespace reduced_space
