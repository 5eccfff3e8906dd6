// The step of polynomial mutation (Deb and Goyal, 1996), in the form that keeps to the bounds.
#pragma once

#include "gene_mutation.hpp"

namespace genetic {

/// For each site of a lot, a step: down if its uniform number is below a half, and otherwise up.
inline std::array<double, lot_size> polynomial_steps(const mingle::Space& space,
                                                     std::span<const Site> sites, const double* u,
                                                     double eta) {
  std::array<double, lot_size> room{}, range{}, step{};
  for (size_t k = 0; k < sites.size(); ++k) {
    const auto& [j, gene] = sites[k];
    const std::array<double, 2> ways{*gene - space.least(j), space.most(j) - *gene};
    range[k] = space.range(j);
    room[k] = ways[u[k] < 0.5 ? 0 : 1] / range[k];
  }
  const size_t count = mingle::padded(sites.size());
  mingle::each(count, [&](size_t k) { step[k] = mingle::clip(1 - room[k], 0, 1); });
  vector_math::raise(step.data(), count, eta + 1);  // the share of the density beyond the bound
  mingle::each(count, [&](size_t k) {
    const double tail = 2 * std::min(u[k], 1 - u[k]);
    step[k] = tail + (1 - tail) * step[k];
  });
  vector_math::raise(step.data(), count, 1 / (eta + 1));
  mingle::each(count, [&](size_t k) {
    const double delta = 1 - step[k];
    step[k] = (u[k] < 0.5 ? -delta : delta) * range[k];
  });
  return step;
}

}  // namespace genetic
