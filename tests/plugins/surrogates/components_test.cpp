// The surrogates' components, alone and in recipes.
#include <gmock/gmock.h>

#include <mingle/history.hpp>
#include <set>

#include "helpers/bundled.hpp"

namespace mingle::surrogates_tests {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using testing::Harness;
using testing::Point;
using ::testing::Pointwise;
using testing::TestProblem;
using Values = std::span<const double>;
using Rows = std::span<double>;

double bowl(Values x, Rows /*rows*/) { return std::pow(x[0] - 1, 2) + 3 * std::pow(x[1] + 2, 2); }

/// Scores the proposals of `surrogate-search`, and returns them.
std::vector<Point> search(Harness& harness, size_t calls) {
  std::vector<Point> proposals;
  while (proposals.size() < calls && harness.apply() != MINGLE_UNCHANGED) {
    harness.evaluate();
    for (size_t i = 0; i < harness.position().size(); ++i) {
      if (harness.is_active(i)) proposals.push_back(harness.genes(i));
    }
  }
  return proposals;
}

TEST(SurrogateScreen, EvaluatesOnlyTheCandidatesThatItsModelsPrefer) {
  size_t calls = 0;
  const auto slope = [&](Values x, Rows rows) {
    ++calls;
    rows[0] = x[0];
    return x[0];
  };
  Harness harness(
      tests::component("surrogates", "surrogate-screen"),
      {.lower = {0}, .upper = {10}, .row_lower = {2}, .row_upper = {infinity}, .evaluate = slope},
      4);
  harness.set("share", 0.5).place({{6}, {7}, {8}, {9}});
  harness.process();
  harness.place({{1}, {3}, {9.5}, {5}});
  calls = 0;
  harness.process();
  EXPECT_EQ(calls, 2);
  EXPECT_THAT(Values(harness.position().fitness, 4), ElementsAre(infinity, 3, infinity, 5));
}

TEST(SurrogateSearch, LearnsFromEarlierRunsOutsideTheBoxAndAvoidsPendingPoints) {
  // The plane x + 2y, whose least value is still being evaluated at (0, 0).
  static const std::vector<Point> points{{20, 1}, {-3, 4}, {5, 30}, {5, 5},
                                         {7, -9}, {9, 9},  {0, 0}};
  static const Point values{22, 5, 65, 15, -11, not_a_number};
  static size_t count = 0;
  const mingle_history history{
      sizeof history, [](const mingle_host*) { return 0U; },
      [](const mingle_host*) { return count; },
      [](const mingle_host*, size_t i) { return points[i].data(); },
      [](const mingle_host*, size_t i) { return i < values.size() ? &values[i] : nullptr; }};
  const auto proposal = [&](size_t entries) {
    count = entries;
    Harness harness(tests::component("surrogates", "surrogate-search"),
                    {.lower = {0, 0},
                     .upper = {10, 10},
                     .integers = {0, 1},
                     .extensions = {{MINGLE_HISTORY_ID, &history}}},
                    1);
    harness.set("radius", 1).place({{5, 5}});
    harness.apply();
    return harness.genes(0);
  };
  EXPECT_THAT(proposal(6), ElementsAre(0, 0));
  EXPECT_NE(proposal(7), Point({0, 0}));
}

TEST(SurrogateSearch, ProposesOnlyPointsThatKeepAKnownEquality) {
  static constexpr uint8_t is_known = 1;
  const mingle_known_constraints known{
      sizeof known,
      nullptr,
      1,
      &is_known,
      [](void*, const double* x, double* rows, mingle_error*) -> mingle_status {
        rows[0] = x[0] * x[0] + x[1] * x[1];
        return MINGLE_OK;
      },
      [](void*, double*, double, mingle_error*) -> mingle_status { return MINGLE_REFUSED; },
      [](void*, double*) {}};
  const auto circle = [](Values x, Rows rows) {
    rows[0] = x[0] * x[0] + x[1] * x[1];
    return 3 * x[0] + 4 * x[1];
  };
  Harness harness(tests::component("surrogates", "surrogate-search"),
                  {.lower = {-2, -2},
                   .upper = {2, 2},
                   .row_lower = {1},
                   .row_upper = {1},
                   .evaluate = circle,
                   .extensions = {{MINGLE_KNOWN_CONSTRAINTS_ID, &known}}},
                  4);
  harness.place({{1, 0}, {0, 1}, {-1, 0}, {0.6, -0.8}});
  for (const Point& x : search(harness, 5)) EXPECT_NEAR(std::hypot(x[0], x[1]), 1, 1e-6);
  EXPECT_NEAR(harness.memory().objective[harness.memory().best()], -5, 1e-5);
}

TEST(SurrogateSearch, ProposesABatchOfDifferentPointsAndFindsTheBottomOfABowl) {
  Harness harness(tests::component("surrogates", "surrogate-search"),
                  {.lower = {-5, -5}, .upper = {5, 5}, .evaluate = bowl}, 5);
  harness.set("batch", 3).place({{-4, 1}, {-2, -4}, {0, 4}, {3, -1}, {4, 2}});
  const std::vector<Point> first = search(harness, 1);
  EXPECT_EQ(std::set(first.begin(), first.end()).size(), 3);
  search(harness, 24);
  EXPECT_LT(harness.memory().objective[harness.memory().best()], 1e-4);
}

TEST(SurrogateSearch, RefusesAPermutation) {
  Harness harness(tests::component("surrogates", "surrogate-search"),
                  {.lower = {1, 1}, .upper = {2, 2}, .permutations = {{0, 2}}}, 2);
  EXPECT_THROW(harness.start(), Refusal);
}

/// It fails where x + y > 7. The optimum is 2.25, at x = 2, y = 1.5, k = 3 and the second metal.
constexpr const char* design = R"toml(
  minimize = """(x - 1)^2 + (y - 1)^2 + (k - 3.3)^2 - 0.09 + 0 * sqrt(7 - x - y) +
                if(metal == 'b', 1, 3)"""
  constraints = ["x >= 2", "y^2 >= 2.25"]
  [variables]
  x = { lower = 0, upper = 6 }
  y = { lower = 0, upper = 6 }
  k = { type = "integer", lower = 0, upper = 9 }
  metal = { choices = ["a", "b", "c"] })toml";

TEST(CostlyAuto, SolvesAMixedDesignWithFailuresInFewCallsOnAnyThreads) {
  const auto problem = tests::model_from(design);
  const assembly::Algorithm algorithm = assembly::load_algorithm("auto");
  engine::Options options{.max_evaluations = 60, .black_box = true};
  for (options.seed = 1; options.seed <= 3; ++options.seed) {
    options.threads = 1;
    const engine::Result result = assembly::solve(*problem, algorithm, options);
    EXPECT_THAT(result.x, Pointwise(DoubleNear(1e-3), Point{2, 1.5, 3, 2}));
    options.threads = 3;
    EXPECT_EQ(assembly::solve(*problem, algorithm, options).x, result.x);
  }
}

TEST(CostlyAuto, LeavesTheCallsBeyondItsLimitToCheapMethods) {
  const engine::Result result = assembly::solve(
      *tests::model_from(design), assembly::load_algorithm("auto", {{"facts.modelled_calls=40"}}),
      {.max_evaluations = 200, .black_box = true});
  const engine::MemberReport& first = result.members.at(0).members.at(0);
  EXPECT_EQ(first.id, "surrogate-search");
  EXPECT_EQ(first.evaluations, 40);
  EXPECT_EQ(result.evaluations, 200);
}

TEST(SurrogateScreen, TakesDifferentialEvolutionFurtherOnTheSameCalls) {
  tests::TemporaryFolder folder;
  const std::string plain = "extends = 'de'\npopulation = 20\n";
  const auto error = [&](const std::string& recipe) {
    const auto problem = tests::model_from(
        "minimize = 'sum(i in 1..3, i * (x[i] - 1)^2)'\n"
        "variables.x = { lower = -5, upper = 5, size = 3 }");
    const assembly::Algorithm algorithm = assembly::load_algorithm(folder.write("r.toml", recipe));
    constexpr size_t seeds = 6;
    double geometric_mean = 1;
    for (engine::Options options{.max_model_evaluations = 100}; options.seed <= seeds;
         ++options.seed)
      geometric_mean *=
          std::pow(assembly::solve(*problem, algorithm, options).objective, 1.0 / seeds);
    return geometric_mean;
  };
  EXPECT_LT(error(plain + "plugins = ['surrogates']\ninner = [{ use = 'surrogate-screen' }]"),
            error(plain) / 20);
}

}  // namespace mingle::surrogates_tests
