#include "plugins/knapsack.hpp"
#include "plugins/viewed_model.hpp"
#include "tree-search/work_shares.hpp"

namespace mingle::tests {
namespace {

TEST(LinearisedSearch, SolvesAKnapsackAloneFromAnEmptyOne) {
  EXPECT_EQ(knapsack_filled_by("subproblems", "linearised-search"), best_knapsack);
}

TEST(RelaxedSearch, SolvesAKnapsackAloneFromAnEmptyOne) {
  EXPECT_EQ(knapsack_filled_by("subproblems", "relaxed-search"), best_knapsack);
}

TEST(TreeSearches, CompleteTheirOwnLeavesWhenTheyHaveWorkers) {
  // k open units share 6 equally, at a cost of 36/k plus the k lowest fees:
  // 18 + 9, 12 + 15 or 9 + 22.
  const std::string model = R"toml(
    minimize = "sum(i in 1..6, (3 + i) * y[i] + x[i]^2)"
    constraints = ["sum(i in 1..6, x[i]) == 6", "x[i] <= 6 * y[i] for i in 1..6"]
    variables = { y = { type = "binary", size = 6 }, x = { lower = 0, upper = 6, size = 6 } })toml";
  for (const char* name : {"linearised-search", "relaxed-search"}) {
    for (const double workers : {1, 2, 5}) {
      const MovedAlone result(name, model, Point(12, 0), 20, workers);
      EXPECT_TRUE(result.feasible) << name << workers;
      EXPECT_NEAR(result.objective, 27, 1e-4) << name << workers;
    }
  }
}

TEST(WorkShares, SharesWorkAndFavoursTheVariantThatGains) {
  const auto work_of_the_first = [](bool gains) {
    subproblems::WorkShares<2> variants;
    std::array<double, 2> work{};
    for (int tree = 0; tree < 20'000; ++tree) {
      const size_t variant = variants.next();
      const double cost = variant == 0 ? 1 : 10;
      work[variant] += cost;
      variants.record(variant, cost, gains && variant == 0);
    }
    return work[0] / work[1];
  };
  EXPECT_NEAR(work_of_the_first(false), 1, 0.01);
  EXPECT_NEAR(work_of_the_first(true), (2.0 + 10) / 2, 0.1);
}

TEST(RelaxedSearch, HangsAChainOfRigidLinksFromNothing) {
  // Two ends 0.6 apart and a length of 1: the catenary's centre of gravity is 0.2142 below them.
  const MovedAlone result("relaxed-search", R"toml(
    minimize = "sum(i in 1..101, y[i]) / 100"
    constraints = ["(x[i + 1] - x[i])^2 + (y[i + 1] - y[i])^2 == 1e-4 for i in 1..100",
                   "x[1] == 0", "y[1] == 0", "x[101] == 0.6", "y[101] == 0"]
    variables = { x = { size = 101 }, y = { size = 101 } })toml",
                          Point(202, 0), 20);
  EXPECT_TRUE(result.feasible);
  EXPECT_NEAR(result.objective, -0.214, 2e-3);
}

}  // namespace
}  // namespace mingle::tests
