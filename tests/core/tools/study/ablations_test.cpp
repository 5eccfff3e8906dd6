// Recipes that a study runs without each of their parts.
#include "written_study.hpp"

namespace mingle::study {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

using AblationsTest = WrittenStudy;

std::vector<std::string> recipes_in(const Results& results) {
  std::vector<std::string> labels;
  labels.reserve(results.cells.size());
  for (const CellRecord& cell : results.cells) labels.push_back(cell.recipe->label);
  return labels;
}

TEST_F(AblationsTest, AnAblationIsTheRecipeWithThatPartRemoved) {
  folder.write("mine.toml",
               "extends = 'de'\nplugins = ['mutations']\n"
               "step = [{ use = 'evaluate' }, { id = 'kick', use = 'perturbation' }]");
  const Results results = stored(
      "recipes = [{ use = 'mine.toml', ablation = true }, "
      "{ use = 'mine.toml', label = 'by hand', set.step.kick.remove = true }]\n"
      "models = 'sphere'\nruns = 1\nmax_evaluations = 3000");
  ASSERT_THAT(recipes_in(results),
              ElementsAre("mine", "mine without de", "mine without kick", "by hand"));
  const Ablation ablation = results.cells[2].recipe->ablation.value_or(Ablation());
  EXPECT_EQ(ablation.recipe + ' ' + ablation.part, "mine step.kick");
  EXPECT_FALSE(results.cells[3].recipe->ablation);
  EXPECT_EQ(results.cells[2].key, results.cells[3].key);
  EXPECT_NE(results.runs(2).at(0).x, results.runs(0).at(0).x);
}

TEST_F(AblationsTest, ARemovalThatCannotWorkIsToldAndEndsNothing) {
  folder.write("mine.toml",
               "extends = 'cma-es'\nplugins = ['mutations']\n"
               "step = [{ use = 'perturbation', on = 'integer' }]");
  folder.write(
      "s.toml",
      "recipes = ['mine.toml', { use = 'de', ablation = false }]\nmodels = 'sphere'\nruns = 1\n"
      "max_evaluations = 100\nablation = true\nshift_check = true");
  const tests::Outcome outcome = tests::shell("mingle study s.toml --out r", folder.path());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("mine is not run without step.cma: "));
  const Results results = read_results(folder.path() / "r");
  EXPECT_THAT(recipes_in(results), ElementsAre("mine", "mine", "mine without restart",
                                               "mine without restart", "de", "de"));
  EXPECT_TRUE(results.cells[3].shifted);
  const auto refused = [](const char* part, const char* reason) {
    return AllOf(Field(&Ablation::part, part), Field(&RefusedAblation::reason, HasSubstr(reason)));
  };
  EXPECT_THAT(results.refused_ablations,
              ElementsAre(refused("step.cma", "cma_converged"),
                          refused("step.perturbation", "none of the models"),
                          refused("stop.five-starts", "none of the models")));
  EXPECT_THAT(
      stored("recipes = 'de'\nmodels = 'sphere'\nruns = 1\nablation = true").refused_ablations,
      ElementsAre(refused("step.de", "no other step moves")));
}

TEST_F(AblationsTest, ARecipeThatCannotSearchIsNotRun) {
  const auto refusals = [&](const std::string& recipe, const std::string& model) {
    std::vector<std::string> all;
    const Results results = stored("runs = 1\nmax_evaluations = 50\nablation = true\nrecipes = '" +
                                   recipe + "'\nmodels = '" + model + "'");
    for (const RefusedAblation& one : results.refused_ablations)
      all.push_back(one.part + ": " + one.reason);
    return all;
  };
  // What is left only prepares columns for the step that is gone.
  EXPECT_THAT(refusals("jso", "rastrigin"),
              testing::Contains("step.current-to-pbest: no other step moves the population"));
  EXPECT_THAT(refusals("kh", "rastrigin"), ElementsAre(HasSubstr("step.krill-move: ")));
  EXPECT_THAT(refusals("de-aco", "pressure-vessel"),
              ElementsAre(HasSubstr("step.de: no other step moves the variable"),
                          HasSubstr("step.aco: no other step moves the variable"),
                          HasSubstr("phase.together")));
  EXPECT_THAT(refusals("gpso", "pressure-vessel"), testing::IsEmpty());
}

TEST_F(AblationsTest, TheTrialOfARemovalCallsNoSimulator) {
  folder.write(
      "box.toml",
      "command = ['sh', '-c', 'while read request; do echo >> calls; echo $request; done']\n"
      "minimize = 'cost'\nvariables.x = { lower = 0, upper = 1 }");
  const Results results = stored(
      "recipes = 'shade'\nmodels = 'box.toml'\nruns = 1\nmax_evaluations = 10\nablation = true");
  EXPECT_THAT(results.refused_ablations,
              testing::Contains(Field(&Ablation::part, "step.current-to-pbest")));
  EXPECT_EQ(tests::contents(folder.path() / "calls").size(), 10 * results.cells.size());
}

TEST_F(AblationsTest, EachMemberIsLeftOutAndEachPartOfOne) {
  folder.write("team.toml",
               "member = [{ recipe = 'de' }, { id = 'finish', recipe = 'pso', plugins = "
               "['mutations'], step = [{ id = 'kick', use = 'perturbation' }] },"
               "{ recipe = 'cma-es', when = 'integers > 0' }]");
  const Results results = stored(
      "recipes = [{ use = 'team.toml', ablation = true }, "
      "{ use = 'team.toml', label = 'a', set.member.finish.remove = true }, "
      "{ use = 'team.toml', label = 'b', set.member.finish.step.kick.remove = true }]\n"
      "models = 'sphere'\nruns = 1\nmax_evaluations = 3000");
  ASSERT_THAT(recipes_in(results),
              ElementsAre("team", "team without member.de", "team without finish",
                          "team without member.finish.step.pso",
                          "team without member.finish.step.kick", "a", "b"));
  EXPECT_EQ(results.cells[2].recipe->ablation.value_or(Ablation()).part, "member.finish");
  EXPECT_EQ(results.cells[2].key, results.cells[5].key);
  EXPECT_EQ(results.cells[4].key, results.cells[6].key);
  EXPECT_THAT(results.refused_ablations, ElementsAre(Field(&Ablation::part, "member.de.step.de"),
                                                     Field(&Ablation::part, "member.cma-es")));
}

TEST_F(AblationsTest, ATeamKeepsItsLastMember) {
  const Results results = stored(
      "recipes = 'auto'\nmodels = 'pressure-vessel'\nruns = 1\nmax_evaluations = 200\nablation = "
      "true");
  EXPECT_THAT(
      results.refused_ablations,
      testing::Contains(AllOf(Field(&Ablation::part, "member.structured"),
                              Field(&RefusedAblation::reason, HasSubstr("no other member")))));
  EXPECT_THAT(recipes_in(results), testing::Contains(HasSubstr("relaxed")));
  EXPECT_THAT(recipes_in(results), testing::Not(testing::Contains(HasSubstr("polish"))));
  for (size_t k = 0; k < results.cells.size(); ++k)
    EXPECT_NE(results.runs(k).at(0).status, Status::failed) << results.cells[k].recipe->label;
}

}  // namespace
}  // namespace mingle::study
