// Stochastic ranking (Runarsson and Yao, 2000).
#pragma once

#include <limits>
#include <mingle/objectives.hpp>
#include <vector>

#include "feasibility_rules.hpp"

namespace constraints {

/// A candidate's level is its rank, as a share of the batch. Its merit is that of Deb's rules.
struct StochasticRanking : mingle::ConstraintHandler {
  static constexpr mingle::Info info{
      .name = "stochastic-ranking",
      .summary = "a bubble sort that compares infeasible neighbours by objective with a chance",
      .grades_together = true,
      .references = "runarsson2000"};

  const double& p_f =
      real("probability", 0.45, {0, 1}, "Pf, the chance that the objective decides");
  const bool& shuffles = boolean(
      "shuffle", true, "sorts from a random order, and not as the paper does from the batch's");
  const std::string_view& violation =
      choice("violation", {"squared", "scaled"},
             "phi: the sum of squared violations, as published, or the sum of violations relative "
             "to their sides, as in the other handlers");

  void setup() override {
    if (mingle::Objectives(host()).size() == 1) return;
    throw mingle::Refusal(
        "ranks by one objective, and the model has several; use non-dominated-sorting or another "
        "handler, or pick one objective, as with --objectives 1");
  }

  void update(mingle::Population& population) override {
    worst_feasible_ = worst_accepted(population, 0);
    if (population.iteration > 0) population.mark_unchanged();
  }

  void grade(const mingle::Batch& batch) override {
    grade_by_rules(batch, 0, worst_feasible_);
    order_.clear();
    const bool squared = violation == "squared";
    for (size_t i = 0; i < batch.size(); ++i) {
      const double scaled = batch.infeasibility[i];
      if (scaled == mingle::infinity) continue;
      const double phi = squared && scaled > 0 ? squared_violations(batch, i) : scaled;
      order_.push_back({batch.fitness[i], phi, i});
    }
    sort();
    size_t rank = 0;
    for (size_t k = 0; k < order_.size(); ++k) {
      const Entry &entry = order_[k], &ranked = order_[rank];
      if (entry.f != ranked.f || entry.phi != ranked.phi) rank = k;  // equals share a rank
      batch.level[entry.index] = static_cast<double>(rank) / static_cast<double>(batch.size());
    }
  }

 private:
  struct Entry {
    double f, phi;
    size_t index;
  };

  /// Of an infeasible candidate, so never 0, however the squares round.
  [[nodiscard]] double squared_violations(const mingle::Batch& batch, size_t i) const {
    double sum = std::numeric_limits<double>::min();
    for (size_t r = 0; r < space().rows(); ++r) {
      const double value = batch.rows[r][i];
      const double excess = value - mingle::clip(value, space().row_lower[r], space().row_upper[r]);
      sum += excess * excess;
    }
    return sum;
  }

  void sort() {
    // Among feasible candidates the sweeps would come to the same, more slowly.
    if (std::ranges::all_of(order_, [](const Entry& entry) { return entry.phi == 0; })) {
      std::ranges::sort(order_, {},
                        [](const Entry& entry) { return std::pair(entry.f, entry.index); });
      return;
    }
    // The sweeps are too few to forget the first order, in which the memories would come first.
    if (shuffles) generator().shuffle(order_);
    for (size_t sweeps = 0; sweeps < order_.size() && sweep(); ++sweeps) {
    }
  }

  /// Whether it swapped any neighbours.
  bool sweep() {
    const auto u = uniform(order_.size());
    bool swapped = false;
    for (size_t k = 0; k + 1 < order_.size(); ++k) {
      Entry &a = order_[k], &b = order_[k + 1];
      const bool by_objective = (a.phi == 0 && b.phi == 0) || u[k] < p_f;
      if (!(by_objective ? a.f > b.f : a.phi > b.phi)) continue;
      std::swap(a, b);
      swapped = true;
    }
    return swapped;
  }

  std::vector<Entry> order_;
  double worst_feasible_ = 0;
};

}  // namespace constraints
