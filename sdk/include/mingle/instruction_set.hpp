// Runs a piece of code compiled for the widest vectors that the processor has.
#pragma once

#include <mingle/abi.h>

#include <cstdlib>
#include <string_view>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(MINGLE_PORTABLE_ONLY)
#define MINGLE_HAS_X86_VECTORS 1
#endif

namespace mingle {

/// The best of the processor, or less if the environment variable MINGLE_INSTRUCTION_SET says
/// "portable" or "avx2".
inline int32_t instruction_set() {
  static const int32_t chosen = []() -> int32_t {
#ifdef MINGLE_HAS_X86_VECTORS
    const char* variable = std::getenv("MINGLE_INSTRUCTION_SET");
    const std::string_view most = variable != nullptr ? variable : "";
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool avx512 = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    if (most == "portable" || !avx2) return MINGLE_PORTABLE;
    return most == "avx2" || !avx512 ? MINGLE_AVX2 : MINGLE_AVX512;
#else
    return MINGLE_PORTABLE;
#endif
  }();
  return chosen;
}

#ifdef MINGLE_HAS_X86_VECTORS
namespace detail {

// `flatten` inlines all of `body`, so its loops are compiled again for each target.
template <class Body>
__attribute__((target("avx2,fma"), flatten)) decltype(auto) with_avx2(const Body& body) {
  return body();
}

template <class Body>
__attribute__((target("avx2,fma,avx512f,avx512dq,avx512vl"), flatten)) decltype(auto) with_avx512(
    const Body& body) {
  return body();
}

}  // namespace detail
#endif

template <class Body>
decltype(auto) vectorised([[maybe_unused]] int32_t set, const Body& body) {
#ifdef MINGLE_HAS_X86_VECTORS
  if (set >= MINGLE_AVX512) return detail::with_avx512(body);
  if (set == MINGLE_AVX2) return detail::with_avx2(body);
#endif
  return body();
}

/// Calls body(i) for every i below `count`, promising the compiler that no call reads what another
/// writes, so that it vectorises the loop without checks.
template <class Body>
void each(size_t count, const Body& body) {
#if defined(__clang__)
#pragma clang loop vectorize(assume_safety)
#elif defined(__GNUC__)
#pragma GCC ivdep
#endif
  for (size_t i = 0; i < count; ++i) body(i);
}

/// A vector of these is aligned room for columns.
struct alignas(MINGLE_LANES * sizeof(double)) CacheLine {
  double lanes[MINGLE_LANES];
};

/// The length of a column for `count` candidates.
constexpr size_t padded(size_t count) {
  return (count + MINGLE_LANES - 1) / MINGLE_LANES * MINGLE_LANES;
}

namespace detail {

/// Like `each` for one cache line of lanes, which then takes no loop at all.
template <class Body>
void each_lane(const Body& body) {
#if defined(__clang__)
#pragma clang loop vectorize(assume_safety)
#elif defined(__GNUC__)
#pragma GCC ivdep
#pragma GCC unroll 4  // less than all of it, or it is unrolled before it can be vectorised
#endif
  for (size_t k = 0; k < MINGLE_LANES; ++k) body(k);
}

}  // namespace detail

/// Like `each`, but on into the padding of the columns, so that there is no scalar tail.
template <class Body>
void each_padded(size_t count, const Body& body) {
  for (size_t first = 0; first < count; first += MINGLE_LANES) {
    detail::each_lane([&](size_t k) { body(first + k); });
  }
}

}  // namespace mingle
