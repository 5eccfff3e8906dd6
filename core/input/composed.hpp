// One spelling for names that look the same.
#pragma once

#include <string>
#include <string_view>

namespace mingle::input {

/// With each letter and the combining marks after it as one character, as keyboards write it. macOS
/// and PDFs keep the two apart. It is Unicode's NFC, and a no-break space becomes a plain one.
std::string composed(std::string_view text);

}  // namespace mingle::input
