// The extended formulation of a model: each nonlinear function is split into separable terms, which
// share no variable.
//
// g1(x) + g2(y) <= b becomes g1(x) <= t1, g2(y) <= t2 and t1 + t2 <= b, with auxiliary variables t.
// Tangents to the terms describe it far more closely than as many tangents to the whole.
#pragma once

#include <mingle/random.hpp>

#include "formulation/model_view.hpp"

namespace subproblems {

/// The constraint of one term g: lower <= g(x) + linear . x <= upper, where x includes the
/// auxiliary variables.
struct SeparableTerm {
  size_t function = 0;
  std::vector<size_t> entries;  ///< of the function, for the variables of g
  std::vector<Term> nodes;      ///< g as a weighted sum of the graph's nodes
  std::vector<Term> linear;
  double lower = -infinity, upper = infinity;
  bool convex = true, concave = true;   ///< as far as sampling shows
  std::vector<uint32_t> schedule = {};  ///< the nodes that g needs, in order
  double value = 0;                     ///< of g, at the point last visited
};

class ExtendedFormulation {
 public:
  ExtendedFormulation(const ModelView& model, mingle::Random random);

  std::vector<SeparableTerm> terms;
  SparseRows sums;            ///< the split rows, linear in the auxiliary variables
  std::vector<double> costs;  ///< of the model's variables and then the auxiliary ones
  double constant = 0;        ///< of the objective
  Box auxiliary_box;          ///< often open: what the terms' form alone says of their values

  /// Works out each term's value and gradient. False if the budget has no room.
  bool visit(std::span<const double> x);
  /// Gives the point last visited its auxiliary variables.
  void extend(std::vector<double>& x) const;
  /// The value of one term, for these values of its variables. It leaves `value` alone.
  double value_at(const SeparableTerm& g, std::span<const double> own);
  [[nodiscard]] double slope(size_t entry) const { return gradients_[entry]; }
  /// Whether the function is a row, and the point last visited meets it.
  [[nodiscard]] bool is_met(size_t function) const {
    return function != model_.structure.objective() &&
           model_.space.violation(function, values_[function]) <= 0;
  }
  /// Whether tangents bound the term on every side that matters.
  [[nodiscard]] static bool is_convex(const SeparableTerm& g) {
    return (g.upper == infinity || g.convex) && (g.lower == -infinity || g.concave);
  }

 private:
  void split(size_t function);
  void add_function(size_t function, std::vector<SeparableTerm> parts, std::vector<Term> linear,
                    double offset);
  [[nodiscard]] std::vector<uint32_t> nodes_below(std::span<const Term> tops);
  size_t join_variables(const Term& top);
  size_t group_of(size_t j);
  double compute(const SeparableTerm& g);
  void sample_curvature(mingle::Random& random);
  void compare_with_tangents(std::span<const double> from, std::span<const double> to);
  void scale_auxiliary_variables();
  void bound_auxiliary_variables();

  const ModelView& model_;
  const mingle_graph& graph_;
  std::vector<size_t> functions_, group_, mark_;
  size_t marking_ = 0;
  std::vector<double> values_, gradients_, node_values_, gentlest_;
};

}  // namespace subproblems
