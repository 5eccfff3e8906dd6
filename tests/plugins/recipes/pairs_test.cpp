// Whole methods compose: any bundled recipe is a member, alone or beside any other.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "helpers/bundled.hpp"
#include "helpers/recipes.hpp"

namespace mingle::pairs_tests {

const std::vector<std::string> schedulers{"in-turn", "side-by-side", "favour-best"};

auto whole_run(const engine::Result& result) {
  return std::tuple(result.x, result.objective, result.evaluations, result.model_evaluations,
                    result.iterations, result.stop);
}

class Pairs : public ::testing::TestWithParam<std::string> {
 protected:
  assembly::Algorithm team(const std::string& scheduler, const std::vector<std::string>& members,
                           const std::string& file = "team.toml") {
    std::string text = fmt::format("schedule.use = '{}'\n", scheduler);
    for (const std::string& member : members)
      text += fmt::format("[[member]]\nrecipe = '{}'\nepoch = 1\n", member);
    return assembly::load_algorithm(folder.write(file, text));
  }

  /// Both members search, within the budget, and threads change nothing.
  void expect_sound_run(const assembly::Algorithm& algorithm) {
    const engine::Result result = assembly::solve(*problem, algorithm, {.max_evaluations = budget});
    EXPECT_TRUE(result.feasible);
    EXPECT_LE(result.evaluations, budget);
    ASSERT_EQ(result.members.size(), 2);
    EXPECT_GT(result.members[0].evaluations, 0);
    EXPECT_GT(result.members[1].evaluations, 0);
    EXPECT_EQ(result.members[0].evaluations + result.members[1].evaluations, result.evaluations);
    EXPECT_EQ(
        whole_run(assembly::solve(*problem, algorithm, {.threads = 2, .max_evaluations = budget})),
        whole_run(result));
  }

  static constexpr size_t budget = 1500;
  /// It has an integer, and a linear part for the inner solvers.
  std::unique_ptr<problems::Problem> problem = tests::model_from(R"toml(
    minimize = "u + k + 4*(y - 0.5)^2"
    constraints = ["u >= 1.5 + (y - 0.5)^2", "u <= 0.75*k"]
    [variables]
    y = { lower = 0, upper = 1 }
    u = { lower = 0, upper = 3 }
    k = { type = "integer", lower = 0, upper = 4 })toml");
  tests::TemporaryFolder folder;
};

TEST_P(Pairs, AnyTwoBundledRecipesRunTogether) {
  for (const std::string& first : tests::quick_recipes()) {
    for (const std::string& second : tests::quick_recipes()) {
      SCOPED_TRACE(fmt::format("{} and {}", first, second));
      expect_sound_run(team(GetParam(), {first, second}));
    }
  }
}

TEST_P(Pairs, ThePapersRunInATeamWithinATeam) {
  const std::vector<std::string> papers{"pso-lp", "reduced-space-pso", "de-aco", "anrkh", "gpso"};
  for (const std::string& inner : schedulers) {
    for (size_t k = 0; k < papers.size(); ++k) {
      SCOPED_TRACE(fmt::format("{} with {} first", inner, papers[k]));
      team(inner, {papers[k], papers[(k + 1) % papers.size()]}, "inner.toml");
      expect_sound_run(team(GetParam(), {"inner.toml", papers[(k + 2) % papers.size()]}));
      expect_sound_run(team(GetParam(), {papers[(k + 2) % papers.size()], "inner.toml"}));
    }
  }
}

TEST_P(Pairs, ARecipeWithOneMemberMakesThatMembersRun) {
  const std::vector<engine::Options> limits{{.max_evaluations = budget},
                                            {.max_model_evaluations = budget},
                                            {.max_evaluations = budget, .target = 3.6},
                                            {}};
  for (const std::string& name : tests::quick_recipes()) {
    const assembly::Algorithm alone = assembly::load_algorithm(name);
    const assembly::Algorithm member = assembly::load_algorithm(folder.write(
        "one.toml",
        fmt::format("schedule.use = '{}'\n[[member]]\nrecipe = '{}'", GetParam(), name)));
    for (const engine::Options& options : limits) {
      EXPECT_EQ(whole_run(assembly::solve(*problem, member, options)),
                whole_run(assembly::solve(*problem, alone, options)))
          << name << ", limits " << &options - limits.data();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Under, Pairs, ::testing::ValuesIn(schedulers));

}  // namespace mingle::pairs_tests
