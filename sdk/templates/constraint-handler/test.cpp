#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // Minimise x subject to x >= 1.
  TestProblem problem{
      .lower = {0}, .upper = {5}, .row_lower = {1}, .row_upper = {mingle::infinity}};
  problem.evaluate = [](auto x, auto rows) { return rows[0] = x[0]; };
  Harness harness(component, problem, 2);
  harness.set("weight", 10);
  harness.place({{2}, {0.5}});
  harness.process();

  expect.near("the feasible merit", harness.position().merit[0], 2);
  expect.near("the infeasible merit", harness.position().merit[1], 0.5 + 10 * 0.5);
  expect.that("the feasible one wins", harness.position().beats(0, 1));
  return expect.status();
}
