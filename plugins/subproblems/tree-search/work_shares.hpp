// Shares the work between some ways of growing a tree, by what each has lately gained.
#pragma once

#include <algorithm>
#include <array>

namespace subproblems {

/// The trees of two ways can differ tenfold in their cost, so it is work that is shared, and not
/// trees: each way has a clock, and the one that is furthest behind goes next.
template <size_t count>
class WorkShares {
 public:
  [[nodiscard]] size_t next() const {
    return static_cast<size_t>(std::ranges::min_element(clocks_) - clocks_.begin());
  }

  void record(size_t way, double work, bool gained) {
    clocks_[way] += work / (unearned_gains / count + gains_[way]);
    if (!gained) return;
    for (double& gains : gains_) gains *= memory;
    ++gains_[way];
  }

 private:
  /// The last ten gains or so count, beside a few that are shared out evenly.
  static constexpr double memory = 0.9, unearned_gains = 4;

  std::array<double, count> clocks_{}, gains_{};
};

}  // namespace subproblems
