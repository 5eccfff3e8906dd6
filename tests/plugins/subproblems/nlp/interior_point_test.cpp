#include "nlp/interior_point.hpp"

#include "nlp/completer.hpp"
#include "plugins/viewed_model.hpp"

namespace mingle::tests {
namespace {

using subproblems::InteriorPoint;

InteriorPoint::Outcome solve_locally(const std::string& toml, Point& x,
                                     const InteriorPoint::Settings& settings = {}) {
  const ViewedModel model(toml);
  return InteriorPoint(model.view).solve(model.view.box, x, settings);
}

TEST(InteriorPoint, GrowsFromZeroByDecadesOnBilinearRows) {
  // Each flow f carries 20,000 of a load at a concentration of at most 40.
  Point x(20, 0);
  const auto outcome = solve_locally(R"toml(
    minimize = "sum(i in 1..10, f[i])"
    constraints = ["f[i] * c[i] == 20000 * i for i in 1..10"]
    variables = { f = { lower = 0, size = 10 }, c = { lower = 0, upper = 40, size = 10 } })toml",
                                     x);
  EXPECT_EQ(outcome.status, InteriorPoint::Outcome::optimal);
  EXPECT_NEAR(outcome.objective, 500 * 55, 1e-2);
}

TEST(InteriorPoint, LeavesAStartAtWhichAllItsPointsCoincide) {
  Point x(3, 0);
  const auto outcome = solve_locally(R"toml(
    minimize = "1/(x[1] - x[2])^2 + 1/(x[2] - x[3])^2 + 1/(x[1] - x[3])^2"
    variables.x = { lower = -1, upper = 1, size = 3 })toml",
                                     x);
  EXPECT_NEAR(outcome.objective, 2.25, 1e-5);
}

TEST(InteriorPoint, MovesTheOtherVariablesWhileRootsFallToZero) {
  Point x(12, 0.5);
  const auto outcome = solve_locally(R"toml(
    minimize = "sum(i in 1..6, 100 * sqrt(1e-8 + stock[i]) + (x[i] - i)^2)"
    variables.stock = { lower = 0, upper = 9, size = 6 }
    variables.x = { lower = 0, upper = 3, size = 6 })toml",
                                     x);
  EXPECT_EQ(outcome.status, InteriorPoint::Outcome::optimal);
  EXPECT_NEAR(outcome.objective, 6 * 0.01 + 1 + 4 + 9, 1e-4);
}

TEST(InteriorPoint, StopsOnceASteepEqualityIsMet) {
  Point x{1, 1};
  const auto outcome = solve_locally(R"toml(
    minimize = "x + 2 * y"
    constraints = ["1e7 * x * y == 8e7"]
    variables = { x = { lower = 0.1 }, y = { lower = 0.1 } })toml",
                                     x, {.accuracy = 1e-4});
  EXPECT_EQ(outcome.status, InteriorPoint::Outcome::optimal);
  EXPECT_LT(outcome.iterations, 40);
  EXPECT_LE(outcome.violation, 1e-6);
  EXPECT_NEAR(outcome.objective, 8, 1e-3);
}

TEST(InteriorPoint, SaysThatRowsWhichCannotMeetAreInfeasible) {
  Point x{5, 5};
  const auto outcome = solve_locally(R"toml(
    minimize = "x"
    constraints = ["x^2 + y^2 <= 1", "x + y >= 3"]
    variables = { x = {}, y = {} })toml",
                                     x);
  EXPECT_EQ(outcome.status, InteriorPoint::Outcome::infeasible);
}

TEST(InteriorPoint, FollowsAPullInPlaceOfAFadedObjective) {
  Point x{0, 0};
  solve_locally(R"toml(
    minimize = "x + y"
    constraints = ["x^2 + y^2 <= 25"]
    variables = { x = {}, y = {} })toml",
                x, {.objective_weight = 1e-9, .pull = std::array{-0.6, -0.8}});
  EXPECT_THAT(x, ::testing::Pointwise(::testing::DoubleNear(1e-3), Point{3, 4}));
}

TEST(InteriorPoint, GoesOnOrStopsByItsProgress) {
  const auto solve = [](const InteriorPoint::Settings& settings) {
    Point x(60, -1);
    return solve_locally(R"toml(
      minimize = "1e4 + sum(i in 1..59, 100 * (x[i + 1] - x[i]^2)^2 + (1 - x[i])^2)"
      variables.x = { size = 60 })toml",
                         x, settings);
  };
  constexpr double late = 1e-8;
  EXPECT_GT(solve({.first_barrier = late, .iterations = 20}).objective, 1e4 + 10);
  EXPECT_LT(solve({.first_barrier = late, .iterations = 20, .overtime = 20}).objective, 1e4 + 5);
  EXPECT_EQ(solve({.first_barrier = late, .least_progress = 0.1}).iterations, 20);
  const auto hopeless = solve({.first_barrier = late, .cutoff = 0});
  EXPECT_EQ(hopeless.status, InteriorPoint::Outcome::cut_off);
  EXPECT_LE(hopeless.iterations, 20);
}

TEST(InteriorPoint, TakesOneNewtonStepOnAQuadraticOfAliases) {
  // With y = 1 - 2x the objective is 3x^2 - 3x + 1, which is least at x = 1/2.
  Point x{3, 3};
  const auto outcome = solve_locally(R"toml(
    minimize = "x^2 + x * y + y^2"
    constraints = ["2 * x + y == 1"]
    variables = { x = {}, y = {} })toml",
                                     x);
  EXPECT_EQ(outcome.iterations, 1);
  EXPECT_NEAR(x[0], 0.5, 1e-7);
  EXPECT_NEAR(x[1], 0, 1e-7);
  EXPECT_NEAR(outcome.objective, 0.25, 1e-12);
}

TEST(FeasibilityPump, MeetsRowsThatTheRoundedRelaxationBreaks) {
  // The relaxation opens every unit by a third. Four must be open.
  const MovedAlone result("feasibility-pump", R"toml(
    minimize = "sum(i in 1..12, y[i]^2 + x[i]^2 / 100)"
    constraints = ["sum(i in 1..12, x[i]) == 8", "x[i]^2 <= 4 * y[i]^2 for i in 1..12"]
    variables = { y = { type = "binary", size = 12 }, x = { lower = 0, upper = 3, size = 12 } })toml",
                          Point(24, 0), 5);
  EXPECT_TRUE(result.feasible);
}

TEST(Completer, StartsFromANeighbourThatIsNearerToFeasible) {
  const ViewedModel model(R"toml(
    minimize = "y"
    constraints = ["x^2 == 1 + 0.21 * y"]
    [variables]
    x = { lower = -5, upper = 5 }
    y = { type = "binary" })toml");
  const auto completed = [&](const Point& neighbour) {
    subproblems::Candidate leaf{{-4, 1}};
    subproblems::Completer(model.view, Random(1))
        .complete(model.view.box, leaf, 0, infinity, neighbour);
    return leaf.x[0];
  };
  EXPECT_NEAR(completed({}), -1.1, 1e-6);
  EXPECT_NEAR(completed({1, 0}), 1.1, 1e-6);
}

}  // namespace
}  // namespace mingle::tests
