#include "input/composed.hpp"

#include <unicode/bytestream.h>
#include <unicode/errorcode.h>
#include <unicode/normalizer2.h>

namespace mingle::input {

std::string composed(std::string_view text) {
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  icu::ErrorCode status;
  icu::Normalizer2::getNFCInstance(status)->normalizeUTF8(0, text, sink, nullptr, status);
  constexpr std::string_view no_break_space = "\u00A0";
  for (size_t at = 0; (at = result.find(no_break_space, at)) != std::string::npos;)
    result.replace(at, no_break_space.size(), " ");
  return result;
}

}  // namespace mingle::input
