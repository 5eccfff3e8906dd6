// The mating of MOEA/D (Zhang and Li, 2007), with neighbours by their objectives, so that it goes
// with any survival rule.
#pragma once

#include <mingle/dominance.hpp>
#include <mingle/plugin.hpp>

namespace pareto {

struct NeighbourMating : mingle::Selection {
  static constexpr mingle::Info info{
      .name = "neighbour-mating",
      .summary = "breeds pairs of memories that are near each other in their objectives",
      .flexible = true,
      .references = "zhang2007"};

  const size_t& neighbours =
      integer("neighbours", 20, {1, 1e6}, "T, among how many of the nearest a mate is drawn");
  const double& delta = real("probability", 0.9, {0, 1},
                             "delta, the chance that a mate is a neighbour and not anyone");
  const size_t& lambda = integer("offspring", 0, {0, 1e6},
                                 "the most that it breeds; 0 for as many as there are parents");

  void setup() override {
    objectives_ = mingle::Objectives(host());
    if (lambda > 0) will_resize_population();
  }

  void select(mingle::Population& population) override {
    read_objectives(population.memory);
    parents_.resize(population.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    mingle::Random random = generator();
    random.shuffle(parents_);
    if (lambda > 0) parents_.resize(std::min(lambda, parents_.size()));
    for (size_t i = 1; i < parents_.size(); i += 2) {
      if (random.uniform() >= delta) continue;
      parents_[i] =
          nearest(parents_[i - 1], random.index(std::min(neighbours, points_.size() - 1)));
    }
    population.breed(parents_);
  }

 private:
  /// A failed candidate stands in the place of the leader.
  void read_objectives(const mingle::Batch& memory) {
    const size_t leader = memory.best();
    points_.resize(memory.size(), objectives_.size());
    for (size_t k = 0; k < objectives_.size(); ++k) {
      const double* f = mingle::Objectives::of(memory, k);
      for (size_t i = 0; i < memory.size(); ++i)
        points_[k][i] = f[memory.infeasibility[i] < mingle::infinity ? i : leader];
    }
    points_.normalise();
  }

  /// The other individual that has this many nearer to individual i.
  size_t nearest(size_t i, size_t nearer) {
    squares_.assign(points_.size(), 0);
    for (size_t k = 0; k < points_.objectives(); ++k) {
      mingle::each(points_.size(), [sum = squares_.data(), f = points_[k], i](size_t q) {
        sum[q] += (f[q] - f[i]) * (f[q] - f[i]);
      });
    }
    squares_[i] = mingle::infinity;
    mingle::order_by(squares_.data(), squares_.data(), squares_.size(), order_, nearer + 1);
    return order_[nearer];
  }

  mingle::Objectives objectives_;
  mingle::ObjectiveColumns points_;
  std::vector<size_t> parents_, order_;
  std::vector<double> squares_;
};

}  // namespace pareto
