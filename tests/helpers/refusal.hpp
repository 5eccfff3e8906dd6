// The message with which bad input is refused.
#pragma once

#include <string>

#include "input/error.hpp"

namespace mingle::tests {

template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const input::InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline std::string repeated(const std::string& text, size_t count) {
  std::string all;
  for (size_t k = 0; k < count; ++k) all += text;
  return all;
}

}  // namespace mingle::tests
