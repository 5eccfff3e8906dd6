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
    for (const size_t j : population.scope) {
      const double least = space().least(j), most = space().most(j);
      // Most genes are inside, and looking at them costs far less than repairing them.
      for (size_t first = 0; first < population.size(); first += lot) {
        const size_t count = std::min(lot, population.size() - first);
        if (mingle::all_within(population.position[j] + first, count, least, most)) continue;
        repair_lot(population, j, first, count);
      }
    }
  }

 private:
  static constexpr size_t lot = 128;

  /// Repairs variable j of `count` individuals from `first` on.
  void repair_lot(mingle::Population& population, size_t j, size_t first, size_t count) {
    double* x = population.position[j] + first;
    const double least = space().least(j), most = space().most(j);
    if (velocity && rebound != 1) {
      mingle::each(count, [&, v = velocity[j] + first, factor = rebound](size_t i) {
        const double speed = v[i], rebounded = factor * speed;
        v[i] = mingle::clip(x[i], least, most) == x[i] ? speed : rebounded;
      });
    }
    const auto replace = [&](const auto& inside) {
      mingle::each(count, [&](size_t i) {
        const double bound = mingle::clip(x[i], least, most);
        const double repaired = mingle::clip(inside(i, bound), least, most);
        x[i] = bound == x[i] ? bound : repaired;
      });
    };
    if (rule == "resample") {
      const auto u = uniform(count);
      const double from = space().start_lower[j], range = space().range(j);
      replace([&](size_t i, double) { return from + u[i] * range; });
    } else if (rule == "reflect") {
      replace([&](size_t i, double bound) { return 2 * bound - x[i]; });
    } else if (rule == "midpoint") {
      const double* memory = population.memory[j] + first;
      replace([&](size_t i, double bound) { return (bound + memory[i]) / 2; });
    } else {
      mingle::each(count, [&](size_t i) { x[i] = mingle::clip(x[i], least, most); });
    }
  }
};

}  // namespace encodings
