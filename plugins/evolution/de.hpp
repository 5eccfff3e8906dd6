// Differential evolution (Storn and Price, 1997). Its population is the memories, and its greedy
// selection is the memory update.
#pragma once

#include "binomial_crossover.hpp"

namespace evolution {

struct De : CrossoverOfMemories {
  static constexpr mingle::Info info{
      .name = "de",
      .summary = "differential evolution: base + F (b - c), then binomial crossover",
      .least_population = 3,
      .vectorise = true,
      .flexible = true,
      .references = "storn1997",
      .genes_only = true};

  const std::string_view& base = choice("base", {"random", "best"},
                                        "the base vector: DE/rand/1/bin or DE/best/1/bin; among "
                                        "three, a random base is the individual itself");
  const double& f = real("scale", 0.5, {0, 2}, "F, the weight of the difference");
  const double& cr = real("crossover", 0.9, {0, 1}, "CR, the chance that a gene is the mutant's");

  void move(mingle::Population& population) override {
    const auto rate = [cr = cr](size_t) { return cr; };
    if (base == "random" && population_size() > 3) {
      const auto chosen = donors<3>();
      const int32_t *a = chosen[0].data(), *b = chosen[1].data(), *c = chosen[2].data();
      cross(
          population, [=, f = f](auto x, size_t i) { return x[a[i]] + f * (x[b[i]] - x[c[i]]); },
          rate);
      return;
    }
    const auto chosen = donors<2>();
    const int32_t *b = chosen[0].data(), *c = chosen[1].data();
    // Of three individuals two make the difference, which leaves each as its own base.
    const auto a = [own = base == "random", best = population.leader](size_t i) {
      return own ? i : best;
    };
    cross(
        population, [=, f = f](auto x, size_t i) { return x[a(i)] + f * (x[b[i]] - x[c[i]]); },
        rate);
  }
};

}  // namespace evolution
