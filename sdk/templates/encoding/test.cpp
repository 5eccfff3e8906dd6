#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // A continuous variable and an integer.
  Harness harness(component, {.lower = {0, 0}, .upper = {5, 5}, .integers = {1}}, 2);
  harness.set("threshold", 0.25);
  harness.place({{7, 2.3}, {1.3, 2.2}});
  harness.apply();    // repairs
  harness.process();  // decodes

  expect.near("the repaired genes", harness.genes(0), {5, 2.3});
  expect.near("the point past the threshold", harness.point(0), {5, 3});
  expect.near("the point short of it", harness.point(1), {1.3, 2});
  return expect.status();
}
