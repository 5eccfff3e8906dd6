#include "covariance.hpp"

#include <Eigen/Cholesky>
#include <array>
#include <mingle/instruction_set.hpp>

namespace strategies {
namespace {

using Matrix = Eigen::Map<Eigen::MatrixXd>;
using ConstMatrix = Eigen::Map<const Eigen::MatrixXd>;
using Vector = Eigen::Map<Eigen::VectorXd>;
using ConstVector = Eigen::Map<const Eigen::VectorXd>;

constexpr double worst_condition = 1e14;

Eigen::Index signed_size(size_t size) { return static_cast<Eigen::Index>(size); }

/// Adds to `sum` the columns of a table from `first` to `end`, each times its weight. Eigen's
/// products would have only the narrowest vectors.
template <size_t AtOnce = 8>
void add_combination(std::span<double> sum, const double* table, size_t stride, size_t first,
                     size_t end, const auto& weight) {
  for (; first + AtOnce <= end; first += AtOnce) {
    std::array<double, AtOnce> weights;
    for (size_t t = 0; t < AtOnce; ++t) weights[t] = weight(first + t);
    mingle::each(sum.size(), [=, columns = table + first * stride](size_t i) {
      // One running total would wait for each of its additions.
      std::array<double, 2> totals{sum[i], 0};
      for (size_t t = 0; t < AtOnce; ++t) totals[t % 2] += weights[t] * columns[t * stride + i];
      sum[i] = totals[0] + totals[1];
    });
  }
  if constexpr (AtOnce > 1) add_combination<AtOnce / 2>(sum, table, stride, first, end, weight);
}

}  // namespace

void Covariance::reset(size_t size, bool diagonal) {
  size_ = size;
  diagonal_ = diagonal;
  c_.assign(diagonal ? size : size * size, diagonal ? 1 : 0);
  if (!diagonal) Matrix(c_.data(), signed_size(size), signed_size(size)).setIdentity();
  a_ = c_;
}

void Covariance::shape(const double* z, double* y, size_t count) const {
  const Eigen::Index n = signed_size(size_);
  const ConstMatrix from(z, signed_size(count), n);
  Matrix to(y, signed_size(count), n);
  if (diagonal_) {
    to.noalias() = from * ConstVector(a_.data(), n).asDiagonal();
    return;
  }
  to.setZero();
  mingle::vectorised(mingle::instruction_set(), [&] {
    for (size_t k = 0; k < size_; ++k) {
      add_combination({y + k * count, count}, z, count, 0, k + 1,
                      [&](size_t l) { return a_[l * size_ + k]; });
    }
  });
}

void Covariance::whiten(std::span<double> y) const {
  const Eigen::Index n = signed_size(size_);
  Vector vector(y.data(), n);
  if (diagonal_) {
    vector.array() /= ConstVector(a_.data(), n).array();
  } else {
    ConstMatrix(a_.data(), n, n).triangularView<Eigen::Lower>().solveInPlace(vector);
  }
}

void Covariance::update(double kept, double c1, const double* path, std::span<const double> weights,
                        const double* y) {
  const Eigen::Index n = signed_size(size_), count = signed_size(weights.size());
  const ConstMatrix steps(y, count, n);
  const ConstVector p(path, n), w(weights.data(), count);
  if (diagonal_) {
    Vector c(c_.data(), n);
    for (Eigen::Index k = 0; k < n; ++k) {
      c[k] = kept * c[k] + c1 * p[k] * p[k] + w.dot(steps.col(k).cwiseAbs2());
    }
    return;
  }
  by_sample_.resize(weights.size() * size_);
  Matrix(by_sample_.data(), n, count) = steps.transpose();
  mingle::vectorised(mingle::instruction_set(), [&] {
    for (size_t k = 0; k < size_; ++k) {
      // From a little above the diagonal, so that a column is whole vectors.
      const size_t first = size_ - std::min(size_, mingle::padded(size_ - k));
      const std::span column(c_.data() + k * size_ + first, size_ - first);
      mingle::each(column.size(), [=, pull = c1 * path[k]](size_t r) {
        column[r] = kept * column[r] + pull * path[first + r];
      });
      add_combination(column, by_sample_.data() + first, size_, 0, weights.size(),
                      [&](size_t i) { return weights[i] * y[k * weights.size() + i]; });
    }
  });
}

bool Covariance::factorise() {
  const Eigen::Index n = signed_size(size_);
  if (diagonal_) {
    Vector a(a_.data(), n);
    a = ConstVector(c_.data(), n).cwiseSqrt();
    return a.allFinite() && a.minCoeff() > 0;
  }
  a_ = c_;
  Matrix a(a_.data(), n, n);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(a);
  // The condition of C is at least the square of this ratio.
  const double ratio = a.diagonal().maxCoeff() / a.diagonal().minCoeff();
  return in_place.info() == Eigen::Success && a.diagonal().allFinite() &&
         ratio * ratio < worst_condition;
}

}  // namespace strategies
