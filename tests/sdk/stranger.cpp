// A C++ plugin, built once by the project's compiler and once by clang.
#include <mingle/plugin.hpp>

namespace {

struct Pin : mingle::Mutation {
  static constexpr mingle::Info info{.name = "pin", .summary = "sets every gene to one value"};

  const double& value = real("value", 0.25, {-1, 1}, "the value");
  const size_t& fail_at = integer("fail_at", 0, {0, 1000}, "the iteration in which it throws");

  void mutate(mingle::Population& population) override {
    if (population.iteration == fail_at) throw std::domain_error("the pin has snapped");
    for (const size_t j : population.scope) {
      std::fill_n(population.position[j], population.size(), value);
    }
  }
};

}  // namespace

MINGLE_PLUGIN("stranger", "1.0.0", Pin)
