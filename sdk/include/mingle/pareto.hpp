// The two halves of a Pareto-based method. A ranking sorts candidates into fronts, and a diversity
// measure chooses within a front. Derive from one, and it combines with any of the other.
#pragma once

#include <mingle/dominance.hpp>
#include <mingle/plugin.hpp>

namespace mingle {

/// A constraint handler that ranks the feasible candidates by their objectives. The infeasible ones
/// follow in the order of their infeasibility.
class Ranking : public ConstraintHandler {
 public:
  static constexpr bool grades_together = true;  ///< whatever its Info says

  /// Writes a finite rank for each point. The lower is the better, and equal ranks make a front.
  virtual void rank(const ObjectiveColumns& points, std::span<double> ranks) = 0;

  /// An override calls this one too.
  void setup() override {
    const size_t pool = 2 * population_size();
    points_.resize(pool, Objectives(host()).size());
    feasible_.reserve(pool);
    ranks_.reserve(pool);
  }
  /// The order that the survival rule has given the population stands.
  void update(Population& population) override { population.mark_unchanged(); }

  void grade(const Batch& batch) override {
    feasible_.clear();
    for (size_t i = 0; i < batch.size(); ++i) {
      if (batch.infeasibility[i] == 0) feasible_.push_back(i);
    }
    points_.resize(feasible_.size(), Objectives(host()).size());
    for (size_t k = 0; k < points_.objectives(); ++k) {
      const double* value = Objectives::of(batch, k);
      for (size_t p = 0; p < feasible_.size(); ++p) points_[k][p] = value[feasible_[p]];
    }
    ranks_.assign(feasible_.size(), 0);
    if (!feasible_.empty()) rank(points_, ranks_);
    double last = 0;
    for (const double each : ranks_) last = std::max(last, each);
    batch.each([&](size_t i) { batch.level[i] = last + 1 + batch.infeasibility[i]; });
    for (size_t p = 0; p < feasible_.size(); ++p) batch.level[feasible_[p]] = ranks_[p];
    std::copy_n(batch.level, batch.size(), batch.merit);
  }

 private:
  std::vector<size_t> feasible_;
  std::vector<double> ranks_;
  ObjectiveColumns points_;
};

/// A survival rule that keeps whole fronts while they fit, and then those of the next front that
/// are worth most. The fronts are the constraint handler's levels. A level in which some points
/// dominate others is first split by dominance, so the handlers for one objective serve too.
/// A survivor's merit becomes its place in this order, for the selections and steps that follow.
/// So does its column `standing`, which lasts when a handler grades it again.
class DiversityMeasure : public Survival {
 public:
  const bool& paired = boolean("paired", false,
                               "as in GDE3, offspring i first meets parent i, and if one of them "
                               "dominates the other, only that one competes");

  /// Writes what each point of a front is worth to its spread: the more, the better. It is called
  /// for each front in turn, from the best. The points are distinct, and are the function's to
  /// change.
  virtual void measure(ObjectiveColumns& front, std::span<double> worth) = 0;

  /// An override calls this one too.
  void setup() override {
    const size_t pool = 2 * population_size();
    points_.resize(pool, Objectives(host()).size());
    sorter_.reserve(pool);
    standing_ = column("standing", 1)[0];
  }

  void survive(const SurvivalPool& pool) override {
    everyone_.read(pool, Objectives(host()));
    // Within a level they go by the first objective, which spares later sorts.
    order_by(pool.level, everyone_[0], pool.size(), order_);
    if (paired && pool.size() == 2 * pool.parents)
      std::erase_if(order_, [&](size_t i) { return loses_to_partner(pool, i); });
    survivors_.clear();
    places_ = pool.places;
    for (auto first = order_.begin(), last = first; first != order_.end() && places_ > 0;
         first = last) {
      while (++last != order_.end() && pool.level[*last] == pool.level[*first]) {
      }
      admit_level(pool, {first, last});
    }
    pool.keep(survivors_);
    for (size_t i = 0; standing_ != nullptr && i < survivors_.size(); ++i)
      standing_[i] = pool.merit[survivors_[i]];
  }

 protected:
  /// In `measure`: how many more may survive. It may be more than the front has.
  [[nodiscard]] size_t places() const { return places_; }

 private:
  [[nodiscard]] bool loses_to_partner(const SurvivalPool& pool, size_t i) const {
    const auto covers = [&](size_t a, size_t b) {
      if (pool.level[a] < pool.level[b] && pool.infeasibility[b] > 0) return true;
      return pool.level[a] <= pool.level[b] && everyone_.weakly_dominates(a, b);
    };
    const size_t parent = i % pool.parents, offspring = parent + pool.parents;
    return covers(offspring, parent) ? i == parent : i == offspring && covers(parent, offspring);
  }

  void admit(size_t i) {
    survivors_.push_back(i);
    --places_;
  }

  [[gnu::noinline]] void admit_level(const SurvivalPool& pool, std::span<size_t> level) {
    if (!std::isfinite(pool.level[level[0]])) {  // they have failed, so the newest are as good
      for (size_t k = level.size(); k > 0 && places_ > 0; --k) admit(level[k - 1]);
      return;
    }
    points_.gather(everyone_, level);
    const std::span<const size_t> fronts = sorter_.sort(points_);
    for (size_t front = 0, left = level.size(); left > 0 && places_ > 0; ++front) {
      front_.clear();
      for (size_t p = 0; p < level.size(); ++p) {
        if (fronts[p] == front) front_.push_back(level[p]);
      }
      left -= front_.size();
      admit_front(pool);
    }
  }

  void admit_front(const SurvivalPool& pool) {
    const size_t count = front_.size(), admitted = std::min(count, places_);
    points_.gather(everyone_, front_);
    worth_.assign(count, 0);
    measure(points_, worth_);
    // Ties go by the first objective, so that the leader does not jump between the front's ends.
    first_objective_.resize(count);
    for (size_t p = 0; p < count; ++p) {
      if (std::isnan(worth_[p])) detail::fail("measured a worth of NaN");
      worth_[p] = -worth_[p];
      first_objective_[p] = everyone_[0][front_[p]];
    }
    by_worth_.resize(count);
    detail::rank(worth_.data(), first_objective_.data(), by_worth_.data(), count, admitted);
    for (size_t k = 0, place = survivors_.size(); k < admitted; ++k) {
      if (k > 0 && worth_[by_worth_[k]] != worth_[by_worth_[k - 1]]) place = survivors_.size();
      pool.merit[front_[by_worth_[k]]] = static_cast<double>(place);
      admit(front_[by_worth_[k]]);
    }
  }

  ObjectiveColumns everyone_, points_;
  FrontSorter sorter_;
  std::vector<size_t> order_, front_, by_worth_, survivors_;
  std::vector<double> worth_, first_objective_;
  double* standing_ = nullptr;
  size_t places_ = 0;
};

}  // namespace mingle
