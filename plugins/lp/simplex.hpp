// A CLP model of the leading rows and columns of a programme, kept from one solve to the next.
#pragma once

#include <functional>
#include <memory>

#include "programme.hpp"

class ClpSimplex;

namespace lp {

enum class Outcome { optimal, infeasible, unbounded, failed };

class Simplex {
 public:
  /// For the least violation, each side of a row gets a further column that pays for passing it.
  enum class Goal { least_cost, least_violation };

  Simplex(const Programme& programme, Goal goal, size_t rows, size_t columns,
          const std::function<bool()>& cancelled);
  ~Simplex();

  /// Starts from the last basis, if there is one. Writes x only if the outcome is optimal.
  Outcome solve(std::span<const Interval> bounds, std::span<double> x);
  /// Makes the next solve build a fresh model.
  void forget();

  [[nodiscard]] size_t rows() const { return rows_; }
  [[nodiscard]] size_t columns() const { return columns_; }

 private:
  struct Slack {
    size_t row;
    double sign;
  };

  /// Returns whether any element changed.
  bool scale_matrix();
  void load_matrix();
  void load_vectors(std::span<const Interval> bounds);
  [[nodiscard]] double cost_of(size_t column) const;
  Outcome run(bool same_matrix, std::span<const Interval> bounds);

  const Programme& programme_;
  Goal goal_;
  size_t rows_, columns_;
  const std::function<bool()>& cancelled_;
  std::vector<Slack> slacks_;
  std::vector<double> row_scales_, elements_, solution_;
  std::unique_ptr<ClpSimplex> model_;
};

}  // namespace lp
