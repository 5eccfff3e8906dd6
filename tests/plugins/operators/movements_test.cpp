// Swarms, DE and mutations, against values worked out from their equations.
#include "fixtures.hpp"

namespace mingle::tests {
namespace {

TEST(Pso, FollowsItsEquationAndItsSpeedLimit) {
  Harness h(component("swarm", "pso"), box(1), 3);
  h.set("inertia", 0.5).set("cognitive", 2).set("social", 1).set("speed_limit", 0.25);
  h.place({{4}, {1}, {-9}}, {{3}, {1}, {-2}});
  std::ranges::copy(Point{2, -1, 0}, h.column("velocity")[0]);
  h.script_uniform({0.25, 0.25, 0.25, 0.5, 0.5, 0.5}).apply();
  // 1 - 0.5 - 1.5; inertia alone; 3.5 + 5, cut to 5.
  EXPECT_THAT(first(h.column("velocity")[0], 3), near({-1, -0.5, 5}));
  EXPECT_THAT(across(h), near({3, 0.5, -4}));
}

TEST(BinaryPso, SetsABitWithTheSigmoidOfItsSpeed) {
  Harness h(component("swarm", "binary-pso"), {{0, 0}, {1, 5}, {0, 1}}, 3);
  h.place({{1, 3}, {1, 3}, {1, 3}}, {{0, 2}, {0, 2}, {1, 2}});
  h.column("binary_velocity")[0][2] = 9;
  // v = -1 - 1 gives 0.1192; v = 9 - 1 is cut to 4, which gives 0.9820.
  h.script_uniform({0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.119, 0.120, 0.983}).apply();
  EXPECT_THAT(first(h.column("binary_velocity")[0], 3), near({-2, -2, 4}));
  EXPECT_THAT(across(h), near({1, 0, 0}));
  EXPECT_THAT(across(h, 1), near({3, 3, 3})) << "the other integer is no binary";
}

TEST(CornerStepPso, StepsFromACornerToTheCentre) {
  Harness h(component("swarm", "corner-step-pso"), box(2), 2);
  h.set("inertia", 0).set("cognitive", 0).set("social", 2);
  h.place({{-10, -10}, {3, -8}}, {{-10, -10}, {4, -7}});
  h.script_uniform({0.5}).apply();
  EXPECT_THAT(h.genes(0), near({0, 0})) << "(14, 3) becomes (10, 10)";
  EXPECT_THAT(h.genes(1), near({4, -7}));
}

TEST(ChaoticPso, TakesOneFactorFromTheLogisticMap) {
  const double y1 = 4 * 0.48 * 0.52, y2 = 4 * y1 * (1 - y1);
  for (const std::string term : {"cognitive", "social"}) {
    Harness h(component("swarm", "chaotic-pso"), box(1), 2);
    h.set("chaotic", term).set("inertia", 0).set("cognitive", 1).set("social", 1);
    h.place({{2}, {5}}, {{1}, {3}});
    h.script_uniform({0.5}).apply();
    const bool own = term == "cognitive";
    EXPECT_THAT(across(h), near({2 - y1 - 0.5, own ? 5 - 2 * y2 - 2 : 5 - 1 - 4 * y2}));
  }
}

TEST(BareBones, SamplesBetweenTheTwoBests) {
  Harness h(component("swarm", "bare-bones"), box(1), 2);
  h.place({{9}, {9}}, {{1}, {5}});
  h.script_normal({-0.5}).apply();
  EXPECT_THAT(across(h), near({1, 3 - 4 * 0.5}));
}

TEST(SpeedLimit, TakesBackWhatAStepExceeded) {
  Harness h(component("swarm", "speed-limit"), box(1), 3);
  double* v = h.column("velocity")[0];
  h.set("limit", 0.5).script_uniform({0, 0.5, 0.75}).place({{3}, {3}, {3}});
  EXPECT_THAT(first(v, 3), near({-0.5, 0, 0.25}));
  std::ranges::copy(Point{2, -2, 0.1}, v);
  h.apply();
  EXPECT_THAT(first(v, 3), near({0.5, -0.5, 0.1}));
  EXPECT_THAT(across(h), near({1.5, 4.5, 3}));
}

// With random numbers of 0, an individual's donors are the first others, in order.

TEST(De, AddsAScaledDifferenceToARandomOrTheBestBase) {
  for (const std::string base : {"random", "best"}) {
    Harness h(component("evolution", "de"), box(1), 4);
    h.set("base", base).script_uniform({0}).place({{0}, {0}, {0}, {0}}, {{8}, {4}, {2}, {1}});
    h.apply();
    EXPECT_THAT(across(h), near(base == "best" ? Point{2, 4, 3, 3} : Point{4.5, 8.5, 9.5, 9}));
  }
}

TEST(De, CrossesExactlyOneGeneAtARateOfZero) {
  Harness h(component("evolution", "de"), box(3), 4);
  const std::vector<Point> points{{8, 8, 8}, {4, 4, 4}, {2, 2, 2}, {0.3, 0.3, 0.3}};
  h.set("crossover", 0).place(points);
  h.apply();
  for (size_t i = 0; i < 4; ++i) EXPECT_EQ(std::ranges::count(h.genes(i), points[i][0]), 2);
}

TEST(ChaoticSearch, ReplacesTheLeaderOnlyByABetterTrial) {
  for (const double start : {3.0, -3.0}) {
    Harness h(component("evolution", "chaotic-search"), box(1), 2);
    h.set("trials", 2).set("radius", 0.1).script_uniform({0.2}).place({{9}, {start}});
    EXPECT_EQ(h.apply(), MINGLE_UNCHANGED);
    // The map gives 0.64 and 0.9216, so the steps are 0.56 and 1.6864.
    EXPECT_THAT(first(h.memory()[0], 2), near({9, start > 0 ? 3 : -1.3136}));
    EXPECT_EQ(h.evaluations, 2);
  }
}

TEST(DifferenceMutation, ReplacesAGeneFromThreeMemories) {
  Harness h(component("mutations", "difference-mutation"), box(1), 4);
  h.set("rate", 0.5).place({{7}, {7}, {7}, {7}}, {{8}, {4}, {2}, {1}});
  Point numbers(12, 0);
  numbers.insert(numbers.end(), {0.4, 0.5, 0.9, 0, 0.25, 0.25, 0.25, 0.75});
  h.script_uniform(numbers).apply();
  EXPECT_THAT(across(h), near({4 + 0.5 * (2 - 1), 7, 7, 8 + 1.5 * (4 - 2)}));
}

TEST(Perturbation, AddsADifferenceOfMemories) {
  Harness h(component("mutations", "perturbation"), box(1), 3);
  h.set("rate", 0.5).place({{1}, {1}, {1}}, {{8}, {4}, {2}});
  h.script_uniform({0, 0, 0, 0, 0, 0, 0.1, 0.9, 0.1, 0.5, 0.5, 0.25}).apply();
  EXPECT_THAT(across(h), near({1 + 0.5 * (4 - 2), 1, 1 + 0.25 * (8 - 4)}));
}

TEST(GaussianJump, JumpsAfterMoreThanTwoFailures) {
  Harness h(component("mutations", "gaussian-jump"), box(1), 1);
  h.script_normal({1}).place({{5}}, {{2}});
  EXPECT_EQ(h.apply(), MINGLE_UNCHANGED);
  EXPECT_EQ(h.apply(), MINGLE_UNCHANGED);
  EXPECT_EQ(h.apply(), MINGLE_OK);
  EXPECT_THAT(across(h), near({2 * 2.1}));
  EXPECT_EQ(h.apply(), MINGLE_UNCHANGED);
}

TEST(DoubleMutation, GrowsLikelierInStagnation) {
  Harness h(component("mutations", "double-mutation"), box(1), 1);
  h.script_uniform({0.27}).place({{1}});
  // The chances are 0.2, 0.23, 0.26, 0.29, and then 0.23 again.
  for (const double expected : {0, 0, 0, 1, 0}) {
    EXPECT_EQ(h.apply() == MINGLE_OK, expected == 1);
    EXPECT_EQ(h.scalar("mutated"), expected);
  }
}

TEST(DoubleMutation, ShakesAndThenRegroups) {
  Harness h(component("mutations", "double-mutation"), box(1), 2);
  double* v = h.column("velocity")[0];
  h.set("rate", 1).set("shake_speed", 0.3).set("regroup_speed", 0.05).script_normal({2});
  h.place({{1}, {4}});
  h.progress = 0.5;
  v[0] = v[1] = 1;
  h.apply();
  EXPECT_THAT(across(h), near({1.1, 4.4}));
  EXPECT_THAT(first(v, 2), near({1.3, 1.3}));
  EXPECT_EQ(h.scalar("second_mutations"), 0);
  h.evaluate();
  h.apply();
  EXPECT_THAT(across(h), near({1.01, 1.01}));
  EXPECT_THAT(first(v, 2), near({0.05, 0.05}));
  EXPECT_EQ(h.scalar("second_mutations"), 1);
}

TEST(DoubleMutation, KeepsShakingWhileThatPays) {
  Harness h(component("mutations", "double-mutation"), box(1), 1);
  h.set("rate", 1).script_normal({-1}).place({{5}});
  h.apply();
  h.evaluate();
  h.apply();
  EXPECT_THAT(across(h), near({5 * 0.9 * 0.9}));
}

TEST(KrillCrossover, TakesAGeneOfAnother) {
  Harness h(component("mutations", "krill-crossover"), box(1), 3);
  h.place({{1}, {2}, {3}});
  h.script_uniform({0, 0, 0, 0.04, 0.04, 0.06}).apply();
  EXPECT_THAT(across(h), near({2, 1, 3}));
}

TEST(KrillMutation, AddsADifferenceToTheBest) {
  Harness h(component("mutations", "krill-mutation"), box(1), 3);
  h.place({{8}, {4}, {2}}, {{8}, {1}, {2}});
  h.script_uniform({0, 0, 0, 0, 0, 0, 0.5, 0.5, 0.25, 0.2, 0.4, 0.2}).apply();
  EXPECT_THAT(across(h), near({1 + 0.5 * (4 - 2), 4, 1 + 0.25 * (8 - 4)}));
}

TEST(RandomDisturbance, ScalesAWholeStepByOneNumber) {
  Harness h(component("mutations", "random-disturbance"), box(2), 1);
  h.place({{1, 2}});
  h.position()[0][0] += 4;
  h.position()[1][0] -= 8;
  h.script_uniform({0.25, 0.9}).apply();
  EXPECT_THAT(h.genes(0), near({2, 0}));
}

}  // namespace
}  // namespace mingle::tests
