// Runs that keep no points apart from the genes.
#include <gmock/gmock.h>

#include <mingle/plugin.hpp>

#include "helpers/bundled.hpp"
#include "helpers/components.hpp"

namespace mingle {
namespace {

bool points_were_genes = false;

template <bool GenesAlone>
struct Onlooker : StopRule {
  static constexpr Info info{.name = GenesAlone ? "gene-onlooker" : "point-onlooker",
                             .summary = "",
                             .genes_only = GenesAlone};
  bool should_stop(Population& population) override {
    points_were_genes = population.memory.point.data == population.memory.genes.data;
    return false;
  }
};

/// It breaks its promise to repair.
struct LazyCoding : Encoding {
  static constexpr Info info{.name = "lazy-coding", .summary = "", .genes_only = true};
  void decode(const Batch& /*batch*/) override {}
};

class GenesOnly : public ::testing::Test {
 protected:
  engine::Result run(const std::string& recipe, const std::string& onlooker,
                     const std::string& more = "") {
    assembly::Algorithm algorithm = assembly::load_algorithm(
        folder_.write("recipe.toml", "extends = '" + recipe + "'\npopulation = 21\n" + more +
                                         "\n[[stop]]\nuse = '" + onlooker + "'\n"));
    tests::add_components<Onlooker<true>, Onlooker<false>, LazyCoding>(algorithm);
    return assembly::solve(*problem, algorithm, {.max_evaluations = 700});
  }

  /// Its optimum is on some bounds, so that genes keep leaving them.
  std::unique_ptr<problems::Problem> problem = tests::model_from(R"(
    minimize = "sum(i in 1..9, (x[i] - i + 4)^2) + fixed"
    constraints = ["x[4] + x[5] >= 2"]
    [variables]
    x = { lower = -2, upper = 3, size = 9 }
    fixed = { lower = 1, upper = 1 })");

 private:
  tests::TemporaryFolder folder_;
};

TEST_F(GenesOnly, ChangesNoResult) {
  const std::vector<std::pair<std::string, std::string>> recipes{
      {"pso", ""},
      {"ring-pso", ""},
      {"bbpso", ""},
      {"de", ""},
      {"l-shade", ""},
      {"jso", ""},
      {"ga", ""},
      {"cma-es", ""},
      {"sres", ""},
      {"islands", ""},
      {"ensemble", ""},
      {"pso", "encoding.repair = 'resample'"},
      {"de",
       "[[phase]]\nid = 'all'\nuntil = 't > 9'\n[[phase]]\nid = 'some'\nfreeze = ['x[2]', "
       "'x[7]']"}};
  for (const auto& [recipe, more] : recipes) {
    const engine::Result apart = run(recipe, "point-onlooker", more);
    EXPECT_FALSE(points_were_genes) << recipe;
    const engine::Result together = run(recipe, "gene-onlooker", more);
    EXPECT_TRUE(points_were_genes) << recipe;
    EXPECT_EQ(together.x, apart.x) << recipe << ' ' << more;
    EXPECT_EQ(together.objective, apart.objective) << recipe << ' ' << more;
  }
}

TEST_F(GenesOnly, DoesNotHoldWithAnIntegerOrAnInnerSolver) {
  run("gpso-lp", "gene-onlooker");
  EXPECT_FALSE(points_were_genes);
  problem = assembly::load_model("gpso-example-1");
  run("pso", "gene-onlooker");
  EXPECT_FALSE(points_were_genes);
}

TEST_F(GenesOnly, KeepsThePointsInBoundsWhateverTheEncodingDoes) {
  const engine::Result result =
      run("pso", "gene-onlooker", "[[encoding]]\nid = 'lazy'\nuse = 'lazy-coding'");
  EXPECT_TRUE(points_were_genes);
  EXPECT_THAT(result.x, ::testing::Each(::testing::AllOf(::testing::Ge(-2), ::testing::Le(3))));
  EXPECT_EQ(result.x[8], 3);
}

}  // namespace
}  // namespace mingle
