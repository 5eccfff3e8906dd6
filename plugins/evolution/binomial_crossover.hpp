// The crossover of differential evolution.
#pragma once

#include "gene_table.hpp"

namespace evolution {

struct BinomialCrossover : mingle::Movement {
  void setup() override {
    rates_.resize(population_size());
    unwanted_.resize(population_size());
  }

 protected:
  /// Gives trial i the gene mutant(x, i) with the chance rate(i), and its memory's gene otherwise.
  /// For the variables from j on, x is rows_for(j), where x[k] gets the genes of memory k.
  template <size_t Width, class Mutant, class Rate, class RowsFor>
  void cross(mingle::Population& population, const Mutant& mutant, const Rate& rate,
             const RowsFor& rows_for) {
    const std::span<const size_t> scope = population.scope;
    const size_t size = population.size();
    // Each trial takes the mutant's gene for at least one variable, at this place in the scope.
    auto forced = uniform();
    const auto places = static_cast<double>(scope.size());
    population.each([&](size_t i) {
      forced.data()[i] = static_cast<int32_t>(forced[i] * places);
      rates_[i] = rate(i);
    });
    for (size_t place = 0, end = 0; place < scope.size(); place = end) {
      const size_t first = scope[place] / Width * Width;
      while (end < scope.size() && scope[end] < first + Width) ++end;
      Group<Width> group{columns_from<Width>(first, population.memory)};
      const auto r = uniform((end - place) * size);
      size_t p = place;
      unrolled<Width>([&](size_t k) {
        const bool is_in_scope = p < end && scope[p] == first + k;
        group.trials[k] = is_in_scope ? population.position[first + k] : unwanted_.data();
        group.draws[k] = r.data() + (is_in_scope ? (p - place) * size : 0);
        group.places[k] = static_cast<int32_t>(p);
        p += is_in_scope ? 1 : 0;
      });
      const GeneRows<Width> x = rows_for(first);
      x.read(group.own, size);
      cross_group(group, x, mutant, forced.data(), size);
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
  /// The columns of some neighbouring variables, and the places of those in the scope.
  template <size_t Width>
  struct Group {
    std::array<double*, Width> own, trials;
    std::array<const double*, Width> draws;
    std::array<double, Width> places;
  };

  /// It takes copies, which stay in registers.
  template <size_t Width, class Mutant>
  void cross_group(const Group<Width> group, const GeneRows<Width> x, const Mutant mutant,
                   const double* forced, size_t size) const {
    using Vector = typename Genes<Width>::Vector;
    const auto at = [](const double* numbers) -> Vector& {
      return Genes<Width>::at(const_cast<double*>(numbers));
    };
    const double* rates = rates_.data();
    size_t i = 0;
    for (; i + Width <= size; i += Width) {
      auto mutants = x.derive(i, mutant);
      const Vector rate = at(rates + i), place = at(forced + i);
      unrolled<Width>([&](size_t k) {
        const auto crosses = (at(group.draws[k] + i) < rate) | (place == group.places[k]);
        at(group.trials[k] + i) = crosses ? mutants[k].all() : at(group.own[k] + i);
      });
    }
    for (; i < size; ++i) {
      Genes<Width> genes = mutant(x, i);
      unrolled<Width>([&](size_t k) {
        const bool crosses = (group.draws[k][i] < rates[i]) | (forced[i] == group.places[k]);
        group.trials[k][i] = crosses ? genes.all()[k] : group.own[k][i];
      });
    }
  }

  std::vector<double> rates_;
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
