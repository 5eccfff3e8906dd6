// The motion that other krill induce (Li et al., 2019, equation 2).
#pragma once

#include "herd.hpp"

namespace krill {

struct InducedMotion : Motion {
  static constexpr mingle::Info info{
      .name = "induced-motion",
      .summary = "N = Nmax alpha + w N, towards better neighbours and the best; needs krill-move",
      .needs_column = motion_column,
      .vectorise = true,
      .flexible = true,
      .references = "gandomi2012, li2019"};

  const double& n_max = real("speed", 0.01, {0, 100}, "Nmax, the largest induced speed");
  const double& w = real("inertia", 0.5, {0, 1}, "w, the share of the last motion that is kept");

  mingle::Columns induced;

  void setup() override {
    induced = column("induced_motion");
    distances_.resize(population_size() * block);
  }

  void move(mingle::Population& herd) override {
    const MeritScale merits(herd);
    const double* k = herd.position.merit;
    const double k_best = herd.memory.merit[herd.leader];
    scale(herd, induced, w);
    for (size_t first = 0; first < herd.size() && !cancelled(); first += block) {
      follow_neighbours(herd, merits, first);
    }
    const auto r = uniform();
    attract(
        herd, induced, [&](size_t j, size_t /*i*/) { return herd.best(j); },
        [&](size_t i) {
          return n_max * 2 * (r[i] + herd.progress) * merits.attraction(k[i], k_best);
        });
    contribute(herd, induced);
  }

 private:
  /// The krill are taken this many at a time, so that memory is linear in the size of the herd.
  static constexpr size_t block = 128;

  /// The local part of alpha. Each loop runs across the block's krill, so none is a reduction,
  /// and on into the columns' padding, so none has a scalar tail.
  void follow_neighbours(const mingle::Population& herd, const MeritScale merits, size_t first) {
    const size_t lanes = mingle::padded(herd.size());
    const size_t width = std::min(block, lanes - first);
    const double n = n_max, share = 1 / (5 * static_cast<double>(herd.size()));
    const double* k = herd.position.merit;
    alignas(64) std::array<double, block> sensing{};
    for (size_t other = 0; other < herd.size(); ++other) {
      double* d = &distances_[other * block];
      mingle::each(width, [&](size_t i) { d[i] = 0; });
      for (const size_t j : herd.scope) {
        const double *x = herd.position[j] + first, there = herd.position[j][other];
        mingle::each(width, [&](size_t i) { d[i] += (there - x[i]) * (there - x[i]); });
      }
      mingle::each(width, [&](size_t i) {
        d[i] = std::sqrt(d[i]);
        sensing[i] += d[i] * share;
      });
    }
    for (size_t other = 0; other < herd.size(); ++other) {
      double* d = &distances_[other * block];
      const double k_other = k[other];
      mingle::each(width, [&](size_t i) {
        const double pull = n * merits.attraction(k[first + i], k_other) / d[i];
        d[i] = ((d[i] > 0) & (d[i] < sensing[i])) ? pull : 0.0;
      });
      for (const size_t j : herd.scope) {
        const double *x = herd.position[j] + first, there = herd.position[j][other];
        double* sum = induced[j] + first;
        mingle::each(width, [&](size_t i) { sum[i] += d[i] * (there - x[i]); });
      }
    }
  }

  std::vector<double> distances_;
};

}  // namespace krill
