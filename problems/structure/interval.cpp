#include "problems/structure/interval.hpp"

#include <numbers>

#include "problems/structure/functions.hpp"

namespace mingle::problems {
namespace {

using std::numbers::pi;
constexpr Interval not_negative{0, infinity};

/// Allows for the error of an elementary function, or of a power that was multiplied out.
Interval blurred(Interval a) {
  constexpr double error = 4e-15;
  if (a.empty()) return nothing;
  a = settled(a);
  return {a.lower - error * std::abs(a.lower), a.upper + error * std::abs(a.upper)};
}

/// Allows for underflow too, and for the larger error of undoing an operation.
Interval widened(Interval a) {
  constexpr double error = 2e-13;
  constexpr double underflow = 1e-290;
  if (a.empty()) return nothing;
  a = settled(a);
  return {a.lower - (error * std::abs(a.lower) + underflow),
          a.upper + (error * std::abs(a.upper) + underflow)};
}

template <class Function>
Interval monotone(Interval a, const Function& function) {
  if (a.empty()) return nothing;
  const double left = function(a.lower);
  const double right = function(a.upper);
  return left <= right ? Interval{left, right} : Interval{right, left};
}

Interval monotone(Interval a, mingle_operation operation) {
  return monotone(a, [&](double x) { return compute(operation, x); });
}

/// For a function that is monotone in each operand. A corner that is NaN is left out.
template <class Function>
Interval corners(Interval a, Interval b, const Function& function) {
  Interval range = nothing;
  for (const double corner : {function(a.lower, b.lower), function(a.lower, b.upper),
                              function(a.upper, b.lower), function(a.upper, b.upper)}) {
    range = {std::min(range.lower, corner), std::max(range.upper, corner)};
  }
  return settled(range);
}

Interval positive_part(Interval a) { return {a.lower > 0 ? a.lower : 0.0, a.upper + 0.0}; }

Interval magnitudes(Interval a) { return hull(positive_part(a), positive_part(-a)); }

/// The numbers of `a` whose magnitude is in `size`.
Interval with_magnitude(Interval a, Interval size) {
  size = positive_part(size);
  return hull(meet(a, size), meet(a, -size));
}

Interval product_of(Interval a, Interval b) {
  return corners(a, b, [](double x, double y) { return times(x, y); });
}

Interval quotient_of(Interval a, Interval b) {
  if ((b.lower < 0) == (b.upper > 0)) return {};
  const auto divide = [](double x, double y) { return x / y; };
  return b.upper > 0 ? corners(a, positive_part(b), divide)
                     : corners(-a, positive_part(-b), divide);
}

/// The numbers of `a` that give a product in `product` with one of `other`.
Interval factors_in(Interval a, Interval other, Interval product) {
  if (other.holds(0) && product.holds(0)) return a;
  const auto with = [&](Interval part) {
    return part.empty() ? nothing : meet(a, widened(quotient_of(product, part)));
  };
  if (other.lower >= 0 || other.upper <= 0) return with(other);
  return hull(with({other.lower, 0}), with({0, other.upper}));
}

/// Of the numbers of `a` that are not negative.
Interval raised(Interval a, double exponent) {
  return monotone(positive_part(a), [&](double x) { return std::pow(x, exponent); });
}

bool is_whole(double x) { return x == std::floor(x); }
bool is_odd(double x) { return std::abs(std::fmod(x, 2)) == 1; }

Interval power_of(Interval a, Interval b) {
  if (b.lower != b.upper) {
    if (a.lower < 0) return {};
    return blurred(corners(positive_part(a), b, [](double x, double y) { return std::pow(x, y); }));
  }
  const Interval right = blurred(raised(a, b.lower));
  if (a.lower >= 0 || !is_whole(b.lower)) return right;
  const Interval left = blurred(raised(-a, b.lower));
  return hull(right, is_odd(b.lower) ? -left : left);
}

void narrow_power(Interval result, Interval& a, Interval& b) {
  if (b.lower == b.upper && b.lower != 0) {
    const double exponent = b.lower;
    const auto roots = [&](Interval z) { return positive_part(widened(raised(z, 1 / exponent))); };
    const Interval left =
        is_whole(exponent) ? -roots(is_odd(exponent) ? -result : result) : nothing;
    a = hull(meet(a, roots(result)), meet(a, left));
  } else if (a.lower > 0 && result.upper > 0) {  // b log a = log result
    const Interval logarithm = widened(monotone(positive_part(result), MINGLE_OP_LOG));
    b = factors_in(b, blurred(monotone(a, MINGLE_OP_LOG)), logarithm);
  }
}

/// Whether `a` may hold `phase` plus a multiple of `period`.
bool passes(Interval a, double phase, double period) {
  if (a.lower < -1e6 || a.upper > 1e6) return true;
  return std::ceil((a.lower - phase) / period - 1e-9) <= (a.upper - phase) / period + 1e-9;
}

Interval wave(Interval a, mingle_operation operation, double peak) {
  const Interval ends = blurred(monotone(a, operation));
  return {passes(a, peak + pi, 2 * pi) ? -1 : ends.lower, passes(a, peak, 2 * pi) ? 1 : ends.upper};
}

Interval domain_of(mingle_operation operation) {
  switch (operation) {
    case MINGLE_OP_SQRT:
    case MINGLE_OP_LOG:
    case MINGLE_OP_LOG10: return not_negative;
    case MINGLE_OP_ASIN:
    case MINGLE_OP_ACOS:
    case MINGLE_OP_ATANH: return {-1, 1};
    case MINGLE_OP_ACOSH: return {1, infinity};
    default: return {};
  }
}

Interval verdict(bool always, bool never) { return {always ? 1.0 : 0.0, never ? 0.0 : 1.0}; }
bool is_false(Interval a) { return a.lower == 0 && a.upper == 0; }

/// The numbers for which a unary operation that has an inverse can give `z`.
Interval preimage(mingle_operation operation, Interval z) {
  switch (operation) {
    case MINGLE_OP_SQRT: return monotone(positive_part(z), MINGLE_OP_SQUARE);
    case MINGLE_OP_EXP: return monotone(positive_part(z), MINGLE_OP_LOG);
    case MINGLE_OP_LOG: return monotone(z, MINGLE_OP_EXP);
    case MINGLE_OP_LOG10: return monotone(z, [](double x) { return std::pow(10.0, x); });
    case MINGLE_OP_ASIN: return monotone(meet(z, {-pi / 2, pi / 2}), MINGLE_OP_SIN);
    case MINGLE_OP_ACOS: return monotone(meet(z, {0, pi}), MINGLE_OP_COS);
    case MINGLE_OP_ATAN:
      return monotone(z,
                      [](double x) { return std::abs(x) < pi / 2 ? std::tan(x) : x * infinity; });
    case MINGLE_OP_SINH: return monotone(z, MINGLE_OP_ASINH);
    case MINGLE_OP_TANH: return monotone(meet(z, {-1, 1}), MINGLE_OP_ATANH);
    case MINGLE_OP_ASINH: return monotone(z, MINGLE_OP_SINH);
    case MINGLE_OP_ACOSH: return monotone(positive_part(z), MINGLE_OP_COSH);
    case MINGLE_OP_ATANH: return monotone(z, MINGLE_OP_TANH);
    case MINGLE_OP_FLOOR: return {std::ceil(z.lower), std::floor(z.upper) + 1};
    case MINGLE_OP_CEIL: return {std::ceil(z.lower) - 1, std::floor(z.upper)};
    case MINGLE_OP_ROUND: return {std::ceil(z.lower) - 0.5, std::floor(z.upper) + 0.5};
    default: return {};
  }
}

void narrow_order(Interval& smaller, Interval& larger) {
  smaller.upper = std::min(smaller.upper, larger.upper);
  larger.lower = std::max(larger.lower, smaller.lower);
}

void narrow_minimum(Interval result, Interval& a, Interval& b) {
  a = meet(a, b.lower > result.upper ? result : Interval{result.lower, infinity});
  b = meet(b, a.lower > result.upper ? result : Interval{result.lower, infinity});
}

void narrow_maximum(Interval result, Interval& a, Interval& b) {
  a = meet(a, b.upper < result.lower ? result : Interval{-infinity, result.upper});
  b = meet(b, a.upper < result.lower ? result : Interval{-infinity, result.upper});
}

}  // namespace

Interval image(mingle_operation operation, Interval a, Interval b) {
  if (a.empty() || b.empty()) return nothing;
  switch (operation) {
    case MINGLE_OP_MULTIPLY: return product_of(a, b);
    case MINGLE_OP_DIVIDE: return quotient_of(a, b);
    case MINGLE_OP_POWER: return power_of(a, b);
    case MINGLE_OP_MIN: return {std::min(a.lower, b.lower), std::min(a.upper, b.upper)};
    case MINGLE_OP_MAX: return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
    case MINGLE_OP_REMAINDER: return meet(hull(a, {0, 0}), hull(b, -b));
    case MINGLE_OP_ATAN2: return {-pi, pi};
    case MINGLE_OP_LESS: return verdict(a.upper < b.lower, a.lower >= b.upper);
    case MINGLE_OP_LESS_EQUAL: return verdict(a.upper <= b.lower, a.lower > b.upper);
    case MINGLE_OP_EQUAL:
      return verdict(a.lower == b.upper && a.upper == b.lower, meet(a, b).empty());
    case MINGLE_OP_AND: return verdict(!a.holds(0) && !b.holds(0), is_false(a) || is_false(b));
    case MINGLE_OP_OR: return verdict(!a.holds(0) || !b.holds(0), is_false(a) && is_false(b));
    case MINGLE_OP_NOT: return verdict(is_false(a), !a.holds(0));
    case MINGLE_OP_ABS: return magnitudes(a);
    case MINGLE_OP_SQUARE: return settled(monotone(magnitudes(a), [](double x) { return x * x; }));
    case MINGLE_OP_COSH: return blurred(monotone(magnitudes(a), operation));
    case MINGLE_OP_SIN: return wave(a, operation, pi / 2);
    case MINGLE_OP_COS: return wave(a, operation, 0);
    case MINGLE_OP_TAN: return passes(a, pi / 2, pi) ? Interval{} : blurred(monotone(a, operation));
    case MINGLE_OP_SQRT:
    case MINGLE_OP_FLOOR:
    case MINGLE_OP_CEIL:
    case MINGLE_OP_ROUND: return monotone(meet(a, domain_of(operation)), operation);
    default: return blurred(monotone(meet(a, domain_of(operation)), operation));
  }
}

void narrow_operands(mingle_operation operation, Interval result, Interval& a, Interval& b) {
  const Interval z = widened(result);
  switch (operation) {
    case MINGLE_OP_MULTIPLY:
      a = factors_in(a, b, z);
      if (!a.empty()) b = factors_in(b, a, z);
      break;
    case MINGLE_OP_DIVIDE:
      if (!is_false(b)) a = meet(a, widened(product_of(z, b)));
      if (!a.empty()) b = factors_in(b, z, widened(a));
      break;
    case MINGLE_OP_POWER: return narrow_power(z, a, b);
    case MINGLE_OP_MIN: return narrow_minimum(result, a, b);
    case MINGLE_OP_MAX: return narrow_maximum(result, a, b);
    case MINGLE_OP_LESS:
    case MINGLE_OP_LESS_EQUAL:
      if (!z.holds(0)) narrow_order(a, b);
      if (!z.holds(1)) narrow_order(b, a);
      break;
    case MINGLE_OP_EQUAL:
      if (!z.holds(0)) a = b = meet(a, b);
      break;
    case MINGLE_OP_ABS: a = with_magnitude(a, result); break;
    case MINGLE_OP_SQUARE:
      a = with_magnitude(a, widened(monotone(positive_part(z), MINGLE_OP_SQRT)));
      break;
    case MINGLE_OP_COSH:
      a = with_magnitude(a, widened(monotone(meet(z, {1, infinity}), MINGLE_OP_ACOSH)));
      break;
    default: a = meet(meet(a, domain_of(operation)), widened(preimage(operation, z)));
  }
}

}  // namespace mingle::problems
