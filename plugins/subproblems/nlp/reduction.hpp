// The presolve of one local solve, on the rows that are affine in its box.
//
// Once its switches are set, a flowsheet is mostly rows like x = y, and pairs of big-M rows that
// close to an equality. They leave the problem no interior, and cost Newton's method both time and
// steps. So a row of one variable becomes its bounds, parallel rows become one, a row that can only
// just be met fixes its variables, and an equality of two variables makes one follow the other.
#pragma once

#include "formulation/model_view.hpp"

namespace subproblems {

/// x[variable] = slope * x[leader] + offset
struct Alias {
  uint32_t variable, leader;
  double slope, offset;

  bool operator==(const Alias&) const = default;
};

class Reduction {
 public:
  explicit Reduction(const ModelView& model)
      : model_(model),
        values_(model.structure.functions()),
        slopes_(model.structure.entry_count()) {}

  /// Leaves a problem with the same feasible points in the members below. A row that cannot be met
  /// stays, so that the solver still finds the least violation.
  void reduce(const Box& of_box);
  /// Moves each alias to where its leader puts it.
  void follow(std::span<double> x) const;

  Box box;                     ///< a leader's bounds hold those of its aliases
  Box sides;                   ///< of each row; infinite where nothing else is needed
  std::vector<Alias> aliases;  ///< no leader is one itself
  double operations = 0;       ///< of the last reduction: the entries that it has read

 private:
  /// The row's value is constant + terms . x.
  struct AffineRow {
    size_t index;
    double constant;
    std::vector<Term> terms;
  };

  void read_affine_rows();
  [[nodiscard]] Alias resolve(uint32_t j) const;
  void rewrite(AffineRow& row);
  void simplify(AffineRow& row);
  void bound(const Term& item, double least, double most);
  void force(const AffineRow& row, double sign);
  void make_alias(const AffineRow& row);
  void merge_parallel_rows();
  void merge(const AffineRow& row, const AffineRow& into);
  void drop(const AffineRow& row);
  [[nodiscard]] bool is_dropped(const AffineRow& row) const;
  [[nodiscard]] std::span<AffineRow> rows() { return {rows_.data(), row_count_}; }

  const ModelView& model_;
  std::vector<AffineRow> rows_;  ///< more than are in use, to keep their memory
  size_t row_count_ = 0;
  std::vector<Alias> links_;  ///< of each variable: to itself, unless it follows another
  std::vector<uint8_t> free_;
  std::vector<size_t> affine_;
  std::vector<double> origin_, values_, slopes_;
  std::vector<std::pair<uint64_t, size_t>> keys_;
  bool changed_ = false;  ///< in this pass, in a way that may simplify other rows
};

}  // namespace subproblems
