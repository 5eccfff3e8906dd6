// Studies of models with several objectives.
#include "study/fronts.hpp"

#include <fmt/format.h>

#include "written_study.hpp"

namespace mingle::study {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class FrontStudy : public WrittenStudy {
 protected:
  FrontStudy() {
    folder.write("steps.toml",
                 "minimize = { cost = 'n^2' }\nmaximize = { gain = '10 * n' }\n"
                 "variables.n = { type = 'integer', lower = 0, upper = 2 }");
    folder.write(
        "arc.toml",
        "minimize = { a = 'x^2 + y^2', b = '(x - 1)^2 + y^2' }\n"
        "variables.x = { lower = -2, upper = 2 }\nvariables.y = { lower = -2, upper = 2 }");
  }
  static std::string study_of(const std::string& models, const std::string& keys = "") {
    return fmt::format("recipes = 'nsga-ii'\nmodels = [{}]\nruns = 3\nmax_evaluations = 600\n{}",
                       models, keys);
  }
  std::string shell(const std::string& line) {
    const tests::Outcome outcome = tests::shell(line, folder.path());
    EXPECT_EQ(outcome.status, 0) << line << outcome.err;
    return outcome.out;
  }
};

TEST_F(FrontStudy, IndicatorsAreOfScaledObjectivesInTheirOwnSenses) {
  const Results results = with_fronts_measured(stored(study_of("'steps.toml'")));
  const RunRecord run = results.runs(0).at(2);
  EXPECT_EQ(run.front, (Points{{0, 0}, {1, 10}, {4, 20}}));
  EXPECT_EQ(run.front_x, (Points{{0}, {1}, {2}}));
  // Scaled, the points are (0, 1), (0.25, 0.5) and (1, 0).
  EXPECT_NEAR(run.indicators[Indicator::hypervolume], 0.25 * 0.1 + 0.75 * 0.6 + 0.1 * 1.1, 1e-12);
  EXPECT_EQ(run.indicators[Indicator::igd_plus], 0);
  EXPECT_EQ(results.cells[0].model->constraints, 0);
}

TEST_F(FrontStudy, AReferenceFrontIsReadAsItIsSaved) {
  for (const char* text :
       {"0,10\n2,20\n", "0 10\n2 20\n3 15\n", "f1,f2\n0,10\n2,20\n", "Gain,Cost\n10,0\n20,2\n",
        "\xEF\xBB\xBFmode;gain;cost\r\nslow;10,0;0\r\nfast;20,0;2\r\n\r\n"}) {
    folder.write("front.csv", text);
    const Results results = with_fronts_measured(stored(study_of(
        "{ use = 'steps.toml', reference_front = 'front.csv', reference_point = [5, 0] }")));
    const IndicatorValues values = results.runs(0).at(0).indicators;
    // Scaled, the points are (0, 2), (0.5, 1) and (2, 0), and the reference point is (2.5, 2).
    EXPECT_THAT(values.all, ElementsAre(1.5 * 1 + 0.5 * 2, (0.5 + 1) / 2, 1)) << text;
  }
}

TEST_F(FrontStudy, RunsThatBeatTheReferenceFrontDoNotTie) {
  folder.write("front.csv", "0,1\n1,0\n");
  const Results results = judged_by_indicator(with_fronts_measured(
      stored(study_of("{ use = 'arc.toml', reference_front = 'front.csv' }"))));
  const std::vector<RunRecord> runs = results.runs(0);
  EXPECT_GT(std::ranges::min(runs, {}, &RunRecord::objective).objective, 0.21);
  EXPECT_EQ(results.cells[0].optimum, std::ranges::max(runs, {}, &RunRecord::objective).objective);
  EXPECT_TRUE(results.cells[0].model->maximise);
  EXPECT_LT(runs[0].trace.front().objective, runs[0].objective);
  EXPECT_EQ(runs[0].trace.back().objective, runs[0].objective);
}

TEST_F(FrontStudy, BadInputIsRefusedWithItsCause) {
  folder.write("wide.csv", "1,2,3\n4,5,6\n");
  folder.write("half.csv", "gain,price\n1,2\n");
  folder.write("gap.csv", "cost,gain\n1,2\n3,\n");
  folder.write("good.csv", "0,10\n2,20\n");
  for (const auto& [keys, cause] : std::vector<std::pair<std::string, std::string>>{
           {"reference_front = 'wide.csv'",
            "wide.csv: a reference front needs a column for each of the objectives cost, gain"},
           {"reference_front = 'half.csv'", "names 1 of the objectives"},
           {"reference_front = 'gap.csv'", "gap.csv: row 3: the value of gain is not a finite"},
           {"reference_front = 'none.csv'", "none.csv"},
           {"reference_point = [1]", "s.toml:2:51: \"reference_point\" needs a number for each"},
           {"reference_point = [1, inf]", "must be finite"},
           {"reference_front = 'good.csv', reference_point = [5, 30]",
            "no front has any hypervolume"},
           {"objectives = 'cost', reference_point = [1, 2]", "steps.toml has one objective"},
           {"objectives = ['cost', 'gian']", "s.toml:2:19: "},
           {"optimum = 0", "steps.toml has several objectives, and so no optimum"},
           {"objectives = []", "\"objectives\" is empty"}}) {
    expect_refused(study_of("{ use = 'steps.toml', " + keys + " }"), cause);
  }
  expect_refused(study_of("'steps.toml'", "indicator = 'igd'"), "igd_plus");
  expect_refused(study_of("{ use = 'dtlz-f2', objectives = [1, 2] }"), "with all its objectives");
  expect_refused(study_of("'steps.toml'", "front_size = 1"), "at least 2");
}

TEST_F(FrontStudy, AFoldersOptimaAreNotThoseOfAChoiceOfObjectives) {
  folder.write("optima.csv", "name,optimum\nsteps,0\n");
  EXPECT_FALSE(read(study_of("{ use = 'steps.toml', objectives = 2 }")).study.cells[0].optimum);
}

TEST_F(FrontStudy, OnlyWhatChangesARunRunsItAgain) {
  const auto study = [&](const std::string& model, const std::string& keys) {
    folder.write("s.toml", study_of(model, keys));
    return shell("mingle study s.toml --out r");
  };
  study("'arc.toml'", "");
  EXPECT_THAT(study("{ use = 'arc.toml', reference_point = [2, 2] }", "indicator = 'epsilon'"),
              HasSubstr("3 there already"));
  EXPECT_THAT(study("'arc.toml'", "front_size = 7"), HasSubstr(" 0 there already"));
  EXPECT_EQ(shell("cut -d, -f4 r/indicators.csv | xargs; wc -l <r/fronts.csv"),
            "points 7 7 7\n22\n");
  EXPECT_THAT(study("{ use = 'arc.toml', objectives = [2, 1] }", ""),
              HasSubstr(" 0 there already"));
  folder.write("arc.toml",
               "minimize = { b = '(x - 1)^2 + y^2', a = 'x^2 + y^2' }\n"
               "variables.x = { lower = -2, upper = 2 }\nvariables.y = { lower = -2, upper = 2 }");
  EXPECT_THAT(study("'arc.toml'", ""), HasSubstr(" 0 there already"));
  folder.write("s.toml", "recipes = 'de'\nmodels = 'sphere'\nruns = 1\nmax_evaluations = 50");
  EXPECT_EQ(shell("mingle study s.toml --out r >/dev/null; ls r"), "results.sqlite\nruns.csv\n");
}

TEST_F(FrontStudy, RanksStoreWhatOneThreadDoes) {
  if (!tests::has_mpi()) GTEST_SKIP() << "built without MPI";
  folder.write("s.toml", study_of("'arc.toml'", "ablation = true"));
  shell("mingle study s.toml --out one --threads 1 && " + tests::mpirun +
        "-n 2 mingle study s.toml --out ranks");
  const Results one = read_results(folder.path() / "one"),
                ranks = read_results(folder.path() / "ranks");
  ASSERT_GT(one.cells.size(), 1);
  for (size_t k = 0; k < one.cells.size(); ++k) {
    for (size_t seed = 0; seed < 3; ++seed) {
      const RunRecord ours = one.runs(k).at(seed), theirs = ranks.runs(k).at(seed);
      EXPECT_EQ(ours.front, theirs.front);
      EXPECT_EQ(ours.front_x, theirs.front_x);
      EXPECT_EQ(ours.earlier_fronts.at(1).front, theirs.earlier_fronts.at(1).front);
    }
  }
}

TEST_F(FrontStudy, ModelsWithOneObjectiveAndWithSeveralShareAReport) {
  folder.write(
      "s.toml",
      "recipes = ['auto', { use = 'nsga-ii' }]\nruns = 2\nmax_evaluations = 300\n"
      "models = ['steps.toml', { use = 'steps.toml', objectives = 'gain', label = 'gain' }]");
  shell("mingle study s.toml --out r && mingle report r --no-figures");
  const std::string table = tests::contents(folder.path() / "r/tables/objectives.csv");
  EXPECT_THAT(table, HasSubstr("gain,auto,1,20,"));
  EXPECT_THAT(table, HasSubstr("steps,nsga-ii,1,0.585"));
  shell("mingle report r --no-figures --indicator igd_plus");
  EXPECT_THAT(tests::contents(folder.path() / "r/tables/objectives.csv"),
              HasSubstr("steps,nsga-ii,1,0,0,"));
  EXPECT_THAT(tests::contents(folder.path() / "r/method/references.bib"), HasSubstr("Ishibuchi"));
}

TEST_F(FrontStudy, AWarningAboutDataIsGivenOnce) {
  folder.write("data.csv", "about 5\n1\n2\n3\n");
  folder.write("data.toml",
               "minimize = 'x * a[1]'\nparameters.a = { csv = 'data.csv' }\n"
               "variables.x = { lower = 0, upper = 1 }");
  folder.write("s.toml",
               "recipes = ['de', 'pso']\nmodels = 'data.toml'\nruns = 2\nmax_evaluations = 50");
  EXPECT_EQ(shell("mingle study s.toml --out r 2>&1 | grep -c 'taken as a heading'"), "1\n");
}

}  // namespace
}  // namespace mingle::study
