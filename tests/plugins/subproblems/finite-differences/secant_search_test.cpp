#include "pitfalls/runs.hpp"
#include "plugins/knapsack.hpp"

namespace mingle::tests {
namespace {

TEST(SecantSearch, SolvesAKnapsackAloneFromAnEmptyOne) {
  EXPECT_EQ(knapsack_filled_by("subproblems", "secant-search"), best_knapsack);
}

/// By a small step of one variable. Two solutions of its own model may differ by rounding.
bool differ_by_a_probe(const Point& x, const Point& y) {
  const auto are_close = [](double a, double b) { return std::abs(a - b) < 1e-5; };
  size_t differences = 0;
  for (size_t j = 0; j < x.size(); ++j) differences += std::abs(x[j] - y[j]) > 1e-10 ? 1 : 0;
  return differences == 1 && std::ranges::equal(x, y, are_close);
}

TEST(SecantSearch, TakesNoDifferencesAroundAPointThatFailed) {
  // It fails for k below 4, where the search's own model of it would like to go.
  const auto model = model_from(R"toml(
    minimize = "sum(i in 1..5, (x[i] - 1)^2) + k + 0.01*sqrt(k - 3.5)"
    constraints = ["x[1] + x[2] + k <= 5"]
    variables = { k = { type = "integer", lower = 0, upper = 7 }, x = { lower = -5, upper = 5, size = 5 } })toml");
  TemporaryFolder folder;
  const Contender contender{"", assembly::load_algorithm(folder.write("r.toml", R"toml(
    plugins = ["encodings", "constraints", "subproblems"]
    population = 8
    encoding.use = "nearest-integer"
    constraints.use = "feasibility-rules"
    step = [{ use = "secant-search" }])toml")),
                            true};
  std::vector<Point> failures;
  const engine::Result result = checked_run(*model, contender, budget(2000), [&](Watched& watched) {
    watched.before_batch = [&](const mingle_evaluation& batch) {
      for (size_t i = 0; i < batch.count; ++i) {
        Point x;
        for (size_t j = 0; j < 6; ++j) x.push_back(batch.point[j * batch.stride + i]);
        if (x[0] < 4) failures.push_back(x);
      }
    };
  });
  EXPECT_GT(failures.size(), 10);
  for (const Point& x : failures) {
    for (const Point& other : failures) ASSERT_FALSE(differ_by_a_probe(x, other));
  }
  EXPECT_NEAR(result.objective, 4.5 + 0.01 * std::sqrt(0.5), 1e-3);
}

}  // namespace
}  // namespace mingle::tests
