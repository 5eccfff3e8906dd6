// PSO-LP's velocity boundary (Yang et al.), which is absolute rather than a share of the range.
#pragma once

#include <mingle/plugin.hpp>

namespace swarm {

struct SpeedLimit : mingle::Mutation {
  static constexpr mingle::Info info{
      .name = "speed-limit",
      .summary = "after a swarm's move, cuts each speed and its step back to an absolute limit",
      .needs_column = "velocity",
      .vectorise = true};

  const double& limit =
      real("limit", 0.01, {0, 1e15}, "the largest speed, in the variables' own units");

  mingle::Columns velocity;

  void start(mingle::Population& swarm) override {
    velocity = find_column("velocity");
    for (const size_t j : swarm.scope) {
      const auto r = uniform();
      swarm.each([&](size_t i) { velocity[j][i] = (2 * r[i] - 1) * limit; });
    }
  }

  void mutate(mingle::Population& swarm) override {
    for (const size_t j : swarm.scope) {
      double *x = swarm.position[j], *v = velocity[j];
      swarm.each([&](size_t i) {
        const double allowed = mingle::clip(v[i], -limit, limit);
        x[i] -= v[i] - allowed;
        v[i] = allowed;
      });
    }
  }
};

}  // namespace swarm
