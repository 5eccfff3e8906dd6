// Sets a problem up for the interior-point method: its variables and rows, their scales, and a
// first point, slacks and duals.
#include <mingle/random.hpp>

#include "nlp/interior_point.hpp"

namespace subproblems {
namespace {

/// The start is pushed off its bounds by this multiple of mu, so that a warm one moves little.
constexpr double push_by_barrier = 3;
/// The caps on that push, for a variable and for a slack, which keep a cold start recognisable.
constexpr double largest_bound_push = 1e-2, largest_slack_push = 0.1;
/// Relative. A narrower range has no interior to speak of, and its variable counts as fixed.
constexpr double narrowest_range = 1e-9;
/// An undefined start goes this share of the way to the middle, a few times. Each variable aims
/// a little off the middle in its own way, since 0 and equal values are often poles.
constexpr double retreat_share = 0.6, off_middle = 0.2;
constexpr int most_retreats = 4;
/// Gradient scaling trusts the slopes at the start only within these limits: a function that is
/// flat or singular there is not so elsewhere.
constexpr double flattest_objective = 1e-3, steepest_objective = 1e10;
constexpr double flattest_row = 1e-2, steepest_row = 1e8;
/// A row that is violated by far more than its slopes can mend is scaled by that instead.
constexpr double largest_scaled_violation = 10;
constexpr double widest_telling_range = 1e9;      ///< wider bounds only stand in for none
constexpr double largest_first_multiplier = 0.1;  ///< as a share of the penalty's weight
/// The filter bars a residual of this many times the first, so that no step buys objective with it.
constexpr double most_residual_growth = 100;

}  // namespace

void InteriorPoint::choose_variables() {
  const Box& box = reduction_.box;
  std::ranges::fill(by_variable_, 1.0);
  for (const Alias& alias : reduction_.aliases) by_variable_[alias.variable] = 0;
  variables_.clear();
  free_.clear();
  std::ranges::fill(scales_, 0.0);
  for (size_t j = 0; j < box.size(); ++j) {
    const double lower = box.lower[j], upper = box.upper[j];
    x_[j] = std::clamp(std::isfinite(x_[j]) ? x_[j] : 0, lower, upper);
    if (upper - lower <= narrowest_range * std::max(model_.unit[j], std::abs(x_[j])))
      by_variable_[j] = 0;
    if (by_variable_[j] == 0) continue;
    variables_.push_back({j, lower, upper});
    free_.push_back(j);
  }
  for (const Alias& alias : reduction_.aliases)
    by_variable_[alias.variable] = by_variable_[alias.leader];
}

void InteriorPoint::push_off_bounds() {
  const double push = std::min(largest_bound_push, push_by_barrier * mu_);
  for (const Variable& v : variables_) {
    const auto inset = [&](double bound) {
      const double size = std::max(model_.unit[v.index], std::abs(bound));
      return std::isfinite(bound) ? push * std::min(v.upper - v.lower, size) : 0;
    };
    x_[v.index] = std::clamp(x_[v.index], v.lower + inset(v.lower), v.upper - inset(v.upper));
  }
}

/// Leaves out the rows in which no variable moves, as by_variable_ marks them.
void InteriorPoint::choose_sides() {
  sides_.clear();
  rows_.clear();
  functions_.clear();
  for (size_t r = 0; r < model_.space.rows(); ++r) {
    if (dot(model_.incidence[r], by_variable_.data()) == 0) continue;
    if (const auto cap = std::ranges::find(settings_.caps, r, &Cap::row);
        cap != settings_.caps.end()) {
      sides_.push_back({r, cap->value, 1, false});
      functions_.push_back(r);
      continue;
    }
    const double lower = reduction_.sides.lower[r], upper = reduction_.sides.upper[r];
    const bool needs_lower = lower > -infinity, needs_upper = upper < infinity;
    if (needs_upper) sides_.push_back({r, upper, 1, lower == upper});
    if (needs_lower && lower != upper) sides_.push_back({r, lower, -1, false});
    if (needs_lower || needs_upper) functions_.push_back(r);
  }
  for (const Side& side : sides_) rows_.push_back(side.row);
  functions_.push_back(model_.structure.objective());
}

/// Moves a start at which the model is undefined towards the middle of the box.
bool InteriorPoint::evaluate_at_start() {
  mingle::Random random;
  for (int attempt = 0; attempt < most_retreats; ++attempt) {
    if (differentiate()) return true;
    for (const Variable& variable : variables_) {
      const auto [from, to] = mingle::start_interval(variable.lower, variable.upper);
      double& x = x_[variable.index];
      x += retreat_share * (std::lerp(from, to, 0.5 + off_middle * random.uniform()) - x);
    }
  }
  return false;
}

/// A size lies between a variable's unit and its range at first. It follows the variable up, since
/// one that must grow by decades would else creep there.
void InteriorPoint::scale_variables() {
  for (Variable& v : variables_) {
    const double range = v.upper - v.lower;
    if (v.scale == 0)
      v.scale = model_.unit[v.index] *
                (range < widest_telling_range ? std::max(1.0, std::sqrt(range)) : 1);
    scales_[v.index] = v.scale = std::min(range, std::max(std::abs(x_[v.index]), v.scale));
  }
  for (const Alias& alias : reduction_.aliases)
    scales_[alias.variable] = std::abs(alias.slope) * scales_[alias.leader];
}

double InteriorPoint::steepness(size_t function) const {
  double largest = 0;
  for (const size_t entry : model_.structure.entries(function)) {
    const double size = std::abs(gradients_[entry]) * scales_[model_.structure.variable(entry)];
    if (std::isfinite(size)) largest = std::max(largest, size);
  }
  return largest;
}

void InteriorPoint::scale_rows() {
  row_scales_.clear();
  for (Side& side : sides_) {
    const double sign = side.scale > 0 ? 1 : -1, excess = sign * (values_[side.row] - side.bound);
    const double size = std::max(steepness(side.row), (side.equality ? std::abs(excess) : excess) /
                                                          largest_scaled_violation);
    side.scale = sign / std::clamp(size, flattest_row, steepest_row);
    side.c = std::abs(side.scale) * excess;
    row_scales_.push_back(side.scale);
  }
}

/// Gives the point its scales, slacks and duals for the present barrier. Slacks that are pushed off
/// 0 as for a cold start would undo a restoration, where the rows leave little room.
void InteriorPoint::centre(bool keeps_feasibility) {
  scale_rows();
  objective_scale_ =
      settings_.objective_weight /
      std::clamp(steepness(model_.structure.objective()), flattest_objective, steepest_objective);
  for (Variable& variable : variables_) {
    variable.lower_dual = mu_ / (x_[variable.index] - variable.lower);
    variable.upper_dual = mu_ / (variable.upper - x_[variable.index]);
  }
  const double pushed = std::min(largest_slack_push, push_by_barrier * mu_);
  const double least_slack =
      keeps_feasibility
          ? std::min(pushed, std::max(mu_ / (largest_first_multiplier * penalty_weight_),
                                      std::sqrt(squared_violation())))
          : pushed;
  largest_residual_ = 1;
  for (Side& side : sides_) {
    side.s = side.equality ? mu_ / penalty_weight_ : std::max(-side.c, least_slack);
    side.s_dual = mu_ / side.s;
    side.p_dual = penalty_weight_ - multiplier(side);
    side.p = mu_ / side.p_dual;
    largest_residual_ += std::abs(side.c + side.s - side.p);
  }
  largest_residual_ *= most_residual_growth;
  last_correction_ = 0;
  corrected_steps_ = sufficed_ = 0;
  filter_.clear();
}

}  // namespace subproblems
