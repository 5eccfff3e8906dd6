// Encodings, constraint handlers, selections and the rest, against worked values.
#include "fixtures.hpp"

namespace mingle::tests {
namespace {

TEST(Encodings, RepairByEachRule) {
  const std::map<std::string, Point> repaired{{"clamp", {10, -10, 3}},
                                              {"reflect", {8, 10, 3}},
                                              {"midpoint", {7, -6, 3}},
                                              {"resample", {-5, -5, 3}}};
  for (const char* name : {"nearest-integer", "random-rounding", "hybrid-coding"}) {
    for (const auto& [rule, expected] : repaired) {
      Harness h(component("encodings", name), box(1), 3);
      double* v = h.column("velocity")[0];
      std::fill_n(v, 3, 2.0);
      h.set("repair", rule).set("rebound", -0.5).script_uniform({0.25});
      h.place({{12}, {-45}, {3}}, {{4}, {-2}, {0}});
      h.apply();
      EXPECT_THAT(across(h), near(expected)) << name << ' ' << rule;
      EXPECT_THAT(first(v, 3), near({-1, -1, 2}));
    }
  }
}

TEST(Encodings, RoundThePointAndOnlyHybridCodingTheGene) {
  for (const std::string name : {"nearest-integer", "hybrid-coding"}) {
    Harness h(component("encodings", name), box(2, {1}), 1);
    h.place({{2.6, -2.6}});
    h.apply();
    h.position().point[1][0] = 0;
    h.process();
    EXPECT_THAT(h.point(0), near({2.6, -3}));
    EXPECT_THAT(h.genes(0), near({2.6, name == "hybrid-coding" ? -3 : -2.6}));
  }
}

TEST(RandomRounding, RoundsUpByAnEvenChanceOrByTheFraction) {
  for (const std::string chance : {"even", "fraction"}) {
    Harness h(component("encodings", "random-rounding"), box(1, {0}), 4);
    h.set("chance", chance).script_uniform({0.4, 0.6, 0, 0.05}).place({{2.1}, {-2.1}, {2}, {2.1}});
    h.process();
    EXPECT_THAT(first(h.position().point[0], 4),
                near(chance == "even" ? Point{3, -3, 2, 3} : Point{2, -2, 2, 3}));
  }
}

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

TEST(RobustMean, AveragesTheFitnessAndKeepsTheNominalPoint) {
  Harness h(component("robust", "robust-mean"), box(2, {1}), 2);
  h.set("samples", 2).set("below", 1).set("above", 3).script_uniform({0, 0, 0.75, 0.75});
  h.place({{2, 1}, {9, 0}});
  h.process();
  // The samples are x - 1 and x + 2, within the bounds.
  EXPECT_THAT(first(h.position().fitness, 2), near({1 + (1 + 16) / 2.0, (64 + 100) / 2.0}));
  EXPECT_THAT(first(h.position().objective, 2), near({5, 81}));
  EXPECT_THAT(h.point(0), near({2, 1}));
  EXPECT_EQ(h.evaluations, 6);
}

TEST(NaturalSelection, ReplacesTheWorstPositionsAndKeepsTheMemories) {
  for (const bool memories : {false, true}) {
    Harness h(component("population", "natural-selection"), box(1), 5);
    h.set("share", 0.4).set("memories", memories ? 1 : 0).place({{3}, {9}, {1}, {7}, {2}});
    h.apply();
    EXPECT_THAT(across(h), near({3, 1, 1, 2, 2}));
    EXPECT_THAT(first(h.position().merit, 5), near({9, 1, 1, 4, 4}));
    EXPECT_EQ(h.memory()[0][1], memories ? 1 : 9);
  }
}

TEST(BestReplacesWorst, CopiesTheLeadersMemory) {
  Harness h(component("population", "best-replaces-worst"), box(1), 3);
  h.place({{5}, {9}, {6}}, {{5}, {2}, {1}});
  h.apply();
  EXPECT_THAT(across(h), near({5, 1, 6}));
  EXPECT_THAT(first(h.memory()[0], 3), near({5, 1, 1}));
}

TEST(FeasibleStart, DrawsUntilItsShareIsFeasible) {
  Harness h(component("population", "feasible-start"), one_row(8, infinity), 100);
  std::vector<Point> start(100, {-10});
  start[7] = {9.5};
  h.place(start);
  h.apply();
  const auto feasible = std::ranges::count_if(across(h), [](double x) { return x >= 8; });
  EXPECT_GE(feasible, 70);
  EXPECT_LT(feasible, 85);
  EXPECT_EQ(h.genes(7)[0], 9.5);
}

TEST(FeasibleStart, GivesUpAtItsCapWithTheLeastInfeasibleDraws) {
  Harness h(component("population", "feasible-start"), one_row(11, infinity), 2);
  h.set("draws", 3).script_uniform({0.75, 0.1, 0.5, 0.2}).place({{0}, {0}});
  h.apply();
  EXPECT_EQ(h.evaluations, 6);
  EXPECT_THAT(across(h), near({5, 0}));
}

TEST(StagnationStop, StopsOnceItsCounterPassesTheLimit) {
  Harness h(component("population", "stagnation-stop"), box(1), 1);
  h.set("counter", "second_mutations").set("limit", 5);
  h.scalar("second_mutations") = 5;
  EXPECT_EQ(h.apply(), MINGLE_OK);
  h.scalar("second_mutations") = 6;
  EXPECT_EQ(h.apply(), MINGLE_STOP);
}

}  // namespace
}  // namespace mingle::tests
