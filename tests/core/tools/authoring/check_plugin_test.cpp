#include <gmock/gmock.h>

#include "helpers/program.hpp"

namespace mingle::tests {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

Outcome check_faulty(const std::string& arguments, const std::string& environment = "") {
  return shell(environment + " mingle check-plugin " + arguments, MINGLE_FAULTY_PLUGINS);
}

std::string section_of(const std::string& report, const std::string& component) {
  const size_t from = report.find("\n" + component + " (");
  return from == std::string::npos ? "" : report.substr(from, report.find("\n\n", from) - from);
}

TEST(CheckPlugin, CatchesEachFault) {
  const Outcome outcome = check_faulty("test_faulty.so");
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  const std::vector<std::pair<std::string, std::string>> expected{
      {"clashing", "declarations +parameter \"on\" has the name of a key"},
      {"overflowing", "declarations +parameter \"rate\" has the default 2, outside"},
      {"crashing", "runs +crashed .* in mutate, on the model \"mixed\".*my last words"},
      {"exiting", "runs +ended the process"},
      {"unsuited", "runs +no test model suits it"},
      {"unscoring", "runs +.*without calling next"},
      {"presuming", "changing population +mutate wrote nan.*a population that shrinks"},
      {"understating", "runs +mutate moved an individual that it said it had left alone"},
      {"remembering", "determinism +a second run"},
      {"clocked", "determinism +another process"},
      {"ordered", "determinism +the outcome depends on the order"},
      {"pointed", "determinism +the outcome differs where the points are the genes"},
      {"trespassing", "scope +mutate wrote x.2., which is outside its scope"},
      {"structural", "scope +mutate wrote"},
      {"columnar", "scope +mutate wrote"},
      {"forging", "scope +should_stop changed points or their scores"},
      {"overreaching", "scope +complete wrote x.1."},
      {"trusting", "NaN +mutate wrote -?nan"},
      {"spoiling", "NaN +mutate wrote NaN into the column"},
      {"forgetful", "NaN +decode left the point of k.1."},
      {"dividing", "NaN +grade left"},
      {"normalising", "fixed variables +mutate wrote inf"},
      {"gregarious", "smallest population +mutate wrote inf .* population of 2"},
      {"sluggish", "time per call .* over the limit of 100 ms"},
      {"careless", "scope +evaluate wrote to the points"},
      {"careless", "NaN +constraint \"c.1.\" is NaN or unwritten"},
      {"careless", "determinism +a point has other values"}};
  for (const auto& [component, finding] : expected) {
    EXPECT_THAT(section_of(outcome.out, component), ContainsRegex("FAILED +" + finding));
  }
  // A fault is blamed on its own check alone.
  for (const char* component :
       {"clashing", "remembering", "trespassing", "normalising", "gregarious"}) {
    EXPECT_THAT(section_of(outcome.out, component), Not(ContainsRegex("FAILED.*FAILED")));
  }
  EXPECT_THAT(section_of(outcome.out, "relative"),
              ContainsRegex("warning +changing population +.*grades_together"));
  EXPECT_THAT(section_of(outcome.out, "idle"), ContainsRegex("warning +runs +it changed nothing"));
}

TEST(CheckPlugin, CatchesEachFaultOfAScheduler) {
  const Outcome outcome = check_faulty("test_unfair.so");
  EXPECT_EQ(outcome.status, 1) << outcome.err;
  for (const auto& [component, finding] : std::vector<std::pair<std::string, std::string>>{
           {"silent", "runs +schedule gave no first turn"},
           {"lavish", "runs +.*shares that add up to 2"},
           {"pairing", "fewest members +.*a member that there is not.*with one member"},
           {"rotating", "changing members +.*a turn, though it is not ready"},
           {"fickle", "determinism +a second run"}}) {
    EXPECT_THAT(section_of(outcome.out, component), ContainsRegex("FAILED +" + finding));
  }
}

TEST(CheckPlugin, PassesASoundComponentAndCanSaySoInJson) {
  const Outcome outcome = check_faulty("./test_faulty --component sound --model sphere --json");
  EXPECT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_THAT(outcome.out, HasSubstr(R"("passed":true)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("check":"determinism","verdict":"ok")"));
}

TEST(CheckPlugin, WarnsOfEachParameterThatChangesNothingAndOfNoOther) {
  const Outcome outcome = check_faulty("test_deaf.so");
  EXPECT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_THAT(section_of(outcome.out, "nudge"),
              ContainsRegex("warning +parameters +\"step\" changed nothing[a-z ]*\n +is it read"));
  EXPECT_THAT(section_of(outcome.out, "beam"),
              ContainsRegex("warning +parameters +\"steel\" changed nothing[a-z ]*\n +is it read"));
}

TEST(CheckPlugin, NamesAColumnThatSetupDidNotAskFor) {
  const Outcome outcome = check_faulty("test_deaf.so --component tardy");
  EXPECT_THAT(outcome.out, ContainsRegex("warning +runs +.*column \"age\" in survive.*setup"));
  EXPECT_THAT(outcome.out, ContainsRegex("ok +determinism"));
}

TEST(CheckPlugin, AHangIsAFinding) {
  const Outcome outcome =
      check_faulty("test_faulty.so --component hanging --timeout 2", "FAULTY_HANGS=1");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, ContainsRegex("FAILED +runs +hung .* in mutate"));
}

TEST(CheckPlugin, ACrashWhileLoadingIsAFinding) {
  const Outcome outcome = check_faulty("test_crashing_entry.so");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, ContainsRegex("FAILED +ABI +crashed"));
}

TEST(CheckPlugin, RefusesBadInput) {
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"swarn", "did you mean \"swarm\"?"},
           {"build/none.so", "has it been built?"},
           {".", "is a folder"},
           {"swarm --component psx", "did you mean \"pso\"?"},
           {"swarm --set intertia=1", "did you mean \"inertia\"?"},
           {"swarm --model none.toml", "none.toml"}}) {
    const Outcome outcome = check_faulty(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

TEST(UnusableLibrary, IsRefusedByTheCheckAndByARunWithFileLineAndCause) {
  TemporaryFolder folder;
  for (const auto& [library, cause] : std::vector<std::pair<std::string, std::string>>{
           {MINGLE_FAULTY_PLUGINS "/test_no_entry.so", "is not a mingle plugin"},
           {MINGLE_FAULTY_PLUGINS "/test_newer_abi.so", "upgrade mingle"},
           {folder.write("text.so", "no library"), "cannot be loaded"}}) {
    const Outcome check = check_faulty("'" + library + "'");
    EXPECT_EQ(check.status, 2);
    EXPECT_THAT(check.out, ContainsRegex("FAILED +ABI .*" + cause));

    folder.write("mine.toml", "extends = 'de'\nplugins = ['" + library + "']\n");
    const Outcome run = shell("mingle solve sphere --recipe mine.toml", folder.path());
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, ContainsRegex("mine.toml:2:12: .*" + cause));
  }
}

std::vector<std::string> plugins_in_the_build() {
  std::vector<std::string> names;
  for (const auto& file :
       std::filesystem::directory_iterator(MINGLE_BINARY_DIR "/lib/mingle/plugins")) {
    if (file.path().extension() == ".so") names.push_back(file.path().stem());
  }
  return names;
}

class BundledPlugin : public ::testing::TestWithParam<std::string> {};

TEST_P(BundledPlugin, PassesEveryCheckWithoutAWarning) {
  // The limits on time are lifted, because a busy machine must not fail a test.
  std::string line = "mingle check-plugin --timeout 300 --time-per-call 300 " + GetParam();
  if (GetParam() == "derivative-free")  // some of its parameters matter only on such a model
    line += " --model '" MINGLE_SOURCE_DIR "/tests/core/tools/authoring/unconstrained.toml'";
  const Outcome outcome = shell(line);
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_THAT(outcome.out, Not(HasSubstr("  warning  ")));
}

INSTANTIATE_TEST_SUITE_P(Every, BundledPlugin, ::testing::ValuesIn(plugins_in_the_build()),
                         [](const auto& plugin) {
                           std::string name = plugin.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace mingle::tests
