#include "recipe/reader.hpp"

#include <fmt/format.h>

#include <set>

#include "input/bundled.hpp"
#include "input/limits.hpp"
#include "input/packages.hpp"
#include "input/toml_file.hpp"
#include "recipe/fallback.hpp"
#include "recipe/tables.hpp"

namespace mingle::recipe {
namespace {

namespace fs = std::filesystem;
using input::InputError;
using input::place_of;

/// Those of a file and of a member alike, and then the given ones.
std::vector<std::string> keys_with(const std::vector<std::string>& further) {
  std::vector<std::string> keys{"name",    "description", "plugins", "facts",
                                "scalars", "references",  "member"};
  keys.insert(keys.end(), run_keys.begin(), run_keys.end());
  keys.insert(keys.end(), section_names.begin(), section_names.end());
  keys.insert(keys.end(), further.begin(), further.end());
  return keys;
}

/// Adds the key's strings, each with its place.
template <class Placed>
void append_texts(std::vector<Placed>& list, const toml::table& table, const char* key) {
  const toml::node* node = table.get(key);
  if (node == nullptr) return;
  const std::vector<std::string> texts = input::as_strings(*node, key);
  for (size_t k = 0; k < texts.size(); ++k) {
    list.push_back({texts[k], place_of(node->is_array() ? (*node->as_array())[k] : *node)});
  }
}

void merge_names(Settings& inherited, const toml::table& table, const std::string& key) {
  const toml::node* node = table.get(key);
  if (node == nullptr) return;
  Settings own = read_settings(input::as_table(*node, key));
  own.merge(inherited);
  inherited = std::move(own);
}

std::optional<Setting> setting_in(const toml::table& table, const std::string& key) {
  const auto found = table.find(key);
  if (found == table.end()) return std::nullopt;
  return read_setting(key, place_of(found->first), found->second);
}

/// Reads one recipe, with all the files that it extends or has as members.
class Reader {
 public:
  explicit Reader(fs::path bundled) : bundled_(std::move(bundled)) {}

  Recipe read_file(const toml::table& table, const fs::path& file) {
    input::check_format(table, 1);
    input::check_keys(table, keys_with({"format", "extends", "fallback"}), "a recipe");
    open_.push_back(canonical(file));
    const auto extends = setting_in(table, "extends"), fallback = setting_in(table, "fallback");
    Recipe recipe = extends ? read_named(*extends, "extends", file) : Recipe();
    recipe.name = file.stem().string();
    recipe.description.clear();
    recipe.run.place = {file.string()};
    merge(recipe, table, file);
    if (fallback)
      recipe.fallback = std::make_shared<Recipe>(read_named(*fallback, "fallback", file));
    open_.pop_back();
    return recipe;
  }

 private:
  const fs::path& canonical(const fs::path& file) {
    fs::path& known = canonical_[file.native()];
    return known.empty() ? known = fs::weakly_canonical(file) : known;
  }

  /// The recipe that the `key` of `file` names.
  Recipe read_named(const Setting& name, const std::string& key, const fs::path& file) {
    const fs::path named = find(name.text(key), bundled_, file.parent_path(), name.place);
    if (std::ranges::count(open_, canonical(named)) > 0) {
      throw InputError(name.place, fmt::format("{} {} itself, in a cycle", named.string(),
                                               key == "extends" ? key : "contains"));
    }
    if (open_.size() > input::limits::extends_depth) {
      throw InputError(name.place, fmt::format("{} is nested more than {} deep", key,
                                               input::limits::extends_depth));
    }
    if (!parsed_.contains(named)) parsed_.emplace(named, input::read_toml(named));
    return read_file(parsed_.at(named), named);
  }

  void merge(Recipe& recipe, const toml::table& table, const fs::path& file) {
    follow_fallback(recipe, table, [&](Recipe& either) { merge_keys(either, table, file); });
  }

  void merge_keys(Recipe& recipe, const toml::table& table, const fs::path& file) {
    if (const auto name = setting_in(table, "name")) recipe.name = name->text("name");
    if (const auto text = setting_in(table, "description"))
      recipe.description = text->text("description");
    append_texts(recipe.plugins, table, "plugins");
    append_texts(recipe.references, table, "references");
    for (const std::string& key : run_keys) {
      if (const auto setting = setting_in(table, key)) recipe.run.settings[key] = *setting;
    }
    merge_names(recipe.facts, table, "facts");
    merge_names(recipe.scalars, table, "scalars");
    if (const toml::node* members = table.get("member")) merge_members(recipe, *members, file);
    for (size_t section = 0; section < section_names.size(); ++section) {
      if (const toml::node* node = table.get(section_names[section]))
        merge_section(recipe, static_cast<Section>(section), *node);
    }
  }

  void merge_members(Recipe& recipe, const toml::node& node, const fs::path& file) {
    const input::Place place = place_of(node);
    if (node.is_table()) throw InputError(place, "write [[member]], not [member]");
    if (recipe[Section::schedule].empty())
      recipe[Section::schedule] = {
          {"schedule", place, {{"use", {std::string("in-turn"), place, place}}}}};
    std::vector<std::string> keys = keys_with({"recipe", "id", "remove", "before"});
    keys.insert(keys.end(), member_keys.begin(), member_keys.end());
    std::set<std::string> seen;
    for (const toml::node& item : input::as_array(node, "member")) {
      const toml::table& table = input::as_table(item, "each member");
      if (++members_ > input::limits::members) {
        throw InputError(place_of(table), fmt::format("a recipe may have at most {} members in all",
                                                      input::limits::members));
      }
      input::check_keys(table, keys, "a member");
      merge_member(recipe.members, id_for(table, recipe.members, seen), table, file);
    }
  }

  /// Without one of its own, it is the name of its recipe, with a number if that is taken.
  static std::string id_for(const toml::table& table, std::vector<Member>& members,
                            std::set<std::string>& seen) {
    if (const auto id = setting_in(table, "id")) {
      const std::string& text = id->text("id");
      if (text.empty() || text.find_first_of(".=") != std::string::npos)
        throw InputError(id->place, "a member's id must be a name without . or =");
      if (seen.insert(text).second) return text;
      throw InputError(id->place, fmt::format("two members have the id \"{}\"", text));
    }
    const auto source = setting_in(table, "recipe");
    std::string stem = source ? fs::path(source->text("recipe")).filename().string() : "member";
    if (stem.ends_with(".toml")) stem = fs::path(stem).stem();
    std::ranges::replace_if(
        stem, [](char c) { return c == '.' || c == '='; }, '-');
    std::string id = stem;
    for (int copy = 2; seen.contains(id) || (id != stem && look_up(members, id) != members.end());)
      id = fmt::format("{}-{}", stem, copy++);
    return *seen.insert(id).first;
  }

  void merge_member(std::vector<Member>& members, const std::string& id, const toml::table& table,
                    const fs::path& file) {
    const input::Place place = place_of(table);
    if (const auto remove = setting_in(table, "remove"); remove && remove->truth("remove")) {
      members.erase(find_by_id(members, id, "member", place));
      return;
    }
    const auto source = setting_in(table, "recipe");
    const bool is_whole = source || table.contains("encoding") || table.contains("optimiser") ||
                          table.contains("member");
    if (!is_whole && (!table.contains("id") || members.empty()))
      throw InputError(place, "this member needs recipe = \"NAME\"");
    auto spot = is_whole ? look_up(members, id) : find_by_id(members, id, "member", place);
    Member member{{id, place}, "", {.name = id, .run = {.place = place}}};
    if (spot != members.end()) {
      member = std::move(*spot);
      spot = members.erase(spot);
    }
    if (source && source->text("recipe") != member.source) {
      member.source = source->text("recipe");
      member.recipe = read_named(*source, "recipe", file);
      member.recipe.named_as = member.source;
    }
    for (const std::string& key : member_keys) {
      if (const auto setting = setting_in(table, key)) member.entry.settings[key] = *setting;
    }
    merge(member.recipe, table, file);
    if (const auto before = setting_in(table, "before"))
      spot = find_by_id(members, before->text("before"), "member", before->place);
    members.insert(spot, std::move(member));
  }

  fs::path bundled_;
  std::vector<fs::path> open_;              ///< the files that led to this one
  std::map<fs::path, toml::table> parsed_;  ///< many members extend one file
  std::map<std::string, fs::path> canonical_;
  size_t members_ = 0;
};

}  // namespace

fs::path find(const std::string& name_or_path, const fs::path& bundled, const fs::path& base,
              const input::Place& place) {
  if (name_or_path.ends_with(".py") || name_or_path.ends_with(".so")) {
    throw input::InputError(place, name_or_path +
                                       " is a plugin, not a recipe; write a recipe that lists it "
                                       "under `plugins`, and give that file");
  }
  // A part of a bundled recipe, such as auto/structured, unless the user has a file of that name.
  fs::path part = bundled / (name_or_path + (name_or_path.ends_with(".toml") ? "" : ".toml"));
  std::error_code unreadable;
  const bool is_part = name_or_path.find('/') != std::string::npos &&
                       std::isalpha(static_cast<unsigned char>(name_or_path[0])) != 0 &&
                       !exists(base / name_or_path, unreadable) && exists(part, unreadable);
  if (is_part) return part;
  // A package's recipe comes before a file, because its author has a folder of the same name.
  const bool is_name =
      name_or_path.find('/') == std::string::npos && !name_or_path.ends_with(".toml");
  if (is_name && !exists(part, unreadable)) {
    if (auto file = input::find_shared(name_or_path, "recipe", input::is_toml, place)) return *file;
  }
  return input::find_file(name_or_path, "recipe", bundled, base, place);
}

Recipe read(const fs::path& file, const fs::path& bundled) {
  return read(input::read_toml(file), file, bundled);
}

Recipe read(const toml::table& table, const fs::path& file, const fs::path& bundled) {
  return Reader(bundled).read_file(table, file);
}

}  // namespace mingle::recipe
