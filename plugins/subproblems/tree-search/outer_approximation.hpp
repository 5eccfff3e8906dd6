// The relaxation of LP/NLP-based branch and bound: a polyhedral outer approximation of the model's
// extended formulation, refined by gradient cuts within one tree.
//
// A convex side of a term gets a tangent wherever the LP's point violates it, as in the extended
// cutting plane method, and at each completed leaf. Any other side is replaced once a sub-problem:
// exactly if the fixed variables make it linear, by its secant or McCormick envelope over the box,
// or by its tangent at the reference point. Some trees also cut nonconvex inequalities, as far as
// that spares the reference point. Such *local* tangents and cuts are heuristic: they may cut off
// optima.
#pragma once

#include "formulation/extended_formulation.hpp"
#include "simplex/node_lp.hpp"
#include "simplex/substitution.hpp"
#include "tree-search/branch_and_bound.hpp"

namespace subproblems {

class OuterApproximation : public Relaxation {
 public:
  OuterApproximation(const ModelView& model, ExtendedFormulation formulation,
                     int32_t instruction_set);

  [[nodiscard]] bool has_variants() const override { return !is_convex_; }
  bool prepare(const Box& box, std::span<const double> reference, mingle::Random& random) override;
  double solve(Box& box, double cutoff) override;
  [[nodiscard]] std::pair<double, double> penalties(size_t j) const override {
    return lp_.penalties(j);
  }
  bool cut_at_leaf(std::span<const double> point) override;

  /// Whether every tangent is valid by the rules of convexity, and not only where it was sampled.
  [[nodiscard]] bool is_provably_convex() const;

 private:
  /// Leaving out what has no valid cut misses nothing, and local tangents mislead; but they guide.
  /// The last two are the same with one factor of each product kept near the reference.
  enum Variant : size_t { with_envelopes, with_local_tangents, narrow_envelopes, narrow_tangents };
  enum class Rows { all, violated };

  bool build(std::span<const double> reference, bool local_tangents, mingle::Random& random);
  void add_first_row(std::span<const Term> terms, double lower, double upper);
  void narrow_factors(std::span<const double> reference, mingle::Random& random);
  bool load_lp(uint64_t seed);
  bool step_off_bounds(mingle::Random& random);
  void replace_term(const SeparableTerm& g, bool local_tangents);
  void replace_side(const SeparableTerm& g, double sign, bool local_tangents);
  bool add_envelope(const SeparableTerm& g, double sign);
  bool visit_near(std::span<const double> point);
  /// Writes the tangent at the visited point to cut_, and returns its constant; NaN if it has
  /// none.
  double tangent(const SeparableTerm& g);
  /// Likewise, with the constant that makes it exact at the reference point, but for the leeway.
  double local_tangent(const SeparableTerm& g, double sign);
  [[nodiscard]] double spare_reference(const SeparableTerm& g, double sign, double offset) const;
  [[nodiscard]] double at_reference(const SeparableTerm& g) const {
    return at_reference_[&g - formulation_.terms.data()];
  }
  void add_side(const SeparableTerm& g, double sign, double offset);
  bool separate(const SeparableTerm& g, double least_efficacy);
  bool add_cuts(std::span<const double> point, double least_efficacy, Rows rows);
  [[nodiscard]] bool is_integral() const;

  const ModelView& model_;
  ExtendedFormulation formulation_;
  Substitution presolve_;
  NodeLp lp_;
  Box box_;
  std::vector<uint8_t> free_;
  std::vector<double> visited_, reference_, at_reference_;
  std::vector<double> solution_;  ///< of the LP, with the auxiliary variables
  std::vector<Term> cut_;
  Row row_;
  double leeway_ = 0;  ///< of local tangents, relative to the sizes of their terms
  size_t solves_ = 0;
  bool has_tangents_, is_convex_;
  bool building_ = false;  ///< rows go to the presolve
  bool local_cuts_ = false;
};

}  // namespace subproblems
