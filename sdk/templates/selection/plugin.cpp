#include <mingle/plugin.hpp>

// A selection copies scored individuals over others.
struct Scaffold : mingle::Selection {
  static constexpr mingle::Info info{
      .name = "@name@",
      .summary = "now and then, the worst individual becomes a copy of the leader"};

  const size_t& period = integer("period", 10, {1, 1e9}, "the iterations between two copies");

  void select(mingle::Population& population) override {
    if (population.iteration % period != 0) return;
    const size_t worst = population.memory.worst();
    copy(population.position, worst, population.memory, population.leader);
    copy(population.memory, worst, population.memory, population.leader);
  }
};

MINGLE_PLUGIN("@name@", "0.1.0", Scaffold)
