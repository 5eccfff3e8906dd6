// Runs every bundled recipe, and checks of each run what must hold of any run.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "helpers/bundled.hpp"
#include "helpers/recipes.hpp"
#include "pitfalls/watched.hpp"

namespace mingle::tests {

struct Contender {
  std::string recipe;
  assembly::Algorithm algorithm;
  bool black_box = false;
};

/// As printed, DE-ACO has three individuals and stagnates wherever they first agree. Random search
/// never closes in. Their answers must be valid and honest like any other, but need not be good.
inline bool converges(const Contender& contender) {
  return contender.recipe != "de-aco-literal" && contender.recipe != "random-search";
}

using Check = std::function<void(const Contender&)>;

/// The lines that make `changes` to the recipe, or to each of its members.
inline std::string for_each_population(const recipe::Recipe& recipe, const std::string& changes,
                                       const std::string& table = "member") {
  std::string text = recipe.members.empty() ? changes + '\n' : "";
  for (const recipe::Member& member : recipe.members) {
    text += fmt::format("[[{}]]\nid = '{}'\n{}", table, member.entry.id,
                        for_each_population(member.recipe, changes, table + ".member"));
  }
  return text;
}

/// Calls `check` for each bundled recipe under `changes`, top-level lines of a recipe that extends
/// it. `auto` is another algorithm on a black box, so it comes twice.
inline void for_each_recipe(const Check& check, const std::string& changes = "") {
  TemporaryFolder folder;
  ASSERT_GE(quick_recipes().size(), 10);
  for (const std::string& name : quick_recipes()) {
    const std::string text =
        fmt::format("extends = '{}'\n{}", name,
                    for_each_population(assembly::load_algorithm(name).recipe, changes));
    SCOPED_TRACE(text);
    Contender contender{name, assembly::load_algorithm(folder.write("r.toml", text))};
    EXPECT_NO_THROW(check(contender));
    if (!name.starts_with(assembly::default_recipe)) continue;
    SCOPED_TRACE("on a black box");
    contender.black_box = true;
    if (name == assembly::default_recipe)
      contender.algorithm =
          assembly::load_algorithm(folder.write("r.toml", text), {{"facts.modelled_calls=20"}});
    EXPECT_NO_THROW(check(contender));
  }
}

/// The same with each bundled component of a kind in the recipe's table `section`.
inline void for_each_recipe_with(int32_t kind, const std::string& section, const Check& check) {
  loader::Catalogue catalogue = assembly::make_catalogue({});
  for (const std::string& plugin : catalogue.available()) {
    for (const loader::Component& component : catalogue.load(plugin, {}).components) {
      if (component.kind != kind) continue;
      for_each_recipe(
          check, fmt::format("plugins = ['{}']\n{}.use = '{}'", plugin, section, component.name));
    }
  }
}

/// Scores the answer afresh, by the rule in the manual.
inline void expect_honest(const mingle_problem& problem, const engine::Result& result,
                          double tolerance) {
  struct alignas(MINGLE_LANES * sizeof(double)) Column {
    std::array<double, MINGLE_LANES> lanes;
  };
  const size_t n = problem.variable_count;
  ASSERT_EQ(result.x.size(), n);
  std::vector<Column> columns(n + 1 + problem.row_count);
  for (size_t j = 0; j < n; ++j) {
    double x = result.x[j];
    if (const double* list = problem.values != nullptr ? problem.values[j] : nullptr) {
      const double* end = list + static_cast<size_t>(problem.upper[j]) + 1;
      x = static_cast<double>(std::find(list, end, x) - list);
    }
    ASSERT_TRUE(x >= problem.lower[j] && x <= problem.upper[j]) << result.x[j];
    ASSERT_TRUE(problem.types[j] == MINGLE_CONTINUOUS || x == std::floor(x)) << x;
    columns[j].lanes.fill(x);
  }
  auto* const first = reinterpret_cast<double*>(columns.data());
  const mingle_evaluation batch{.size = sizeof batch,
                                .count = 1,
                                .stride = MINGLE_LANES,
                                .point = first,
                                .objective = first + n * MINGLE_LANES,
                                .rows = first + (n + 1) * MINGLE_LANES,
                                .cancelled = [](void*) { return 0; }};
  ASSERT_EQ(problem.evaluate(problem.self, &batch, nullptr), MINGLE_OK);
  const double sign = (problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0 ? -1 : 1;
  EXPECT_THAT(result.objective, ::testing::NanSensitiveDoubleEq(sign * *batch.objective));
  double violation = std::isfinite(*batch.objective) ? 0 : HUGE_VAL;
  for (size_t r = 0; r < problem.row_count; ++r) {
    const double value = batch.rows[r * MINGLE_LANES];
    const double side = std::clamp(value, problem.row_lower[r], problem.row_upper[r]);
    const double share = problem.row_lower[r] == problem.row_upper[r] ? 1e-12 : 1e-15;
    const double room = std::min(share * std::abs(side), std::abs(side) < 0x1p53 ? 0.5 : HUGE_VAL);
    const double gap = std::abs(value - side) / std::max(1.0, room / 1e-6);
    violation = std::isfinite(value) ? std::max(violation, gap) : HUGE_VAL;
  }
  EXPECT_THAT(result.violation,
              ::testing::AnyOf(violation, ::testing::DoubleNear(violation, 1e-12 * violation)));
  EXPECT_EQ(result.feasible, violation <= tolerance);
}

/// 1, unless --gtest_random_seed gives another.
inline uint64_t test_seed() { return std::max(1, GTEST_FLAG_GET(random_seed)); }

inline engine::Options budget(size_t evaluations) { return {.max_evaluations = evaluations}; }

/// A run that must keep its budget and the bounds, and whose answer must be what it says.
inline engine::Result checked_run(const problems::Problem& model, const Contender& contender,
                                  engine::Options options,
                                  const std::function<void(Watched&)>& prepare = {}) {
  Watched watched(model.abi());
  if (prepare) prepare(watched);
  options.seed = test_seed();
  options.black_box = contender.black_box;
  const assembly::Algorithm& algorithm = contender.algorithm;
  engine::Result result =
      engine::Run(watched.abi, algorithm.recipe, algorithm.catalogue, options).search();
  EXPECT_EQ(watched.strays, 0);
  EXPECT_LE(result.evaluations, options.max_evaluations.value_or(SIZE_MAX));
  EXPECT_LE(result.model_evaluations, options.max_model_evaluations.value_or(SIZE_MAX));
  expect_honest(model.abi(), result, options.tolerance);
  return result;
}

inline void expect_same_run(const engine::Result& a, const engine::Result& b) {
  EXPECT_EQ(a.x, b.x);
  EXPECT_EQ(a.objective, b.objective);
  EXPECT_EQ(a.evaluations, b.evaluations);
  EXPECT_EQ(a.model_evaluations, b.model_evaluations);
  EXPECT_EQ(a.iterations, b.iterations);
}

/// Every type of variable, with work for each inner solver, and its optimum on several bounds.
inline constexpr const char* mixed_model = R"toml(
  maximize = "3*u + 2*v - (x - 1)^2 - sqrt(w) - k*d - 2*b + log(1 + y) - cos(3*x)"
  constraints = ["u + x*v <= 4 + k", "v <= 3*b", "y^2 + x*y == 2 + w", "k + d >= 2.2"]
  [variables]
  x = { lower = 0, upper = 2 }
  y = { lower = 0, upper = 3 }
  w = { lower = 0, upper = 1 }
  u = { lower = 0, upper = 5 }
  v = { lower = 0 }
  k = { type = "integer", lower = 1, upper = 9 }
  b = { type = "binary" }
  d = { values = [0.25, 0.5, 1.5] }
)toml";

}  // namespace mingle::tests
