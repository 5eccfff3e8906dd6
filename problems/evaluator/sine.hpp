// Sine and cosine of a vector, inline. They take a fraction of the time of a call to the library.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mingle::problems {

/// The sine of x plus `QuarterTurns` right angles, within two units in the last place. Lanes too
/// large to reduce accurately here get the value of `library`.
template <class Set, uint64_t QuarterTurns, class Vector>
[[gnu::always_inline]] inline Vector turned_sine(Vector x, Vector (*library)(Vector)) {
  using Bits = typename Set::Bits;
  constexpr double largest = 1e9;
  constexpr double rounder = 0x1.8p52;  // adding it leaves a whole number in the lowest bits
  constexpr double right_angles_a_radian = 0x1.45f306dc9c883p-1;
  constexpr double right_angle[] = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54,
                                    -0x1.f1976b7ed8fbcp-110};
  // Taylor's coefficients, from those of r^17 and r^16 down to those of r^3 and r^2.
  constexpr double odd[] = {
      1 / 355687428096000.0, -1 / 1307674368000.0, 1 / 6227020800.0, -1 / 39916800.0,
      1 / 362880.0,          -1 / 5040.0,          1 / 120.0,        -1 / 6.0};
  constexpr double even[] = {
      1 / 20922789888000.0, -1 / 87178291200.0, 1 / 479001600.0, -1 / 3628800.0,
      1 / 40320.0,          -1 / 720.0,         1 / 24.0,        -1 / 2.0};
  const auto all = [](double value) { return value - Vector{}; };

  const Vector rounded = Set::fma(x, all(right_angles_a_radian), all(rounder));
  const Vector turns = rounded - rounder;
  Vector r = x;
#pragma GCC unroll 3
  for (const double part : right_angle) r = Set::fma(turns, all(-part), r);

  const Vector square = r * r;
  Vector sine = all(odd[0]);
  Vector cosine = all(even[0]);
#pragma GCC unroll 7
  for (size_t k = 1; k < 8; ++k) {
    sine = Set::fma(sine, square, all(odd[k]));
    cosine = Set::fma(cosine, square, all(even[k]));
  }
  sine = Set::fma(sine * square, r, r);
  cosine = Set::fma(cosine, square, all(1));

  const Bits quadrant = reinterpret_cast<Bits>(rounded) + QuarterTurns;
  const Vector size = (quadrant & 1) != 0 ? cosine : sine;
  const auto value = reinterpret_cast<Vector>(reinterpret_cast<Bits>(size) ^ (quadrant & 2) << 62);
  if (Set::any_above(x * x, all(largest * largest))) [[unlikely]] {
    return x * x > largest * largest ? library(x) : value;
  }
  return value;
}

}  // namespace mingle::problems
