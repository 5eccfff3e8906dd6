// Differential evolution (Storn and Price, 1997). Its population is the memories, and its greedy
// selection is the memory update.
#pragma once

#include <mingle/plugin.hpp>

namespace evolution {

struct De : mingle::Movement {
  static constexpr mingle::Info info{
      .name = "de",
      .summary = "differential evolution: base + F (b - c), then binomial crossover",
      .least_population = 3,
      .vectorise = true};

  const std::string_view& base =
      choice("base", {"random", "best"}, "the base vector: DE/rand/1/bin or DE/best/1/bin");
  const double& f = real("scale", 0.5, {0, 2}, "F, the weight of the difference");
  const double& cr = real("crossover", 0.9, {0, 1}, "CR, the chance that a gene is the mutant's");

  void setup() override {
    if (base == "random" && population_size() < 4) {
      throw mingle::Refusal("needs a population of at least 4 for a random base");
    }
  }

  void move(mingle::Population& population) override {
    if (base == "random") {
      const auto [a, b, c] = donors<3>();
      cross(population, a, b, c);
    } else {
      const auto [b, c] = donors<2>();
      cross(population, Everyone{population.leader}, b, c);
    }
  }

 private:
  struct Everyone {
    size_t donor;
    size_t operator[](size_t /*i*/) const { return donor; }
  };

  template <class Base, class Donors>
  void cross(mingle::Population& population, const Base& a, const Donors& b, const Donors& c) {
    // Each trial takes the mutant's gene for at least one variable: the one whose slice of [0, 1)
    // holds its `forced` number.
    const auto forced = uniform();
    const auto slices = static_cast<double>(population.scope.size());
    double slice = 0;
    for (const size_t j : population.scope) {
      double* trial = population.position[j];
      const double* x = population.memory[j];
      const auto r = uniform();
      population.each([&](size_t i) {
        const double mutant = x[a[i]] + f * (x[b[i]] - x[c[i]]), own = x[i];
        const bool crosses = (r[i] < cr) | (std::floor(forced[i] * slices) == slice);
        trial[i] = crosses ? mutant : own;
      });
      ++slice;
    }
  }
};

}  // namespace evolution
