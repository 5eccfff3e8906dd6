// ANRKH's natural selection (Li et al., 2019, section 2.3).
#pragma once

#include <mingle/plugin.hpp>
#include <numeric>
#include <vector>

namespace population {

struct NaturalSelection : mingle::Selection {
  static constexpr mingle::Info info{
      .name = "natural-selection",
      .summary = "the best positions replace as many of the worst, the very best the very worst"};

  const double& share = real("share", 0.1, {0, 0.5}, "1/K, the share that is replaced");
  const bool& memories = boolean("memories", false, "whether their memories are replaced too");

  void setup() override { order_.resize(population_size()); }

  void select(mingle::Population& population) override {
    const mingle::Batch& position = population.position;
    const auto count =
        static_cast<std::ptrdiff_t>(share * static_cast<double>(order_.size()) + 1e-9);
    // Ties go by index, so that every standard library sorts alike.
    const auto better = [&](size_t a, size_t b) {
      return a < b ? !position.beats(b, a) : position.beats(a, b);
    };
    const auto best = order_.begin();
    const auto worst = order_.rbegin();
    std::iota(best, order_.end(), 0);
    std::partial_sort(best, best + count, order_.end(), better);
    std::partial_sort(worst, worst + count, order_.rend() - count,
                      [&](size_t a, size_t b) { return better(b, a); });
    for (std::ptrdiff_t k = 0; k < count; ++k) {
      copy(position, worst[k], position, best[k]);
      if (memories) copy(population.memory, worst[k], population.memory, best[k]);
    }
  }

 private:
  std::vector<size_t> order_;
};

}  // namespace population
