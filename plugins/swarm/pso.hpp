// Particle swarm optimisation with a global best.
#pragma once

#include <mingle/plugin.hpp>

namespace swarm {

struct Pso : mingle::Movement {
  static constexpr mingle::Info info{
      .name = "pso",
      .summary = "particle swarm: v = w v + c1 r1 (p - x) + c2 r2 (g - x), then x = x + v",
      .vectorise = true,
      .flexible = true,
      .references = "kennedy1995, clerc2002",
      .genes_only = true};

  // The defaults are Clerc and Kennedy's constriction: 0.7298 (v + 2.05 r1 (p - x) + ...).
  const double& w = real("inertia", 0.7298, {0, 2}, "w, the share of its velocity that is kept");
  const double& c1 = real("cognitive", 1.49609, {0, 4}, "c1, the pull to its own best, p");
  const double& c2 = real("social", 1.49609, {0, 4}, "c2, the pull to the swarm's best, g");
  const double& speed_limit =
      real("speed_limit", 0.5, {0, 1e9}, "the largest speed, as a share of the variable's range");

  mingle::Columns velocity;

  void setup() override { velocity = column("velocity"); }

  void start(mingle::Population& swarm) override {
    for (const size_t j : swarm.scope) {
      const auto r = uniform();
      swarm.each(
          [&](size_t i) { velocity[j][i] = (2 * r[i] - 1) * speed_limit * space().range(j); });
    }
  }

  void move(mingle::Population& swarm) override {
    for (const size_t j : swarm.scope) fly(swarm, j, [g = swarm.best(j)](size_t) { return g; });
  }

 protected:
  /// Moves variable j of every particle, where g(i) is the best that particle i knows of.
  template <class Guide>
  void fly(mingle::Population& swarm, size_t j, const Guide& g) {
    const auto r1 = uniform(), r2 = uniform();
    fly(swarm, j, g, r1, r2);
  }

  template <class Guide>
  void fly(mingle::Population& swarm, size_t j, const Guide& g, const mingle::Draws<double>& r1,
           const mingle::Draws<double>& r2) {
    double *x = swarm.position[j], *v = velocity[j];
    const double* p = swarm.memory[j];
    const double limit = speed_limit * space().range(j);
    // Copies of the parameters stay in registers.
    swarm.each([&, w = w, c1 = c1, c2 = c2](size_t i) {
      const double here = x[i];
      const double speed = w * v[i] + c1 * r1[i] * (p[i] - here) + c2 * r2[i] * (g(i) - here);
      v[i] = mingle::clip(speed, -limit, limit);
      x[i] = here + v[i];
    });
  }
};

}  // namespace swarm
