// What the encodings share: bringing genes that left the bounds back inside.
#pragma once

#include <mingle/plugin.hpp>

namespace encodings {

struct BoundsRepair : mingle::Encoding {
  const std::string_view& rule =
      choice("repair", {"clamp", "reflect", "midpoint", "resample"},
             "where a gene goes that left its bounds: onto the bound, mirrored in it, halfway "
             "from its memory to it, or anywhere in the start box");
  const double& rebound =
      real("rebound", 1, {-1, 1}, "multiplies the velocity, if there is one, of a repaired gene");

  mingle::Columns velocity;

  void start(mingle::Population& /*population*/) override { velocity = find_column("velocity"); }

  void repair(mingle::Population& population) override {
    const bool rebounds = velocity && rebound != 1, clamps = rule == "clamp";
    for (const size_t j : population.scope) {
      double* x = population.position[j];
      const double least = space().least(j), most = space().most(j);
      if (rebounds) {
        double* v = velocity[j];
        population.each([&, factor = rebound](size_t i) {
          const double speed = v[i], rebounded = factor * speed;
          v[i] = mingle::clip(x[i], least, most) == x[i] ? speed : rebounded;
        });
      }
      if (!clamps) bring_back(population, j);
      population.each([&](size_t i) { x[i] = mingle::clip(x[i], least, most); });
    }
  }

 private:
  void bring_back(mingle::Population& population, size_t j) {
    double* x = population.position[j];
    const double least = space().least(j), most = space().most(j);
    const auto replace = [&](const auto& inside) {
      population.each([&](size_t i) {
        const double bound = mingle::clip(x[i], least, most), repaired = inside(i, bound);
        x[i] = bound == x[i] ? bound : repaired;
      });
    };
    if (rule == "reflect") {
      replace([&](size_t i, double bound) { return 2 * bound - x[i]; });
    } else if (rule == "midpoint") {
      const double* memory = population.memory[j];
      replace([&](size_t i, double bound) { return (bound + memory[i]) / 2; });
    } else {
      const auto u = uniform();
      const double from = space().start_lower[j], range = space().range(j);
      replace([&](size_t i, double) { return from + u[i] * range; });
    }
  }
};

}  // namespace encodings
