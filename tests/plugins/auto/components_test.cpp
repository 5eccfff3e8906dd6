#include <gmock/gmock.h>

#include "helpers/bundled.hpp"

namespace mingle {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using testing::Harness;
using testing::Point;
using ::testing::Pointwise;

TEST(Shade, MovesTowardsPbestAndAlongADifference) {
  Harness harness(tests::component("evolution", "shade"), {.lower = {-99}, .upper = {99}}, 4);
  harness.script_uniform({0.25}).script_normal({0});
  harness.place({{8}, {1}, {2}, {4}});
  harness.apply();
  // F is the 0.25 quantile of the positive part of Cauchy(0.5, 0.1); pbest is 1; the donors are
  // the first two others.
  const double first = std::atan(-5.0),
               f = 0.5 + 0.1 * std::tan(first + 0.25 * (std::numbers::pi / 2 - first));
  EXPECT_NEAR(harness.genes(0)[0], 8 + f * (1 - 8) + f * (1 - 2), 1e-12);
  EXPECT_NEAR(harness.genes(3)[0], 4 + f * (1 - 4) + f * (8 - 1), 1e-12);
}

TEST(EpsilonRanking, AcceptsAViolationThatShrinksToNothing) {
  const auto identity = [](std::span<const double> x, std::span<double> rows) {
    return -(rows[0] = x[0]);
  };
  Harness harness(tests::component("constraints", "epsilon-ranking"),
                  {{0}, {9}, {}, {-infinity}, {0}, identity}, 3);
  harness.set("quantile", 1).set("span", 2).set("power", 2);
  harness.place({{1}, {2}, {8}});
  const auto levels_at = [&](size_t iteration) {
    harness.iteration = iteration;
    harness.apply();
    harness.process();
    return Point(harness.position().level, harness.position().level + 3);
  };
  EXPECT_THAT(levels_at(0), ElementsAre(0, 0, 0));  // epsilon = 8
  EXPECT_THAT(levels_at(1), ElementsAre(0, 0, 8));  // 8 (1 - 1/2)^2 = 2
  EXPECT_THAT(levels_at(2), ElementsAre(1, 2, 8));
}

/// The point that an inner solver makes of one start.
Point completed(const char* solver, const std::string& model, const Point& start) {
  const auto problem = tests::model_from(model);
  Harness harness(tests::component("subproblems", solver), tests::test_problem(*problem), 1);
  harness.place({start});
  harness.process();
  return harness.point(0);
}

TEST(Slack, TakesTheTightestOfItsRows) {
  const std::string model = R"(minimize = "t - u"
    constraints = ["k^2 <= 2*t", "7 - k <= t", "u + k == 1"]
    variables = { k = {type = "integer", lower = 0, upper = 9}, t = {}, u = {} })";
  EXPECT_THAT(completed("slack", model, {4, 0, 0}), ElementsAre(4, 8, -3));
  EXPECT_THAT(completed("slack", model, {1, 0, 0}), ElementsAre(1, 6, 0));
}

TEST(Nlp, FindsTheKnownOptimumOfHockAndSchittkowskis71) {
  const Point x = completed("nlp", R"(minimize = "x[1]*x[4]*(x[1] + x[2] + x[3]) + x[3]"
    constraints = ["prod(i in 1..4, x[i]) >= 25", "sum(i in 1..4, x[i]^2) == 40"]
    variables.x = {lower = 1, upper = 5, size = 4})",
                            {1, 5, 5, 1});
  EXPECT_THAT(x, Pointwise(DoubleNear(1e-5), Point{1, 4.7429996, 3.8211500, 1.3794083}));
}

TEST(Nlp, HoldsTheIntegersAndEndsNearestToAnInfeasibleRow) {
  const std::string model = R"(minimize = "x + y"
    constraints = ["x^2 + y^2 <= k"]
    variables = { x = {}, y = {}, k = {type = "integer", lower = -1, upper = 9} })";
  EXPECT_THAT(completed("nlp", model, {5, 0, 8}), Pointwise(DoubleNear(1e-6), Point{-2, -2, 8}));
  EXPECT_THAT(completed("nlp", model, {5, 0, -1}), Pointwise(DoubleNear(1e-3), Point{0, 0, -1}));
}

// Of the 2^12 choices, the best fills the knapsack exactly with items 1, 2, 4 and 12.
constexpr const char* knapsack = R"(
  maximize = "sum(i in 1..12, worth[i] * y[i]) - (x - 1)^2"
  constraints = ["sum(i in 1..12, weight[i] * y[i]) <= 30"]
  [parameters]
  weight = [9, 8, 7, 6, 9, 8, 7, 6, 9, 8, 5, 7]
  worth = [19, 17, 13, 13, 17, 15, 12, 11, 16, 14, 9, 15]
  [variables]
  y = { type = "binary", size = 12 }
  x = { lower = 1, upper = 1 })";

TEST(Searches, EachSolvesAKnapsackAloneFromAnEmptyOne) {
  const auto problem = tests::model_from(knapsack);
  for (const auto& [plugin, name] : {std::pair("subproblems", "linearised-search"),
                                     {"subproblems", "relaxed-search"},
                                     {"subproblems", "secant-search"},
                                     {"local-search", "tabu"}}) {
    Harness harness(tests::component(plugin, name), tests::test_problem(*problem), 2);
    Point empty(13, 0);
    empty.back() = 1;
    harness.place({empty, empty});
    for (int iteration = 0; iteration < 10; ++iteration) {
      harness.apply();
      harness.evaluate();
    }
    EXPECT_EQ(harness.memory().objective[harness.memory().best()], -64) << name;
  }
}

}  // namespace
}  // namespace mingle
