// The bundled recipes that a test without Python can run.
#pragma once

#include "assembly/installation.hpp"
#include "input/bundled.hpp"
#include "input/toml_file.hpp"

namespace mingle::tests {

/// All but those with outside optimisers.
inline std::vector<std::string> compiled_recipes() {
  const std::filesystem::path folder = assembly::data_folder("recipes");
  std::vector<std::string> names = input::bundled_names(folder);
  std::erase_if(names, [&](const std::string& name) {
    return name == "prove" || input::read_toml(folder / (name + ".toml")).contains("optimiser");
  });
  return names;
}

/// Those that are quick enough for hundreds of runs. `surrogate-search` has tests of its own, and
/// takes part as a member of `auto`.
inline std::vector<std::string> quick_recipes() {
  std::vector<std::string> names = compiled_recipes();
  std::erase(names, "surrogate-search");
  return names;
}

}  // namespace mingle::tests
