#include "recipe/fallback.hpp"

#include <fmt/format.h>

#include <utility>

#include "input/toml_file.hpp"
#include "recipe/tables.hpp"

namespace mingle::recipe {
namespace {

std::string head_of(const std::string& key) { return key.substr(0, key.find('.')); }

bool is_for_members(const std::string& key) {
  return contains({"member", "schedule", "migrants"}, head_of(key));
}

bool declares_fact(const Recipe& whole, const std::string& name) {
  bool found = false;
  for_each_recipe(whole, [&](const std::string& /*prefix*/, const Recipe& recipe) {
    found = found || recipe.facts.contains(name);
  });
  return found;
}

bool needs_fallback(const Recipe& recipe, const std::string& key) {
  if (!recipe.fallback) return false;
  const std::string head = head_of(key);
  if (head == "facts" && key != head) {
    const std::string name = key.substr(head.size() + 1);
    return recipe.fallback->facts.contains(name) && !declares_fact(recipe, name);
  }
  return head == "scalars" || contains(run_keys, head) ||
         std::ranges::count(section_names, head) > 0;
}

using Keys = std::vector<std::pair<std::string, input::Place>>;

void follow_keys(Recipe& recipe, const Keys& keys, const std::function<void(Recipe&)>& change) {
  if (std::ranges::any_of(keys, is_for_members, &Keys::value_type::first)) recipe.fallback.reset();
  for (const auto& [key, place] : keys) {
    if (needs_fallback(recipe, key)) fall_back(recipe, key, place);
  }
  change(recipe);
  if (!recipe.fallback) return;
  auto changed = std::make_shared<Recipe>(*recipe.fallback);
  change(*changed);
  changed->name = recipe.fallback->name;
  recipe.fallback = std::move(changed);
}

}  // namespace

void fall_back(Recipe& recipe, const std::string& key, const input::Place& place) {
  Recipe former = *recipe.fallback;
  former.notes.push_back(fmt::format(
      "{}: \"{}\" reaches into a recipe that is now made of members, so {} is used in its place. "
      "To silence this, name that recipe, or reach into a member by its id",
      input::to_string(place), key, former.name));
  former.stand_in = std::exchange(former.name, recipe.name);
  former.named_as = recipe.named_as;
  former.description = recipe.description;
  former.run.place = recipe.run.place;
  recipe = std::move(former);
}

void follow_fallback(Recipe& recipe, const std::string& key, const input::Place& place,
                     const std::function<void(Recipe&)>& change) {
  follow_keys(recipe, {{key, place}}, change);
}

void follow_fallback(Recipe& recipe, const toml::table& table,
                     const std::function<void(Recipe&)>& change) {
  Keys keys;
  for (const auto& [key, node] : table) keys.emplace_back(key.str(), input::place_of(key));
  if (const toml::table* facts = table["facts"].as_table()) {
    for (const auto& [name, node] : *facts)
      keys.emplace_back(fmt::format("facts.{}", name.str()), input::place_of(name));
  }
  follow_keys(recipe, keys, change);
}

}  // namespace mingle::recipe
