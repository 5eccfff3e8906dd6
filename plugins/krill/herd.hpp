// What the krill's motions share. Li et al. (2019) name alpha and beta without defining them; the
// definitions here are recalled from Gandomi and Alavi (2012).
#pragma once

#include <mingle/plugin.hpp>
#include <vector>

namespace krill {

/// dx/dt of equation 1: each motion adds to it, and krill-move spends it.
inline constexpr const char* motion_column = "krill_motion";

/// Compares merits on the scale from the best so far to the worst of the herd.
class MeritScale {
 public:
  explicit MeritScale(const mingle::Population& herd) {
    const double best = bounded(herd.memory.merit[herd.leader]);
    worst_ = best;
    for (size_t i = 0; i < herd.size(); ++i) {
      const double merit = herd.position.merit[i];
      worst_ = merit < far && merit > worst_ ? merit : worst_;
    }
    per_span_ = 1 / std::max(worst_ - best, 1 / far);
  }

  /// K-hat, in [-1, 1]: positive if the other is the better. A failure counts as the worst.
  [[nodiscard]] double attraction(double own, double other) const {
    return mingle::clip((finite(own) - finite(other)) * per_span_, -1, 1);
  }

 private:
  static constexpr double far = 1e300;
  static double bounded(double merit) { return mingle::clip(merit, -far, far); }
  [[nodiscard]] double finite(double merit) const { return merit < far ? merit : worst_; }

  double worst_, per_span_;
};

/// One of the terms of dx/dt. It moves nothing itself.
struct Motion : mingle::Movement {
  mingle::Columns motion;

  void start(mingle::Population& herd) override {
    motion = find_column(motion_column);
    pull_.resize(herd.size());
  }

 protected:
  /// Adds to `sum`, for each krill i, strength(i) times its unit vector towards target(j, i).
  template <class Target, class Strength>
  void attract(const mingle::Population& herd, mingle::Columns sum, const Target& target,
               const Strength& strength) {
    double* pull = pull_.data();
    std::fill_n(pull, herd.size(), 0.0);
    for (const size_t j : herd.scope) {
      const double* x = herd.position[j];
      herd.each([&](size_t i) { pull[i] += (target(j, i) - x[i]) * (target(j, i) - x[i]); });
    }
    herd.each([&](size_t i) {
      const double distance = std::sqrt(pull[i]), per_length = strength(i) / distance;
      pull[i] = distance > 0 ? per_length : 0.0;
    });
    for (const size_t j : herd.scope) {
      const double* x = herd.position[j];
      double* total = sum[j];
      herd.each([&](size_t i) { total[i] += pull[i] * (target(j, i) - x[i]); });
    }
  }

  static void scale(const mingle::Population& herd, mingle::Columns term, double factor) {
    for (const size_t j : herd.scope) herd.each([&](size_t i) { term[j][i] *= factor; });
  }

  void contribute(mingle::Population& herd, mingle::Columns term) const {
    for (const size_t j : herd.scope) herd.each([&](size_t i) { motion[j][i] += term[j][i]; });
    herd.mark_unchanged();
  }

 private:
  std::vector<double> pull_;
};

}  // namespace krill
