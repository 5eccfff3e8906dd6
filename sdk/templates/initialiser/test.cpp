#include <mingle/testing/standalone.hpp>

int main() {
  using namespace mingle::testing;
  const mingle_component& component = load(MINGLE_PLUGIN_FILE, "@name@");
  Expectations expect;

  Harness harness(component, {.lower = {0}, .upper = {8}}, 4);
  harness.set("centred", true);
  harness.apply();

  Point genes(harness.position()[0], harness.position()[0] + 4);
  std::sort(genes.begin(), genes.end());
  expect.near("the sorted genes", genes, {1, 3, 5, 7});
  return expect.status();
}
