#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // Minimise x^2 - 2 y, with as much of its structure as the solver reads.
  const size_t starts[] = {0, 2}, variables[] = {0, 1};
  const uint8_t dependence[] = {MINGLE_NONLINEAR, MINGLE_LINEAR};
  const double coefficients[] = {0, -2};
  const mingle_structure structure{sizeof structure, nullptr,    starts,
                                   variables,        dependence, coefficients};
  TestProblem problem{.lower = {0, 0}, .upper = {5, 3}};
  problem.evaluate = [](auto x, auto /*rows*/) { return x[0] * x[0] - 2 * x[1]; };
  problem.extensions[MINGLE_STRUCTURE_ID] = &structure;

  Harness harness(component, problem, 1);
  harness.place({{2, 1}});
  harness.process();

  expect.that("y is taken from the search", harness.space().role(1) == MINGLE_DECIDED);
  expect.near("the point", harness.point(0), {2, 3});
  expect.near("its objective", harness.position().objective[0], 4 - 6);
  return expect.status();
}
