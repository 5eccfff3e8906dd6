#include "root.hpp"

#include <array>
#include <tuple>

namespace reduced_space {
namespace {

using mingle::not_a_number;

/// What the points tried so far say about where a root is.
class Evidence {
 public:
  explicit Evidence(double start) : best_(start) {}

  /// Returns whether this point at least halved the residual.
  bool add(double x, double residual) {
    if (residual < 0) negative_ = x;
    if (residual > 0) positive_ = x;
    const bool halved = std::abs(residual) <= least_ / 2;
    if (std::abs(residual) < least_) std::tie(best_, least_) = std::pair(x, std::abs(residual));
    return halved;
  }

  [[nodiscard]] double best() const { return best_; }
  [[nodiscard]] bool has_finite_value() const { return least_ < mingle::infinity; }
  [[nodiscard]] bool brackets() const { return !std::isunordered(negative_, positive_); }
  [[nodiscard]] bool inside(double x) const { return (x - negative_) * (x - positive_) < 0; }
  /// NaN once the bracket cannot shrink.
  [[nodiscard]] double middle() const {
    const double x = (negative_ + positive_) / 2;
    return inside(x) ? x : not_a_number;
  }

 private:
  double negative_ = not_a_number, positive_ = not_a_number;
  double best_, least_ = mingle::infinity;
};

}  // namespace

bool solve_affine(Candidate& candidate, size_t row, Term unknown) {
  double& x = candidate.x[unknown.variable];
  const double given = std::exchange(x, candidate.within_bounds(unknown.variable, 0));
  const bool evaluated = candidate.evaluate({&row, 1});
  const double root = x - candidate.residual(row) / candidate.gradients[unknown.entry];
  if (!evaluated || !std::isfinite(root)) {
    x = given;
    return evaluated && candidate.residual(row) == 0;
  }
  x = candidate.within_bounds(unknown.variable, root);
  return x == root;
}

bool find_root(Candidate& candidate, size_t row, Term unknown) {
  constexpr int most_steps = 100, most_retreats = 30;
  const size_t j = unknown.variable;
  double& x = candidate.x[j];
  const double from = candidate.within_bounds(j, candidate.space.start_lower[j]);
  const double to = candidate.within_bounds(j, candidate.space.start_upper[j]);
  const std::array fresh_starts{from, to, (from + to) / 2};
  size_t starts = 0;
  int retreats = 0;
  Evidence evidence(x);
  for (int step = 0; step < most_steps && candidate.evaluate({&row, 1}); ++step) {
    if (candidate.meets(row)) return true;
    const double residual = candidate.residual(row);
    const bool halved = evidence.add(x, residual);
    double next = x - residual / candidate.gradients[unknown.entry];
    if (std::isfinite(next)) next = candidate.within_bounds(j, next);
    if (!std::isfinite(residual) && evidence.has_finite_value() && ++retreats <= most_retreats) {
      next = (x + evidence.best()) / 2;  // back towards where the row is defined
    } else if (evidence.brackets()) {
      if (!halved || !evidence.inside(next)) next = evidence.middle();
    } else if (x != evidence.best() || next == x || !std::isfinite(next)) {
      next = starts < fresh_starts.size() ? fresh_starts[starts++] : not_a_number;
    }
    if (!std::isfinite(next)) break;
    x = next;
  }
  x = evidence.best();
  return false;
}

}  // namespace reduced_space
