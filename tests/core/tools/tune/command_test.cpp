// mingle tune, with the real irace.
#include <gmock/gmock.h>

#include "helpers/program.hpp"

namespace mingle::tune {
namespace {

using testing::HasSubstr;
using testing::Not;

class TuneCommand : public testing::Test {
 protected:
  void SetUp() override {
    if (shell("command -v Rscript").status != 0) GTEST_SKIP() << "R is not installed";
  }

  /// Without figures, which would take longer than the tunings.
  tests::Outcome shell(const std::string& line) {
    return tests::shell("export MINGLE_PYTHON=true\n" + line, folder.path());
  }
  std::string file(const std::string& name) { return tests::contents(folder.path() / name); }

  void write(const std::string& space,
             const std::string& keys = "budget = 200\nmax_evaluations = 400") {
    folder.write("t.toml",
                 "recipe = 'de'\ntrain = [{ use = 'sphere', set.n = 4 }]\n"
                 "test = [{ use = 'sphere', set.n = 5 }]\nruns = 8\n" +
                     keys + "\n[space]\n" + space);
  }

  tests::TemporaryFolder folder;
};

TEST_F(TuneCommand, CutsTheErrorOfDeOnRastriginTenfold) {
  folder.write("t.toml", R"(recipe = "de"
    train = [{ use = "rastrigin", set.n = 8 }]
    test = [{ use = "rastrigin", set.n = 10 }]
    max_evaluations = 5000
    budget = 1000
    [space]
    population = { lower = 4, upper = 200, log = true }
    "step.de.*" = {})");
  const tests::Outcome outcome = shell("mingle tune t.toml --out r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto median = [&](const std::string& recipe) {
    return std::stod(
        shell("grep ^" + recipe + ", r/runs.csv | cut -d, -f5 | sort -g | sed -n 16p").out);
  };
  EXPECT_LT(10 * median("best"), median("de"));
  EXPECT_THAT(outcome.out, testing::ContainsRegex("step.de.crossover = [^\n]* matters"));
  EXPECT_THAT(file("r/report.html"), HasSubstr("the winner is better than the starting recipe"));
  EXPECT_THAT(file("r/report.html"), HasSubstr("Which choices mattered"));
  const std::string page = file("r/report.html"), choices = file("r/tables/tuning-choices.csv");
  ASSERT_EQ(shell("mingle report r").status, 0);
  EXPECT_TRUE(file("r/report.html") == page);
  EXPECT_EQ(file("r/tables/tuning-choices.csv"), choices);
  EXPECT_THAT(
      shell("cp -r r torn; echo 'p_h' >>torn/.tuning-verdict.toml; mingle report torn --no-pdf")
          .err,
      HasSubstr("lacks the tuning's verdict"));
  // best.toml is the recipe that was tested.
  folder.write("s.toml",
               "recipes = 'r/best.toml'\nmodels = [{ use = 'rastrigin', set.n = 10 "
               "}]\nmax_evaluations = 5000");
  EXPECT_THAT(shell("mingle study s.toml --out r").out, HasSubstr("30 there already"));
  ASSERT_EQ(shell("mingle report r --no-pdf").status, 0);
  EXPECT_THAT(file("r/report.html"), Not(HasSubstr("Which choices mattered")));
}

TEST_F(TuneCommand, GivesTheBudgetToTheMemberThatEarnsIt) {
  folder.write("team.toml", "member = [{ recipe = 'random-search' }, { recipe = 'cma-es' }]");
  folder.write("t.toml", R"(recipe = "team.toml"
    train = [{ use = "sphere", set.n = 4 }]
    test = [{ use = "sphere", set.n = 5 }]
    max_evaluations = 600
    budget = 200
    runs = 10
    space."member.random-search.share" = { lower = 0.05, upper = 0.95 })");
  const tests::Outcome outcome = shell("mingle tune t.toml --out r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string
      best = file("r/best.toml"),
      head = "extends = \"../team.toml\"\n\n[[member]]\nid = \"random-search\"\nshare = ";
  ASSERT_THAT(best, testing::StartsWith(head));
  EXPECT_LT(std::stod(best.substr(head.size())), 0.3);
  EXPECT_THAT(outcome.out, HasSubstr("the winner is better"));
  folder.write("r/best.toml", best + "# edited");
  EXPECT_THAT(shell("mingle tune t.toml --out r").err, HasSubstr("kept as r/best.toml.old"));
  EXPECT_EQ(file("r/best.toml.old"), best + "# edited");
  // The winner is now a member of the recipe, so it must not be replaced.
  folder.write("r/best.toml", "extends = 'de'");
  folder.write("team.toml", "member = [{ recipe = 'random-search' }, { recipe = 'r/best.toml' }]");
  EXPECT_THAT(shell("mingle tune t.toml --out r").err, HasSubstr("its winner would replace it"));
}

TEST_F(TuneCommand, TheWinnerDependsOnTheSeedAlone) {
  write("population = { lower = 4, upper = 50 }\n'step.de.scale' = {}",
        "budget = 200\nmax_evaluations = 4000\ngoal = 'area'");
  const tests::Outcome unbroken = shell("mingle tune t.toml --out one --threads 1");
  ASSERT_EQ(unbroken.status, 0);
  const tests::Outcome resumed = shell(
      "mingle tune t.toml --out killed --threads 3 >/dev/null &\n"
      "until grep -qs 'Iteration 2' killed/races/irace.log || ! kill -0 $!; do sleep 0.01; done\n"
      "kill -9 $!; wait; mingle tune t.toml --out killed --threads 2");
  const auto runs_spared = [](const std::string& out) {
    const size_t end = out.find(" runs were there already");
    return end == std::string::npos ? 0 : std::stoi(out.substr(out.rfind(' ', end - 1)));
  };
  EXPECT_GT(runs_spared(resumed.out), runs_spared(unbroken.out)) << resumed.err;
  EXPECT_EQ(file("killed/best.toml"), file("one/best.toml"));
  ASSERT_EQ(shell("mingle tune t.toml --out other --seed 2").status, 0);
  EXPECT_NE(file("other/best.toml"), file("one/best.toml"));
  if (!tests::has_mpi()) GTEST_SKIP() << "built without MPI";
  const tests::Outcome ranks = shell(tests::mpirun + "-n 3 mingle tune t.toml --out ranks");
  ASSERT_EQ(ranks.status, 0) << ranks.err;
  EXPECT_EQ(file("ranks/best.toml"), file("one/best.toml"));
}

TEST_F(TuneCommand, RefusedCandidatesCostNoRuns) {
  write("population = [1, 2, 10, 20]\n'step.de.scale' = {}");
  const tests::Outcome outcome = shell("mingle tune t.toml --out r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("The engine refused"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("failed")));
  write("population = [1, 2]");
  const tests::Outcome none = shell("mingle tune t.toml --out none");
  EXPECT_EQ(none.status, 2);
  EXPECT_THAT(none.err, HasSubstr("every candidate of this space is refused"));
}

TEST_F(TuneCommand, ASpaceThatIsMostlyRefusedStillFillsTheFirstRace) {
  write(
      "population = [1, 2, 10]\n'step.de.crossover' = ['a', 'b', 'c', 'd', 0.9]\n'step.de.scale' = "
      "{}");
  const tests::Outcome outcome = shell("mingle tune t.toml --out r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  // irace gives a first race of 11 candidates a third of this budget.
  EXPECT_THAT(file("r/races/irace.log"), testing::ContainsRegex("\\| +1\\| +11\\|"));
  EXPECT_THAT(file("r/best.toml"), HasSubstr("population = 10"));
}

TEST_F(TuneCommand, AChoiceHasParametersOnlyWhereItIsDrawn) {
  write("'step.de.use' = ['de', 'pso']\n'step.de.inertia' = {}\n'step.de.scale' = {}");
  const tests::Outcome outcome = shell("mingle tune t.toml --out r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, Not(HasSubstr("The engine refused")));
  const std::string best = file("r/best.toml");
  EXPECT_NE(best.find("inertia") == std::string::npos, best.find("scale") == std::string::npos);
}

TEST_F(TuneCommand, TextStaysTextAndAnIdleWinnerIsNoBetter) {
  const std::string id = R"id(\"); system(\"touch mark\"); $(touch mark) <b>)id";
  folder.write("mine.toml",
               "extends = 'de'\nplugins = ['mutations']\n[[step]]\nuse = 'perturbation'\non = "
               "'none'\nid = \"" +
                   id + '"');
  write("\"step." + id + ".rate\" = {}");
  const tests::Outcome outcome = shell(
      "sed -i \"s/'de'/'mine.toml'/\" t.toml; mingle tune t.toml --out '$(touch mark) r' && mv "
      "./*' r' r");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(file("r/best.toml"), HasSubstr(id));
  EXPECT_THAT(file("r/report.html"),
              testing::AllOf(HasSubstr("is no better than"), Not(HasSubstr("mark) <b>"))));
  EXPECT_THAT(file("r/races/irace.log"), Not(HasSubstr("mark")));
  EXPECT_EQ(shell("find . -name mark").out, "");
}

#ifdef MINGLE_HAS_PYTHON
TEST_F(TuneCommand, APythonMovementCanWinASlot) {
  folder.write("mine.py", R"(import mingle

class Shrink(mingle.Movement):
    """Suits the sphere, and nothing else."""

    factor = mingle.real(1.0, (0, 1), "what is left of each gene")

    def move(self, population):
        population.position[:] = self.factor * population.memory
)");
  write(
      "'step.de.use' = { plugins = ['mine.py', 'swarm'], kind = 'movement' }\n'step.de.factor' = "
      "{}");
  const std::string program = MINGLE_BINARY_DIR "/python/bin/mingle";
  const tests::Outcome outcome = shell(program + " tune t.toml --out r --threads 2 && " + program +
                                       " solve sphere --recipe r/best.toml");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(file("r/best.toml"), testing::AllOf(HasSubstr("../mine.py"), HasSubstr("factor = ")));
}
#endif

TEST_F(TuneCommand, BadInputIsRefusedBeforeAnyRun) {
  const auto expect_refusal = [&](const std::string& command, const std::string& message) {
    const tests::Outcome outcome = shell(command + " tune t.toml --out r");
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, testing::ContainsRegex(message));
    EXPECT_FALSE(exists(folder.path() / "r/races/results.sqlite"));
  };
  const std::string space = "'step.de.scale' = {}";
  write(space, "budgets = 5");
  expect_refusal("mingle", "t.toml:5:1.*\"budget\"");
  write(space, "format = 2");
  expect_refusal("mingle", "t.toml:5:.*format");
  write(space, "");
  expect_refusal("mingle", "set max_evaluations");
  write(space, "time_limit = 1\ngoal = 'area'");
  expect_refusal("mingle", "over a budget");
  write(space, "budget = 5\nmax_evaluations = 100");
  expect_refusal("mingle", "t.toml:5:.*needs at least [0-9]+");
  write(space);
  expect_refusal("PATH=/nowhere " MINGLE_BINARY_DIR "/bin/mingle", "apt install r-cran-irace");
  expect_refusal("sed -i 's/n = 5/n = 4/' t.toml; mingle", "t.toml:3:.*is in both");
  write(space);
  folder.write("r/best.toml", "extends = 'de'\npopulation = 9");
  folder.write("child.toml", "extends = 'r/best.toml'");
  expect_refusal("sed -i \"s/'de'/'child.toml'/\" t.toml; mingle", "would replace it");
}

}  // namespace
}  // namespace mingle::tune
