// A problem whose formulas can be seen, and from which others can be derived.
#pragma once

#include <optional>

#include "problems/extension.hpp"
#include "problems/problem.hpp"

namespace mingle::analysis {

/// As it is searched: with the auxiliary variables, and a discrete variable as its index.
using Point = std::vector<double>;
using Rows = std::vector<size_t>;

/// From the `x` of a run's result.
Point as_searched(const problems::Declaration& model, std::vector<double> x);

using problems::extension_of;

struct Formulas {
  /// Nothing for a black box. The problem must outlive it.
  static std::optional<Formulas> of(const problems::Problem& problem);

  [[nodiscard]] Rows all_rows() const;
  /// The rows that have a side.
  [[nodiscard]] Rows constraints() const;
  [[nodiscard]] std::span<const size_t> variables_of(size_t row) const;
  /// The work of one evaluation.
  [[nodiscard]] double size() const;

  /// Of every row, and then the objective to minimise.
  [[nodiscard]] std::vector<double> values_at(const Point& point) const;
  /// Infinite if the value is not finite.
  [[nodiscard]] double violation(size_t row, double value) const;
  /// The largest of these rows.
  [[nodiscard]] double violation(const Rows& rows, const Point& point) const;

  /// A model with only these rows, and the objective to minimise. `added` follow its variables.
  [[nodiscard]] problems::Model derive(const Rows& rows, const Point& start,
                                       const std::vector<problems::Variable>& added = {}) const;

  const problems::Declaration& model;
  const mingle_problem& abi;
  const mingle_graph& graph;
  const mingle_structure& structure;
};

}  // namespace mingle::analysis
