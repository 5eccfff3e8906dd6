// Runs that keep no points apart from the genes.
#include <gmock/gmock.h>

#include <mingle/plugin.hpp>

#include "helpers/bundled.hpp"
#include "helpers/components.hpp"

namespace mingle {
namespace {

bool points_were_genes = false;

/// With a scratch batch, it has the engine keep the points apart.
template <bool GenesAlone>
struct Onlooker : StopRule {
  static constexpr Info info{.name = GenesAlone ? "gene-onlooker" : "point-onlooker",
                             .summary = ""};
  void setup() override {
    if (!GenesAlone) scratch(1);
  }
  bool should_stop(Population& population) override {
    points_were_genes = population.memory.point.data == population.memory.genes.data;
    return false;
  }
};

/// It reads the points of before the move, by a pointer from the start, and after a copy.
struct HalfwayBack : Mutation {
  static constexpr Info info{.name = "halfway-back", .summary = "", .flexible = true};
  Columns before;
  double seen = 0;

  void start(Population& population) override { before = population.position.point; }
  void mutate(Population& population) override {
    copy(population.position, 0, population.memory, population.leader);
    for (const size_t j : population.scope) {
      double* x = population.position[j];
      for (size_t i = 0; i < population.size(); ++i) x[i] = (x[i] + before[j][i] + seen) / 2;
    }
  }
  void observe(Population& population) override { seen = population.position.point[0][1] / 100; }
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
    tests::add_components<Onlooker<true>, Onlooker<false>, HalfwayBack, LazyCoding>(algorithm);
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
      {"pso", "[[step]]\nuse = 'halfway-back'"},
      {"l-shade", "[[step]]\nuse = 'halfway-back'\nindividuals = 'rank > 3'"},
      {"ga", "[[step]]\nuse = 'halfway-back'\nwhen = 't % 3 == 0'"},
      {"de", "plugins = ['mutations']\n[[step]]\nuse = 'krill-crossover'"},
      {"de", "plugins = ['lp']\n[[inner]]\nuse = 'lp'\nwhen = 'integers > 0'"},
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

TEST_F(GenesOnly, TheEngineRoundsIntegersAsTheEncodingWould) {
  problem = tests::model_from(R"toml(
    minimize = "sum(i in 1..5, (x[i] - i + 2.5)^2 + (k[i] - 2*i + 5.2)^2)"
    constraints = ["x[1] + k[3] >= 1"]
    [variables]
    x = { lower = -1, upper = 2, size = 5 }
    k = { type = "integer", lower = -2, upper = 3, size = 5 })toml");
  for (const std::string recipe : {"pso", "de", "l-shade", "ga", "cma-es"}) {
    for (const char* more : {"", "[[step]]\nuse = 'halfway-back'\nindividuals = 'rank > 3'"}) {
      const engine::Result by_encoding = run(recipe, "point-onlooker", more);
      EXPECT_EQ(run(recipe, "gene-onlooker", more).x, by_encoding.x) << recipe << ' ' << more;
    }
  }
}

TEST_F(GenesOnly, DoesNotHoldWithAnIntegerOrAnInnerSolver) {
  run("pso", "gene-onlooker", "plugins = ['subproblems']\n[[inner]]\nuse = 'nlp'");
  EXPECT_FALSE(points_were_genes);
  problem = assembly::load_model("gpso-example-1");
  run("pso", "gene-onlooker");
  EXPECT_FALSE(points_were_genes);
}

TEST_F(GenesOnly, IslandsOfEitherLayoutExchangeMigrants) {
  const std::string scratch =
      "[[stop]]\nid = 'scratch'\nuse = 'point-onlooker'\nwhen = 'island == 2'";
  EXPECT_EQ(run("islands", "gene-onlooker", scratch).x, run("islands", "point-onlooker").x);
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
