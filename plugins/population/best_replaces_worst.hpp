// What PSO-LP (Yang et al.) does after a mutation, so that the swarm keeps its best point.
#pragma once

#include <mingle/plugin.hpp>

namespace population {

struct BestReplacesWorst : mingle::Selection {
  static constexpr mingle::Info info{
      .name = "best-replaces-worst",
      .summary = "the individual with the worst position becomes a copy of the best memory"};

  void select(mingle::Population& population) override {
    const size_t worst = population.position.worst();
    copy(population.position, worst, population.memory, population.leader);
    copy(population.memory, worst, population.memory, population.leader);
  }
};

}  // namespace population
