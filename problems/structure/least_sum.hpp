// Interval arithmetic on a long sum, with room for its rounding errors.
#pragma once

#include <cmath>

#include "problems/structure/interval.hpp"

namespace mingle::problems {

/// The least value of a sum, kept so that the least value of all but one term is at hand.
class LeastSum {
 public:
  /// Rounding errors are allowed for in proportion to `magnitude` and to that of the terms, and are
  /// magnified by `cancellation`.
  LeastSum(double constant, double magnitude, double cancellation)
      : magnitude_(magnitude), cancellation_(cancellation) {
    add(constant);
  }

  void add(double least) {
    if (is_bounded(least)) {
      total_ += least;
      magnitude_ += std::abs(least);
    } else {
      ++unbounded_;
    }
  }

  /// Asks that the sum of `count` terms be at most `most`. False if it cannot be.
  bool limit(double most, size_t count) {
    if (unbounded_ <= 1) room_ = most - total_ + error(count, most);
    return unbounded_ > 0 || !(room_ < 0);
  }

  /// Of `count` terms.
  [[nodiscard]] double least(size_t count) const {
    return unbounded_ > 0 ? -infinity : total_ - error(count, 0);
  }

  [[nodiscard]] bool binds() const { return room_ < infinity; }

  /// The most that the term with this least value can be under the limit.
  [[nodiscard]] double most_for(double least) const {
    const bool bounded = is_bounded(least);
    if (unbounded_ != (bounded ? 0 : 1)) return infinity;
    return bounded ? room_ + least : room_;
  }

 private:
  static bool is_bounded(double x) { return std::abs(x) < 1e290; }

  [[nodiscard]] double error(size_t count, double side) const {
    if (cancellation_ == infinity) return infinity;
    return 4e-16 * static_cast<double>(count + 4) * (magnitude_ + std::abs(side)) * cancellation_;
  }

  double total_ = 0;
  double magnitude_, cancellation_;
  double room_ = infinity;
  size_t unbounded_ = 0;
};

}  // namespace mingle::problems
