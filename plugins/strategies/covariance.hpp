// The covariance matrix of CMA-ES, full or diagonal.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace strategies {

/// C, and a factor A with A A' = C. Cholesky's factor serves as well as the symmetric root (Krause,
/// Arbones and Igel, 2016) and is far cheaper. A table of vectors holds their first coordinates,
/// then their second ones, and so on.
class Covariance {
 public:
  /// To the identity.
  void reset(size_t size, bool diagonal);

  /// y = A z, for a table of `count` vectors.
  void shape(const double* z, double* y, size_t count) const;
  /// The inverse, in place and for one vector.
  void whiten(std::span<double> y) const;
  /// C = kept C + c1 path path' + sum(weights[i] y[i] y[i]'). A lags until `factorise`.
  void update(double kept, double c1, const double* path, std::span<const double> weights,
              const double* y);
  /// False if C is too ill-conditioned to go on with.
  [[nodiscard]] bool factorise();

  [[nodiscard]] double variance(size_t k) const { return c_[diagonal_ ? k : k * (size_ + 1)]; }

 private:
  size_t size_ = 0;
  bool diagonal_ = false;
  std::vector<double> c_, a_;      ///< the diagonals, or by columns with the lower triangles in use
  std::vector<double> by_sample_;  ///< the steps of an update, one vector after another
};

}  // namespace strategies
