#include "recipe/settings.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "input/near_name.hpp"
#include "input/toml_file.hpp"
#include "recipe/fallback.hpp"
#include "recipe/reader.hpp"
#include "recipe/tables.hpp"

namespace mingle::recipe {
namespace {

/// Splits at the first dot. The rest is empty if there is none.
std::pair<std::string, std::string> split_key(const std::string& key) {
  const size_t dot = key.find('.');
  return {key.substr(0, dot), dot != std::string::npos ? key.substr(dot + 1) : ""};
}

bool mentions(const Setting& setting, const std::string& name) {
  const std::string text = ' ' + setting.shown() + ' ';
  const auto is_in_a_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  for (size_t at = text.find(name, 1); at != std::string::npos; at = text.find(name, at + 1)) {
    if (!is_in_a_name(text[at - 1]) && !is_in_a_name(text[at + name.size()])) return true;
  }
  return false;
}

/// Whether any formula of the recipe or of its members has the name.
bool reads(const Recipe& whole, const std::string& name) {
  bool found = false;
  const auto look_in = [&](const Settings& settings) {
    for (const auto& [key, setting] : settings) found = found || mentions(setting, name);
  };
  for_each_recipe(whole, [&](const std::string& /*prefix*/, const Recipe& recipe) {
    for (const Settings* settings : {&recipe.run.settings, &recipe.facts, &recipe.scalars})
      look_in(*settings);
    for (const std::vector<Entry>& section : recipe.sections) {
      for (const Entry& entry : section) look_in(entry.settings);
    }
    for (const Member& member : recipe.members) look_in(member.entry.settings);
  });
  return found;
}

class Setter {
 public:
  Setter(std::filesystem::path bundled, std::filesystem::path base)
      : bundled_(std::move(bundled)), base_(std::move(base)) {}

  void set(Recipe& recipe, const std::string& key, const Setting& setting) {
    follow_fallback(recipe, key, setting.key_place,
                    [&](Recipe& either) { set_key(either, key, setting); });
  }

  /// A later setting may be what reads a new name, so this comes after all of them.
  void check_new_names(Recipe& whole) const {
    for (const auto& [table, name, place, known] : new_names_) {
      if (reads(whole, name)) continue;
      const std::string cause = fmt::format("no formula of the recipe reads \"{}\"{}", name,
                                            input::suggestion(name, known));
      if (table == "facts") throw input::InputError(place, cause);
      whole.notes.push_back(input::to_string(place) + ": " + cause);  // a component may
    }
  }

 private:
  struct NewName {
    std::string table, name;
    input::Place place;
    std::vector<std::string> known;
  };

  void set_key(Recipe& recipe, const std::string& key, const Setting& setting) {
    const auto [head, rest] = split_key(key);
    if (contains(run_keys, key)) {
      recipe.run.settings[key] = setting;
    } else if ((head == "facts" || head == "scalars") && !rest.empty()) {
      set_name(recipe, head, rest, setting);
    } else if (head == "member") {
      set_member(recipe, rest, setting);
    } else if (const auto* const section = std::ranges::find(section_names, head);
               section != section_names.end()) {
      set_table(recipe, static_cast<Section>(section - section_names.begin()), rest, setting);
    } else {
      std::vector<std::string> known = run_keys;
      known.insert(known.end(), section_names.begin(), section_names.end());
      known.insert(known.end(), {"member", "model"});
      if (!prefix_.empty()) known.insert(known.end(), member_keys.begin(), member_keys.end());
      std::string hint = input::suggestion(head, known);
      if (key == head && prefix_.empty() && input::near_name(head, known) == nullptr)
        hint = fmt::format("; for a parameter of the model, write model.{}", key);
      throw input::InputError(
          setting.key_place,
          fmt::format("there is no setting \"{}\"{}", contains(run_keys, head) ? key : head, hint));
    }
  }

  void set_name(Recipe& whole, const std::string& table, const std::string& name,
                const Setting& setting) {
    const auto names = table == "facts" ? &Recipe::facts : &Recipe::scalars;
    std::set<std::string> known;
    for_each_recipe(whole, [&](const std::string& /*prefix*/, const Recipe& recipe) {
      for (const auto& [declared, value] : recipe.*names) known.insert(declared);
    });
    if (!known.contains(name))
      new_names_.push_back({table, name, setting.key_place, {known.begin(), known.end()}});
    (whole.*names)[name] = setting;
  }

  void set_member(Recipe& recipe, const std::string& path, const Setting& setting) {
    const auto [id, key] = split_key(path);
    if (key.empty()) throw input::InputError(setting.key_place, "write member.ID.KEY=VALUE");
    const auto member = find_by_id(recipe.members, id, "member", setting.key_place);
    if (key == "remove") {
      if (setting.truth("remove")) recipe.members.erase(member);
    } else if (key == "recipe") {
      member->source = setting.text("recipe");
      member->recipe = read(find(member->source, bundled_, base_, setting.key_place), bundled_);
      member->recipe.named_as = member->source;
    } else if (contains(member_keys, key)) {
      member->entry.settings[key] = setting;
    } else {
      const std::string outer = std::exchange(prefix_, prefix_ + prefix_of(*member));
      set(member->recipe, key, setting);
      prefix_ = outer;
    }
  }

  void set_table(Recipe& recipe, Section section, const std::string& path,
                 const Setting& setting) const {
    const input::Place& place = setting.key_place;
    const std::string name = name_of(section);
    std::vector<Entry>& entries = recipe[section];
    const size_t dot = path.rfind('.');
    const bool has_id = dot != std::string::npos, needs_id = section >= Section::inner;
    if (path.empty() || (needs_id && !has_id))
      throw input::InputError(place,
                              fmt::format("write {}{}.KEY=VALUE", name, needs_id ? ".ID" : ""));
    if (has_id && entries.empty() && !recipe.members.empty()) {
      throw input::InputError(place,
                              fmt::format("the recipe is made of members; write {}{}.{}",
                                          prefix_ + prefix_of(recipe.members[0]), name, path));
    }
    if (!has_id && entries.empty()) entries.push_back({name, place, {}});
    const auto entry =
        has_id ? find_by_id(entries, path.substr(0, dot), name, place) : entries.end() - 1;
    const std::string key = path.substr(has_id ? dot + 1 : 0);
    if (key != "remove") return change(*entry, {{key, setting}}, place);
    if (setting.truth("remove")) entries.erase(entry);
  }

  std::filesystem::path bundled_, base_;
  std::string prefix_;  ///< of the member that a key has reached
  std::vector<NewName> new_names_;
};

}  // namespace

void set(Recipe& recipe, const std::vector<Override>& overrides,
         const std::filesystem::path& bundled, const std::filesystem::path& base) {
  Setter setter(bundled, base);
  for (const auto& [key, value, place] : overrides) {
    setter.set(recipe, key,
               read_setting(key, place, *input::parse_setting(value, place.file).get("value")));
  }
  setter.check_new_names(recipe);
}

}  // namespace mingle::recipe
