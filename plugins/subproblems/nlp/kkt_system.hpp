// The sparse KKT system of a Newton step, solved by LDL' in a minimum-degree order:
//
//   [ H + S   J' ] [dx]   [a]
//   [   J    -D  ] [dy] = [b]
#pragma once

#include "algebra/sparse_ldlt.hpp"
#include "nlp/reduction.hpp"

namespace subproblems {

class KktSystem {
 public:
  enum class Hessian { exact, none };

  /// Without a Hessian that can be held, H is left out and the steps are those of a gradient
  /// method.
  explicit KktSystem(const ModelView& model, Hessian hessian = Hessian::exact);

  /// The Hessian's diagonal entry for the k-th variable, as it was last filled in.
  [[nodiscard]] double curvature(size_t k) const { return plain_diagonal_[k]; }
  [[nodiscard]] size_t hessian_size() const { return hessian_.first.size(); }

  /// The unknowns are these variables and then one multiplier for each of these rows. The
  /// derivatives by an alias are added to those by its leader.
  void lay_out(std::span<const size_t> variables, std::span<const size_t> rows,
               std::span<const Alias> aliases = {});
  /// Row k of J is row_scales[k] times the row's gradient. An empty Hessian is 0.
  void fill(std::span<const double> hessian, std::span<const double> gradients,
            std::span<const double> row_scales);
  /// Adds `diagonal`, which is S and then -D. False unless the matrix then has the inertia of a
  /// minimum: positive for each variable and negative for each row. False too if its factors would
  /// not fit in memory.
  bool factorise(std::span<const double> diagonal);
  /// With iterative refinement, which wins back the digits that a lack of pivoting loses.
  void solve(std::span<double> right_side);

  double operations = 0;  ///< so far, in scattered multiplications

 private:
  struct Entry {
    uint32_t row, column;  ///< unknowns
    uint32_t source;       ///< in the Hessian or the gradients
    uint32_t constraint;   ///< whose scale applies, or `unscaled`
    uint32_t place;        ///< among the matrix's values
    double factor;         ///< from the slopes of aliases
  };
  static constexpr uint32_t unscaled = UINT32_MAX;

  void collect_entries();
  void order(size_t size);
  void build_matrix();
  double residual_of(std::span<const double> solution);

  const ModelView& model_;
  mingle::Structure::HessianPattern hessian_;
  std::vector<size_t> variables_, rows_;  ///< of the present layout
  std::vector<Alias> aliases_;
  std::vector<Term> unknowns_;  ///< of each variable: the one that moves it, and how fast
  std::vector<uint32_t> position_, cursor_;
  std::vector<Entry> entries_;
  std::vector<double> plain_diagonal_, right_side_, solution_, refined_, residual_;
  algebra::LowerTriangle matrix_;
  algebra::SparseLdlt ldlt_;
  bool fits_ = false;
  /// Of each variable and then each row, when an order was last worked out; 0 if it was in none.
  std::vector<uint32_t> rank_;
  std::vector<std::pair<uint32_t, uint32_t>> ranked_;
  double fresh_operations_ = 0;  ///< of a factorisation in that order, for each entry
};

}  // namespace subproblems
