// A TOML model with its `extends` followed and its parameters overridden.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "input/toml_file.hpp"
#include "problems/load.hpp"

namespace mingle::problems {

struct ModelFile {
  enum class Kind { formulas, command, plugin, python };

  Kind kind = Kind::formulas;
  std::filesystem::path path;  ///< of the file at the end of the `extends` chain
  toml::table table;           ///< always has `name` and `parameters`
  // As in LoadOptions.
  std::function<void(const std::string& message)> warn{};
  std::function<void(const std::filesystem::path& file)> on_data_file{};

  /// The entries of [parameters], [variables] and so on, in the file's order.
  [[nodiscard]] std::vector<input::Entry> section(std::string_view name) const;
  /// The entries `minimize` and `maximize`, in either spelling. Throws if there is none.
  [[nodiscard]] std::vector<input::Entry> objectives() const;
};

/// Refuses unknown and misplaced keys.
ModelFile open_model_file(const std::filesystem::path& file, const LoadOptions& options);

}  // namespace mingle::problems
