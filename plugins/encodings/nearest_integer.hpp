// Real genes for every variable; integers are rounded only to be evaluated.
#pragma once

#include "unordered_coding.hpp"

namespace encodings {

struct NearestInteger : UnorderedCoding {
  static constexpr mingle::Info info{
      .name = "nearest-integer",
      .summary = "real genes, with each integer variable rounded to the nearest whole number",
      .vectorise = true,
      .knows_categories = true,
      .genes_only = true,
      .rounds_genes = true};

  void decode(const mingle::Batch& batch) override {
    for (size_t j = 0; j < space().variables(); ++j) {
      const double* gene = batch.genes[j];
      double* x = batch.point[j];
      if (rounds(j)) {
        batch.each([&](size_t i) { x[i] = std::nearbyint(gene[i]); });
      } else {
        mingle::each_padded(batch.size(), [&](size_t i) { x[i] = gene[i]; });
      }
    }
    rank_keys(batch);
  }
};

}  // namespace encodings
