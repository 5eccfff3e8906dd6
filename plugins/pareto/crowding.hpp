// The crowding distance of NSGA-II (Deb et al., 2002).
#pragma once

#include <mingle/pareto.hpp>

#include "pruning.hpp"

namespace pareto {

struct Crowding : mingle::DiversityMeasure {
  static constexpr mingle::Info info{
      .name = "crowding",
      .summary = "keeps the best fronts, and of the last the points with the farthest neighbours",
      .references = "deb2002"};

  const bool& one_by_one =
      boolean("one_by_one", false,
              "drops one point at a time and measures again, which spreads more evenly");

  void measure(mingle::ObjectiveColumns& front, std::span<double> worth) override {
    front.normalise();
    link_neighbours(front);
    const auto distance = [&](size_t i) { return crowding_distance(front, i); };
    for (size_t i = 0; i < front.size(); ++i) worth[i] = distance(i);
    if (one_by_one) pruning_.prune(worth, places(), distance, [&](size_t i) { unlink(i); });
  }

 private:
  static constexpr size_t nobody = SIZE_MAX;
  /// The points next to one in one objective.
  struct Neighbours {
    size_t below, above;
  };

  Neighbours& neighbours(size_t i, size_t k) { return neighbours_[i * objectives_ + k]; }

  void link_neighbours(const mingle::ObjectiveColumns& front) {
    const size_t count = front.size();
    objectives_ = front.objectives();
    neighbours_.resize(count * objectives_);
    for (size_t k = 0; k < objectives_; ++k) {
      if (k == 1 && objectives_ == 2) {
        std::ranges::reverse(order_);  // along a front of two, one falls as the other rises
      } else {
        mingle::order_by(front[k], front[k], count, order_);
      }
      for (size_t p = 0; p < count; ++p) {
        neighbours(order_[p], k) = {p > 0 ? order_[p - 1] : nobody,
                                    p + 1 < count ? order_[p + 1] : nobody};
      }
    }
  }

  double crowding_distance(const mingle::ObjectiveColumns& front, size_t i) {
    double sum = 0;
    for (size_t k = 0; k < objectives_; ++k) {
      const auto [below, above] = neighbours(i, k);
      if (below == nobody || above == nobody) return mingle::infinity;
      sum += front[k][above] - front[k][below];
    }
    return sum;
  }

  void unlink(size_t i) {
    for (size_t k = 0; k < objectives_; ++k) {
      const auto [below, above] = neighbours(i, k);
      if (below != nobody) neighbours(below, k).above = above;
      if (above != nobody) neighbours(above, k).below = below;
    }
  }

  size_t objectives_ = 0;
  std::vector<Neighbours> neighbours_;
  std::vector<size_t> order_;
  Pruning pruning_;
};

}  // namespace pareto
