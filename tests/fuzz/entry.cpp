// libFuzzer's entry points. It ignores arguments that start with "--", so ours is --target=NAME.
#include <cstdint>
#include <span>

#include "targets.hpp"

namespace {
std::string_view chosen_target;
}

// NOLINTBEGIN(readability-identifier-naming): libFuzzer names these
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  constexpr std::string_view flag = "--target=";
  for (const std::string_view argument : std::span(*arguments, *count)) {
    if (argument.starts_with(flag)) chosen_target = argument.substr(flag.size());
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  mingle::fuzz::accepts(chosen_target, std::string(data, data + size));
  return 0;
}
// NOLINTEND(readability-identifier-naming)
