// A first population that covers the range of each variable evenly.
#pragma once

#include <mingle/plugin.hpp>

namespace population {

struct LatinHypercube : mingle::Initialiser {
  static constexpr mingle::Info info{
      .name = "latin-hypercube",
      .summary = "cuts each range into a slice for each individual, and puts one in each at random",
      .knows_categories = true,
      .references = "mckay1979"};

  void initialise(mingle::Population& population) override {
    const size_t size = population.size();
    for (const size_t j : population.scope) {
      double* x = population.position[j];
      const auto within = uniform(), order = uniform();
      for (size_t i = 0; i < size; ++i) {
        x[i] = space().sample(j, (static_cast<double>(i) + within[i]) / static_cast<double>(size));
        std::swap(x[i], x[mingle::index_from(order[i], i + 1)]);
      }
    }
  }
};

}  // namespace population
