// The known name that a mistyped one may stand for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mingle::input {

/// The one that `suggestion` asks about; null if none is near.
const std::string* near_name(std::string_view unknown, const std::vector<std::string>& known);

}  // namespace mingle::input
