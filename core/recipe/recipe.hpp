// A recipe as data, with `extends` and --set applied. The engine gives it meaning.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "input/error.hpp"

namespace mingle::recipe {

struct Setting {
  std::variant<bool, double, std::string, std::vector<std::string>> value;
  input::Place key_place;
  input::Place place;

  /// These throw input::InputError, with `what` as its subject, for a value of another type.
  [[nodiscard]] const std::string& text(const std::string& what) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& what) const;
  [[nodiscard]] bool truth(const std::string& what) const;
  /// As TOML writes it.
  [[nodiscard]] std::string written() const;
  /// The same for a reader: a formula of several lines is joined into one.
  [[nodiscard]] std::string shown() const;
};

using Settings = std::map<std::string, Setting>;

/// One table, such as a [[step]].
struct Entry {
  std::string id;
  input::Place place;
  Settings settings;

  [[nodiscard]] const Setting* find(const std::string& key) const {
    const auto found = settings.find(key);
    return found != settings.end() ? &found->second : nullptr;
  }
};

enum class Section {
  encoding,
  constraints,
  initialiser,
  evaluation,
  survival,
  restart,
  schedule,
  optimiser,
  inner,
  step,
  phase,
  stop,
  finish
};
inline constexpr std::array section_names{
    "encoding",  "constraints", "initialiser", "evaluation", "survival", "restart", "schedule",
    "optimiser", "inner",       "step",        "phase",      "stop",     "finish"};
inline std::string name_of(Section section) { return section_names[static_cast<size_t>(section)]; }

/// The top-level keys that are settings of the run.
inline const std::vector<std::string> run_keys{"population", "iterations", "tighten_bounds",
                                               "islands",    "epoch",      "migrants"};
/// The keys of a [[member]] that say when it searches. All others belong to its recipe.
inline const std::vector<std::string> member_keys{"share", "when", "every"};
/// The plugin of the bundled schedulers, which no recipe needs to list.
inline constexpr const char* schedulers_plugin = "schedulers";

struct PluginName {
  std::string name;  ///< or a path, relative to the file of `place`
  input::Place place;
};

/// A BibTeX entry, or the key of a bundled work. Only those who cite it read it.
struct Reference {
  std::string text;
  input::Place place;
};

struct Member;

struct Recipe {
  std::string name;
  std::string description;
  std::vector<PluginName> plugins;
  Entry run;         ///< the top-level settings; its place is the recipe's file
  Settings facts;    ///< names for formulas of the engine's facts
  Settings scalars;  ///< the first values of named scalars
  std::array<std::vector<Entry>, section_names.size()> sections;
  std::vector<Reference> references;
  std::vector<Member> members;
  /// What takes its place if an extension or a setting reaches for a population, which a recipe
  /// with members does not have. Null unless it names one.
  std::shared_ptr<const Recipe> fallback;
  std::vector<std::string> notes;  ///< for the user, on how it was read
  std::string named_as;            ///< by the user or by its team, for messages
  std::string stand_in;            ///< the name of the fallback, if that has taken its place

  std::vector<Entry>& operator[](Section section) { return sections[static_cast<size_t>(section)]; }
  const std::vector<Entry>& operator[](Section section) const {
    return sections[static_cast<size_t>(section)];
  }
};

struct Member {
  Entry entry;         ///< with the `member_keys`
  std::string source;  ///< the recipe that it named, if any
  Recipe recipe;
};

/// Visits the recipe, and then each of its members with theirs. `prefix` is what a key of --set
/// starts with to reach it: "", or "member.ID." for each level.
void for_each_recipe(const Recipe& recipe,
                     const std::function<void(const std::string& prefix, const Recipe&)>& visit,
                     const std::string& prefix = "");
std::string prefix_of(const Member& member);

/// What `islands` is short for: copies of the recipe are the members of this one.
const Recipe& island_schedule();

/// One self-contained recipe file. Recipes that run alike and have one name give the same text.
std::string to_toml(const Recipe& recipe);

}  // namespace mingle::recipe
