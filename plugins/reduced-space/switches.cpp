#include "switches.hpp"

namespace reduced_space {
namespace {

/// Empty unless the row is a switch.
std::vector<Term> switched_terms(const Model& model, size_t row, const std::vector<bool>& movable) {
  std::vector<Term> terms;
  bool has_integer = false;
  for (const size_t entry : model.structure.entries(row)) {
    const size_t j = model.structure.variable(entry);
    has_integer = has_integer || model.space.is_integer(j);
    if (model.space.is_integer(j) || !movable[j]) continue;
    if (model.structure.dependence(entry) != MINGLE_LINEAR) return {};
    if (model.structure.coefficient(entry) != 0) terms.push_back({j, entry});
  }
  return has_integer ? terms : std::vector<Term>();
}

/// Applies sign * (the terms) <= room: each term may use what the others leave at their least.
void narrow(Candidate& candidate, const std::vector<Term>& terms, double sign, double room) {
  if (!std::isfinite(room)) return;
  const auto slope = [&](const Term& term) {
    return sign * candidate.structure.coefficient(term.entry);
  };
  const auto cheap_end = [&](const Term& term) {
    return (slope(term) > 0 ? candidate.lower : candidate.upper)[term.variable];
  };
  const auto is_open = [&](const Term& term) {
    return std::abs(cheap_end(term)) >= MINGLE_FARTHEST;
  };
  size_t open = 0;
  for (const Term& term : terms) {
    open += is_open(term) ? 1 : 0;
    room -= is_open(term) ? 0 : slope(term) * cheap_end(term);
  }
  for (const Term& term : terms) {
    if (open > (is_open(term) ? 1 : 0)) continue;
    const double limit = room / slope(term) + (is_open(term) ? 0 : cheap_end(term));
    const double bound = candidate.within_bounds(term.variable, limit);
    (slope(term) > 0 ? candidate.upper : candidate.lower)[term.variable] = bound;
  }
}

}  // namespace

Switches::Switches(const Model& model, const std::vector<bool>& movable,
                   const std::vector<bool>& left) {
  for (size_t row = 0; row < model.space.rows(); ++row) {
    if (model.space.is_equality(row)) continue;
    std::vector<Term> terms = switched_terms(model, row, movable);
    if (std::ranges::all_of(terms, [&](const Term& term) { return left[term.variable]; })) continue;
    for (const Term& term : terms) variables.push_back(term.variable);
    rows.push_back(row);
    terms_.push_back(std::move(terms));
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
}

void Switches::apply(Candidate& candidate, std::span<double> kept) const {
  std::vector<double>& x = candidate.x;
  // With its variables at 0, a row's value is its constant part exactly, so "off" is exactly 0.
  for (size_t k = 0; k < variables.size(); ++k) {
    const size_t j = variables[k];
    candidate.lower[j] = candidate.space.least(j);
    candidate.upper[j] = candidate.space.most(j);
    kept[k] = std::exchange(x[j], candidate.within_bounds(j, 0));
  }
  const bool evaluated = candidate.structure.evaluate_some(rows, x, candidate.values);
  for (size_t k = 0; evaluated && k < rows.size(); ++k) {
    double constant = candidate.values[rows[k]];
    for (const Term& term : terms_[k]) {
      constant -= candidate.structure.coefficient(term.entry) * x[term.variable];
    }
    narrow(candidate, terms_[k], 1, candidate.space.row_upper[rows[k]] - constant);
    narrow(candidate, terms_[k], -1, constant - candidate.space.row_lower[rows[k]]);
  }
  for (size_t k = 0; k < variables.size(); ++k) {
    x[variables[k]] = candidate.within_bounds(variables[k], kept[k]);
  }
}

}  // namespace reduced_space
