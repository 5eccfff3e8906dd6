// Simulated binary crossover (Deb and Agrawal, 1995), in the form that keeps to the bounds.
#pragma once

#include <vector>

#include "crossover.hpp"
#include "vector-math/elementary.hpp"

namespace genetic {

struct Sbx : Crossover {
  static constexpr mingle::Info info{
      .name = "sbx",
      .summary = "simulated binary crossover: neighbours a, b become (a + b)/2 +- beta (b - a)/2",
      .vectorise = true,
      .flexible = true,
      .references = "deb1995"};

  const double& eta = real("index", 15, {0, 200}, "eta; the larger, the nearer beta is to 1");
  const double& gene_rate =
      real("gene_rate", 0.5, {0, 1}, "the chance that a crossed pair crosses a gene");

  void setup() override {
    const size_t room = mingle::padded(population_size() / 2 + 1);
    crossing_.resize(room);
    betas_.resize(2 * room);
    for (Pairs* pairs : {&free_, &confined_}) {
      pairs->first.resize(room);
      for (auto* list : {&pairs->low, &pairs->high, &pairs->u}) list->resize(room);
    }
  }

  void mutate(mingle::Population& population) override {
    const auto crossed = crossed_pairs();
    far_ = (std::pow(1e16, 1 / (eta + 1)) - 1) / 2;
    for (const size_t j : population.scope) {
      double* x = population.position[j];
      collect(x, crossed, space().least(j), space().most(j));
      spread_out_free(space().least(j), space().most(j));
      spread_out_confined(space().least(j), space().most(j));
      for (const Pairs* pairs : {&free_, &confined_}) {
        for (size_t c = 0; c < pairs->count; ++c) {
          x[pairs->first[c]] = pairs->low[c];
          x[pairs->first[c] ^ 1] = pairs->high[c];
        }
      }
    }
  }

 private:
  /// Pairs that cross the gene in hand: who gets the lower child, both genes, and beta's quantile.
  struct Pairs {
    size_t count = 0;
    std::vector<size_t> first;
    std::vector<double> low, high, u;
  };

  /// Lists the pairs that cross this gene, so that no power is worked out for the others. A number
  /// that fell below the rate is uniform there: its half says which child is the lower, and its
  /// place in that half gives beta.
  void collect(const double* x, const mingle::Draws<double>& crossed, double least, double most) {
    const auto drawn = uniform(crossed.size());
    const double rate_of_genes = gene_rate, half_rate = gene_rate / 2, far = far_;
    const double stretch = gene_rate > 0 ? 1 / half_rate : 0;
    // 0 for a pair that stays as it is, 1 for a free one and 2 for a confined one.
    double* crossing = crossing_.data();
    mingle::each(crossed.size(), [&](size_t k) {
      const double low = std::min(x[2 * k], x[2 * k + 1]), high = std::max(x[2 * k], x[2 * k + 1]);
      const double way = std::min(low - least, most - high) < far * (high - low) ? 2 : 1;
      crossing[k] = ((drawn[k] < rate_of_genes * crossed[k]) & (low != high)) ? way : 0;
    });
    size_t free = 0, confined = 0;
    size_t *free_pairs = free_.first.data(), *confined_pairs = confined_.first.data();
    for (size_t k = 0; k < crossed.size(); ++k) {
      const auto way = static_cast<int64_t>(crossing[k]);
      free_pairs[free] = confined_pairs[confined] = k;
      free += way & 1;
      confined += way >> 1;
    }
    free_.count = free;
    confined_.count = confined;
    for (Pairs* pairs : {&free_, &confined_}) {
      for (size_t c = 0, count = pairs->count; c < count; ++c) {
        const size_t k = pairs->first[c];
        const int half = drawn[k] >= half_rate ? 1 : 0;
        pairs->first[c] = 2 * k + half;
        pairs->u[c] = drawn[k] * stretch - half;
        pairs->low[c] = std::min(x[2 * k], x[2 * k + 1]);
        pairs->high[c] = std::max(x[2 * k], x[2 * k + 1]);
      }
    }
  }

  /// The quantile u of beta, to the power eta + 1, if the share `cut` of its upper half is cut off.
  static double raised_beta(double u, double cut) {
    const double p = u * (2 - cut);
    return p <= 1 ? p : 1 / (2 - p);
  }

  void spread_out_free(double least, double most) {
    const size_t count = in_whole_vectors(free_.count);
    double* beta = betas_.data();
    mingle::each(count, [&, u = free_.u.data()](size_t c) { beta[c] = raised_beta(u[c], 0); });
    vector_math::raise(beta, count, 1 / (eta + 1));
    place_children(free_, beta, beta, least, most);
  }

  /// Each child's beta is cut off where the child would pass its bound.
  void spread_out_confined(double least, double most) {
    const size_t count = in_whole_vectors(confined_.count);
    if (count == 0) return;
    const double *low = confined_.low.data(), *high = confined_.high.data(),
                 *u = confined_.u.data();
    double *beta_low = betas_.data(), *beta_high = beta_low + count;
    mingle::each(count, [&](size_t c) {
      const auto largest = [&](double room) {
        return mingle::clip(1 + 2 * room / (high[c] - low[c]), 1, mingle::infinity);
      };
      beta_low[c] = largest(low[c] - least);
      beta_high[c] = largest(most - high[c]);
    });
    vector_math::raise(betas_.data(), 2 * count, -(eta + 1));
    mingle::each(count, [&](size_t c) {
      beta_low[c] = raised_beta(u[c], beta_low[c]);
      beta_high[c] = raised_beta(u[c], beta_high[c]);
    });
    vector_math::raise(betas_.data(), 2 * count, 1 / (eta + 1));
    place_children(confined_, beta_low, beta_high, least, most);
  }

  void place_children(Pairs& pairs, const double* beta_low, const double* beta_high, double least,
                      double most) const {
    mingle::each(in_whole_vectors(pairs.count),
                 [&, low = pairs.low.data(), high = pairs.high.data()](size_t c) {
                   const double middle = (low[c] + high[c]) / 2, half = (high[c] - low[c]) / 2;
                   low[c] = mingle::clip(middle - beta_low[c] * half, least, most);
                   high[c] = mingle::clip(middle + beta_high[c] * half, least, most);
                 });
  }

  /// The library's scalar functions round in another way.
  [[nodiscard]] size_t in_whole_vectors(size_t count) const {
    const size_t width = size_t{2} << host().instruction_set;
    return (count + width - 1) & ~(width - 1);
  }

  double far_ = 0;         ///< this many times their distance from a bound, parents do not feel it
  Pairs free_, confined_;  ///< the confined ones feel a bound, which costs four powers and not one
  std::vector<double> crossing_, betas_;
};

}  // namespace genetic
