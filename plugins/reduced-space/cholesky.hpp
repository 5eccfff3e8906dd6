// Sparse symmetric positive definite systems. Eigen, which is slow to compile, stays behind this.
#pragma once

#include <memory>
#include <span>
#include <vector>

namespace reduced_space {

/// The upper triangle of a symmetric matrix: column c has the rows from starts[c] up to
/// starts[c + 1], ascending, so its diagonal is last.
struct Triangle {
  std::vector<int> starts{0}, rows;
};

/// The columns, in an order that keeps the factor sparse.
std::vector<size_t> sparse_order(const Triangle& pattern);

/// Allocates nothing after it is made.
class Cholesky {
 public:
  explicit Cholesky(const Triangle& pattern);
  Cholesky(Cholesky&&) noexcept;
  ~Cholesky();

  /// To be filled in the order of the pattern.
  [[nodiscard]] std::span<double> elements();
  /// Replaces the right-hand side with the solution. False if there is none that is finite.
  bool solve(std::span<double> side);

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
};

}  // namespace reduced_space
