#include "loader/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "input/near_name.hpp"
#include "input/packages.hpp"
#include "loader/discovery.hpp"

namespace mingle::loader {

namespace fs = std::filesystem;

namespace {

bool names_its_type(const std::string& name) {
  return name.ends_with(".so") || name.ends_with(".py");
}

}  // namespace

const Library& Catalogue::load(const std::string& name_or_path, const input::Place& place,
                               const std::string& scope) {
  const fs::path file = locate(name_or_path, place);
  const auto open = std::ranges::find(libraries_, file, &Library::file);
  if (open == libraries_.end()) return add(Library::open(file, place), scope);
  listed_.emplace_back(scope, open - libraries_.begin());
  return *open;
}

const Library& Catalogue::add(Library library, const std::string& scope) {
  listed_.emplace_back(scope, libraries_.size());
  return libraries_.emplace_back(std::move(library));
}

fs::path Catalogue::locate(const std::string& name_or_path, const input::Place& place) const {
  if (name_or_path.find('/') != std::string::npos || names_its_type(name_or_path)) {
    const fs::path file = fs::path(place.file).parent_path() / name_or_path;
    return fs::is_regular_file(file) || names_its_type(name_or_path) ? file
                                                                     : fs::path(file) += ".so";
  }
  for (const fs::path& folder : folders_) {
    fs::path file = folder / (name_or_path + ".so");
    if (fs::exists(file) || is_plugin_file(file.replace_extension(".py"))) return file;
  }
  if (auto file = input::find_shared(name_or_path, "plugin", is_plugin_file, place)) return *file;
  const std::string hint = input::suggestion(name_or_path, available());
  throw input::InputError(
      place,
      fmt::format("there is no plugin \"{}\"{}", name_or_path,
                  hint.empty() ? "; give its path, or its folder with --plugin-path" : hint));
}

std::vector<std::string> Catalogue::available() const {
  std::set<std::string> names;
  for (const fs::path& folder : folders_) {
    for (const fs::path& file : input::files_of(folder, is_plugin_file)) {
      if (&folder != &folders_.back() || !lacks_interpreter(file)) names.insert(file.stem());
    }
  }
  for (const fs::path& file : input::shared_files(is_plugin_file)) names.insert(file.stem());
  return {names.begin(), names.end()};
}

const Component* Catalogue::look_up(const std::string& name, const std::string& scope) const {
  // The plugin that was listed last has the last word.
  for (size_t k = listed_.size(); k-- > 0;) {
    const auto& [listed_for, library] = listed_[k];
    if (!scope.starts_with(listed_for)) continue;
    const auto& components = libraries_[library].components;
    const auto found = std::find_if(components.rbegin(), components.rend(),
                                    [&](const Component& one) { return one.name == name; });
    if (found != components.rend()) return &*found;
  }
  return nullptr;
}

const Component& Catalogue::find(const std::string& name, const input::Place& place,
                                 const std::string& scope) const {
  if (const Component* found = look_up(name, scope)) return *found;
  // Only the installed plugins, in the last folder, are opened without being asked for.
  const fs::path installed = folders_.empty() ? fs::path() : folders_.back();
  const Providers bundled = providers_of(name, input::files_of(installed, is_plugin_file));
  if (!bundled.libraries.empty()) {
    throw input::InputError(
        place, fmt::format(R"("{}" is in a plugin that is not loaded; add "{}" to plugins)", name,
                           bundled.libraries[0].file.stem().string()));
  }
  const Providers shared = providers_of(name, input::shared_files(is_plugin_file));
  std::vector<std::string> known = shared.others;
  for (const Library& library : libraries_) {
    for (const Component& component : library.components) known.emplace_back(component.name);
  }
  std::string hint = input::suggestion(name, known);
  if (input::near_name(name, known) == nullptr)
    hint += "\nIf it is your own, list its file under `plugins`.";
  for (const std::string& fault : shared.faults)
    hint += fmt::format("\nIt may be because {}", fault);
  throw input::InputError(place,
                          fmt::format("no loaded plugin has a component \"{}\"{}", name, hint));
}

}  // namespace mingle::loader
