// Ties models, recipes and plugins together for the commands and the library.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/run.hpp"
#include "problems/load.hpp"

namespace mingle::assembly {

inline constexpr const char* default_recipe = "auto";

/// How to find and adjust a model or a recipe.
struct Sources {
  /// Each is KEY=VALUE, as for --set. A model takes those that start with "model.", a recipe the
  /// rest.
  std::vector<std::string> settings;
  std::vector<std::filesystem::path> plugin_paths;
  std::filesystem::path base;  ///< of relative paths; by default the current folder
  input::Place place;          ///< where the name was written, for messages
};

/// Knows the plugins in `plugin_paths` and the installed ones, and has loaded none.
loader::Catalogue make_catalogue(const std::vector<std::filesystem::path>& plugin_paths);

/// A recipe with its plugins loaded. Any number of runs may share it.
struct Algorithm {
  recipe::Recipe recipe;
  loader::Catalogue catalogue;
};

/// Applies the settings to a recipe that is already read, and loads its plugins. `load_further` may
/// add more, and only a component that is still missing then is looked for in installed packages.
Algorithm algorithm_of(recipe::Recipe recipe, const Sources& sources,
                       const std::function<void(loader::Catalogue&)>& load_further = {});

/// Puts the settings that start with "model." among the options' parameters.
void add_model_settings(const Sources& sources, problems::LoadOptions& options);

// Each takes a path or a bundled name, and throws input::InputError. `load_model` also takes the
// name of a suite's problem.
recipe::Recipe read_recipe(const std::string& name_or_path, const Sources& sources);
Algorithm load_algorithm(const std::string& name_or_path, const Sources& sources = {});
std::filesystem::path find_model(const std::string& name_or_path, const Sources& sources = {});
std::unique_ptr<problems::Problem> load_model(const std::string& name_or_path,
                                              const Sources& sources = {},
                                              problems::LoadOptions options = {});

/// The answer's `x` leaves out the model's auxiliary variables.
engine::Result solve(const problems::Problem& problem, const Algorithm& algorithm,
                     engine::Options options);
/// The same, for a run of the problem that is already assembled.
engine::Result search(const problems::Problem& problem, engine::Run& run);

}  // namespace mingle::assembly
