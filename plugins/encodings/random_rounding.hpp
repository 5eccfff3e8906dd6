// Real genes for every variable; integers are rounded up or down at random.
#pragma once

#include "unordered_coding.hpp"

namespace encodings {

struct RandomRounding : UnorderedCoding {
  static constexpr mingle::Info info{
      .name = "random-rounding",
      .summary = "real genes, with each integer variable rounded up or down at random",
      .vectorise = true,
      .knows_categories = true,
      .references = "li2019",
      .genes_only = true};

  const std::string_view& chance =
      choice("chance", {"even", "fraction"},
             "of rounding up a gene that is not whole: a half, or its fractional part");

  void decode(const mingle::Batch& batch) override {
    const bool even = chance == "even";
    for (size_t j = 0; j < space().variables(); ++j) {
      const double* gene = batch.genes[j];
      double* x = batch.point[j];
      if (!rounds(j)) {
        std::copy_n(gene, batch.size(), x);
        continue;
      }
      const auto r = uniform(batch.size());
      batch.each([&](size_t i) {
        const double down = std::floor(gene[i]), up = std::ceil(gene[i]);
        x[i] = r[i] < (even ? 0.5 : gene[i] - down) ? up : down;
      });
    }
    rank_keys(batch);
  }
};

}  // namespace encodings
