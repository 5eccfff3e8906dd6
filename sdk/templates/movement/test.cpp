#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // Three individuals on a line. The objective is x^2, so the first leads.
  Harness harness(component, {.lower = {-10}, .upper = {10}}, 3);
  harness.set("pull", 0.5).set("scale", 0.25);
  harness.script_uniform({0});  // each draws the first two others as a and b
  harness.place({{1}, {3}, {9}});
  harness.apply();

  expect.near("the leader", harness.genes(0), {1 + 0.25 * (3 - 9)});
  expect.near("the last", harness.genes(2), {9 + 0.5 * (1 - 9) + 0.25 * (1 - 3)});
  return expect.status();
}
