// Fronts that can be worked out by hand, from the recipes that use a model's structure.
#include <gmock/gmock.h>

#include "helpers/bundled.hpp"

namespace mingle::fronts_tests {

using Points = std::vector<std::vector<double>>;

engine::Result solved(const problems::Problem& problem, const std::string& recipe,
                      const engine::Options& options) {
  tests::TemporaryFolder folder;
  return assembly::solve(problem, assembly::load_algorithm(folder.write("r.toml", recipe)),
                         options);
}

Points objectives_of(const engine::Result& result) {
  Points points;
  for (const engine::FrontPoint& point : result.front) points.push_back(point.objectives);
  return points;
}

/// The least cost of a delivery d is 4 ceil(d / 1.5) + 0.1 d^2, and an equality hides it.
const char* const pumps = R"toml(
  constraints = ["flow <= 1.5 * pumps", "heat == flow^2"]
  minimize = { cost = "4 * pumps + 0.1 * heat" }
  maximize = { delivery = "flow" }
  [variables]
  flow = { lower = 0, upper = 10 }
  heat = { lower = 0, upper = 100 }
  pumps = { type = "integer", lower = 0, upper = 5 })toml";

/// Of the points, the share that lie on the front, and the widest stretch of deliveries without
/// one.
std::pair<double, double> accuracy_on_pumps(const engine::Result& result) {
  double exact = 0, last = 0, widest = 0;
  for (const std::vector<double>& point : objectives_of(result)) {
    const double delivery = point[1],
                 least = 4 * std::ceil(delivery / 1.5 - 1e-5) + 0.1 * delivery * delivery;
    if (std::abs(point[0] - least) > 1e-4) continue;
    ++exact;
    widest = std::max(widest, delivery - std::exchange(last, delivery));
  }
  return {exact / static_cast<double>(result.front.size()), std::max(widest, 7.5 - last)};
}

TEST(Fronts, AutoTracesEveryStretchAndStopsAlikeOnAnyNumberOfThreads) {
  const auto problem = tests::model_from(pumps);
  const engine::Result result = solved(*problem, "extends = 'auto'", {});
  EXPECT_EQ(result.stop, "stop-rule");
  const auto [exact, widest] = accuracy_on_pumps(result);
  EXPECT_EQ(exact, 1);
  EXPECT_LT(widest, 0.2);
  EXPECT_EQ(objectives_of(solved(*problem, "extends = 'auto'", {.threads = 2})),
            objectives_of(result));
}

TEST(Fronts, AutoKeepsToEitherBudget) {
  const auto problem = tests::model_from(pumps);
  for (const size_t budget : {1, 30, 3000}) {
    EXPECT_EQ(solved(*problem, "extends = 'auto'", {.max_evaluations = budget}).evaluations,
              budget);
    EXPECT_LE(
        solved(*problem, "extends = 'auto'", {.max_model_evaluations = budget}).model_evaluations,
        budget);
  }
}

TEST(Fronts, EpsilonConstraintsFindEveryPointOfAKnapsack) {
  const auto problem = tests::model_from(R"toml(
    minimize = { weight = "sum(i in 1..7, w[i] * take[i])" }
    maximize = { worth = "sum(i in 1..7, v[i] * take[i])", count = "sum(i in 1..7, take[i])" }
    constraints = ["sum(i in 1..7, w[i] * take[i]) <= 30"]
    parameters = { w = [3, 5, 6, 8, 11, 12, 14], v = [2, 9, 4, 13, 12, 20, 19] }
    variables = { take = { type = "binary", size = 7 } })toml");
  const std::array<double, 7> w{3, 5, 6, 8, 11, 12, 14}, v{2, 9, 4, 13, 12, 20, 19};
  std::set<std::vector<double>> all;
  for (unsigned taken = 0; taken < 128; ++taken) {
    std::vector<double> sums(3);
    for (size_t i = 0; i < 7; ++i) {
      if ((taken >> i & 1) != 0) sums = {sums[0] + w[i], sums[1] + v[i], sums[2] + 1};
    }
    if (sums[0] <= 30) all.insert(sums);
  }
  Points front;
  std::ranges::copy_if(all, back_inserter(front), [&](const std::vector<double>& a) {
    return std::ranges::none_of(all, [&](const std::vector<double>& b) {
      return b != a && b[0] <= a[0] && b[1] >= a[1] && b[2] >= a[2];
    });
  });
  // A tree with one individual evaluates little besides its optima.
  const std::string recipe =
      "schedule = { use = 'epsilon-constraint', solves = 500, iterations = 3, least_budget = 1 }\n"
      "member = [{ recipe = 'auto/linearised', population = 2, initialiser = [{ id = "
      "'first-points', remove = true }] }]";
  EXPECT_THAT(objectives_of(solved(*problem, recipe, {})),
              ::testing::UnorderedElementsAreArray(front));
}

TEST(Fronts, ALocalSolverInsideKeepsThePopulationSpreadOut) {
  // One run's widest gap varies from 0.3 to 1.4. A population on the corners would leave 1.5.
  constexpr uint64_t seeds = 10;
  double mean_widest = 0;
  for (uint64_t seed = 1; seed <= seeds; ++seed) {
    const auto [exact, widest] =
        accuracy_on_pumps(solved(*tests::model_from(pumps),
                                 "extends = 'nsga-ii'\nplugins = ['subproblems']\ninner = [{ use = "
                                 "'nlp', candidates = 20 }]",
                                 {.seed = seed, .max_evaluations = 3000}));
    EXPECT_GT(exact, 0.9);
    mean_widest += widest / seeds;
  }
  EXPECT_LT(mean_widest, 1);
}

TEST(Fronts, ALinearProgrammeInsideKeepsThePopulationSpreadOut) {
  // Each unit that goes the clean way costs 2 more, and saves 3 of dirt.
  const auto problem = tests::model_from(R"toml(
    minimize = { cost = "cheap + 3 * clean", dirt = "4 * cheap + clean" }
    constraints = ["cheap + clean == 10"]
    variables = { cheap = { lower = 0, upper = 10 }, clean = { lower = 0, upper = 10 } })toml");
  const Points front = objectives_of(
      solved(*problem, "extends = 'nsga-ii'\nplugins = ['lp']\ninner = [{ use = 'lp' }]",
             {.max_evaluations = 2000}));
  ASSERT_GT(front.size(), 100);
  EXPECT_NEAR(front.front()[0], 10, 1e-6);
  EXPECT_NEAR(front.back()[0], 30, 0.5);
  for (const std::vector<double>& point : front)
    EXPECT_NEAR(3 * point[0] + 2 * point[1], 110, 1e-4);
}

TEST(Fronts, ObjectivesThatDoNotConflictLeaveOnePoint) {
  const auto problem = tests::model_from(R"toml(
    minimize = { a = "x^2", b = "(y - 1)^2 + n" }
    variables = { x = { lower = -1, upper = 1 }, y = { lower = 0, upper = 3 }, n = { type = "integer", lower = 0, upper = 3 } })toml");
  const Points front = objectives_of(solved(*problem, "extends = 'auto'", {}));
  ASSERT_EQ(front.size(), 1);
  EXPECT_THAT(front[0], ::testing::Each(::testing::DoubleNear(0, 1e-5)));
}

TEST(Fronts, AnInfeasibleModelHasAnEmptyFrontAndItsNearestMiss) {
  const auto problem = tests::model_from(R"toml(
    minimize = ["x", "-x"]
    constraints = { far = "x >= 3" }
    variables = { x = { lower = 0, upper = 1 } })toml");
  const engine::Result result = solved(*problem, "extends = 'auto'", {});
  EXPECT_TRUE(result.front.empty());
  EXPECT_NEAR(result.violation, 2, 1e-6);
  EXPECT_THAT(result.message, ::testing::HasSubstr("far (by 2)"));
}

TEST(Fronts, TheBundledModelsReachTheirSingleOptima) {
  for (const char* name : {"pumping-station", "power-dispatch"}) {
    const auto problem = assembly::load_model(name);
    const Points front =
        objectives_of(solved(*problem, "extends = 'auto'", {.max_evaluations = 4000}));
    for (size_t k = 0; k < front.at(0).size(); ++k) {
      const auto alone = assembly::load_model(name, {}, {.objectives = std::to_string(k + 1)});
      const double best = solved(*alone, "extends = 'auto'", {.max_evaluations = 4000}).objective;
      EXPECT_THAT(front,
                  ::testing::Contains(::testing::Truly([&](const std::vector<double>& point) {
                    return std::abs(point[k] - best) < 1e-4 * best;
                  })))
          << name << ' ' << k;
    }
  }
}

}  // namespace mingle::fronts_tests
