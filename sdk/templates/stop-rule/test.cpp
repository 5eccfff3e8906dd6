#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // The objective is x^2.
  Harness harness(component, {.lower = {-10}, .upper = {10}}, 2);
  harness.set("spread", 0.5);

  harness.place({{1}, {2}});
  expect.that("it goes on while they differ", harness.apply() == MINGLE_OK);

  harness.place({{1}, {1.1}});
  expect.that("it stops once they agree", harness.apply() == MINGLE_STOP);
  return expect.status();
}
