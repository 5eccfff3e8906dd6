// Opens a model file of any kind.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

#include "problems/problem.hpp"

namespace mingle::problems {

struct LoadOptions {
  /// From `--set model.NAME=VALUE`: each parameter's name and the text of its new value.
  std::map<std::string, std::string> parameters;
};

/// Reads a TOML or .nl model. Throws support::InputError.
std::unique_ptr<Problem> load(const std::filesystem::path& file, const LoadOptions& options = {});

}  // namespace mingle::problems
