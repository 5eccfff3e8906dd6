#include "exercise.hpp"

#include <mingle/bound.h>
#include <mingle/structure.h>

#include <algorithm>
#include <cmath>

#include "problems/definitions.hpp"
#include "problems/extension.hpp"
#include "targets.hpp"

namespace mingle::fuzz {
namespace {

struct alignas(MINGLE_LANES * sizeof(double)) Lanes {
  std::array<double, MINGLE_LANES> values;
};

void check_declaration(const mingle_problem& problem) {
  for (size_t j = 0; j < problem.variable_count; ++j) {
    const double lower = problem.lower[j], upper = problem.upper[j];
    require(lower <= upper && lower < infinity && upper > -infinity, "a variable has a value");
    require(problem.types[j] == MINGLE_CONTINUOUS ||
                (lower == std::floor(lower) && upper == std::floor(upper)),
            "an integer has whole bounds");
  }
  for (size_t r = 0; r < problem.row_count; ++r) {
    require(!std::isnan(problem.row_lower[r]) && !std::isnan(problem.row_upper[r]),
            "a row's bounds are numbers");
  }
}

/// Points within the bounds, with whole integers: both ends, and some small numbers.
std::vector<Lanes> sample_points(const mingle_problem& problem) {
  constexpr std::array<double, MINGLE_LANES> requests{-MINGLE_FARTHEST, -2.5, -1, 0, 0.5, 1, 3.25,
                                                      MINGLE_FARTHEST};
  std::vector<Lanes> points(problem.variable_count);
  for (size_t j = 0; j < points.size(); ++j) {
    for (size_t i = 0; i < MINGLE_LANES; ++i) {
      const double request = requests[(i + j * (i / 2)) % MINGLE_LANES];
      points[j].values[i] =
          std::clamp(problem.types[j] != MINGLE_CONTINUOUS ? std::round(request) : request,
                     problem.lower[j], problem.upper[j]);
    }
  }
  return points;
}

void evaluate_lanes(problems::Problem& problem, const std::vector<Lanes>& points) {
  std::vector<Lanes> rows(problem.abi().row_count);
  Lanes objective{};
  problem.evaluate({.size = sizeof(mingle_evaluation),
                    .count = MINGLE_LANES,
                    .stride = MINGLE_LANES,
                    .point = reinterpret_cast<const double*>(points.data()),
                    .objective = objective.values.data(),
                    .rows = reinterpret_cast<double*>(rows.data()),
                    .context = nullptr,
                    .cancelled = [](void*) { return 0; }});
}

void use_structure(const mingle_problem& problem, const mingle_structure& structure,
                   const std::vector<double>& point) {
  const size_t functions = problem.row_count + 1;
  std::vector<double> values(functions), gradients(structure.starts[functions]);
  structure.evaluate(structure.self, point.data(), nullptr, 0, values.data(), gradients.data());

  const size_t *first = nullptr, *second = nullptr;
  if (const size_t count = structure.hessian_pattern(structure.self, &first, &second);
      count != SIZE_MAX) {
    std::vector<double> weights(functions, 1), entries(count);
    structure.hessian(structure.self, point.data(), weights.data(), entries.data());
  }
  const std::vector<uint8_t> all(point.size(), 1);
  structure.is_affine(structure.self, problem.row_count, all.data());
}

void check_tightening(const mingle_problem& problem, const mingle_structure& structure) {
  std::vector<double> lower(problem.lower, problem.lower + problem.variable_count);
  std::vector<double> upper(problem.upper, problem.upper + problem.variable_count);
  if (structure.tighten(structure.self, lower.data(), upper.data(), infinity) == 0) return;
  for (size_t j = 0; j < lower.size(); ++j) {
    require(problem.lower[j] <= lower[j] && lower[j] <= upper[j] && upper[j] <= problem.upper[j],
            "tightening gives a box within the bounds");
  }
}

void check_bound(const mingle_problem& problem) {
  const auto* bound =
      problems::extension_of<mingle_problem_bound>(problem, MINGLE_PROBLEM_BOUND_ID);
  require(bound == nullptr || !std::isnan(bound->compute(bound->self, 1e-6)),
          "a bound is a number");
}

void check_scalarisation(const mingle_problem& problem, size_t objectives) {
  const auto* maker = problems::extension_of<mingle_scalariser>(problem, MINGLE_SCALARISER_ID);
  if (maker == nullptr || objectives < 2) return;
  const std::vector<double> weights(objectives, 0.5), caps(objectives, 3);
  const mingle_scalarisation wanted{sizeof wanted, weights.data(), caps.data()};
  const mingle_problem* single = maker->make(maker->self, &wanted);
  if (single == nullptr) return;
  const size_t rows = single->row_count;
  maker->release(single);
  require(rows == problem.row_count + 1, "a scalarisation has a row for the first objective");
}

}  // namespace

std::vector<double> modest_point(const mingle_problem& problem, size_t number) {
  std::vector<double> point;
  for (size_t j = 0; j < problem.variable_count; ++j) {
    if (problem.types[j] == MINGLE_PERMUTATION) {
      const auto size = static_cast<size_t>(problem.upper[j]);
      for (size_t k = 0; k < size; ++k)
        point.push_back(static_cast<double>((k + number) % size + 1));
      j += size - 1;
      continue;
    }
    const double request = 0.6 + 3 * std::sin(static_cast<double>((j + 1) * (number + 1)));
    point.push_back(
        std::clamp(problem.types[j] == MINGLE_CONTINUOUS ? request : std::round(request),
                   problem.lower[j], problem.upper[j]) +
        0.0);
  }
  return point;
}

void exercise(problems::Problem& problem) {
  const mingle_problem& abi = problem.abi();
  check_declaration(abi);
  const std::vector<Lanes> points = sample_points(abi);
  evaluate_lanes(problem, points);
  if (const problems::Definitions* definitions = problems::Definitions::of(problem))
    std::ignore = definitions->values_at(modest_point(abi, 0));
  const auto* structure =
      static_cast<const mingle_structure*>(problem.extension(MINGLE_STRUCTURE_ID));
  if (structure == nullptr) return;
  std::vector<double> point(abi.variable_count);
  for (const size_t lane : {0, 4}) {
    for (size_t j = 0; j < point.size(); ++j) point[j] = points[j].values[lane];
    use_structure(abi, *structure, point);
  }
  check_tightening(abi, *structure);
  check_bound(abi);
  check_scalarisation(abi, problem.declaration().objectives.size());
}

}  // namespace mingle::fuzz
