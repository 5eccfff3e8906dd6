// Sets of names, tables from files that are indexed by them, and start files.
#include <gmock/gmock.h>

#include "helpers/files.hpp"
#include "helpers/refusal.hpp"
#include "problems/toml/scoring.hpp"
#include "problems/toml/start_file.hpp"

namespace mingle::problems {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class ModelWithSets : public testing::Test {
 protected:
  ModelWithSets() {
    // In another order than the sets, and with a mill that they lack.
    folder.write("toll.csv", "toll,\"Ely, UK\",Bath\nwest,40,30\nnorth,99,99\neast,20,10\n");
    folder.write("long.csv", "mill;town;toll;note\neast;Bath;1,5;a\nwest;York;2,5;b\n");
  }

  static std::string with(const std::string& objective, const std::string& parameter = "",
                          const std::string& rest = "") {
    return "minimize = '''" + objective + R"m( '''
      [parameters]
      mills = ["east", "west"]
      towns = ["Bath", "Ely, UK"]
      toll = "toll.csv"
      stock = { west = 7, east = 5, north = 1 }
      )m" + parameter +
           R"m(
      [variables]
      send = { size = ["mills", "towns"], lower = 0, upper = "toll" }
      base = { choices = "mills" }
      )m" + rest;
  }
  std::unique_ptr<Problem> read(const std::string& text, const LoadOptions& options = {}) {
    return load(folder.write("m.toml", text), options);
  }
  /// At send = 1, 2, 3, 4 and base = west.
  double worth(const std::string& formula, const std::string& parameter = "") {
    return tests::score(*read(with(formula, parameter)), {1, 2, 3, 4, 2})[0];
  }
  std::string refusal(const std::string& formula, const std::string& parameter = "") {
    return tests::refusal([&] { read(with(formula, parameter)); });
  }
  std::vector<double> start(const std::string& text) {
    const std::string more = "d = { values = [0.1, 0.5] }\np = { type = 'permutation', size = 2 }";
    return read_start_file(folder.write("s.csv", text), read(with("0", "", more))->declaration());
  }

  tests::TemporaryFolder folder;
};

TEST_F(ModelWithSets, NamesItsElementsAndMatchesBoundsByName) {
  const auto problem = read(with("0", "", R"([constraints]
      out = "sum(t in towns, send[m, t]) <= stock[m] for m in mills")"));
  const mingle_problem& abi = problem->abi();
  EXPECT_THAT(std::vector<std::string>(abi.variable_names, abi.variable_names + 2),
              ElementsAre("send[east, Bath]", "send[east, 'Ely, UK']"));
  EXPECT_THAT(std::vector(abi.upper, abi.upper + 4), ElementsAre(10, 20, 30, 40));
  EXPECT_STREQ(abi.row_names[1], "out[west]");
  EXPECT_THAT(std::vector(abi.row_upper, abi.row_upper + 2), ElementsAre(5, 7));
}

TEST_F(ModelWithSets, IndexesByNameWhateverTheOrderOfATable) {
  EXPECT_EQ(worth("sum(m in mills, t in towns, toll[m, t] * send[m, t])"), 300);
  EXPECT_EQ(worth("send['west', \"Bath\"]"), 3);
  EXPECT_EQ(worth("send[base, 'Ely, UK'] + toll[base, towns[1]]"), 34);
  EXPECT_EQ(worth("sum(m in stock, stock[m])"), 13);
  EXPECT_EQ(worth("sum(m in mills, w[m] * stock[m])", "w = [1, 10]"), 75);
  EXPECT_EQ(worth("twice['west']", "twice = '2*stock[m] for m in mills'"), 14);
}

TEST_F(ModelWithSets, ComparesNamesAndStepsAlongASet) {
  EXPECT_EQ(worth("sum(m in mills if m != 'east', stock[m])"), 7);
  EXPECT_EQ(worth("sum(a in mills, b in mills if a < b, stock[a] - stock[b])"), -2);
  EXPECT_EQ(worth("sum(a in mills, b in stock if a == b, stock[b])"), 12);
  EXPECT_EQ(worth("sum(m in mills if m > mills[1], stock[m - 1])"), 5);
  EXPECT_EQ(worth("sum(m in stock, (m == base) * stock[m])"), 7);
}

TEST_F(ModelWithSets, StillReadsAListOfFormulasAsNumbers) {
  EXPECT_EQ(worth("v[1] + v[2]", "n = 3\nv = ['n', '4']"), 7);
  EXPECT_THAT(refusal("0", "n = 3\nv = ['2*n', 'nn']"), HasSubstr("unknown name \"nn\""));
}

TEST_F(ModelWithSets, ReadsSetsAndRecordsFromFiles) {
  folder.write("list.csv", "Mills of 2020\nmill\nwest\neast\n");
  folder.write("one.csv", ",Bath,\"Ely, UK\"\neast,3,\n");
  EXPECT_EQ(worth("sum(m in s, toll[m, 'Bath'])", "s = { csv = 'toll.csv', set = 'rows' }"), 139);
  EXPECT_EQ(worth("toll['east', s[1]]", "s = { csv = 'toll.csv', set = 'columns' }"), 20);
  EXPECT_EQ(worth("stock[s[1]]", "s = { csv = 'list.csv', set = 'rows', column = 'mill' }"), 7);
  EXPECT_EQ(worth("sum(t in towns, a['east', t])", "a = { csv = 'one.csv', missing = 8 }"), 11);
  EXPECT_EQ(worth("sum(m in mills, t in towns, a[m, t] * send[m, t])",
                  "a = { csv = 'long.csv', column = 'toll', by = ['mill', 'town'], missing = 1 }"),
            10.5);
}

TEST_F(ModelWithSets, FindsANameHoweverItsAccentsAreEncoded) {
  folder.write("mac.csv", "town,v\nKo\u0308ln,3\nHue\u0302\u0301,4\nハ\u3099,5\n");
  const std::string table = "a = { csv = 'mac.csv', column = 'v', by = 'town', missing = 0 }";
  EXPECT_EQ(worth("100*a['Köln'] + 10*a['Huế'] + a['バ'] + a['Koln']", table), 345);
  folder.write("size.csv", "town,Gro\u0308ße\nBath,7\n");
  EXPECT_EQ(worth("a['Bath']", "a = { csv = 'size.csv', column = 'Größe', by = 'town' }"), 7);
  const auto problem = read("minimize = '0'\nvariables.'Köln' = { choices = ['a', 'é'] }");
  EXPECT_THAT(read_start_file(folder.write("s.csv", "variable,value\nKo\u0308ln,e\u0301"),
                              problem->declaration()),
              ElementsAre(2));
}

TEST_F(ModelWithSets, NamesTheCauseOfAMistake) {
  folder.write("twice.csv", "mill,v\neast,1\neast,2\n");
  folder.write("list.csv", "west\neast\n");
  folder.write("slip.csv", "a,b,v\nEast,Bath,1\nwest,bath.,2\n");
  const std::vector<std::array<std::string, 3>> mistakes{
      {"sum(m in mills, m)", "", "stands for a name"},
      {"sum(m in mills if m > 1, 1)", "", "not with a number"},
      {"sum(m in mills if m == 'eats', 1)", "", "did you mean \"east\""},
      {"sum(m in mills, t in towns, send[t, m])", "", "has no value for \"Bath\""},
      {"sum(m in mills, w[m])", "w = [1, 2, 3]", "each of the set's 2"},
      {"sum(m in mills, stock[m - 1])", "", "no name before \"east\""},
      {"sum(m in mills, t in towns if m < t, 1)", "", "have no order"},
      {"sum(i in n, 1)", "n = 3", "is not a set"},
      {"mills", "", "is a set of names"},
      {"0", "s = ['a', 'b', 'a']", "has the name \"a\" twice"},
      {"0", "a = { csv = 'slip.csv', column = 'v', by = 'b', missing = 0 }", "slip.csv:3:"},
      {"a['east']", "a = { csv = 'slip.csv', column = 'v', by = 'a', missing = 0 }", "\"East\"?"},
      {"0", "a = { csv = 'slip.csv', column = 'v', by = ['a', 'b'] }", "is spelled \"Bath\""},
      {"0", "c = 'none.csv'", "there is no file"},
      {"0", "s = { csv = 'list.csv', set = 'rows' }", "header = true or false"},
      {"0", "a = { csv = 'twice.csv', column = 'v', by = 'mill' }",
       "twice.csv:3: [east] is already"},
      {"0", "a = { csv = 'long.csv', column = 'toll', by = ['mill', 'town'] }", "[east, York]"}};
  for (const auto& [formula, parameter, message] : mistakes) {
    EXPECT_THAT(refusal(formula, parameter), HasSubstr(message)) << formula << parameter;
  }
}

TEST_F(ModelWithSets, HasAFingerprintThatFollowsItsData) {
  const auto model = folder.write("m.toml", with("0", "s = { csv = 'list.csv', set = 'columns' }"));
  const auto after = [&](const char* file, const char* text) {
    folder.write(file, text);
    return fingerprint(model);
  };
  const std::string first = after("list.csv", "a,b\n");
  EXPECT_EQ(after("list.csv", "\"a\";b\r\n"), first);
  EXPECT_NE(after("list.csv", "a,c\n"), first);
  EXPECT_NE(after("toll.csv", ",a\nb,1\n"), after("toll.csv", ",a\nb,2\n"));
}

TEST_F(ModelWithSets, ReadsAStartAsASpreadsheetSavesIt) {
  const std::vector<double> x = start(
      "Variable;Value;note\r\nsend[west,Bath];2,5;mine\r\nbase;'west\r\nd;0,5\r\nsend[east, "
      "Bath];");
  EXPECT_TRUE(std::isnan(x[0]));
  EXPECT_THAT((std::vector{x[2], x[4], x[5]}), ElementsAre(2.5, 2, 1));
  const std::vector<std::array<std::string, 2>> mistakes{
      {"bsae,east", "s.csv:2: the model has no variable \"bsae\"; did you mean \"base\""},
      {"base,north", "has no choice \"north\""},
      {"d,0.3", "not among its values"},
      {"d,soon", "not a finite number"},
      {"d,0.1\nd,0.5", "already given on line 2"},
      {"p[1],1.5", "not whole"},
      {"p[1],1\np[2],1", "each of 1 to 2 once"}};
  for (const auto& mistake : mistakes) {
    EXPECT_THAT(tests::refusal([&] { start("variable,value\n" + mistake[0]); }),
                HasSubstr(mistake[1]));
  }
  EXPECT_THAT(tests::refusal([&] { start("cost,d\n3,0.1\n4,0.5\n"); }),
              HasSubstr("s.csv:1: it has a column for each variable"));
}

// Were the loop begun, its first turn would be refused for its index.
TEST_F(ModelWithSets, RefusesAnEndlessLoopBeforeItsFirstTurn) {
  for (const char* formula :
       {"sum(i in 1..1e6, j in 1..1e6, stock[0])", "sum(i in 1..1e7, j in 1..i, stock[0])",
        "sum(i in 1..1e4 if i % 2 == 0, if i > 0 then sum(j in 1..1e6, stock[0]) else 1)",
        "sum(i in 1..1e4, stock[0] + sum(j in 1..1e3, m in mills, k in 1..9, 1))"}) {
    EXPECT_THAT(refusal(formula), HasSubstr("limit of 50000000 steps")) << formula;
  }
  EXPECT_EQ(worth("sum(i in 1..9 if i > 9, sum(j in 1..1e12, 1))"), 0);
  EXPECT_EQ(worth("sum(i in 1..9, if i > 0 then 1 else sum(j in 1..1e12, 1))"), 9);
}

}  // namespace
}  // namespace mingle::problems
