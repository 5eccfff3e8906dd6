#include "slopes.hpp"

#include "curvature.hpp"

namespace derivative_free {
namespace {

/// As shares of a variable's range. The longest is taken while no curvature is known.
constexpr double shortest_step = 1e-14, longest_step = 1e-7;

/// An upper triangular matrix of steps. A variable near a bound steps alone, and inwards.
MatrixXd stencil(const Sampler& sampler, const Sample& here, MatrixXd hessian,
                 Precision precision) {
  const double longest = std::max(longest_step, precision.coarse_step);
  const VectorXd above = sampler.upper - here.x, below = here.x - sampler.lower;
  for (Index k = 0; k < hessian.rows(); ++k) {
    if (std::min(above[k], below[k]) > longest * sampler.range[k]) continue;
    const double own = hessian(k, k);
    hessian.row(k).setZero();
    hessian.col(k).setZero();
    hessian(k, k) = own;
  }
  const std::optional<MatrixXd> axes = hessian.size() > 0 ? conjugate_axes(hessian) : std::nullopt;
  MatrixXd steps = axes ? *axes : MatrixXd(sampler.range.asDiagonal());
  // So long that the curvature alone changes f by twice its noise.
  const double wanted =
      axes && precision.coarse_step == 0 ? 2 * std::sqrt(precision.noise) : HUGE_VAL;
  for (Index k = 0; k < steps.cols(); ++k) {
    const double least = std::max(shortest_step * sampler.range[k], 1e-13 * std::abs(here.x[k]));
    const double reach = steps.col(k).cwiseQuotient(sampler.range).cwiseAbs().maxCoeff();
    const double length = std::min(std::max(wanted, least / steps(k, k)), longest / reach);
    steps.col(k) *= above[k] >= below[k] ? length : -length;
  }
  return steps;
}

/// s' H s, which skips the zeros at the end of a step of the stencil.
double curvature_along(const MatrixXd& hessian, const VectorXd& s) {
  Index used = s.size();
  while (used > 0 && s[used - 1] == 0) --used;
  return s.head(used).dot(hessian.topLeftCorner(used, used) * s.head(used));
}

}  // namespace

std::optional<Slopes> measure_slopes(const Sampler& sampler, const Sample& here,
                                     const MatrixXd& hessian, Precision precision) {
  const MatrixXd steps = stencil(sampler, here, hessian, precision);
  std::vector<Sample> probes = sampler.around(here.x, steps);
  Slopes slopes{VectorXd::Zero(here.x.size()), MatrixXd::Zero(here.x.size(), here.c.size())};
  // Forward substitution, with the steps as rounding has left them.
  for (Index k = 0; k < steps.cols(); ++k) {
    Sample& probe = probes[k];
    if (probe.failed()) probe = sampler.at(here.x - steps.col(k));
    const VectorXd step = probe.x - here.x;
    if (probe.failed() || step[k] == 0) continue;
    const double bend = hessian.size() > 0 ? curvature_along(hessian, step) / 2 : 0;
    slopes.f[k] = (probe.f - here.f - bend - slopes.f.dot(step)) / step[k];
    const VectorXd explained = slopes.c.transpose() * step;
    slopes.c.row(k) = (probe.c - here.c - explained) / step[k];
  }
  if (!slopes.f.allFinite() || !slopes.c.allFinite()) return std::nullopt;
  return slopes;
}

}  // namespace derivative_free
