#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  // Two individuals on a line of length 10, with scripted random numbers.
  Harness harness(component, {.lower = {0}, .upper = {10}}, 2);
  harness.set("rate", 0.5).set("width", 0.1);
  harness.script_uniform({0.25, 0.75}).script_normal({2});
  harness.place({{1}, {4}});
  harness.apply();

  expect.near("the one drawn", harness.genes(0), {1 + 0.1 * 10 * 2});
  expect.near("the other", harness.genes(1), {4});
  return expect.status();
}
