// An answer as CSV, and as a start.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "helpers/program.hpp"

namespace mingle::tests {
namespace {

using testing::HasSubstr;

class AnswerFile : public testing::Test {
 protected:
  AnswerFile() {
    folder.write("m.toml", R"toml(
      minimize = "sum(s in sites, (x[s] - 1/aim[s])^2 + (kind[s] != s)) + d + p[1]"
      [parameters]
      sites = ["=1+1", "007", "Köln, Süd", "Mar-1"]
      aim = "aim.csv"
      [variables]
      x = { size = "sites", lower = 0, upper = 1 }
      kind = { size = "sites", choices = "sites" }
      d = { values = [0.1, 0.7] }
      p = { type = "permutation", size = 3 })toml");
    folder.write("aim.csv", "3\n7\n9\n11\n");
  }
  Outcome solve(const std::string& flags) {
    return shell("mingle solve m.toml " + flags, folder.path());
  }

  TemporaryFolder folder;
};

TEST_F(AnswerFile, KeepsNamesAsTextAndReadsBackExactly) {
  const auto first = nlohmann::json::parse(solve("--json --max-evaluations 20000 --out a.csv").out);
  const std::string text = contents(folder.path() / "a.csv");
  EXPECT_TRUE(text.starts_with("\xEF\xBB\xBFvariable,value\nx[=1+1],"));
  for (const char* row : {"kind[=1+1],'=1+1\n", "kind[007],'007\n", "kind[Mar-1],'Mar-1\n",
                          "\"kind['Köln, Süd']\",\"Köln, Süd\"\n", "d,0.1\n"}) {
    EXPECT_THAT(text, HasSubstr(row));
  }
  const Outcome again = solve("--json --recipe ga --max-evaluations 1 --start a.csv --out a.csv");
  EXPECT_EQ(nlohmann::json::parse(again.out)["x"], first["x"]);
  EXPECT_EQ(contents(folder.path() / "a.csv"), text);
}

TEST_F(AnswerFile, DoesNotReplaceTheModelsData) {
  const Outcome refused = solve("--out aim.csv");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--out aim.csv would replace a data file"));
  EXPECT_EQ(contents(folder.path() / "aim.csv"), "3\n7\n9\n11\n");
}

TEST_F(AnswerFile, MayReplaceTheLastAnswerThatTheModelReads) {
  folder.write("m.toml", R"toml(
    minimize = "(x - last['x'] - 1)^2"
    parameters.last = { csv = "a.csv", column = "value", by = "variable" }
    variables.x = { type = "integer", lower = 0, upper = 9 })toml");
  folder.write("a.csv", "variable,value\nx,3\n");
  EXPECT_EQ(solve("--max-evaluations 500 --out a.csv").status, 0);
  EXPECT_EQ(contents(folder.path() / "a.csv"), "variable,value\nx,4\n");
}

TEST_F(AnswerFile, AndTheTextShowEveryDigitOfAWholeNumber) {
  folder.write("m.toml", R"toml(
    maximize = "n"
    constraints = ["n >= 1234567890124"]
    variables.n = { type = "integer", lower = 1234567890122, upper = 1234567890123 })toml");
  const std::string text = solve("--max-evaluations 100 --out a.csv").out;
  EXPECT_THAT(text, HasSubstr("n = 1234567890123\n"));
  EXPECT_THAT(text, HasSubstr("is 1234567890123, must be at least 1234567890124"));
  EXPECT_THAT(contents(folder.path() / "a.csv"),
              HasSubstr("value,status\nn,1234567890123,infeasible\n"));
  EXPECT_THAT(solve("--max-evaluations 1 --start a.csv").out, HasSubstr("n = 1234567890123\n"));
}

TEST_F(AnswerFile, KeepsTheZerosThatALargeAnswerHides) {
  folder.write("m.toml", R"toml(
    minimize = "sum(i in 1..40, (i - 2.5) * x[i])"
    variables.x = { lower = 0, upper = 1, size = 40 })toml");
  const std::string text = solve("--out a.csv").out;
  EXPECT_THAT(text, HasSubstr("x[1] = 1\n  x[2] = 1\n  (38 of the 40 variables are 0"));
  EXPECT_THAT(contents(folder.path() / "a.csv"), HasSubstr("x[40],0\n"));
}

TEST_F(AnswerFile, ComesWithTheValuesOfTheDefinitions) {
  folder.write("m.toml", R"toml(
    maximize = "total"
    parameters.sites = ["north", "south"]
    variables = { d = { values = [0.5, 7] }, x = { lower = 0, upper = 2, size = "sites" } }
    [definitions]
    total = "sum(s in sites, load[s])"
    load = "d * x[s] for s in sites"
    pair = "i * j * d for i in 1..2, j in i+1..3"
    listed = [[1, "d"]]
    unused = "log(-d)")toml");
  const auto expected = nlohmann::json::parse(R"({"total": 28, "load[north]": 14, "load[south]": 14,
      "pair[1,2]": 14, "pair[1,3]": 21, "pair[2,3]": 42, "listed[1,1]": 1, "listed[1,2]": 7,
      "unused": null})");
  for (const std::string flags : {"--json", "--json --journal j"})
    EXPECT_EQ(nlohmann::json::parse(solve(flags).out)["definitions"], expected) << flags;
}

TEST_F(AnswerFile, IsRefusedBeforeTheRunIfItCannotBeWritten) {
  for (const char* flags : {"--out none/a.csv", "--out m.toml", "--start none.csv"}) {
    const Outcome outcome = solve(flags);
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_EQ(outcome.out, "");
  }
}

TEST_F(AnswerFile, ThatPassesALimitOnSizeLosesNeitherTheAnswerNorTheEarlierFile) {
  folder.write("a.csv", "earlier");
  const std::string limited = "set -o pipefail; (ulimit -f 16; mingle solve sphere --recipe de ";
  for (const char* flags : {"--out a.csv --set model.n=1000", "--journal j --set model.n=2"}) {
    const Outcome outcome =
        shell(limited + flags + " --max-evaluations 2000) 2>&1 | cat", folder.path());
    EXPECT_EQ(outcome.status, 1) << flags;
    EXPECT_THAT(outcome.out, HasSubstr("File too large"));
    EXPECT_THAT(outcome.out, HasSubstr("x[1]")) << flags;
  }
  EXPECT_EQ(contents(folder.path() / "a.csv"), "earlier");
  EXPECT_FALSE(exists(folder.path() / "a.csv.part"));
}

TEST_F(AnswerFile, SolveAndStudyTellOfAGuessAboutTheData) {
  folder.write("aim.csv", "3\n7\n\n9\n11\n");
  folder.write("s.toml", "recipes = ['ga']\nmodels = ['m.toml']\nruns = 2\nmax_evaluations = 100");
  for (const char* line : {"solve m.toml --max-evaluations 100", "study s.toml --out s"}) {
    const Outcome outcome = shell(std::string("mingle ") + line, folder.path());
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("aim.csv: row 4: the empty row above it was skipped"));
  }
}

TEST_F(AnswerFile, AJournalAndAStudyNoticeChangedData) {
  folder.write("s.toml", "recipes = ['ga']\nmodels = ['m.toml']\nruns = 2\nmax_evaluations = 100");
  const auto study = [&] { return shell("mingle study s.toml --out s", folder.path()); };
  const auto journalled = [&] { return solve("--recipe ga --max-evaluations 100 --journal j"); };
  ASSERT_EQ(study().status + journalled().status, 0);
  folder.write("aim.csv", "3.0\r\n7\r\n9\r\n11\r\n");
  EXPECT_THAT(study().out, HasSubstr(": 0 done now"));
  EXPECT_EQ(journalled().status, 0);
  folder.write("aim.csv", "3\n7\n9\n12\n");
  EXPECT_THAT(study().err, HasSubstr("2 earlier runs are set aside"));
  EXPECT_EQ(journalled().status, 2);
}

}  // namespace
}  // namespace mingle::tests
