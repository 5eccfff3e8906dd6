// The ranking of NSGA-II, with its constrained dominance (Deb et al., 2002).
#pragma once

#include <mingle/pareto.hpp>

namespace pareto {

struct NonDominatedSorting : mingle::Ranking {
  static constexpr mingle::Info info{
      .name = "non-dominated-sorting",
      .summary = "feasible candidates rank by their Pareto front, and the others by violation",
      .references = "deb2002"};

  void setup() override {
    Ranking::setup();
    sorter_.reserve(2 * population_size());
  }

  void rank(const mingle::ObjectiveColumns& points, std::span<double> ranks) override {
    std::ranges::copy(sorter_.sort(points), ranks.begin());
  }

 private:
  mingle::FrontSorter sorter_;
};

}  // namespace pareto
