// The adaptive epsilon-constraint method: a front from many solves with one objective.
#pragma once

#include <mingle/hash.hpp>
#include <mingle/plugin.hpp>
#include <set>

#include "gaps/gaps.hpp"

namespace schedulers {

/// A *pass* first finds the best point in each objective. It then minimises the first objective
/// under caps on the others, always in the gap that may hide the most hypervolume. A solve is a
/// heuristic, so what it rules out counts only within its pass. The members take the solves in
/// turn.
class EpsilonConstraint : public mingle::Scheduler {
 public:
  static constexpr mingle::Info info{
      .name = "epsilon-constraint",
      .summary =
          "has its members minimise one objective under caps on the others, placed where "
          "the front has its largest gaps; sets the scalar passes_done",
      .references = "haimes1971, klamroth2015"};

  const double& solves = real("solves", 50, {1, 1e9},
                              "the most solves of a pass, which share what is left of the budget");
  const double& iterations =
      real("iterations", 0, {0, 1e15},
           "the most iterations of a solve; with 0, it goes on until its member stops");
  const size_t& passes =
      integer("passes", 1, {1, 1e9}, "how many there are, each with twice the iterations");
  const double& tie_break = real("tie_break", 1e-3, {0, 1},
                                 "the weight of each other objective, so that a solve does not end "
                                 "at a point that is only weakly efficient");

  const double& least_budget =
      real("least_budget", 200, {1, 1e15},
           "the evaluations that a solve needs; a small budget goes to fewer solves");

  void setup() override {
    objectives_ = mingle::Objectives(host()).size();
    passes_done_ = &scalar("passes_done");
  }
  void start(mingle::Population& population) override {
    passes_left_ = passes;
    affordable_ = static_cast<double>(population.evaluations_left()) / least_budget;
  }

  void schedule(mingle::Members& members) override {
    const std::vector<size_t> ready = members.ready();
    if (ready.empty()) return;
    if (objectives_ == 1) return members.give({.member = ready[0]});
    const mingle::Front front(host());
    const gaps::ScaledFront scaled(front, objectives_);
    if (!is_gaining(scaled)) {
      if (!choose_next_solve(scaled)) return;
      ++turns_;
      // Until a point is feasible, it is better to go on with one solve than to begin many.
      if (front.size() > 0) front.pose(ready[turns_ % ready.size()], posed_);
    }
    best_ = best_under_caps(scaled);
    // A wrong end misplaces every gap, so the ends get twice the work.
    const double longest =
        std::min(std::ceil(iterations * effort_ * (done_ <= objectives_ ? 2 : 1)), 1e15);
    members.give({.member = ready[turns_ % ready.size()],
                  .share = 1 / std::max(1.0, planned_solves() + 1 - static_cast<double>(done_)),
                  .iterations = longest > 0 ? static_cast<size_t>(longest) : SIZE_MAX});
  }

 private:
  [[nodiscard]] static std::vector<double> corner_of(const gaps::ScaledFront& front,
                                                     std::vector<double> caps) {
    for (size_t k = 0; k < caps.size(); ++k) caps[k] = front.scaled(k, caps[k]);
    return caps;
  }

  [[nodiscard]] static bool is_under(const double* point, const std::vector<double>& corner) {
    return std::equal(corner.begin(), corner.end(), point,
                      [](double cap, double value) { return value <= cap + level; });
  }

  /// The least weighted sum of the front's points in the present solve.
  [[nodiscard]] double best_under_caps(const gaps::ScaledFront& front) const {
    const std::vector<double> corner = corner_of(front, posed_.caps);
    double best = mingle::infinity;
    for (size_t i = 0; i < front.size(); ++i) {
      if (!is_under(front[i], corner)) continue;
      double sum = 0;
      for (size_t k = 0; k < objectives_; ++k)
        sum += posed_.weights[k] * front.unscaled(k, front[i][k]);
      best = std::min(best, sum);
    }
    return best;
  }

  /// A solve that was cut short gets another turn while it moves the front.
  [[nodiscard]] bool is_gaining(const gaps::ScaledFront& front) const {
    if (done_ == 0 || iterations == 0 || best_ == mingle::infinity) return false;
    const double range = std::inner_product(posed_.weights.begin(), posed_.weights.end(),
                                            front.ranges().begin(), 0.0);
    return best_under_caps(front) < best_ - least_gain * range;
  }

  /// False once the last pass is over.
  bool choose_next_solve(const gaps::ScaledFront& front) {
    if (front.size() > 0 && !std::exchange(has_points_, true)) done_ = std::min<size_t>(turns_, 1);
    std::optional<mingle::Scalarisation> next = next_solve(front);
    if (!next) {
      begin_next_pass();
      if (--passes_left_ == 0) return false;
      next = next_solve(front);
    }
    posed_ = next.value_or(posed_);
    ++done_;
    return true;
  }

  [[nodiscard]] double planned_solves() const {
    return std::max(std::floor(std::min(solves, affordable_)),
                    2 * static_cast<double>(objectives_));
  }

  void begin_next_pass() {
    ++*passes_done_;
    effort_ = std::min(effort_ * growth, 1e15);
    done_ = 0;
    solved_caps_.clear();
    tried_.clear();
    finder_.forget();
  }

  /// None once the pass is over. Each end is sought alone, and then held while the others fall.
  std::optional<mingle::Scalarisation> next_solve(const gaps::ScaledFront& front) {
    constexpr double least_side = 1e-4;
    std::vector<double> caps(objectives_, mingle::infinity);
    if (done_ < objectives_) return {{front.weights(done_, 0), caps}};
    if (front.size() == 0) return std::nullopt;
    if (done_ < 2 * objectives_) {
      const size_t k = done_ - objectives_;
      caps[k] =
          front.unscaled(k, 0) + 1e-8 * std::min(front.ranges()[k], std::abs(front.unscaled(k, 0)));
      return {{front.weights(k, 1), caps}};
    }
    if (static_cast<double>(done_) >= planned_solves()) return std::nullopt;
    const std::vector<gaps::Gap> largest = finder_.largest(
        front, settled(front), 1, std::pow(least_side, static_cast<double>(objectives_)));
    if (largest.empty()) return std::nullopt;
    const double share = share_of(largest[0], front);
    for (size_t k = 1; k < objectives_; ++k) {
      const double lower = largest[0].lower[k], upper = largest[0].upper[k];
      if (share < to_the_corner || upper < gaps::ScaledFront::far_side)
        caps[k] = front.unscaled(k, std::lerp(lower, upper, share));
    }
    solved_caps_.push_back(caps);
    return {{front.weights(0, tie_break), std::move(caps)}};
  }

  /// How far up a gap its caps lie. Halving suits a continuous front. If that has found nothing
  /// under this corner, one more solve tries all of it.
  double share_of(const gaps::Gap& gap, const gaps::ScaledFront& front) {
    uint64_t corner = 1;
    for (size_t k = 0; k < objectives_; ++k)
      mingle::mix_hash(corner, front.unscaled(k, gap.upper[k]));
    return tried_.insert(corner).second ? 0.4 + 0.3 * random() : to_the_corner;
  }

  /// Under the caps of a solve, nothing is better in the first objective than the front is there.
  [[nodiscard]] std::vector<double> settled(const gaps::ScaledFront& front) const {
    std::vector<double> points;
    for (const std::vector<double>& caps : solved_caps_) {
      std::vector<double> corner = corner_of(front, caps);
      for (size_t i = 0; i < front.size(); ++i) {
        if (is_under(front[i], corner)) corner[0] = front[i][0];
      }
      points.insert(points.end(), corner.begin(), corner.end());
    }
    return points;
  }

  static constexpr double growth = 2;  ///< of a solve's iterations, from one pass to the next
  static constexpr double least_gain = 0.005;  ///< of the front's range, to get another turn
  static constexpr double to_the_corner = 0.99;
  static constexpr double level = 1e-6;  ///< of a range: a point may pass a cap by the tolerance

  size_t objectives_ = 1, passes_left_ = 0, turns_ = 0;
  double effort_ = 1, affordable_ = 0;
  bool has_points_ = false;
  double* passes_done_ = nullptr;
  mingle::Scalarisation posed_;
  double best_ = mingle::infinity;  ///< in it, when its last turn began
  // Of this pass.
  size_t done_ = 0;
  std::vector<std::vector<double>> solved_caps_;
  std::set<uint64_t> tried_;  ///< the upper corners of gaps
  gaps::GapFinder finder_;
};

}  // namespace schedulers
