// What the operators' tests share. Unless a test says otherwise, the objective is a sum of squares.
#pragma once

#include <gmock/gmock.h>

#include "helpers/bundled.hpp"

namespace mingle::tests {

using testing::Harness;
using testing::Point;
using testing::TestProblem;

/// [-10, 10] in each variable, so that the range is 20.
inline TestProblem box(size_t variables, std::vector<size_t> integers = {}) {
  return {Point(variables, -10), Point(variables, 10), std::move(integers)};
}

/// Minimise x over [-10, 10], subject to lower <= x <= upper.
inline TestProblem one_row(double lower, double upper) {
  return {
      {-10},   {10},
      {},      {lower},
      {upper}, [](std::span<const double> x, std::span<double> rows) {
            return rows[0] = x[0]; }};
}

inline TestProblem one_permutation(size_t size) {
  return {.lower = Point(size, 1),
          .upper = Point(size, static_cast<double>(size)),
          .permutations = {{0, size}}};
}

inline TestProblem one_category(double choices) {
  return {.lower = {1}, .upper = {choices}, .categories = {0}};
}

inline Point first(const double* column, size_t count) { return {column, column + count}; }

/// Gene j of every position.
inline Point across(Harness& harness, size_t j = 0) {
  return first(harness.position()[j], harness.position().size());
}

inline auto near(const Point& expected, double error = 1e-12) {
  return ::testing::Pointwise(::testing::DoubleNear(error), expected);
}

/// The point that an inner solver makes of one start.
inline Point completed(const char* solver, const std::string& model, const Point& start) {
  const auto problem = model_from(model);
  Harness harness(component("subproblems", solver), test_problem(*problem), 1);
  harness.place({start});
  harness.process();
  return harness.point(0);
}

}  // namespace mingle::tests
