// HC-DE-ACO's individuals (Gao, Chang and Liu, 2014): a real part and an integer part.
#pragma once

#include "nearest_integer.hpp"

namespace encodings {

struct HybridCoding : NearestInteger {
  static constexpr mingle::Info info{
      .name = "hybrid-coding",
      .summary = "real genes for real variables and whole genes for integers",
      .vectorise = true,
      .knows_categories = true,
      .references = "gao2014",
      .genes_only = true};

  void repair(mingle::Population& population) override {
    UnorderedCoding::repair(population);
    for (const size_t j : population.scope) {
      if (!rounds(j)) continue;
      double* y = population.position[j];
      population.each([&](size_t i) { y[i] = std::nearbyint(y[i]); });
    }
  }
};

}  // namespace encodings
