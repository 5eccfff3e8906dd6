// The crossover of differential evolution.
#pragma once

#include "gene_table.hpp"

namespace evolution {

struct BinomialCrossover : mingle::Movement {
  void setup() override { unwanted_.resize(population_size()); }

 protected:
  /// Gives trial i the gene mutant(x, i) with the chance rate(i), and its memory's gene otherwise.
  /// For the variables from j on, x is rows_for(j), where x[k] gets the genes of memory k.
  template <size_t Width, class Mutant, class Rate, class RowsFor>
  void cross(mingle::Population& population, const Mutant& mutant, const Rate& rate,
             const RowsFor& rows_for) {
    const std::span<const size_t> scope = population.scope;
    // Each trial takes the mutant's gene for at least one variable, at this place in the scope.
    auto forced = uniform();
    const auto places = static_cast<double>(scope.size());
    population.each([&](size_t i) { forced.data()[i] = static_cast<int32_t>(forced[i] * places); });
    for (size_t place = 0, end = 0; place < scope.size();) {
      const size_t first = scope[place] / Width * Width;
      std::array<double*, Width> trials;
      trials.fill(unwanted_.data());
      for (; end < scope.size() && scope[end] < first + Width; ++end)
        trials[scope[end] - first] = population.position[scope[end]];
      const GeneRows<Width> x = rows_for(first);
      x.read(columns_from<Width>(first, population.memory), population.size());
      x.derive(trials, population.size(), mutant);
      for (; place < end; ++place) keep_own_genes(population, place, forced.data(), rate);
    }
  }

  /// Calls body(width) with the number of variables that are taken at once, as a constant.
  template <class Body>
  void with_width(const Body& body) const {
    if (host().instruction_set == MINGLE_PORTABLE) return body(std::integral_constant<size_t, 2>());
    body(std::integral_constant<size_t, GeneTable::widest>());
  }

  /// The last variable stands in for any past the end.
  template <size_t Width>
  [[nodiscard]] std::array<double*, Width> columns_from(size_t first,
                                                        const mingle::Batch& batch) const {
    std::array<double*, Width> columns;
    unrolled<Width>(
        [&](size_t k) { columns[k] = batch[std::min(first + k, space().variables() - 1)]; });
    return columns;
  }

 private:
  /// Where a trial does not cross, takes the mutant's gene back.
  template <class Rate>
  void keep_own_genes(const mingle::Population& population, size_t place, const double* forced,
                      const Rate rate) {
    double* trial = population.position[population.scope[place]];
    const double* x = population.memory[population.scope[place]];
    const auto r = uniform();
    population.each([&, here = static_cast<double>(place)](size_t i) {
      const double mutant = trial[i], own = x[i];
      const bool crosses = (r[i] < rate(i)) | (forced[i] == here);
      trial[i] = crosses ? mutant : own;
    });
  }

  std::vector<double> unwanted_;  ///< takes the mutants of variables outside the scope
};

/// For a mutant whose donors are all memories, so that one small table serves each variable in
/// turn.
struct CrossoverOfMemories : BinomialCrossover {
  void setup() override {
    BinomialCrossover::setup();
    table_.resize(1, 0, population_size());
  }

 protected:
  template <class Mutant, class Rate>
  void cross(mingle::Population& population, const Mutant& mutant, const Rate& rate) {
    with_width([&](auto width) {
      BinomialCrossover::cross<width>(population, mutant, rate,
                                      [&](size_t) { return table_.rows<width>(0); });
    });
  }

 private:
  GeneTable table_;
};

}  // namespace evolution
