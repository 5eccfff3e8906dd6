#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "helpers/program.hpp"

namespace mingle::tests {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

TEST(Solve, PrintsOneJsonObjectWithTheContractsFields) {
  const Outcome outcome = shell("mingle solve --json --seed 3 gpso-example-1 --recipe gpso");
  ASSERT_EQ(outcome.status, 0);
  const json answer = json::parse(outcome.out);
  EXPECT_EQ(answer["status"], "feasible");
  EXPECT_EQ(answer["names"], json({"x", "y"}));
  EXPECT_EQ(answer["objective"], 2 * answer["x"][0].get<double>() + answer["x"][1].get<double>());
  EXPECT_LE(answer["violation"], 1e-6);
  EXPECT_EQ(answer["evaluations"], 4040);
  EXPECT_EQ(answer["model_evaluations"], 4040);
  EXPECT_EQ(answer["iterations"], 100);
  EXPECT_EQ(answer["seed"], 3);
  EXPECT_EQ(answer["stop"], "iterations");
  EXPECT_GT(answer["seconds"], 0);
}

TEST(Solve, ReportsAMaximumAndDiscreteValuesInTheModelsOwnTerms) {
  TemporaryFolder folder;
  folder.write("m.toml", "maximize = '3 - (d - 0.4)^2'\nvariables.d.values = [0.25, 0.5, 1.0]");
  const json answer =
      json::parse(shell("mingle solve m.toml --json --target 2.98", folder.path()).out);
  EXPECT_EQ(answer["x"][0], 0.5);
  EXPECT_DOUBLE_EQ(answer["objective"], 2.99);
  EXPECT_EQ(answer["stop"], "target");
}

TEST(Solve, NamesTheViolatedConstraintAndExitsWith3) {
  TemporaryFolder folder;
  folder.write(
      "m.toml",
      "minimize = 'x'\nconstraints.demand = 'x >= 2'\nvariables.x = {lower = 0, upper = 1}");
  const Outcome outcome = shell("mingle solve m.toml --recipe pso", folder.path());
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("no feasible point"), HasSubstr("x = 1\n"),
                                 HasSubstr("demand: is 1, must be at least 2")));
}

TEST(Solve, AnInterruptReturnsTheBestPointSoFar) {
  const Outcome outcome = shell(
      "timeout --preserve-status -s INT 3 mingle solve rastrigin --recipe de --set iterations=1e12 "
      "--json");
  ASSERT_EQ(outcome.status, 0);
  EXPECT_EQ(json::parse(outcome.out)["stop"], "interrupted");
}

TEST(Solve, AFileInTheCurrentFolderNeverStandsInForABundledName) {
  TemporaryFolder folder;
  for (const char* name : {"de", "de.toml", "evolution.so", "sphere"})
    folder.write(name, "not what it seems");
  EXPECT_EQ(shell("mingle solve sphere --recipe de", folder.path()).status, 0);
}

TEST(Usage, MistakesExitWith2AndSayWhatToDo) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"slove sphere", R"(did you mean "solve"?)"},
      {"solve", "an argument is missing"},
      {"solve --alternatives sphere", "--alternatives must be a whole number"},
      {"solve sphere --alternatives", "as in --alternatives N"},
      {"solve sphere --prices", "always shows the prices"},
      {"solve gpso", "gpso is a recipe, where a model belongs"},
      {"solve sphere rastrigin", "one argument too many"},
      {"solve spehre", R"(did you mean "sphere"?)"},
      {"solve missing.toml", "missing.toml does not exist"},
      {"solve sphere --recipe gspo", R"(did you mean "gpso"?)"},
      {"solve sphere --seeed 1", R"(did you mean "--seed"?)"},
      {"solve sphere --seed -1", "--seed must be a whole number"},
      {"solve sphere --time-limit 1,5", "--time-limit must be a number"},
      {"solve sphere --threads 0", "--threads must be a whole number from 1"},
      {"solve sphere --plugin-path /no/such/folder", "no such folder"},
      {"solve sphere --recipe de --set model.n=100000 --set population=1000", "over the limit"},
      {"list psoo", R"(did you mean "pso"?)"}};
  for (const auto& [words, expected] : cases) {
    const Outcome outcome = shell("mingle " + words);
    EXPECT_EQ(outcome.status, 2) << words;
    EXPECT_EQ(outcome.out, "") << words;
    EXPECT_THAT(outcome.err, HasSubstr(expected));
  }
}

TEST(Usage, HelpAndVersionAnswer) {
  EXPECT_THAT(shell("mingle --help").out, HasSubstr("solve MODEL"));
  EXPECT_THAT(shell("mingle solve --help").out, HasSubstr("--max-evaluations N"));
  EXPECT_THAT(shell("mingle --version").out, ContainsRegex("^mingle [0-9]+\\.[0-9]+\\.[0-9]+"));
}

TEST(List, ShowsWhatIsBundledAndAComponentsParameters) {
  EXPECT_THAT(shell("mingle list").out,
              AllOf(HasSubstr("feasibility-rules"), HasSubstr("gpso-example-1")));
  EXPECT_THAT(shell("mingle list recipes").out, HasSubstr("  auto "));
  EXPECT_THAT(shell("mingle list pso").out, HasSubstr("inertia = 0.7298"));
}

TEST(Explain, ShowsWhatAutoChoseAndWhoDecidesEachVariable) {
  TemporaryFolder folder;
  folder.write("m.toml",
               "minimize = 't'\nconstraints = ['(k - 3)^2 <= t']\n"
               "variables = { k = {type = 'integer', lower = 0, upper = 9}, t = {} }");
  EXPECT_THAT(shell("mingle explain m.toml", folder.path()).out,
              AllOf(ContainsRegex("\n  t .*starts in .* inner solver slack\n"),
                    ContainsRegex("├─ structured: share 100 %, members under favour-best"),
                    ContainsRegex("│  ├─ linearised: share [0-9.]+ %, population 16"),
                    HasSubstr("└─ evolved-front: not used; when = "),
                    ContainsRegex("iterated-local-search\n +not used: when = ")));
  EXPECT_THAT(shell("mingle explain m.toml --black-box", folder.path()).out,
              HasSubstr("structured: not used"));
}

TEST(Solve, ShowsWhatEachMemberSpentAndFound) {
  const std::string solve = "mingle solve sphere --recipe l-shade-then-cma --max-evaluations 5000";
  EXPECT_THAT(shell(solve + " --verbose").out,
              AllOf(ContainsRegex("\nFound by .*\n  l-shade +[0-9]+ +1 "),
                    ContainsRegex("\n  cma-es +[0-9]+ +1500 +30.0 % +1500 +[0-9]+\n$")));
  EXPECT_THAT(
      shell(solve + " --json").out,
      ContainsRegex(R"("members":.."id":"l-shade","evaluations":3500,"improvements":[0-9]+)"));
  EXPECT_THAT(shell("mingle list l-shade-then-cma").out,
              AllOf(HasSubstr("\nmember.cma-es\n"), HasSubstr("\n  step.cma = cma: ")));
}

TEST(Explain, ShowsAFormulaOfSeveralLinesOnOne) {
  TemporaryFolder folder;
  folder.write(
      "r.toml",
      "extends = 'de'\n[[step]]\nuse = 'de'\nscale = '''\n  0.4 + \n\n  0.1*progress\n'''\n"
      "when = ['t > 0', '''t < 5 or\n  t > 9''']");
  EXPECT_THAT(shell("mingle explain sphere --recipe r.toml", folder.path()).out,
              AllOf(HasSubstr("0.4 + 0.1*progress\"\n"),
                    HasSubstr("when = [\"t > 0\", \"t < 5 or t > 9\"]\n")));
}

}  // namespace
}  // namespace mingle::tests
