// The study command, as it is stopped, resumed, changed and spread over ranks.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "assembly/assembly.hpp"
#include "helpers/program.hpp"
#include "study/database.hpp"
#include "study/store.hpp"

namespace mingle::study {
namespace {

using testing::HasSubstr;
using tests::has_mpi;
using tests::mpirun;

class StudyCommand : public testing::Test {
 protected:
  void write_study(const std::string& recipes, const std::string& models, int runs,
                   int budget = 200) {
    folder.write("s.toml",
                 fmt::format("recipes = [{}]\nmodels = [{}]\nruns = {}\nmax_evaluations = {}\n",
                             recipes, models, runs, budget));
  }
  tests::Outcome shell(const std::string& line) { return tests::shell(line, folder.path()); }
  std::string study(const std::string& flags = "--out r") {
    const tests::Outcome outcome = shell("mingle study s.toml " + flags);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out + outcome.err;
  }
  /// Everything but the time taken.
  std::vector<std::string> rows(const std::string& name) {
    const Results results = read_results(folder.path() / name);
    std::vector<std::string> all;
    for (size_t k = 0; k < results.cells.size(); ++k) {
      for (const study::RunRecord& run : results.runs(k)) {
        all.push_back(fmt::format("{} {} {} {} {} {}", results.cells[k].key, run.seed,
                                  name_of(run.status), run.objective, run.evaluations,
                                  fmt::join(run.x, " ")));
        for (const Improvement& step : run.trace)
          all.back() += fmt::format(" {}:{}", step.evaluations, step.objective);
      }
    }
    return all;
  }
  void expect_same(const std::string& one, const std::string& other) {
    EXPECT_TRUE(rows(one) == rows(other));
    EXPECT_EQ(
        shell(fmt::format("cmp <(cut -d, -f1-7,9- {}/runs.csv) <(cut -d, -f1-7,9- {}/runs.csv)",
                          one, other))
            .status,
        0);
  }
  /// A black box that answers `answer` once the file "gate" exists, and first makes "started".
  void write_black_box(const std::string& answer) {
    folder.write("box.sh",
                 ": >started; until [ -e gate ]; do sleep 0.02; done\n"
                 "while read -r id x; do echo \"$id " +
                     answer + "\"; done\n");
    folder.write(
        "box.toml",
        "command = ['sh', 'box.sh']\nminimize = 'cost'\nvariables.x = { lower = 0, upper = 1 }");
  }

  tests::TemporaryFolder folder;
};

TEST_F(StudyCommand, ARunIsWhatSolveGivesAndItsRecipeIsStored) {
  write_study("'gpso'", "'gpso-example-1'", 3);
  study();
  const Results results = read_results(folder.path() / "r");
  const engine::Result solved = assembly::solve(
      *assembly::load_model("gpso-example-1"),
      assembly::load_algorithm(folder.write("stored.toml", results.cells[0].recipe->resolved)),
      {.seed = 3, .max_evaluations = 200});
  EXPECT_EQ(results.runs(0)[2].x, solved.x);
  EXPECT_EQ(results.runs(0)[2].trace.back().objective, solved.objective);
  EXPECT_THAT(results.cells[0].recipe->plugins, HasSubstr("swarm " MINGLE_VERSION));
  EXPECT_THAT(
      tests::contents(folder.path() / "r/runs.csv"),
      testing::StartsWith("recipe,model,seed,status,objective,violation,evaluations,seconds,"));
}

TEST_F(StudyCommand, ThreadsRanksAndKillsGiveTheSameRows) {
  write_study("'de', 'gpso'", "'rastrigin', 'gpso-example-4'", 100, 10'000);
  study("--out one --threads 1");
  ASSERT_EQ(rows("one").size(), 400U);
  study("--out two --threads 2");
  expect_same("one", "two");
  std::mt19937 random(1);
  for (int kill = 0; kill < 12; ++kill) {
    shell(fmt::format("timeout -s KILL 0.{:03} mingle study s.toml --out killed --threads 1",
                      1 + random() % 150));
  }
  // However slow the machine, one kill comes after some run is stored.
  shell(
      "mingle study s.toml --out killed --threads 1 &\n"
      "until python3 -c \"import sqlite3; exit(not "
      "sqlite3.connect('file:killed/results.sqlite?mode=ro', uri=True)"
      ".execute('select count(*) from runs').fetchone()[0])\" || ! kill -0 $!; do sleep 0.01; "
      "done; kill -9 $!; wait");
  EXPECT_THAT(study("--out killed"), testing::ContainsRegex("[1-9][0-9]* there already"));
  expect_same("one", "killed");
  if (!has_mpi()) GTEST_SKIP() << "built without MPI";
  const tests::Outcome outcome = shell(mpirun + "-n 3 mingle study s.toml --out ranks");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  expect_same("one", "ranks");
}

TEST_F(StudyCommand, EveryRankTakesRunsAndOneReportsBadInput) {
  if (!has_mpi()) GTEST_SKIP() << "built without MPI";
  write_black_box("$OMPI_COMM_WORLD_RANK");
  // No rank can finish a run before all three have begun one.
  folder.write("box.sh", ": >on$OMPI_COMM_WORLD_RANK; [ -e on0 -a -e on1 -a -e on2 ] && : >gate\n" +
                             tests::contents(folder.path() / "box.sh"));
  write_study("'de'", "'box.toml'", 3, 10);
  const std::string command = "timeout 120 " + mpirun + "-n 3 mingle study s.toml --out r";
  EXPECT_EQ(shell(command + " >/dev/null; tail -n +2 r/runs.csv | cut -d, -f5 | sort | xargs").out,
            "0 1 2\n");
  write_study("'dee'", "'sphere'", 3);
  EXPECT_EQ(shell(command + " 2>err; echo $?; grep -c 'no recipe' err").out, "2\n1\n");
}

TEST_F(StudyCommand, TheProgramDoesNotLinkMpi) {
  EXPECT_THAT(shell("ldd \"$(command -v mingle)\"").out,
              testing::AllOf(HasSubstr("libc.so"), testing::Not(HasSubstr("libmpi"))));
}

TEST_F(StudyCommand, OnlyWhatIsMissingIsRun) {
  write_study("'de'", "'sphere'", 3);
  EXPECT_THAT(study(), HasSubstr(": 3 done now"));
  EXPECT_THAT(study(), HasSubstr(": 0 done now"));
  write_study("'pso', { use = 'de', label = 'renamed' }", "'sphere'", 5);
  EXPECT_THAT(study(), HasSubstr(": 7 done now"));
  write_study("'de'", "'sphere'", 2);
  study();
  EXPECT_EQ(rows("r").size(), 2U);
}

TEST_F(StudyCommand, NoChangeIsMixedWithOldResultsAndNoneDestroysThem) {
  const std::string model =
      "minimize = 'a*x^2'\nparameters.a = 1\nvariables.x = { lower = -1, upper = 2 }\n";
  folder.write("in/base.toml", model);
  folder.write("in/m.toml", "extends = 'base.toml'");
  folder.write("in/parent.toml", "extends = 'de'\npopulation = 10\n");
  folder.write("in/r.toml", "extends = 'parent.toml'\nplugins = ['./copy.so']");
  write_study("'in/r.toml'", "'in/m.toml'", 2);
  shell("cp '" MINGLE_BINARY_DIR
        "/lib/mingle/plugins/mutations.so' in/copy.so; mkdir saved; cp -r in s.toml saved");
  study();
  const std::vector<std::string> original = rows("r");
  for (const char* change :
       {"sed -i 's/= 10/= 11/' in/parent.toml", "sed -i 's/x^2/x^4/' in/base.toml",
        "echo >>in/copy.so", "sed -i s/200/300/ s.toml", "echo set.model.a = 2 >>s.toml",
        "echo tolerance = 0 >>s.toml", "echo black_box = true >>s.toml"}) {
    shell(change);
    EXPECT_THAT(study(), testing::AllOf(HasSubstr(": 2 done now"),
                                        HasSubstr("2 earlier runs are set aside")))
        << change;
    EXPECT_EQ(rows("r").size(), 2U);
    shell("cp -r saved/* .; echo '# a comment' | tee -a in/base.toml >>in/parent.toml");
    EXPECT_THAT(study(), HasSubstr(": 0 done now")) << change;
    EXPECT_EQ(rows("r"), original);
  }
}

TEST_F(StudyCommand, AChangedScriptIsAChangedModel) {
  folder.write("gate", "");
  write_study("'de'", "'box.toml'", 4, 20);
  for (const char* answer : {"$x", "2"}) {
    write_black_box(answer);
    EXPECT_THAT(study("--out r --threads 2"), HasSubstr(": 4 done now"));
  }
}

TEST_F(StudyCommand, AModelEditedMeanwhileStopsTheStudy) {
  write_black_box("$x");
  write_study("'de'", "'box.toml'", 3, 20);
  const tests::Outcome outcome = shell(
      "mingle study s.toml --out r --threads 1 & until [ -e started ] || ! kill -0 $!; do sleep "
      "0.02; done\n"
      "sed -i 's/upper = 1/upper = 2/' box.toml; touch gate; wait $!");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("box.toml was changed while the study ran"));
  EXPECT_EQ(rows("r").size(), 1U);
}

TEST_F(StudyCommand, AFailedRunIsRecordedAndTheRestGoOn) {
  folder.write("gate", "");
  write_black_box("$(cat answer)");
  folder.write("answer", "nonsense");
  write_study("'de'", "'box.toml', 'sphere'", 2, 30);
  EXPECT_THAT(study(), HasSubstr("de on box: 2 failed"));
  EXPECT_EQ(shell("tail -n +2 r/runs.csv | cut -d, -f4 | xargs").out,
            "failed failed feasible feasible\n");
  folder.write("answer", "1");
  EXPECT_THAT(study(), HasSubstr(": 0 done now"));
  EXPECT_THAT(study("--out r --retry-failed"), HasSubstr(": 2 done now"));
  EXPECT_EQ(shell("grep -c ,feasible, r/runs.csv").out, "4\n");
}

TEST_F(StudyCommand, AnInterruptKeepsFinishedRunsAndNoOthers) {
  write_black_box("$x");
  write_study("'de'", "'sphere', 'box.toml'", 3);
  const tests::Outcome outcome = shell(
      "mingle study s.toml --out r --threads 1 & until [ -e started ] || ! kill -0 $!; do sleep "
      "0.02; done\nkill "
      "-INT $!; wait $!");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("interrupted with 3 of 6 runs stored"));
  EXPECT_EQ(shell("wc -l <r/runs.csv").out, "4\n");
}

TEST_F(StudyCommand, AReaderThatHoldsTheDatabaseIsNamedAndCannotPreventAStop) {
  write_black_box("$x");
  write_study("'de'", "'box.toml'", 3, 20);
  // The reader takes its lock once the runs have begun, and keeps it until "release" exists.
  folder.write("reader.py",
               "import os, sqlite3, time\n"
               "db = sqlite3.connect('r/results.sqlite', isolation_level=None)\n"
               "db.execute('BEGIN'); db.execute('SELECT * FROM plan').fetchall()\n"
               "open('gate', 'w')\n"
               "while not os.path.exists('release'): time.sleep(0.02)\n");
  const std::string until_it_waits =
      "rm -f started gate release err; mingle study s.toml --out r 2>err & study=$!\n"
      "until [ -e started ] || ! kill -0 $study; do sleep 0.02; done; python3 reader.py &\n"
      "until grep -q 'waiting for another program.*results.sqlite' err || ! kill -0 $study; do "
      "sleep 0.02; done\n";
  const tests::Outcome stopped =
      shell(until_it_waits + "kill $study; wait $study; echo $?; touch release; wait; cat err");
  EXPECT_THAT(stopped.out, testing::StartsWith("1\n"));
  EXPECT_THAT(stopped.out, HasSubstr("finished runs are not stored"));
  EXPECT_THAT(stopped.out, HasSubstr("interrupted with 0 of 3 runs stored"));
  EXPECT_EQ(shell(until_it_waits + "touch release; wait $study").status, 0);
  EXPECT_EQ(rows("r").size(), 3U);
}

TEST_F(StudyCommand, ASimulatorThatLinksMpiGivesTheSameRowsUnderALauncher) {
  if (!has_mpi()) GTEST_SKIP() << "built without MPI";
  folder.write(
      "m.toml",
      "command = ['sh', '-c', 'TMPDIR=$(mktemp -d -p \"$PWD\") exec \"$0\"', '" MINGLE_BINARY_DIR
      "/tests/bin/mpi_simulator']\nminimize = 'f'\ntimeout = 60\n"
      "max_failures = 1\nvariables.x = { lower = -1, upper = 1 }");
  write_study("'de'", "'m.toml'", 2, 50);
  const tests::Outcome outcome = shell(
      "export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo\n"
      "ASAN_OPTIONS=detect_leaks=0 mingle study s.toml --out alone && timeout 200 " +
      mpirun + "-n 2 mingle study s.toml --out ranks");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(shell("grep -c ,feasible, ranks/runs.csv").out, "2\n") << outcome.err;
  expect_same("alone", "ranks");
}

TEST_F(StudyCommand, ASecondStudyInTheFolderIsTurnedAway) {
  write_study("'de'", "'sphere'", 3);
  {
    const Store first(folder.path() / "r");
    const tests::Outcome second = shell("mingle study s.toml --out r");
    EXPECT_EQ(second.status, 2);
    EXPECT_THAT(second.err, HasSubstr("another study is running"));
  }
  shell("for k in 1 2 3; do mingle study s.toml --out r & done; wait");
  study("--out alone");
  expect_same("r", "alone");
}

TEST_F(StudyCommand, AFullDiskIsNamedAndLosesNoStoredRun) {
  write_study("'de'", "'sphere'", 50);
  study();
  write_study("'de'", "'sphere'", 1000);
  const tests::Outcome outcome = shell("ulimit -f 200; mingle study s.toml --out r");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("results.sqlite: the disk or a quota is full"));
  const size_t kept = rows("r").size();
  EXPECT_GT(kept, 100U);
  EXPECT_THAT(study(), HasSubstr(fmt::format(" {} there already", kept)));
  study("--out roomy");
  expect_same("r", "roomy");
}

TEST_F(StudyCommand, LaterFormatsAndOthersDatabasesAreLeftAlone) {
  write_study("'de'", "'sphere'", 1);
  study();
  for (const auto& [change, cause] :
       {std::pair("PRAGMA user_version = 3", "use a newer mingle"),
        std::pair("PRAGMA application_id = 0", "not written by mingle")}) {
    Database(folder.path() / "r/results.sqlite", false).execute(change);
    const std::string before = tests::contents(folder.path() / "r/results.sqlite");
    const tests::Outcome outcome = shell("mingle study s.toml --out r");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_TRUE(tests::contents(folder.path() / "r/results.sqlite") == before);
  }
}

TEST_F(StudyCommand, BadInputLeavesNoFolder) {
  write_study("'de'", "'missing.toml'", 1);
  EXPECT_EQ(shell("mingle study s.toml --out r; echo $?; ls").out, "2\ns.toml\n");
  EXPECT_THAT(shell("mingle study s.toml").err, HasSubstr("--out DIR"));
}

}  // namespace
}  // namespace mingle::study
