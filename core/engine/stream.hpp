// A random stream that fills whole vectors at a time, with the same numbers on any processor.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace mingle::engine {

/// Eight interleaved xoshiro256+ generators (Blackman and Vigna).
class Stream {
 public:
  /// A stream depends on its owner's name, so adding a step leaves the others' numbers alone.
  Stream(uint64_t seed, std::string_view owner);

  void uniform(double* out, size_t count);
  void normal(double* out, size_t count);

 private:
  static constexpr size_t lanes = 8;
  alignas(64) std::array<uint64_t, 4 * lanes> state_;
};

}  // namespace mingle::engine
