// The papers' recipes on their own problems, and on awkward ones.
#include "plugins/fixtures.hpp"

namespace mingle::tests {
namespace {

TEST(Gpso, HitsTheOptimaOfThePapersCases) {
  const auto hits_on = [](const char* model) { return hits(model, "gpso", 50, {"population=80"}); };
  EXPECT_GE(hits_on("gpso-example-1"), 49);
  EXPECT_GE(hits_on("gpso-example-2-reduced"), 49);
  EXPECT_GE(hits_on("gpso-example-3-reduced"), 45);
  EXPECT_GE(hits_on("gpso-example-4"), 49);
}

TEST(PaperRecipes, SolveTheirOwnProblems) {
  EXPECT_GE(hits("pso-lp-example", "pso-lp", 10), 9);
  EXPECT_GE(hits("gpso-example-4", "bbpso-gj", 10), 9);
  EXPECT_GE(hits("anrkh-g04", "anrkh", 5), 4);
  EXPECT_GE(hits("anrkh-g07", "anrkh", 40, {"iterations=100"}), 38);
  EXPECT_GE(hits("anrkh-g05", "kh", 5), 4);
  EXPECT_GE(hits("de-aco-problem-5", "de-aco", 10), 7);
  EXPECT_GE(hits("de-aco-f7", "de-aco", 5, {}, {.max_evaluations = 38001}), 4);
}

TEST(PaperRecipes, PsoLpStopsOnTheMutationsCounter) {
  const auto model = assembly::load_model("pso-lp-example");
  const assembly::Algorithm recipe = assembly::load_algorithm("pso-lp", {{"iterations=500"}});
  EXPECT_EQ(assembly::solve(*model, recipe, {}).stop, "stop-rule");
}

TEST(PaperRecipes, GiveAValidAnswerOnAnAwkwardModel) {
  const auto model = model_from(R"toml(
    minimize = "sqrt(x) + free^2 + fixed + abs(k) * 1e-12 - 5"
    constraints = ["x + b >= 0.5"]
    [variables]
    x = { lower = -1, upper = 1 }
    free = {}
    fixed = { lower = 2, upper = 2 }
    k = { type = "integer", lower = -1e12, upper = 1e12 }
    b = { type = "binary" }
  )toml");
  for (const char* name : {"anrkh", "anrkh-literal", "kh", "de-aco", "de-aco-literal", "pso-lp",
                           "clsde", "penalty-pso", "bbpso-gj", "pso-t7", "gpso-corner-step"}) {
    const engine::Result result =
        assembly::solve(*model, assembly::load_algorithm(name), {.max_evaluations = 9001});
    ASSERT_TRUE(result.feasible) << name;
    EXPECT_LE(result.evaluations, 9001) << name;
    const Point& x = result.x;
    EXPECT_NEAR(result.objective, std::sqrt(x[0]) + x[1] * x[1] + std::abs(x[3]) * 1e-12 - 3, 1e-6)
        << name;
  }
}

TEST(PaperRecipes, RefuseAMotionThatNothingSpends) {
  const auto model = assembly::load_model("sphere");
  const assembly::Algorithm recipe =
      assembly::load_algorithm("kh", {{"step.krill-move.remove=true"}});
  EXPECT_THROW(assembly::solve(*model, recipe, {}), input::InputError);
}

}  // namespace
}  // namespace mingle::tests
