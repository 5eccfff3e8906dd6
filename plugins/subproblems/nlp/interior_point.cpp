// The outer loop over the barrier. interior_start.cpp sets it up, and interior_step.cpp takes the
// steps.
#include "nlp/interior_point.hpp"

#include <utility>

namespace subproblems {
namespace {

// Most of what follows applies to the scaled problem, in which gradients are about 1.

// ---- The penalty
/// The penalty is exact once its weight passes every multiplier, and ill-conditioned far beyond.
/// A problem that the last weight leaves violated counts as locally infeasible.
constexpr double weight_growth = 100, last_weight = 1e7;
/// A multiplier within this share of the weight shows that the weight is what holds it back.
constexpr double saturation = 1e-3;

// ---- The barrier
/// A barrier problem is solved only to this multiple of mu, since the next one replaces it, and
/// never beyond what the regularised steps can reach.
constexpr double error_by_barrier = 10, least_error = 1e-8;
constexpr double widest_gap = 1e-5;  ///< relative: the duality gap that this may leave
/// mu falls by a factor at first and superlinearly later, but never so fast that the iterate is
/// left far from the central path.
constexpr double slowest_fall = 0.1, fall_exponent = 1.5, fastest_fall = 1e-3;
/// The last mu follows the wanted accuracy, between rounding and what would blur the active set.
constexpr double least_last_barrier = 1e-13, most_last_barrier = 1e-6;
constexpr double last_barrier_margin = 1.01;     ///< spares a last problem that is all but the same
constexpr double least_scaled_objective = 1e-4;  ///< that the last barrier can resolve well
/// Above this mu the multipliers are too rough to cut a solve off or to raise the penalty.
constexpr double trusted_barrier = 1e-2;
/// The duality gap is mu for each complementary pair on the central path, and more beside it.
constexpr double gap_safety = 2;
/// A solution keeps this far inside the tolerance, but is not asked to beat rounding.
constexpr double tolerance_share = 0.1, least_violation = 1e-12;
/// Times mu, a linear damping that keeps the barrier from driving a one-sided variable away.
constexpr double one_sided_damping = 1e-3;
/// Multipliers beyond this scale the dual error down, which degeneracy would else keep large.
constexpr double ordinary_multiplier = 10;

// ---- Jamming
constexpr double short_step = 1e-2;  ///< a hundred of these would not make one Newton step
/// Short steps in a row until the slacks are reset, and until the steps are given up.
constexpr int reset_after = 5, give_up_after = 12;
/// Above this norm of the scaled violations, a jam is left to the restoration phase.
constexpr double far_from_feasible = 1e-3;
/// There it is a jam too if the running mean of the steps is below this, or if the added curvature
/// swamps the model's own.
constexpr double least_pace = 0.02, jamming_correction = 1e3;

// ---- Creeping
constexpr size_t progress_window = 10;  ///< steps
constexpr double late_barrier = 1e-4;   ///< above it, the barrier still moves the objective
constexpr double windows_ahead = 10;    ///< at the present pace, bound what is still to be gained

// ---- Rounds of Newton's steps, with a restoration between two
constexpr int most_rounds = 5, persistent_rounds = 2;
constexpr double stiffening = 10;  ///< of the penalty, for each round
/// The norm of the scaled violations that ends the first restoration, and its factor for the next.
constexpr double first_restored_norm = 1e-3, restored_norm_fall = 1e-2;
constexpr size_t iterations_for_each_extra = 4;  ///< a last restoration may add a quarter

// ---- Time, in nanoseconds
constexpr double time_of_an_operation = 0.9, time_of_an_unknown = 90, time_of_a_model_entry = 4,
                 time_of_a_reduced_entry = 10;
/// Passes over the model: to set a solve up, and the part of each that no choice of rows spares.
constexpr double fixed_passes = 3, least_evaluated_share = 0.15;

}  // namespace

InteriorPoint::InteriorPoint(const ModelView& model)
    : model_(model),
      reduction_(model),
      system_(model),
      values_(model.structure.functions()),
      gradients_(model.structure.entry_count()),
      hessian_(system_.hessian_size()),
      weights_(model.structure.functions()),
      by_variable_(model.space.variables()),
      scales_(model.space.variables()) {}

InteriorPoint::Outcome InteriorPoint::solve(const Box& box, std::span<double> x,
                                            const Settings& settings) {
  x_ = x;
  settings_ = settings;
  last_iteration_ = settings.iterations;
  mu_ = settings_.first_barrier;
  iterations_ = evaluations_ = 0;
  system_.operations = 0;
  reduction_.reduce(box);
  choose_variables();
  push_off_bounds();
  choose_sides();
  Outcome outcome{Outcome::unfinished, infinity, infinity};
  if (evaluate_at_start()) {
    outcome.status = variables_.empty() ? Outcome::optimal : optimise();
    if (model_.structure.evaluate(x_, values_)) {
      outcome.objective = values_.back();
      outcome.violation = model_.violation(values_);
    } else {
      outcome.status = Outcome::unfinished;
    }
  }
  outcome.iterations = iterations_;
  outcome.nanoseconds =
      time_of_an_operation * system_.operations + time_of_a_reduced_entry * reduction_.operations +
      time_of_an_unknown * static_cast<double>((iterations_ + 1) * (free_.size() + rows_.size())) +
      time_of_a_model_entry * model_.size() *
          (fixed_passes + evaluated_share() * static_cast<double>(evaluations_ + iterations_));
  return outcome;
}

/// Of a pass over the model, what one over the functions of this solve costs.
double InteriorPoint::evaluated_share() const {
  size_t entries = 0;
  for (const size_t f : functions_) entries += model_.structure.entries(f).size();
  return std::lerp(least_evaluated_share, 1.0,
                   static_cast<double>(entries) / static_cast<double>(gradients_.size() + 1));
}

// Newton's steps and the restoration phase take turns, with a stiffer penalty each time.
InteriorPoint::Outcome::Status InteriorPoint::optimise() {
  system_.lay_out(free_, rows_, reduction_.aliases);
  penalty_weight_ = settings_.first_weight;
  scale_variables();
  const int patient_rounds = settings_.persists ? persistent_rounds : 0;
  double enough = first_restored_norm;
  for (int round = 0; round < most_rounds; ++round) {
    centre(round > 0);
    const Outcome::Status status = iterate_to_full_accuracy();
    if (status == Outcome::optimal || status == Outcome::cut_off) return status;
    if (model_.cancelled() || !differentiate()) return Outcome::unfinished;
    const bool has_point = round > 0 && violation() <= feasible_violation();
    if (has_point || iterations_ >= last_iteration_ || round + 1 == most_rounds) break;
    const bool restored = restore(enough, last_iteration_);
    if (!restored && iterations_ >= last_iteration_) break;
    if (!restored && round >= patient_rounds) return Outcome::infeasible;
    enough *= restored_norm_fall;
    mu_ = std::min(settings_.first_barrier, trusted_barrier);
    penalty_weight_ = std::min(last_weight, stiffening * penalty_weight_);
    if (!differentiate()) return Outcome::unfinished;
  }
  if (settings_.needs_point && differentiate())
    restore(0, iterations_ + settings_.iterations / iterations_for_each_extra);
  return Outcome::unfinished;
}

// A start that was far steeper than the end leaves the objective too small to be resolved.
InteriorPoint::Outcome::Status InteriorPoint::iterate_to_full_accuracy() {
  const Outcome::Status status = iterate();
  if (status != Outcome::optimal || !settings_.pull.empty() ||
      objective_scale_ * std::max(1.0, std::abs(values_.back())) >= least_scaled_objective)
    return status;
  mu_ = barrier_for(0);
  push_off_bounds();
  if (!differentiate()) return Outcome::unfinished;
  centre(false);
  return iterate();
}

InteriorPoint::Outcome::Status InteriorPoint::iterate() {
  int short_steps = 0;
  double pace = 1, last_objective = infinity;
  while (iterations_ < last_iteration_ && !model_.cancelled()) {
    gather_gradient();
    if (const auto status = lower_barrier()) return *status;
    ++iterations_;
    if (!find_direction()) break;
    const double taken = line_search();
    if (taken > 0) step_duals(dual_length_);
    if (!differentiate()) break;
    scale_variables();
    short_steps = taken < short_step ? short_steps + 1 : 0;
    pace = (pace + taken) / 2;
    const bool jammed = taken == 0 || pace < least_pace || last_correction_ > jamming_correction;
    if (short_steps > give_up_after || (jammed && is_far_from_feasible())) break;
    if (taken == 0 || short_steps == reset_after) reset_slacks();
    if (iterations_ % progress_window != 0) continue;
    if (const auto status = judge_progress(last_objective)) return *status;
  }
  return Outcome::unfinished;
}

/// On a degenerate problem the last steps creep, and may never pass the test for an optimum. Their
/// pace shows whether that is worth the wait.
std::optional<InteriorPoint::Outcome::Status> InteriorPoint::judge_progress(
    double& last_objective) {
  const double objective = values_.back();
  const double change = std::abs(std::exchange(last_objective, objective) - objective);
  if (mu_ > late_barrier || is_far_from_feasible()) return std::nullopt;
  const double gap = gap_safety * static_cast<double>(variables_.size() + sides_.size()) * mu_;
  if (objective - windows_ahead * change - gap / objective_scale_ > settings_.cutoff)
    return Outcome::cut_off;
  if (change < settings_.least_progress * std::abs(objective)) {
    last_iteration_ = iterations_;
  } else if (objective - windows_ahead * change < settings_.cutoff) {
    last_iteration_ = std::clamp(iterations_ + 2 * progress_window, last_iteration_,
                                 settings_.overtime * settings_.iterations);
  }
  return std::nullopt;
}

bool InteriorPoint::is_far_from_feasible() const {
  return squared_violation() > far_from_feasible * far_from_feasible;
}

/// Lowers the barrier for as long as the iterate solves its problem well enough.
std::optional<InteriorPoint::Outcome::Status> InteriorPoint::lower_barrier() {
  const double objective = values_.back();
  const auto pairs = static_cast<double>(variables_.size() + sides_.size());
  const double wanted = settings_.accuracy * std::max(1.0, std::abs(objective)) * objective_scale_;
  const double least_mu = settings_.pull.empty() ? std::clamp(wanted / std::sqrt(pairs),
                                                              least_last_barrier, most_last_barrier)
                                                 : most_last_barrier;
  const double feasible = feasible_violation();
  while (error() <= std::max(error_by_barrier * mu_, least_error)) {
    // The elastic problem's optimum is a lower bound, locally, and the barrier's gap is known.
    if (mu_ < trusted_barrier &&
        objective + (penalty() - gap_safety * pairs * mu_) / objective_scale_ > settings_.cutoff) {
      return Outcome::cut_off;
    }
    const bool saturated = std::ranges::any_of(sides_, [&](const Side& side) {
      return std::min(side.p_dual, side.equality ? side.s_dual : penalty_weight_) <
             saturation * penalty_weight_;
    });
    if (saturated && mu_ < trusted_barrier && violation() > feasible) {
      if (is_far_from_feasible()) return Outcome::infeasible;
      return raise_penalty() ? std::nullopt : std::optional(Outcome::infeasible);
    }
    if (mu_ <= least_mu * last_barrier_margin) return finish();
    // Where the model needed curvature added, a small error does not mean that the end is near.
    const double fall = corrected_steps_ > 0 ? slowest_fall
                                             : std::clamp(std::pow(mu_, fall_exponent - 1),
                                                          fastest_fall, slowest_fall);
    mu_ = std::max(least_mu, fall * mu_);
    filter_.clear();
  }
  return std::nullopt;
}

/// The last barrier problem is solved. A steep row may still be violated, by the barrier's pull on
/// its elastic variables or by rounding, and only the first can be mended.
std::optional<InteriorPoint::Outcome::Status> InteriorPoint::finish() {
  if (violation() <= feasible_violation()) return Outcome::optimal;
  if (error() > least_error) return std::nullopt;
  if (mu_ <= least_last_barrier)
    return violation() <= model_.space.tolerance ? Outcome::optimal : Outcome::unfinished;
  mu_ = std::max(least_last_barrier, fastest_fall * mu_);
  filter_.clear();
  return std::nullopt;
}

bool InteriorPoint::raise_penalty() {
  if (penalty_weight_ >= last_weight) return false;
  // With the duals and the barrier raised alike, the iterate stays centred.
  penalty_weight_ *= weight_growth;
  for (Side& side : sides_) {
    side.s_dual *= weight_growth;
    side.p_dual *= weight_growth;
  }
  for (Variable& variable : variables_) {
    variable.lower_dual *= weight_growth;
    variable.upper_dual *= weight_growth;
  }
  mu_ *= weight_growth;
  filter_.clear();
  gather_gradient();
  return true;
}

bool InteriorPoint::evaluate(std::span<double> x) {
  reduction_.follow(x);
  ++evaluations_;
  return model_.structure.evaluate_some(functions_, x, values_);
}

bool InteriorPoint::differentiate() {
  reduction_.follow(x_);
  ++evaluations_;
  if (!model_.structure.evaluate_some(functions_, x_, values_, gradients_)) return false;
  for (Side& side : sides_) side.c = side.scale * (values_[side.row] - side.bound);
  return std::ranges::all_of(functions_, [&](size_t f) { return std::isfinite(values_[f]); });
}

/// Into by_variable_, on top of a linear function's slopes if there are any.
void InteriorPoint::sum_weighted_gradients(std::span<const double> slopes) {
  std::ranges::fill(by_variable_, 0.0);
  std::ranges::copy(slopes, by_variable_.begin());
  for (const size_t f : functions_) {
    if (weights_[f] == 0) continue;
    for (const size_t entry : model_.structure.entries(f)) {
      by_variable_[model_.structure.variable(entry)] += weights_[f] * gradients_[entry];
    }
  }
  for (const Alias& alias : reduction_.aliases)
    by_variable_[alias.leader] += alias.slope * by_variable_[alias.variable];
}

void InteriorPoint::gather_gradient() {
  std::ranges::fill(weights_, 0.0);
  weights_.back() = objective_scale_;
  for (const Side& side : sides_) weights_[side.row] += side.scale * multiplier(side);
  sum_weighted_gradients(settings_.pull);
  for (Variable& variable : variables_) {
    const double gradient = by_variable_[variable.index];
    const double sides = (variable.lower > -infinity ? 1 : 0) - (variable.upper < infinity ? 1 : 0);
    variable.gradient =
        (std::isfinite(gradient) ? gradient : 0) + one_sided_damping * mu_ * sides / variable.scale;
  }
}

/// How far the iterate is from solving the barrier problem.
double InteriorPoint::error() const {
  double dual = 0, rest = 0, largest_multiplier = ordinary_multiplier;
  // The least error in each of many pairs would add up to a visible part of a small objective.
  const double allowed = widest_gap * objective_scale_ * std::max(1.0, std::abs(values_.back())) /
                         static_cast<double>(variables_.size() + sides_.size());
  const double strictness = std::max(1.0, least_error / std::max(allowed, error_by_barrier * mu_));
  const auto complement = [&](double gap, double gap_dual) {
    if (gap < infinity) rest = std::max(rest, strictness * std::abs(gap * gap_dual - mu_));
  };
  for (const Variable& variable : variables_) {
    const double residual = variable.gradient - variable.lower_dual + variable.upper_dual;
    const double above = x_[variable.index] - variable.lower,
                 below = variable.upper - x_[variable.index];
    const double size = std::max(variable.lower_dual, variable.upper_dual) * variable.scale;
    dual = std::max(dual, std::abs(residual) * variable.scale /
                              std::max(1.0, (1 / ordinary_multiplier) * size));
    complement(above, variable.lower_dual);
    complement(below, variable.upper_dual);
  }
  for (const Side& side : sides_) {
    rest = std::max(rest, std::abs(side.c + side.s - side.p));
    largest_multiplier = std::max(largest_multiplier, std::abs(multiplier(side)));
    complement(side.s, side.s_dual);
    complement(side.p, side.p_dual);
  }
  return std::max(rest, dual * ordinary_multiplier / largest_multiplier);
}

double InteriorPoint::violation() const {
  double worst = 0;
  for (const Side& side : sides_)
    worst = std::max(worst, model_.space.violation(side.row, values_[side.row]));
  for (const auto& [row, cap] : settings_.caps) {
    if (std::ranges::count(rows_, row) > 0)
      worst = std::max(worst, mingle::row_violation(values_[row], -infinity, cap));
  }
  return worst;
}

double InteriorPoint::feasible_violation() const {
  return std::max(tolerance_share * model_.space.tolerance, least_violation);
}

double InteriorPoint::penalty() const {
  double sum = 0;
  for (const Side& side : sides_) sum += multiplier(side) * side.c;
  return std::max(0.0, sum);
}

}  // namespace subproblems
