// DE and its kin, against values worked out from their equations.
#include "plugins/fixtures.hpp"

namespace mingle::tests {
namespace {

// With random numbers of 0, an individual's donors are the first others, in order.

TEST(De, AddsAScaledDifferenceToARandomOrTheBestBase) {
  for (const std::string base : {"random", "best"}) {
    Harness h(component("evolution", "de"), box(1), 4);
    h.set("base", base).script_uniform({0}).place({{0}, {0}, {0}, {0}}, {{8}, {4}, {2}, {1}});
    h.apply();
    EXPECT_THAT(across(h), near(base == "best" ? Point{2, 4, 3, 3} : Point{4.5, 8.5, 9.5, 9}));
  }
}

TEST(De, MakesEachOfThreeItsOwnRandomBase) {
  Harness h(component("evolution", "de"), box(1), 3);
  h.script_uniform({0}).place({{0}, {0}, {0}}, {{8}, {4}, {2}});
  h.apply();
  EXPECT_THAT(across(h), near({9, 7, 4}));
}

TEST(De, CrossesExactlyOneGeneAtARateOfZero) {
  Harness h(component("evolution", "de"), box(3), 4);
  const std::vector<Point> points{{8, 8, 8}, {4, 4, 4}, {2, 2, 2}, {0.3, 0.3, 0.3}};
  h.set("crossover", 0).place(points);
  h.apply();
  for (size_t i = 0; i < 4; ++i) EXPECT_EQ(std::ranges::count(h.genes(i), points[i][0]), 2);
}

TEST(De, MovesTheVariablesOfItsScopeAndNoOthersWhateverTheirNumber) {
  constexpr size_t variables = 11, size = 7;
  std::vector<Point> memories(size), positions(size, Point(variables, -9));
  for (size_t i = 0; i < size; ++i) {
    for (size_t j = 0; j < variables; ++j)
      memories[i].push_back(static_cast<double>(i * i + j) / 8);
  }
  Harness h(component("evolution", "de"), box(variables), size);
  h.scope = {1, 2, 3, 4, 10};
  h.script_uniform({0}).place(positions, memories);
  h.apply();
  for (size_t i = 3; i < size; ++i) {
    Point expected = positions[i];
    for (const size_t j : h.scope)
      expected[j] = memories[0][j] + 0.5 * (memories[1][j] - memories[2][j]);
    EXPECT_THAT(h.genes(i), near(expected));
  }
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

TEST(Shade, MovesTowardsPbestAndAlongADifference) {
  Harness harness(component("evolution", "shade"), {.lower = {-99}, .upper = {99}}, 4);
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

}  // namespace
}  // namespace mingle::tests
