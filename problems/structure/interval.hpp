// Interval arithmetic: what an operation can give, and what its operands must be to give it.
//
// An interval holds every value but NaN that the evaluators can compute. Rounding keeps the order
// of sums, products and quotients, so their ends need no slack; everything else is widened.
// Division by exactly 0 counts only as the limit from inside the divisor's interval.
#pragma once

#include <mingle/operation.hpp>

namespace mingle::problems {

struct Interval {
  double lower = -infinity;
  double upper = infinity;

  [[nodiscard]] bool empty() const { return lower > upper; }
  [[nodiscard]] bool holds(double x) const { return lower <= x && x <= upper; }
};

inline constexpr Interval nothing{infinity, -infinity};

inline Interval operator-(Interval a) { return {-a.upper, -a.lower}; }

/// An end of `b` that is NaN is ignored.
inline Interval meet(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

inline Interval hull(Interval a, Interval b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

/// Opens ends that are NaN, and keeps an interval that overflowed from being infinity alone.
inline Interval settled(Interval a) {
  constexpr double largest = std::numeric_limits<double>::max();
  a = meet({}, a);
  return {std::min(a.lower, largest), std::max(a.upper, -largest)};
}

inline Interval scaled(double weight, Interval a) {
  if (weight == 0) return {0, 0};
  return weight > 0 ? Interval{weight * a.lower, weight * a.upper}
                    : Interval{weight * a.upper, weight * a.lower};
}

/// What a unary or binary operation can give. A unary one ignores `b`.
Interval image(mingle_operation operation, Interval a, Interval b);

/// Narrows the operands to those that can give a value in `result`.
void narrow_operands(mingle_operation operation, Interval result, Interval& a, Interval& b);

}  // namespace mingle::problems
