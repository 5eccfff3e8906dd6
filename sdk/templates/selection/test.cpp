#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // The objective is x^2, so the first leads and the second is the worst.
  Harness harness(component, {.lower = {-10}, .upper = {10}}, 3);
  harness.set("period", 2);
  harness.place({{1}, {9}, {3}});

  harness.iteration = 1;
  harness.apply();
  expect.near("the worst, between copies", harness.genes(1), {9});

  harness.iteration = 2;
  harness.apply();
  expect.near("the worst", harness.genes(1), {1});
  expect.near("its memory's objective", harness.memory().objective[1], 1);
  expect.near("the third", harness.genes(2), {3});
  return expect.status();
}
