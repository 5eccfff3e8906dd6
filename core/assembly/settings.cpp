#include "assembly/settings.hpp"

#include "assembly/installation.hpp"
#include "recipe/settings.hpp"

namespace mingle::assembly {
namespace {

constexpr std::string_view model_prefix = "model.";

std::pair<std::string, std::string> split_setting(const std::string& setting) {
  const size_t equals = setting.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw input::InputError({"--set " + setting}, "write KEY=VALUE, such as population=64");
  }
  return {setting.substr(0, equals), setting.substr(equals + 1)};
}

}  // namespace

void apply_settings(recipe::Recipe& recipe, const Sources& sources) {
  std::vector<recipe::Override> overrides;
  for (const std::string& setting : sources.settings) {
    const auto [key, value] = split_setting(setting);
    if (!key.starts_with(model_prefix)) overrides.push_back({key, value, {"--set " + setting}});
  }
  recipe::set(recipe, overrides, data_folder("recipes"), sources.base);
}

void add_model_settings(const Sources& sources, problems::LoadOptions& options) {
  for (const std::string& setting : sources.settings) {
    const auto [key, value] = split_setting(setting);
    if (key.starts_with(model_prefix)) options.parameters[key.substr(model_prefix.size())] = value;
  }
}

}  // namespace mingle::assembly
