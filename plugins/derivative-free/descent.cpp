#include "descent.hpp"

#include <mingle/operation.hpp>
#include <numbers>

#include "curvature.hpp"

namespace derivative_free {
namespace {

constexpr double sufficient_gain = 1e-4;  ///< Armijo's share of what the slope promises
/// A step that gains less of the promise stumbles. Each counts two, and any other step forgives
/// one.
constexpr double poor_gain = 0.02;
constexpr int most_stumbles = 16;
constexpr double weight_over_multiplier = 1.5;
constexpr int most_backtracks = 8, most_refinements = 4, most_corrections = 5;
constexpr int most_restorations = 16;
/// A descent that keeps meeting failures is closing in on their edge, of which slopes tell nothing.
constexpr int most_failing_steps = 3;
constexpr size_t most_failures_on_a_line = 3;
/// Differences for a function that is noisy or has few digits, as shares of the ranges.
constexpr double first_coarse_step = 1e-4, last_coarse_step = 1e-2;

}  // namespace

Descent::Descent(const Sampler& sampler, Sample start, Settings settings, MatrixXd hessian)
    : sampler_(sampler),
      here_(std::move(start)),
      settings_(settings),
      hessian_(std::move(hessian)),
      multipliers_(VectorXd::Zero(here_.c.size())),
      weights_(multipliers_) {}

double Descent::merit(const Sample& sample) const {
  return sample.failed() ? mingle::infinity : sample.f + weights_.dot(sample.c.cwiseMax(0));
}

// The second term serves where the least value is 0.
double Descent::noise() const { return 2e-16 * std::abs(here_.f) + 1e-14 * last_gain_ + 1e-40; }

bool Descent::step() {
  const size_t before = sampler_.failures();
  const VectorXd from = here_.x;
  const bool goes_on = take_step();
  failing_steps_ = sampler_.failures() > before ? failing_steps_ + 1 : 0;
  return goes_on && failing_steps_ < (here_.x == from ? 1 : most_failing_steps);
}

bool Descent::take_step() {
  if (here_.x.size() == 0 || here_.failed() || !update_model()) return false;
  const std::optional<Direction> direction = plan();
  if (!direction) return false;
  const double promise = -direction->slope;
  std::optional<Sample> next = promise > 4 * noise() ? search_line(*direction) : std::nullopt;
  has_converged_ = !next && has_moved_ && promise <= 1000 * noise();
  if (!next) return !has_converged_ && start_afresh();
  has_moved_ = true;
  last_gain_ = merit(here_) - merit(*next);
  last_step_ = next->x - here_.x;
  here_ = std::move(*next);
  const bool stumbled = last_gain_ < poor_gain * promise;
  stumbles_ = stumbled ? stumbles_ + 2 : std::max(0, stumbles_ - 1);
  return stumbles_ < most_stumbles;
}

/// After a step that failed, it forgets the curvature. If that was fresh, the slopes were wrong.
bool Descent::start_afresh() {
  if (last_step_.size() == 0) {
    if (coarse_step_ >= last_coarse_step || stumbles_ > most_stumbles / 2) return false;
    coarse_step_ = coarse_step_ == 0 ? first_coarse_step : last_coarse_step;
  }
  hessian_ = {};
  last_step_ = {};
  weights_.setZero();
  stumbles_ += 2;
  return stumbles_ < most_stumbles;
}

bool Descent::update_model() {
  std::optional<Slopes> found = measure_slopes(sampler_, here_, hessian_, {noise(), coarse_step_});
  if (!found) return false;
  const VectorXd before = last_step_.size() > 0 ? lagrangian_slope() : VectorXd();
  slopes_ = std::move(*found);
  if (last_step_.size() > 0) {
    // If the constraints cut a step short, less curvature would only make the next one longer.
    const bool held_back = last_length_ < 0.5 && is_held();
    learn_curvature(hessian_, last_step_, lagrangian_slope() - before, held_back ? 1 : 0.2);
  }
  if (hessian_.size() > 0) return true;
  const double steepness = slopes_.f.cwiseProduct(sampler_.range).norm();
  const double curvature = (steepness > 0 ? steepness : 1) / settings_.first_step;
  hessian_ = (curvature * sampler_.range.cwiseAbs2().cwiseInverse()).asDiagonal();
  return true;
}

// ---- The quadratic programmes

/// The d = axes u that minimises gradient' d + u' u / 2 with normals' d <= limits.
std::optional<Projection> Descent::solve_in_bounds(const VectorXd& x, const MatrixXd& axes,
                                                   const VectorXd& gradient,
                                                   const MatrixXd& normals,
                                                   const VectorXd& limits) const {
  const Index n = x.size(), m = limits.size();
  const VectorXd uphill = axes.transpose() * gradient, newton = axes * -uphill;
  if ((newton.array() < (sampler_.upper - x).array()).all() &&
      (newton.array() > (sampler_.lower - x).array()).all() &&
      ((normals.transpose() * newton).array() < limits.array()).all())
    return Projection{newton, VectorXd::Zero(m)};
  MatrixXd all_normals(n, m + 2 * n);
  all_normals << axes.transpose().lazyProduct(normals), axes.transpose(), -axes.transpose();
  VectorXd all_limits(m + 2 * n);
  all_limits << limits, sampler_.upper - x, x - sampler_.lower;
  const std::optional<Projection> found = nearest_point(-uphill, all_normals, all_limits);
  if (!found) return std::nullopt;
  return Projection{axes * found->point, found->multipliers.head(m)};
}

std::optional<VectorXd> Descent::shortest_step(const VectorXd& x, const MatrixXd& normals,
                                               const VectorXd& limits) const {
  const auto found =
      solve_in_bounds(x, sampler_.range.asDiagonal(), VectorXd::Zero(x.size()), normals, limits);
  return found ? std::optional(found->point) : std::nullopt;
}

/// If the linearised constraints contradict each other, it mends only a share of each violation.
std::optional<Descent::Direction> Descent::plan() {
  const std::optional<MatrixXd> axes = conjugate_axes(hessian_);
  const VectorXd violation = here_.c.cwiseMax(0), slack = (-here_.c).cwiseMax(0);
  for (double share = 1; axes && share > 1e-4; share /= 4) {
    // The two sides of an equality must not cross by rounding.
    const VectorXd limits = (1 + 1e-12) * slack - share * violation;
    const auto found = solve_in_bounds(here_.x, *axes, slopes_.f, slopes_.c, limits);
    if (!found) continue;
    multipliers_ = found->multipliers;
    const VectorXd needed = weight_over_multiplier * multipliers_;
    weights_ = needed.cwiseMax((weights_ + needed) / 2);
    return Direction{found->point, slopes_.f.dot(found->point) - share * weights_.dot(violation)};
  }
  return std::nullopt;
}

// ---- The line search

/// The point at t d, bent back to where the plan wanted the constraints. That costs a few single
/// evaluations, and lets a step follow a curved constraint far.
Sample Descent::follow(const Direction& direction, double t) const {
  Sample trial = sampler_.at(here_.x + t * direction.d);
  const VectorXd change = slopes_.c.transpose() * direction.d, planned = here_.c + t * change;
  const VectorXd active = (multipliers_.array() > 0).cast<double>();
  const VectorXd ceiling = (active.array() > 0).select(planned, planned.cwiseMax(0));
  const auto miss = [&](const Sample& sample) {
    const VectorXd excess = sample.c - ceiling;
    return weights_.dot(excess.cwiseMax(0) + active.cwiseProduct(excess.cwiseAbs()));
  };
  MatrixXd normals = slopes_.c, both_ways(normals.rows(), 2 * normals.cols());
  VectorXd limits(both_ways.cols());
  const double tolerable = 0.1 * t * -direction.slope;
  for (int k = 0; k < most_corrections && !trial.failed() && miss(trial) > tolerable; ++k) {
    const VectorXd excess = trial.c - ceiling;
    both_ways << normals, -normals * active.asDiagonal();
    limits << -excess, active.cwiseProduct(excess + 1e-9 * excess.cwiseAbs());
    const std::optional<VectorXd> back = shortest_step(trial.x, both_ways, limits);
    if (!back) break;
    Sample bent = sampler_.at(trial.x + *back);
    if (bent.failed() || !(miss(bent) < miss(trial))) break;
    // Broyden's update of the normals.
    const VectorXd along = back->cwiseQuotient(sampler_.range.cwiseAbs2());
    for (Index s = 0; s < normals.cols(); ++s) {
      normals.col(s) +=
          (bent.c[s] - trial.c[s] - normals.col(s).dot(*back)) / along.dot(*back) * along;
    }
    trial = std::move(bent);
  }
  return trial;
}

/// The whole step, or the best of a batch of lengths spread evenly on a log scale around it.
std::pair<double, Sample> Descent::first_trial(const Direction& direction) const {
  if (settings_.batch == 1 || is_held()) return {1, follow(direction, 1)};
  constexpr double span = 100, shorter_share = 0.7;
  MatrixXd steps(direction.d.size(), settings_.batch);
  VectorXd lengths(settings_.batch);
  for (Index k = 0; k < lengths.size(); ++k) {
    const double place = std::fmod(shorter_share + static_cast<double>(k) * std::numbers::phi, 1);
    lengths[k] = std::pow(span, place - shorter_share);
    steps.col(k) = lengths[k] * direction.d;
  }
  std::vector<Sample> trials = sampler_.around(here_.x, steps);
  const auto best =
      std::ranges::min_element(trials, {}, [this](const Sample& trial) { return merit(trial); });
  return {lengths[best - trials.begin()], std::move(*best)};
}

std::optional<Sample> Descent::search_line(const Direction& direction) {
  const double start = merit(here_), slope = direction.slope;
  const size_t failures = sampler_.failures();
  double t = 1;
  Sample trial;
  std::tie(t, trial) = first_trial(direction);
  const auto vertex = [&] {
    const double curvature = (merit(trial) - start - slope * t) / (t * t);
    return curvature > 0 ? -slope / (2 * curvature) : mingle::infinity;
  };
  for (int k = 0; !(merit(trial) < start + sufficient_gain * t * slope); ++k) {
    if (k == most_backtracks || -slope * t < noise()) return std::nullopt;
    if (sampler_.failures() >= failures + settings_.batch - 1 + most_failures_on_a_line)
      return std::nullopt;
    t = mingle::clip(vertex(), t / 20, t / 2);
    trial = follow(direction, t);
  }
  last_length_ = t;
  // A gradient costs far more than a point on the line, so it pays to find the line's minimum.
  for (int k = 0; k < most_refinements && !is_held() && settings_.batch == 1; ++k) {
    const double better = std::min(vertex(), 5 * t);
    if (std::abs(better / t - 1) < 0.2) break;
    Sample other = sampler_.at(here_.x + better * direction.d);
    if (!(merit(other) < merit(trial)) || (other.c.array() > trial.c.array().max(0)).any()) break;
    t = better;
    trial = std::move(other);
  }
  return trial;
}

// Each try aims further inside, by as much as the last one missed.
void Descent::restore_feasibility() {
  if (slopes_.c.size() == 0) return;
  VectorXd margin = 1e-17 * (sampler_.range.asDiagonal() * slopes_.c).colwise().norm();
  Sample trial = here_;
  for (int k = 0; k < most_restorations && here_.infeasibility > 0; ++k) {
    if (k > 0 && k % 2 == 0) {
      if (auto fresh = measure_slopes(sampler_, trial, {}, {0, coarse_step_})) slopes_ = *fresh;
    }
    const VectorXd limits = 1e-12 * trial.c.cwiseAbs() - trial.c - margin.cwiseMin(sampler_.room);
    const std::optional<VectorXd> back = shortest_step(trial.x, slopes_.c, limits);
    if (!back) return;
    trial = sampler_.at(trial.x + *back);
    if (trial.failed()) return;
    margin += trial.c.cwiseMax(0);
    if (trial.infeasibility < here_.infeasibility) here_ = trial;
  }
}

}  // namespace derivative_free
