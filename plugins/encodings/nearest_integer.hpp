// Real genes for every variable; integers are rounded only to be evaluated.
#pragma once

#include "bounds_repair.hpp"

namespace encodings {

struct NearestInteger : BoundsRepair {
  static constexpr mingle::Info info{
      .name = "nearest-integer",
      .summary = "real genes, with each integer variable rounded to the nearest whole number",
      .vectorise = true};

  void decode(const mingle::Batch& batch) override {
    for (size_t j = 0; j < space().variables(); ++j) {
      const double* gene = batch.genes[j];
      double* x = batch.point[j];
      if (space().is_integer(j)) {
        batch.each([&](size_t i) { x[i] = std::nearbyint(gene[i]); });
      } else {
        batch.each([&](size_t i) { x[i] = gene[i]; });
      }
    }
  }
};

}  // namespace encodings
