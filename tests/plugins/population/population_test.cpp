// Selections, starts and stops, against worked values.
#include "plugins/fixtures.hpp"

namespace mingle::tests {
namespace {

TEST(LatinHypercube, PutsOneIndividualInEachSliceOfEachRange) {
  Harness harness(component("population", "latin-hypercube"),
                  {.lower = {0, 1}, .upper = {8, 4}, .categories = {1}}, 4);
  harness.script_uniform({0.25}).apply();
  // Individuals 1 and 2 swap with 0, and 3 with 1.
  EXPECT_THAT(first(harness.position()[0], 4), near({4.5, 6.5, 2.5, 0.5}));
  EXPECT_THAT(first(harness.position()[1], 4), near({3, 4, 2, 1}));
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

TEST(NaturalSelection, CopiesColumnsOnlyIfAsked) {
  for (const double columns : {0, 1}) {
    Harness harness(component("population", "natural-selection"), box(1), 2);
    harness.set("share", 0.5).set("columns", columns).place({{1}, {2}});
    harness.column("velocity")[0][0] = 7;
    harness.apply();
    EXPECT_EQ(harness.column("velocity")[0][1], 7 * columns);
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

TEST(FeasibleStart, SpendsOnlyItsShareOfABudget) {
  Harness harness(component("population", "feasible-start"), one_row(1000, infinity), 10);
  harness.evaluations_left = 150;
  harness.apply();
  EXPECT_EQ(harness.evaluations, 30);
}

TEST(StagnationStop, StopsOnceItsCounterPassesTheLimit) {
  Harness h(component("population", "stagnation-stop"), box(1), 1);
  h.set("counter", "second_mutations").set("limit", 5);
  h.scalar("second_mutations") = 5;
  EXPECT_EQ(h.apply(), MINGLE_OK);
  h.scalar("second_mutations") = 6;
  EXPECT_EQ(h.apply(), MINGLE_STOP);
}

TEST(Outclassed, HoldsOnceTheKnownBestHasBeenOutOfReachFiveTimes) {
  // The leader has 4 and the median 9, so two spreads reach down to -6.
  for (const double known : {-6.5, -5.5}) {
    Harness h(component("population", "outclassed"), box(1), 3);
    h.set("reach", 2).place({{2}, {3}, {7}});
    h.scalar("best_known_objective") = known;
    for (int t = 1; t <= 5; ++t) EXPECT_EQ(h.apply() == MINGLE_STOP, t == 5 && known < -6);
  }
}

}  // namespace
}  // namespace mingle::tests
