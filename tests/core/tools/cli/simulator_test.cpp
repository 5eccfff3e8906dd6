// What the user of a slow or a silent simulator sees.
#include <gmock/gmock.h>

#include "helpers/program.hpp"

namespace mingle::tests {
namespace {

using ::testing::HasSubstr;

class SolveWithSimulator : public ::testing::Test {
 protected:
  SolveWithSimulator() {
    folder.write("m.toml",
                 "command = ['python3', 'sim.py']\nmaximize = 'f'\n"
                 "variables.x = { lower = 0, upper = 1 }\nconstraints.c = { upper = 1 }");
  }
  /// The simulator gives these answers, and then makes the file "stuck" and hangs.
  void write_simulator(const std::string& answers) {
    folder.write("sim.py", "import sys, time\nfor answer in [" + answers +
                               "]:\n"
                               "    print(input().split()[0], answer, flush=True)\n"
                               "input()\nopen('stuck', 'w')\ntime.sleep(600)\n");
  }
  /// Presses Ctrl-C once the shell's condition holds.
  std::string interrupt_when(const std::string& condition) {
    return shell("env -u PYTHONUNBUFFERED mingle solve m.toml --recipe de --json 2>err & until " +
                     condition +
                     " || ! kill -0 $!; do sleep 0.02; done; kill -INT $!; wait; cat err",
                 folder.path())
        .out;
  }

  TemporaryFolder folder;
};

TEST_F(SolveWithSimulator, AnInterruptCountsTheAnswersAndNotTheBatch) {
  write_simulator("'0.15D+01 1e-400', 'fail', 'nan 0'");
  const std::string output = interrupt_when("[ -e stuck ]");
  EXPECT_THAT(output, HasSubstr(R"("objective":1.5,)"));
  EXPECT_THAT(output, HasSubstr(R"("evaluations":3,"model_evaluations":3,)"));
}

TEST_F(SolveWithSimulator, AForgottenFlushGetsAHint) {
  folder.write("sim.py", "import sys\nfor line in sys.stdin: print(line.split()[0], 1, 0)\n");
  EXPECT_THAT(interrupt_when("[ -s err ]"), HasSubstr("does it flush"));
}

TEST_F(SolveWithSimulator, ATerminalShowsEachAnswerOfTheFirstBatch) {
  write_simulator("'2 0', '9 5', '3 1'");
  folder.write("watch.py", R"(import os, pty, select, subprocess
ours, theirs = pty.openpty()
solve = subprocess.Popen(["mingle", "solve", "m.toml", "--recipe", "de"], stderr=theirs)
seen = b""
while b"3 evaluations" not in seen and select.select([ours], [], [], 60)[0]:
    seen += os.read(ours, 4096)
solve.terminate()
solve.wait()
print(seen.decode())
)");
  EXPECT_THAT(shell("python3 watch.py", folder.path()).out, HasSubstr("3 evaluations  best 3 "));
}

}  // namespace
}  // namespace mingle::tests
