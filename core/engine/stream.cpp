#include "engine/stream.hpp"

#include <cstring>
#include <mingle/instruction_set.hpp>
#include <mingle/random.hpp>

namespace mingle::engine {

Stream::Stream(uint64_t seed, std::string_view owner) {
  uint64_t mixed = Random(seed).bits();
  for (const char letter : owner) mixed = Random(mixed ^ static_cast<uint8_t>(letter)).bits();
  Random source(mixed);
  for (uint64_t& word : state_) word = source.bits();
}

void Stream::uniform(double* out, size_t count) {
  using Words = uint64_t __attribute__((vector_size(lanes * sizeof(uint64_t)), may_alias));
  using Reals = double __attribute__((vector_size(lanes * sizeof(double))));
  vectorised(instruction_set(), [this, out, count] {
    auto* state = reinterpret_cast<Words*>(state_.data());
    Words a = state[0], b = state[1], c = state[2], d = state[3];
    const auto advance = [&](Reals& numbers) {
      // The top 52 bits, under the exponent of 1.0, are a number in [1, 2).
      numbers = reinterpret_cast<Reals>((a + d) >> 12 | 0x3ff0000000000000) - 1.0;
      const Words shifted = b << 17;
      c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
      d = d << 45 | d >> 19;
    };
    Reals numbers;
    size_t done = 0;
    for (; done + lanes <= count; done += lanes) {
      advance(numbers);
      std::memcpy(out + done, &numbers, sizeof numbers);
    }
    if (done < count) {
      Reals last;
      advance(last);
      for (size_t k = 0; done + k < count; ++k) out[done + k] = last[k];
    }
    state[0] = a, state[1] = b, state[2] = c, state[3] = d;
  });
}

void Stream::normal(double* out, size_t count) {
  std::array<double, 2 * lanes> u;
  for (size_t k = 0; k < count; ++k) {
    if (k % lanes == 0) uniform(u.data(), u.size());
    out[k] = normal_from(u[k % lanes], u[lanes + k % lanes]);
  }
}

}  // namespace mingle::engine
