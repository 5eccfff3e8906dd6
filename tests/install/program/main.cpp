#include <cstdio>
#include <mingle/solve.hpp>

int main() {
  mingle::Model model;
  const size_t k = model.add_integer("k", -100, 100);
  model.minimise([=](mingle::Values x) { return std::abs(3 * x[k] - 2); });
  std::printf("k = %g\n", mingle::solve(model).x[k]);
}
