// A model to first order at a point, and the rows that are active there.
#pragma once

#include <mingle/feasibility.hpp>

#include "analysis/analysis.hpp"
#include "analysis/formulas.hpp"
#include "analysis/linear_programme.hpp"

namespace mingle::analysis {

using Range = LinearData::Range;

/// A side or bound is reached if moving the variables by such a share of their size would reach it.
/// The first is for a point that lies right on its limits, and the second for one that a search has
/// only brought near.
inline constexpr double exact_nearness = 1e-11, rough_nearness = 1e-6;

inline double size_of(double x) { return std::max(1.0, std::abs(x)); }

struct Linearisation {
  Linearisation(const mingle_problem& of, const mingle_structure& its_structure, Point at)
      : problem(of),
        structure(its_structure),
        point(std::move(at)),
        values(of.row_count + 1),
        gradients(structure.starts[of.row_count + 1]),
        costs(of.variable_count),
        is_held(of.variable_count),
        is_singular(of.variable_count) {
    structure.evaluate(structure.self, point.data(), nullptr, 0, values.data(), gradients.data());
    for (size_t j = 0; j < is_held.size(); ++j)
      is_held[j] = of.types[j] != MINGLE_CONTINUOUS || of.lower[j] == of.upper[j];
    for_each_entry(of.row_count, [&](size_t j, double slope) {
      is_singular[j] = (slope == -infinity && point[j] < of.upper[j]) ||
                       (slope == infinity && point[j] > of.lower[j]);
    });
    // No price would move a variable against an infinite slope, such as that of sqrt(x) at 0.
    for (size_t e = 0; e < gradients.size(); ++e) {
      if (!std::isfinite(gradients[e])) is_held[structure.variables[e]] = true;
    }
    for_each_entry(of.row_count, [&](size_t j, double slope) { costs[j] = slope; });
  }

  /// Calls visit(variable, derivative) for the variables that are not held.
  template <class Visit>
  void for_each_entry(size_t function, const Visit& visit) const {
    for (size_t e = structure.starts[function]; e < structure.starts[function + 1]; ++e) {
      if (!is_held[structure.variables[e]]) visit(structure.variables[e], gradients[e]);
    }
  }

  /// What the rows' multipliers must make up of the objective's derivative. At a bound, that
  /// bound's own multiplier takes up the rest.
  [[nodiscard]] Range to_explain(size_t j) const {
    const double x = point[j], lower = problem.lower[j], upper = problem.upper[j];
    const double reach = nearness * std::min(size_of(x), upper - lower);
    return {x - lower <= reach ? -infinity : costs[j], upper - x <= reach ? infinity : costs[j]};
  }

  /// Of every row, and then the objective.
  [[nodiscard]] std::vector<double> values_at(const Point& other) const {
    std::vector<double> there(values.size());
    structure.evaluate(structure.self, other.data(), nullptr, 0, there.data(), nullptr);
    return there;
  }
  [[nodiscard]] bool has_singular_variable(size_t row) const {
    return std::any_of(structure.variables + structure.starts[row],
                       structure.variables + structure.starts[row + 1],
                       [&](size_t j) { return is_singular[j]; });
  }

  const mingle_problem& problem;
  const mingle_structure& structure;
  Point point;
  double nearness = rough_nearness;
  std::vector<double> values, gradients, costs;
  std::vector<bool> is_held;
  std::vector<bool> is_singular;  ///< at a kink, or drawn on by an infinite slope
};

struct ActiveRow {
  Binding binding;   ///< of the objective to minimise
  Range signs;       ///< that its multiplier may have
  double scale = 0;  ///< its largest derivative
};

inline std::vector<ActiveRow> active_rows(const Linearisation& model) {
  std::vector<ActiveRow> active;
  for (size_t r = 0; r < model.problem.row_count; ++r) {
    const double value = model.values[r];
    double reach = rounding_violation * std::abs(value), scale = 0;
    model.for_each_entry(r, [&](size_t j, double slope) {
      reach += model.nearness * std::abs(slope) * size_of(model.point[j]);
      scale = std::max(scale, std::abs(slope));
    });
    if (scale == 0) reach += rounding_violation;
    const double lower = model.problem.row_lower[r], upper = model.problem.row_upper[r];
    if (value > lower + reach && value < upper - reach) continue;
    const bool is_upper = upper - value < value - lower;
    const Range signs = lower == upper ? Range{-infinity, infinity}
                                       : (is_upper ? Range{-infinity, 0} : Range{0, infinity});
    active.push_back({{.row = r, .side = is_upper ? upper : lower}, signs, scale});
  }
  return active;
}

}  // namespace mingle::analysis
