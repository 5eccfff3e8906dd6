// What a recipe or a model takes from installed packages.
#pragma once

#include "assembly/assembly.hpp"

namespace mingle::assembly {

/// Loads each component that the recipe uses, no loaded plugin has, and a package has.
void load_shared_components(Algorithm& algorithm);

/// The packages that hold any of its plugins or recipe files, each with its version; sorted.
std::vector<std::string> packages_of(const Algorithm& algorithm);
/// The same, of one plugin. It is empty or has one.
std::vector<std::string> packages_of(const loader::Library& library);

}  // namespace mingle::assembly
