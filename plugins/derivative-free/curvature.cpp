#include "curvature.hpp"

#include <Eigen/Cholesky>

namespace derivative_free {

std::optional<Eigen::MatrixXd> conjugate_axes(Eigen::MatrixXd hessian) {
  Eigen::LLT<Eigen::MatrixXd> factor(hessian);
  // Rounding alone can spoil a matrix whose condition nears 1e16.
  for (double ridge = 1e-14; factor.info() != Eigen::Success; ridge *= 100) {
    if (ridge > 1e-6) return std::nullopt;
    hessian.diagonal() *= 1 + ridge;
    factor.compute(hessian);
  }
  hessian.setIdentity();
  // The inverse is triangular too, so each block of its columns needs only a corner of the factor.
  constexpr Eigen::Index block = 24;
  for (Eigen::Index first = 0; first < hessian.cols(); first += block) {
    const Eigen::Index end = std::min(first + block, hessian.cols());
    const auto corner = factor.matrixLLT().topLeftCorner(end, end);
    corner.transpose().triangularView<Eigen::Upper>().solveInPlace(
        hessian.block(0, first, end, end - first));
  }
  return hessian.allFinite() ? std::optional(std::move(hessian)) : std::nullopt;
}

void learn_curvature(Eigen::MatrixXd& hessian, const Eigen::VectorXd& s, Eigen::VectorXd y,
                     double kept) {
  // BFGS is slow to unlearn too much curvature, so all of it shrinks when some was too much.
  constexpr double strongest_shrinking = 0.6;
  Eigen::VectorXd expected = hessian * s;
  const double found = s.dot(y) / s.dot(expected);
  if (!std::isfinite(found)) return;
  if (found > 0 && found < 1) {
    hessian *= std::max(found, strongest_shrinking);
    expected *= std::max(found, strongest_shrinking);
  }
  const double before = s.dot(expected);
  if (s.dot(y) < kept * before) {
    y = expected + (1 - kept) * before / (before - s.dot(y)) * (y - expected);
  }
  for (Eigen::Index k = 0; k < s.size(); ++k) {
    hessian.col(k) += y[k] / s.dot(y) * y - expected[k] / before * expected;
  }
}

}  // namespace derivative_free
