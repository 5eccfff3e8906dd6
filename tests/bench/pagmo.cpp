#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/rastrigin.hpp>
#include <pagmo/problems/rosenbrock.hpp>

#include "rivals.hpp"

namespace mingle::bench {

double run_pagmo(const Job& job) {
  const auto size = static_cast<unsigned>(job.variables),
             generations = static_cast<unsigned>(job.iterations);
  const pagmo::problem problem = job.rosenbrock ? pagmo::problem(pagmo::rosenbrock(size))
                                                : pagmo::problem(pagmo::rastrigin(size));
  const pagmo::population first(problem, Job::population, job.seed);
  constexpr unsigned constriction = 5, global_best = 1, rand_1_bin = 7;
  const unsigned seed = job.seed + 1000;
  return (job.swarm ? pagmo::pso(generations, 0.7298, 2.05, 2.05, 0.5, constriction, global_best, 4,
                                 false, seed)
                          .evolve(first)
                    : pagmo::de(generations, 0.5, 0.9, rand_1_bin, 0, 0, seed).evolve(first))
      .champion_f()[0];
}

}  // namespace mingle::bench
