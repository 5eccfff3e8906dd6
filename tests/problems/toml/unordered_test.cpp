// Permutations, categories, tables by name and data files in a model.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "helpers/files.hpp"
#include "helpers/refusal.hpp"
#include "problems/toml/scoring.hpp"

namespace mingle::problems {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class UnorderedModel : public testing::Test {
 protected:
  UnorderedModel() { folder.write("d.csv", "0,1,2\n10,0,30\n200,300,0\n"); }

  static std::string with(const std::string& objective, const std::string& variable = "") {
    return "minimize = '''" + objective + R"m( '''
      [parameters]
      d = { csv = "d.csv" }
      speed = { van = 40, bicycle = 15, name = 1 }
      fare = { bicycle = { red = 1, van = 2 }, van = { van = 4, red = 3 } }
      next = [2, 3, 1]
      [variables]
      p = { type = "permutation", size = 3 }
      v = { choices = ["bicycle", "van"] }
      c = { choices = ["van", "red"], size = 3 }
      )m" + variable;
  }
  std::unique_ptr<Problem> read(const std::string& text, const LoadOptions& options = {}) {
    return load(folder.write("m.toml", text), options);
  }
  /// At p = 3, 1, 2; v = van; c = red, van, red.
  double worth(const std::string& formula) {
    return tests::score(*read(with(formula)), {3, 1, 2, 2, 2, 1, 2})[0];
  }
  std::string refusal(const std::string& text) {
    return tests::refusal([&] { read(text); });
  }

  tests::TemporaryFolder folder;
};

TEST_F(UnorderedModel, PicksFromALongListManyTimes) {
  constexpr int count = 8000;
  std::string names;
  for (int k = 1; k <= count; ++k) names += "n" + std::to_string(k) + ",1\n";
  folder.write("names.csv", names);
  tests::Point point(count);
  std::iota(point.begin(), point.end(), 1);
  for (const auto& [table, kind] :
       {std::pair{"'i for i in 1..8000'", "type = 'permutation'"},
        {"'i for i in 1..8000'", "type = 'integer', lower = 1, upper = 8000"},
        {"'names.csv'", "choices = 'names'"}}) {
    const auto problem = read(fmt::format(R"m(
      minimize = "sum(i in 1..8000, cost[k[i]])"
      parameters = {{ cost = {}, names = {{ csv = "names.csv", set = "rows" }} }}
      variables.k = {{ {}, size = 8000 }})m",
                                          table, kind));
    const bool by_name = std::string(table).ends_with(".csv'");
    EXPECT_EQ(tests::score(*problem, point)[0], by_name ? count : count * (count + 1) / 2) << kind;
  }
}

TEST_F(UnorderedModel, WarnsOnceOfAGuessAboutAFileThatIsReadTwice) {
  folder.write("t.csv", "crop,t\nrye,8\noats,6\nTotal,14\n");
  std::vector<std::string> said;
  const auto worth_with = [&](const std::string& keys) {
    const auto problem = read(fmt::format(R"m(
      minimize = "sum(c in crops, t[c])"
      parameters.crops = {{ csv = "t.csv", set = "rows"{0} }}
      parameters.t = {{ csv = "t.csv"{0} }}
      variables.x = {{ lower = 0, upper = 1 }})m",
                                          keys),
                              {.warn = [&](const std::string& text) { said.push_back(text); }});
    return tests::score(*problem, {0})[0];
  };
  EXPECT_EQ(worth_with(""), 28);
  EXPECT_EQ(worth_with(", totals = true"), 14);
  EXPECT_THAT(said, ElementsAre(HasSubstr("t.csv: row 4: \"Total\"")));
}

TEST_F(UnorderedModel, FindsAVariableHoweverItsAccentsAreEncoded) {
  const auto problem =
      read("minimize = 'ho\u0308he + 2*länge'\n[variables]\nhöhe.lower = 0\nla\u0308nge.lower = 0");
  EXPECT_EQ(tests::score(*problem, {1, 10})[0], 21);
}

TEST_F(UnorderedModel, AsksForAWorkbookToBeSavedAsCsv) {
  const std::string model = "minimize = 'x'\nvariables.x.lower = 0\nparameters.numbers = 2\n";
  for (const char* value : {"'../costs.XLSX'", "{ ods = 'costs.ods' }"})
    EXPECT_THAT(refusal(model + "parameters.c = " + value), HasSubstr("save it as CSV"));
  EXPECT_EQ(refusal(model + "parameters.c = 'i for i in 1..numbers'"), "(accepted)");
}

TEST_F(UnorderedModel, DeclaresItsTypesAndCountsFromOne) {
  const auto problem = read(with("0", "q = { type = 'permutation', size = [2, 2] }"));
  const mingle_problem& abi = problem->abi();
  EXPECT_THAT(std::vector(abi.types, abi.types + 5), ElementsAre(2, 2, 2, 3, 3));
  EXPECT_THAT(std::vector(abi.lower, abi.lower + 11), testing::Each(1));
  EXPECT_THAT(std::vector(abi.upper, abi.upper + 11), ElementsAre(3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2));
  EXPECT_STREQ(abi.choices[6][1], "red");
}

TEST_F(UnorderedModel, IndexesTablesByVariablesAndByNames) {
  const std::pair<const char*, double> cases[] = {
      {"sum(i in 1..3, d[p[i], p[1 + i % 3]]) / speed[v]", (200 + 1 + 30) / 40.0},
      {"d[2, p[1]] + d[p[1]][2]", 330},
      {"d[p[1], p[1]] + d[4 - p[1], next[p[3]]]", 2},
      {"d[1 + p[1] % 3, max(p[2], 2)]", 1},
      {"p[p[1]] + 10 * p[p[p[1]]]", 12},
      {"next[v]", 3},
      {"fare[v, c[1]] + 10 * fare['bicycle', c[2]] + 100 * fare[v][c[p[3]]]", 423},
      {"speed[\"bicycle\"] + speed[1]", 55},
      {"(v == 'van') + 10 * (“red” != c[1]) + 100 * (c[1] == c[3])", 101},
      {"(v == c[2]) + 10 * (v == c[1]) + 100 * (c[p[2]] == 'red')", 101}};
  for (const auto& [formula, value] : cases) EXPECT_DOUBLE_EQ(worth(formula), value) << formula;
}

TEST_F(UnorderedModel, AConstraintOnChoicesHoldsOrIsMissedByOne) {
  const auto problem = read("constraints = [\"c[1] != c[3]\", \"v == 'van'\"]\n" + with("0"));
  EXPECT_THAT(tests::score(*problem, {3, 1, 2, 2, 2, 1, 2}), ElementsAre(0, 0, 1));
  EXPECT_EQ(problem->declaration().rows[0].lower, 1);
}

TEST_F(UnorderedModel, MistakesAreRefusedWithTheirCause) {
  const std::pair<std::string, const char*> cases[] = {
      {with("2 * v"), "a category is not a number"},
      {with("(v < c[1])"), "choices have no order"},
      {with("(v == 2)"), "a choice in quotes"},
      {with("(v == van)"), "a choice goes in single quotes, as 'van'"},
      {with("(v == 'vann')"), "did you mean \"van\""},
      {with("1 + 'van'"), "is not a number"},
      {with("speed[c[1]]"), "\"speed\" has no value for \"red\""},
      {with("speed"), "is a table by name"},
      {with("d['van', 1]"), "has no names"},
      {with("d[p[1]]"), "takes 2 indices"},
      {with("d[1, p[1] + 1]"), "runs from 2 to 4"},
      {with("d[4, p[1]]"), "there is no d[4,1]"},
      {with("d[1, p[1] / 3]"), "an index must be whole"},
      {with("0", "q.type = 'permutation'"), "needs a \"size\""},
      {with("0", "q = { type = 'permutation', size = 2, lower = 0 }"), "takes no \"lower\""},
      {with("0", "q = { type = 'permutation', size = 2, start = [1, 1] }"), "each of 1 to 2 once"},
      {with("0", "q.choices = []"), "at least one choice"},
      {with("0", "q.choices = ['a', 'a']"), "\"a\" twice"},
      {with("0", "q.choices = [1, 2]"), "write \"values\""},
      {with("0", "q = { choices = ['a'], start = 'b' }"), "has no choice \"b\""},
      {with("0", "q = { choices = ['a'], type = 'integer' }"), "leave the type out"},
      {with("0", "q.upper = { csv = 'none.csv' }"), "there is no file"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(refusal(text),
                testing::AllOf(testing::ContainsRegex("m.toml:[0-9]+"), HasSubstr(cause)));
  }
}

TEST_F(UnorderedModel, LookupsShareOneTableThatEarlierPluginsDoNotSee) {
  folder.write("d.csv", tests::repeated(tests::repeated("7,", 99) + "7\n", 100));
  const auto tour = read(R"m(
    minimize = "sum(i in 1..100, d[p[i], p[1 + i % 100]])"
    parameters.d.csv = "d.csv"
    variables.p = { type = "permutation", size = 100 })m");
  EXPECT_EQ(tour->extension(MINGLE_GRAPH_ID), nullptr);
  const auto& graph = *static_cast<const mingle_graph*>(tour->extension(MINGLE_TABLE_GRAPH_ID));
  EXPECT_EQ(graph.node_count, 301);
  EXPECT_EQ(tables_of(graph).size(), 10'000 + GraphTable::header);
  folder.write("d.csv", "1");
  EXPECT_NE(read(with("speed[v]"))->extension(MINGLE_GRAPH_ID), nullptr);
}

TEST_F(UnorderedModel, ADataFileLiesBesideTheFileThatNamesIt) {
  folder.write("m.toml", with("d[1, 2]"));
  folder.write("other.csv", "0,5\n0,0");
  folder.write("sub/d.csv", "0,6\n0,0");
  const tests::Point point{3, 1, 2, 2, 2, 1, 2};
  const std::string child = "extends = '../m.toml'\n";
  EXPECT_EQ(tests::score(*load(folder.write("sub/a.toml", child)), point)[0], 1);
  EXPECT_EQ(tests::score(*load(folder.write("sub/b.toml", child + "parameters.d.csv = 'd.csv'")),
                         point)[0],
            6);
  const LoadOptions setting = tests::with_parameters({{"d", "{ csv = 'other.csv' }"}});
  EXPECT_EQ(tests::score(*load(folder.path() / "m.toml", setting), point)[0], 5);
}

TEST_F(UnorderedModel, FingerprintsAndJournalsNoticeOtherDataButNotAnotherSpelling) {
  const std::string file = folder.write("m.toml", with("d[p[1], p[2]]"));
  LoadOptions options;
  options.journal = folder.path() / "journal";
  const std::string before = fingerprint(file);
  load(file, options);
  folder.write("d.csv", "0;1,0;2\r\n10;0;30\r\n200;300;0");
  EXPECT_EQ(fingerprint(file), before);
  EXPECT_NO_THROW(load(file, options));
  folder.write("d.csv", "0,1,2\n10,0,31\n200,300,0\n");
  EXPECT_NE(fingerprint(file), before);
  EXPECT_THROW(load(file, options), input::InputError);
}

TEST_F(UnorderedModel, ACommandIsNotGivenMoreDataThanItsEnvironmentHolds) {
  folder.write("d.csv", tests::repeated("0.123456789\n", 20'000));
  EXPECT_THAT(refusal("command = ['cat']\nminimize = 'f'\nparameters.d.csv = 'd.csv'\n"
                      "variables.x = {}"),
              HasSubstr("have the command read the numbers from a file"));
}

TEST_F(UnorderedModel, AShiftLeavesThemWhereTheyAre) {
  LoadOptions options;
  options.shift_seed = 1;
  const auto problem = read(with("d[p[1], p[2]] + next[v]"), options);
  EXPECT_EQ(tests::score(*problem, {3, 1, 2, 2, 2, 1, 2})[0], 203);
  EXPECT_EQ(problem->abi().upper[0], 3);
}

}  // namespace
}  // namespace mingle::problems
