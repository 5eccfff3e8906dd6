// A primal-dual interior-point method with a filter line search, exact second derivatives, inertia
// correction and a monotone barrier parameter mu. It solves a model locally in a box, with its
// integers relaxed or fixed.
//
// Each constraint is elastic, c(x) + s - p = 0 with s, p >= 0 and an exact l1 penalty on p, so a
// problem needs no interior. When the steps jam or end far from feasibility, a restoration phase
// lowers the violation alone, and the method starts again from there with fresh scales.
#pragma once

#include "nlp/kkt_system.hpp"

namespace subproblems {

/// An upper bound on a row that is an objective, for one solve.
struct Cap {
  size_t row;
  double value;
};

class InteriorPoint {
 public:
  struct Settings {
    double accuracy = 1e-9;      ///< of the objective, relatively: far finer than a search compares
    double first_barrier = 0.1;  ///< for a cold start; a smaller one stays nearer to the start
    double cutoff = infinity;    ///< it gives up once the objective cannot get below this
    size_t iterations = 100;     ///< a solve that needs more has usually jammed
    bool needs_point = true;     ///< if it jams or runs out, it goes on to a point that is feasible
    bool persists = false;       ///< where restoration stalls, it tries Newton's steps again
    double first_weight = 1e3;   ///< of the penalty
    /// It ends once ten late steps change the objective by a smaller share than this.
    double least_progress = 0;
    /// While it is on its way below the cutoff, it may take this many times the iterations.
    size_t overtime = 1;
    /// What it minimises is the objective, scaled to a steepest slope of this, plus pull . x.
    double objective_weight = 1;
    std::span<const double> pull = {};
    std::span<const Cap> caps = {};  ///< the outcome's violation leaves them out
  };

  struct Outcome {
    enum Status { optimal, infeasible, cut_off, unfinished } status;
    double objective;
    double violation;
    size_t iterations;
    double nanoseconds;  ///< an estimate from counts, and so the same on every machine
  };

  explicit InteriorPoint(const ModelView& model);

  /// A start that is nearly feasible is worth staying near, so it gets a smaller first barrier.
  static double barrier_for(double violation) {
    constexpr double nearly_feasible = 1e-3, warm = 1e-4, cold = 1e-2;
    return violation < nearly_feasible ? warm : cold;
  }

  /// Moves `x` from a start, which need not be in the box, to the last iterate.
  Outcome solve(const Box& box, std::span<double> x, const Settings& settings);

 private:
  struct Variable {
    size_t index;
    double lower, upper;
    double scale;                   ///< a typical size
    double lower_dual, upper_dual;  ///< 0 where there is no bound
    double gradient;                ///< of the Lagrangian, without the bounds
    double step, lower_step, upper_step;
  };

  /// One side of a row: c = scale * (value - bound) <= 0, or = 0.
  struct Side {
    size_t row;
    double bound, scale;
    bool equality;
    double c, s, p;
    double s_dual, p_dual;
    double y_step, s_step, p_step;
    double trial_s, trial_p;
    double bend;  ///< what a second-order correction adds to c
  };

  /// The filter's two measures: the constraints' residual, and the barrier function.
  struct Merit {
    double residual, barrier;
  };

  void choose_variables();
  void choose_sides();
  bool evaluate_at_start();
  void push_off_bounds();
  void scale_variables();
  [[nodiscard]] double steepness(size_t function) const;
  void scale_rows();
  [[nodiscard]] double evaluated_share() const;
  void centre(bool keeps_feasibility);
  Outcome::Status optimise();
  Outcome::Status iterate_to_full_accuracy();
  Outcome::Status iterate();
  [[nodiscard]] std::optional<Outcome::Status> judge_progress(double& last_objective);
  [[nodiscard]] bool is_far_from_feasible() const;
  [[nodiscard]] std::optional<Outcome::Status> lower_barrier();
  [[nodiscard]] std::optional<Outcome::Status> finish();
  bool raise_penalty();

  [[nodiscard]] double multiplier(const Side& side) const {
    return side.s_dual - (side.equality ? penalty_weight_ : 0);
  }
  bool evaluate(std::span<double> x);
  bool differentiate();
  void sum_weighted_gradients(std::span<const double> slopes = {});
  void gather_gradient();
  [[nodiscard]] double error() const;
  [[nodiscard]] double violation() const;
  [[nodiscard]] double feasible_violation() const;
  [[nodiscard]] double penalty() const;

  bool find_direction();
  bool factorise_with(double added);
  bool factorise();
  bool solve_for_steps();
  [[nodiscard]] std::pair<double, double> longest_steps() const;
  Merit merit_after(double length);
  [[nodiscard]] bool accepts(const Merit& now, const Merit& trial) const;
  Merit correct_for_curvature(const Merit& now, double& length);
  double line_search();
  void step_duals(double length);
  void reset_slacks();

  /// True once the point is feasible, or the norm of its scaled violations is at most `enough`.
  bool restore(double enough, size_t last_iteration);
  [[nodiscard]] double squared_violation() const;
  [[nodiscard]] double restoration_merit(std::span<const double> x) const;
  bool factorise_with_curvature();
  bool find_restoring_direction(double damping, bool curved);
  double take_restoring_step();

  const ModelView& model_;
  Reduction reduction_;
  KktSystem system_;
  std::vector<Variable> variables_, saved_variables_;
  std::vector<Side> sides_, saved_sides_;
  std::vector<size_t> free_, rows_, functions_;
  std::span<double> x_;
  Settings settings_;
  std::vector<double> trial_, values_, gradients_, hessian_, weights_, by_variable_, scales_;
  std::vector<double> row_scales_, diagonal_, direction_;
  std::vector<Merit> filter_;
  double mu_ = 0, penalty_weight_ = 0, objective_scale_ = 1, last_correction_ = 0,
         largest_residual_ = 0, dual_length_ = 0;
  size_t iterations_ = 0, evaluations_ = 0, corrected_steps_ = 0;
  /// The steps in a row for which a smaller correction than the last would do.
  size_t sufficed_ = 0;
  size_t last_iteration_ = 0;  ///< the settings' limit, as the progress has moved it
};

}  // namespace subproblems
