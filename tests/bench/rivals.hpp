// The same job, done by pagmo and by one hand-fused loop. Each returns its best objective.
#pragma once

#include <cstddef>

namespace mingle::bench {

struct Job {
  static constexpr size_t population = 64;
  bool swarm;       ///< constriction PSO with a global best, or else DE/rand/1/bin
  bool rosenbrock;  ///< or else Rastrigin
  size_t variables;
  size_t iterations;
  unsigned seed;
};

double run_pagmo(const Job& job);
double run_fused(const Job& job);

}  // namespace mingle::bench
