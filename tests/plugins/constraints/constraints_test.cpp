// The constraint handlers, against values worked out from their equations.
#include <mingle/testing/objectives.hpp>

#include "plugins/fixtures.hpp"

namespace mingle::tests {
namespace {

TEST(FeasibilityRules, PutTheInfeasibleBehindTheWorstFeasible) {
  Harness h(component("constraints", "feasibility-rules"), one_row(2, infinity), 4);
  h.place({{7}, {3}, {1}, {-4}});
  h.apply();
  h.process();
  EXPECT_THAT(first(h.position().level, 4), near({0, 0, 0.5, 3}));
  EXPECT_THAT(first(h.position().merit, 4), near({7, 3, 7.5, 10}));
}

TEST(Penalty, PricesViolationsInTheirOwnUnits) {
  for (const double power : {1, 2}) {
    Harness h(component("constraints", "penalty"), one_row(4, 4), 4);
    h.set("weight", 10).set("power", power).place({{4}, {1}, {6}, {4}});
    h.position().infeasibility[3] = 0.5;  // as an inner solver may add
    h.process();
    EXPECT_THAT(first(h.position().merit, 4),
                near(power == 1 ? Point{4, 31, 26, 9} : Point{4, 91, 46, 6.5}));
    EXPECT_THAT(first(h.position().level, 4), near({0, 0, 0, 0}));
  }
}

TEST(AugmentedLagrangian, ScalesItsPenaltyAndThenAdaptsItAndTheMultiplier) {
  Harness h(component("constraints", "augmented-lagrangian"), one_row(1, infinity), 2);
  h.set("penalty", 4).set("growth", 2).set("adaptation", 0.5).place({{-1}, {3}});
  h.apply();  // f and the row both spread by 2, so rho = 4 * 2 / 2^2
  h.process();
  EXPECT_THAT(first(h.position().merit, 2), near({-1 + 4, 3}));
  h.place({{0}, {-1}});
  h.apply();  // at x = 0, g = -1: lambda = 0.5 * 2 g, and rho g^2 = 2 is not below 3 |-1 + 1|
  h.place({{0.5}, {5}});
  h.position().infeasibility[1] = 0.25;  // as an inner solver may add
  h.process();
  // With lambda = -1 and rho = 1; beyond x = 2 the price stays at -lambda^2 / (2 rho).
  EXPECT_THAT(first(h.position().merit, 2), near({0.5 + 0.5 + 0.125, 5 - 0.5}));
  EXPECT_EQ(h.position().level[0], 0);
  EXPECT_NEAR(h.position().level[1], 0.25, 1e-9);
}

TEST(DualFitness, ShrinksItsToleranceByEquationEight) {
  Harness h(component("constraints", "dual-fitness"), one_row(0, infinity), 3);
  h.place({{1}, {-0.08}, {-2}});
  const auto update = [&](size_t m) {
    h.iteration = m;
    h.progress = static_cast<double>(m) / 25;
    h.apply();
    h.process();
    return h.scalar("allowed_violation");
  };
  EXPECT_EQ(update(0), 0.1);
  EXPECT_EQ(h.position().best(), 1) << "a small violation is borne";
  EXPECT_NEAR(update(1), (2.05 / (3 + 2.0 / 25) - 2.05 / 3 / 25) * 0.1 + 1e-7, 1e-15);
  EXPECT_EQ(h.position().best(), 0);
  EXPECT_EQ(update(25), 1e-7) << "the factor is negative, and delta is the floor";
}

TEST(EpsilonRanking, AcceptsAViolationThatShrinksToNothing) {
  const auto identity = [](std::span<const double> x, std::span<double> rows) {
    return -(rows[0] = x[0]);
  };
  Harness harness(component("constraints", "epsilon-ranking"),
                  {{0}, {9}, {}, {-infinity}, {0}, identity}, 3);
  harness.set("quantile", 1).set("span", 2).set("power", 2);
  harness.place({{1}, {2}, {8}});
  const auto levels_at = [&](size_t iteration) {
    harness.iteration = iteration;
    harness.apply();
    harness.process();
    return Point(harness.position().level, harness.position().level + 3);
  };
  EXPECT_THAT(levels_at(0), ::testing::ElementsAre(0, 0, 0));  // epsilon = 8
  EXPECT_THAT(levels_at(1), ::testing::ElementsAre(0, 0, 8));  // 8 (1 - 1/2)^2 = 2
  EXPECT_THAT(levels_at(2), ::testing::ElementsAre(1, 2, 8));
}

TEST(StochasticRanking, GoesFromDebsRulesToTheObjectiveAlone) {
  for (const auto& [chance, order] :
       std::map<double, std::vector<size_t>>{{0, {3, 0, 1, 2}}, {1, {2, 1, 3, 0}}}) {
    Harness harness(component("constraints", "stochastic-ranking"), one_row(5, infinity), 4);
    harness.set("probability", chance).place({{9}, {4}, {1}, {6}});
    harness.process();
    EXPECT_EQ(harness.position().ranking(), order);
  }
}

TEST(StochasticRanking, RefusesSeveralObjectives) {
  Harness harness(component("constraints", "stochastic-ranking"),
                  mingle::testing::objective_space(2), 2);
  EXPECT_THAT([&] { harness.process(); },
              ::testing::ThrowsMessage<std::exception>(::testing::HasSubstr("one objective")));
}

TEST(StochasticRanking, SquaresEachViolationInItsOwnUnits) {
  mingle::testing::TestProblem problem{.lower = {0, 0},
                                       .upper = {200, 200},
                                       .row_lower = {-infinity, 100},
                                       .row_upper = {0, 100},
                                       .evaluate = [](auto x, auto rows) {
                                         std::ranges::copy(x, rows.begin());
                                         return 0.0;
                                       }};
  // The squares add up to 9, 8, 16 and 0, and the scaled violations to 3, 2.02, 0.04 and 0.
  const auto order = [&](const char* violation) {
    Harness harness(component("constraints", "stochastic-ranking"), problem, 4);
    if (violation != nullptr) harness.set("violation", violation);
    harness.set("probability", 0).place({{3, 100}, {2, 102}, {0, 96}, {0, 100}});
    harness.process();
    return harness.position().ranking();
  };
  EXPECT_EQ(order(nullptr), (std::vector<size_t>{3, 1, 0, 2}));
  EXPECT_EQ(order("scaled"), (std::vector<size_t>{3, 2, 1, 0}));
}

TEST(StochasticRanking, PutsAnInfeasibleNeighbourAheadAsOftenAsItsSweepsImply) {
  // Two sweeps, of which the second is made only after a swap. From behind, the infeasible one
  // needs p twice; from ahead, it needs p once, or 1 - p and then p.
  constexpr double p = 0.45, expected = (p * p + p + (1 - p) * p) / 2;
  Harness harness(component("constraints", "stochastic-ranking"), one_row(5, infinity), 2);
  harness.place({{4}, {6}});
  int ahead = 0;
  for (int run = 0; run < 10000; ++run) {
    harness.process();
    ahead += harness.position().beats(0, 1) ? 1 : 0;
  }
  EXPECT_NEAR(ahead / 10000.0, expected, 0.02);
}

}  // namespace
}  // namespace mingle::tests
