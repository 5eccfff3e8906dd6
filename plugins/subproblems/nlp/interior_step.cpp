// One step of the interior-point method: the Newton direction, and how far to follow it.
#include "nlp/interior_point.hpp"
#include "nlp/log_sum.hpp"

namespace subproblems {
namespace {

// ---- Inertia correction
/// The primal and dual regularisation that every system gets, so that it needs no pivoting.
constexpr double primal_regularisation = 1e-9, dual_regularisation = 1e-10;
/// The multiple of the identity that is added: first, at least, and at most, where no step is left.
constexpr double first_correction = 1e-4, least_correction = 1e-8, most_correction = 1e14;
/// Each try costs a factorisation, so it grows fast, and faster while its size is unknown.
constexpr double correction_growth = 6, first_correction_growth = 30;
/// The last correction is tried again at a third, and fades with each step that needs none.
constexpr double correction_retry = 3, correction_fade = 4;
constexpr double bold_retry = 20;                ///< once two such tries in a row have worked
constexpr size_t steps_between_plain_tries = 4;  ///< while one step after another needs it

// ---- The step's length
/// The fraction to the boundary is 1 - mu within these limits: long steps, and no gap of 0.
constexpr double least_fraction = 0.99, most_fraction = 0.99999;
/// In sizes of the variable. A step along a flat direction would else overflow the model.
constexpr double longest_move = 100;
/// Backtracking halves at first, and cuts harder once the direction has proved poor.
constexpr int most_backtracks = 12, gentle_backtracks = 4;
constexpr double gentle_cut = 0.5, harsh_cut = 0.2;
/// A slack is reset to its row's value only if it keeps this share, and so stays off its bound.
constexpr double least_slack_share = 0.3;

// ---- The filter
/// The share of the residual by which a trial must gain, so that points cannot pile up at an entry.
constexpr double filter_margin = 1e-5;
/// A rise of the barrier function is forgiven if it is rounding, or small beside mu.
constexpr double barrier_rounding = 1e-12, forgiven_barrier_share = 1e-2;
constexpr double negligible_residual = 1e-10;  ///< lowering it further is no progress
/// Below this residual, a step that lowers the barrier function adds no entry to the filter, which
/// would else bar the way to the optimum.
constexpr double switching_residual = 1e-4;

}  // namespace

bool InteriorPoint::find_direction() {
  if (!hessian_.empty()) model_.structure.hessian(x_, weights_, hessian_);
  system_.fill(hessian_, gradients_, row_scales_);
  return factorise() && solve_for_steps();
}

bool InteriorPoint::solve_for_steps() {
  direction_.clear();
  for (const Variable& v : variables_) {
    direction_.push_back(mu_ / (x_[v.index] - v.lower) - mu_ / (v.upper - x_[v.index]) -
                         v.gradient);
  }
  for (const Side& side : sides_)
    direction_.push_back(mu_ / side.p_dual - mu_ / side.s_dual - side.c - side.bend);
  system_.solve(direction_);
  const double* step = direction_.data();
  for (Variable& v : variables_) {
    v.step = *step++;
    v.lower_step = (mu_ - v.lower_dual * v.step) / (x_[v.index] - v.lower) - v.lower_dual;
    v.upper_step = (mu_ + v.upper_dual * v.step) / (v.upper - x_[v.index]) - v.upper_dual;
  }
  for (Side& side : sides_) {
    side.y_step = *step++;
    side.s_step = (mu_ - side.s * side.y_step) / side.s_dual - side.s;
    side.p_step = (mu_ + side.p * side.y_step) / side.p_dual - side.p;
  }
  return std::ranges::all_of(direction_, [](double entry) { return std::isfinite(entry); });
}

bool InteriorPoint::factorise_with(double added) {
  diagonal_.clear();
  for (const Variable& v : variables_) {
    diagonal_.push_back(v.lower_dual / (x_[v.index] - v.lower) +
                        v.upper_dual / (v.upper - x_[v.index]) +
                        (added + primal_regularisation) / (v.scale * v.scale));
    // A root near 0 bends so sharply that a common correction for it would halt all the others.
    if (added > 0) diagonal_.back() += std::max(0.0, -system_.curvature(diagonal_.size() - 1));
  }
  for (const Side& side : sides_)
    diagonal_.push_back(-side.s / side.s_dual - side.p / side.p_dual - dual_regularisation);
  return system_.factorise(diagonal_);
}

// Adds curvature until the step leads downhill (Waechter and Biegler's inertia correction).
bool InteriorPoint::factorise() {
  // After steps that needed a correction, one without is rarely worth its factorisation.
  const bool expects_correction =
      corrected_steps_ >= 2 && corrected_steps_ % steps_between_plain_tries != 0;
  const double retry = last_correction_ / (sufficed_ >= 2 ? bold_retry : correction_retry);
  const double first = last_correction_ > 0 ? std::max(least_correction, retry) : first_correction;
  const double growth = last_correction_ > 0 ? correction_growth : first_correction_growth;
  double added = expects_correction ? retry : 0;
  while (added < most_correction && !model_.cancelled()) {
    if (factorise_with(added)) {
      sufficed_ = added > 0 && added <= retry ? sufficed_ + 1 : 0;
      corrected_steps_ = added > 0 ? corrected_steps_ + 1 : 0;
      last_correction_ = added > 0 ? added : last_correction_ / correction_fade;
      return true;
    }
    added = added > 0 ? added * growth : first;
  }
  return false;
}

/// The primal and the dual step lengths, by the fraction-to-the-boundary rule.
std::pair<double, double> InteriorPoint::longest_steps() const {
  const double fraction = std::clamp(1 - mu_, least_fraction, most_fraction);
  double primal = 1, dual = 1;
  const auto limit = [&](double& length, double gap, double step) {
    if (fraction * gap + length * step < 0) length = -fraction * gap / step;
  };
  for (const Variable& v : variables_) {
    limit(primal, x_[v.index] - v.lower, v.step);
    limit(primal, v.upper - x_[v.index], -v.step);
    limit(primal, longest_move * std::max(v.scale, std::abs(x_[v.index])), -std::abs(v.step));
    limit(dual, v.lower_dual, v.lower_step);
    limit(dual, v.upper_dual, v.upper_step);
  }
  for (const Side& side : sides_) {
    limit(primal, side.s, side.s_step);
    limit(primal, side.p, side.p_step);
    limit(dual, side.s_dual, side.y_step);
    limit(dual, side.p_dual, -side.y_step);
  }
  return {primal, dual};
}

/// Leaves the trial point in trial_, trial_s and trial_p. With a length of 0 it evaluates nothing.
InteriorPoint::Merit InteriorPoint::merit_after(double length) {
  LogSum logs;
  trial_.assign(x_.begin(), x_.end());
  for (const Variable& v : variables_) {
    trial_[v.index] += length * v.step;
    logs.add(trial_[v.index] - v.lower);
    logs.add(v.upper - trial_[v.index]);
  }
  if (length > 0 && !evaluate(trial_)) return {infinity, infinity};
  Merit merit{0, objective_scale_ * values_.back()};
  for (size_t j = 0; j < settings_.pull.size(); ++j) merit.barrier += settings_.pull[j] * trial_[j];
  for (Side& side : sides_) {
    const double c = side.scale * (values_[side.row] - side.bound);
    side.trial_s = side.s + length * side.s_step;
    side.trial_p = side.p + length * side.p_step;
    // An inequality with room to spare needs no residual.
    if (length > 0 && !side.equality && side.trial_p - c > least_slack_share * side.trial_s)
      side.trial_s = side.trial_p - c;
    merit.residual += std::abs(c + side.trial_s - side.trial_p);
    merit.barrier += penalty_weight_ * (side.trial_p + (side.equality ? side.trial_s : 0));
    logs.add(side.trial_s);
    logs.add(side.trial_p);
  }
  merit.barrier -= mu_ * logs.total();
  return merit;
}

bool InteriorPoint::accepts(const Merit& now, const Merit& trial) const {
  if (!(trial.residual <= largest_residual_) || !std::isfinite(trial.barrier)) return false;
  const double noise =
      barrier_rounding * std::max(1.0, std::abs(now.barrier)) + forgiven_barrier_share * mu_;
  const auto improves_on = [&](const Merit& old) {
    return (trial.residual < (1 - filter_margin) * old.residual &&
            old.residual > negligible_residual) ||
           trial.barrier <= old.barrier - filter_margin * old.residual + noise;
  };
  return improves_on(now) && std::ranges::all_of(filter_, improves_on);
}

/// The second-order correction: aims again, allowing for how the rows bent along the step that was
/// just refused. If that is refused too, the first direction is kept.
InteriorPoint::Merit InteriorPoint::correct_for_curvature(const Merit& now, double& length) {
  saved_variables_ = variables_;
  saved_sides_ = sides_;
  for (Side& side : sides_) {
    const double expected =
        side.c - length * (side.c + side.s - side.p + side.s_step - side.p_step);
    side.bend = (side.scale * (values_[side.row] - side.bound) - expected) / length;
  }
  const bool solved = solve_for_steps();
  for (Side& side : sides_) side.bend = 0;
  const auto [longest, dual] = longest_steps();
  if (solved && longest > length / 2) {
    const Merit trial = merit_after(longest);
    if (accepts(now, trial)) {
      length = longest;
      dual_length_ = dual;
      return trial;
    }
  }
  std::swap(variables_, saved_variables_);
  std::swap(sides_, saved_sides_);
  return {infinity, infinity};
}

/// Takes the primal step and returns its length: 0 if none was acceptable.
double InteriorPoint::line_search() {
  const Merit now = merit_after(0);
  double length = 0;
  std::tie(length, dual_length_) = longest_steps();
  for (int attempt = 0; attempt < most_backtracks;
       ++attempt, length *= attempt < gentle_backtracks ? gentle_cut : harsh_cut) {
    Merit trial = merit_after(length);
    if (attempt == 0 && !accepts(now, trial) && trial.residual >= now.residual &&
        trial.residual < infinity) {
      trial = correct_for_curvature(now, length);
    }
    if (!accepts(now, trial)) continue;
    if (trial.barrier > now.barrier || now.residual > switching_residual) filter_.push_back(now);
    std::ranges::copy(trial_, x_.begin());
    for (Side& side : sides_) {
      side.s = side.trial_s;
      side.p = side.trial_p;
    }
    return length;
  }
  return 0;
}

void InteriorPoint::step_duals(double length) {
  const auto near_centre = [&](double dual, double gap) {
    constexpr double spread = 1e8;  // bounds how far dual / gap strays from the barrier's Hessian
    return std::clamp(dual, mu_ / gap / spread, mu_ / gap * spread);
  };
  for (Variable& v : variables_) {
    v.lower_dual = near_centre(v.lower_dual + length * v.lower_step, x_[v.index] - v.lower);
    v.upper_dual = near_centre(v.upper_dual + length * v.upper_step, v.upper - x_[v.index]);
  }
  for (Side& side : sides_) {
    side.s_dual += length * side.y_step;
    side.p_dual -= length * side.y_step;
  }
}

// When the steps jam, the elastic variables take up every residual at their best values, which are
// the roots of a quadratic. The next direction then lowers the barrier function.
void InteriorPoint::reset_slacks() {
  for (Side& side : sides_) {
    const double total = side.equality ? 2 * penalty_weight_ : penalty_weight_,
                 pull = total * std::abs(side.c);
    const double lesser = (mu_ + 2 * mu_ * mu_ / (pull + std::hypot(pull, 2 * mu_))) / total;
    side.s = lesser + std::max(0.0, -side.c);
    side.p = lesser + std::max(0.0, side.c);
    side.s_dual = mu_ / side.s;
    side.p_dual = mu_ / side.p;
  }
  filter_.clear();
}

}  // namespace subproblems
