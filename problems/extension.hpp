// Asks any problem, ours or a plugin's, for an extension.
#pragma once

#include <mingle/abi.h>

#include <cstddef>

namespace mingle::problems {

/// Null if it has none of that id, or was built before there were extensions.
template <class Extension = void>
const Extension* extension_of(const mingle_problem& problem, const char* id) {
  if (problem.size <= offsetof(mingle_problem, extension) || problem.extension == nullptr)
    return nullptr;
  return static_cast<const Extension*>(problem.extension(problem.self, id));
}

}  // namespace mingle::problems
