#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  ProblemHarness harness(component, {{"volume", 30}});
  const auto [objective, constraints] = harness.evaluate({2, 3});

  expect.near("the cost", objective, 3 * (6 * 4 + 3));
  expect.near("the constraints", constraints, {3 * 8});
  expect.near("the volume asked for", harness.problem().row_lower[0], 30);
  return expect.status();
}
