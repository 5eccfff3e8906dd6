#include "engine/search/tables.hpp"

#include <fmt/format.h>
#include <mingle/optimiser.h>

#include <mingle/operation.hpp>

#include "engine/search/arguments.hpp"
#include "input/limits.hpp"

namespace mingle::engine {
namespace {

using input::InputError;
using recipe::Section;
using recipe::Setting;

/// Where a component of each kind goes.
Section section_for(int32_t kind) {
  switch (kind) {
    case MINGLE_KIND_ENCODING: return Section::encoding;
    case MINGLE_KIND_CONSTRAINT_HANDLER: return Section::constraints;
    case MINGLE_KIND_INNER_SOLVER: return Section::inner;
    case MINGLE_KIND_INITIALISER: return Section::initialiser;
    case MINGLE_KIND_SURVIVAL: return Section::survival;
    case MINGLE_KIND_STOP_RULE: return Section::stop;
    case MINGLE_KIND_SCHEDULER: return Section::schedule;
    case MINGLE_KIND_OPTIMISER: return Section::optimiser;
    default: return Section::step;
  }
}

/// [[finish]] takes what [[inner]] takes, and [restart] what [[stop]] does.
bool takes(Section section, int32_t kind) {
  if (section == Section::finish) section = Section::inner;
  if (section == Section::restart) section = Section::stop;
  return section == section_for(kind);
}

bool is_the_engines(Section section, const recipe::Entry& entry) {
  const Setting* use = entry.find("use");
  switch (section) {
    case Section::evaluation:
    case Section::phase: return true;
    case Section::restart: return use == nullptr;
    case Section::stop:
      return use == nullptr && (entry.find("when") != nullptr || entry.find("every") != nullptr);
    case Section::step: return use != nullptr && use->text("use") == "evaluate";
    default: return false;
  }
}

/// Besides a component's parameters.
std::vector<std::string> keys_of(Section section, bool has_component) {
  switch (section) {
    case Section::evaluation: return {"loser", "tie", "write_back", "when"};
    case Section::phase: return {"until", "freeze"};
    case Section::survival: return {"among", "when"};
    case Section::initialiser: return {"on", "when", "every"};
    case Section::schedule: return {};
    case Section::encoding:
    case Section::optimiser:
    case Section::constraints: return {"when"};
    case Section::step:
      if (has_component) return {"on", "phase", "when", "every"};
      return {"use", "loser", "tie", "write_back", "when", "every", "phase"};
    default: return {"when", "every", "phase"};
  }
}

size_t run_setting(const recipe::Recipe& recipe, const char* key, size_t otherwise, double most) {
  const Setting* setting = recipe.run.find(key);
  if (setting == nullptr) return otherwise;
  if (const auto* number = std::get_if<double>(&setting->value))
    return whole_in_range(*number, key, 1, most, setting->place);
  throw InputError(setting->place,
                   std::string(key) + " must be a whole number, not " + setting->written());
}

/// Throws at the first key or table that only a population can have.
void refuse_population(const recipe::Recipe& recipe,
                       const std::function<std::string(const std::string&)>& reason) {
  for (const char* key : {"population", "iterations", "islands"}) {
    if (const Setting* setting = recipe.run.find(key))
      throw InputError(setting->key_place, reason(key));
  }
  for (const Section section :
       {Section::encoding, Section::constraints, Section::initialiser, Section::evaluation,
        Section::survival, Section::inner, Section::step, Section::phase}) {
    if (!recipe[section].empty())
      throw InputError(recipe[section][0].place, reason(name_of(section)));
  }
}

}  // namespace

const loader::Component* checked_component(Section section, const recipe::Entry& entry,
                                           const loader::Catalogue& catalogue,
                                           const std::string& scope) {
  const std::string name = name_of(section), owner = fmt::format("{} \"{}\"", name, entry.id);
  if (is_the_engines(section, entry)) {
    check_keys(entry.settings, keys_of(section, false),
               section < Section::inner ? '[' + name + ']' : owner);
    return nullptr;
  }
  const Setting* use = entry.find("use");
  if (use == nullptr)
    throw InputError(entry.place, fmt::format("this {} table needs use = \"COMPONENT\"", name));
  const loader::Component& component = catalogue.find(use->text("use"), use->place, scope);
  if (component.kind == MINGLE_KIND_PROBLEM) {
    throw InputError(use->place, fmt::format("\"{}\" is a problem, and belongs in a model file",
                                             component.name));
  }
  if (!takes(section, component.kind)) {
    throw InputError(use->place, fmt::format("\"{}\" is of the kind {}, and belongs under [[{}]]",
                                             component.name, loader::kind_names()[component.kind],
                                             name_of(section_for(component.kind))));
  }
  std::vector<std::string> keys = keys_of(section, true);
  keys.emplace_back("use");
  if (component.moves_individuals()) keys.emplace_back("individuals");
  std::ranges::copy(component.parameter_names(), back_inserter(keys));
  check_keys(entry.settings, keys, owner);
  return &component;
}

void check_kind(const recipe::Recipe& recipe, const std::string& scope) {
  const std::vector<recipe::Entry>& schedule = recipe[Section::schedule];
  const std::vector<recipe::Entry>& optimiser = recipe[Section::optimiser];
  if (recipe.members.empty()) {
    if (!schedule.empty())
      throw InputError(schedule[0].place, "the recipe has a [schedule], but no [[member]]");
    if (optimiser.empty()) return;
    return refuse_population(recipe, [](const std::string& what) {
      return fmt::format(
          "an [optimiser] runs its own loop, so \"{}\" does not apply to it; set the optimiser's "
          "own parameters, or make it one [[member]] of several",
          what);
    });
  }
  if (schedule.empty()) throw InputError(recipe.run.place, "the recipe has no [schedule]");
  const auto belongs_in_a_member = [&](const std::string& what) {
    return fmt::format(
        "a recipe with members has no population, so \"{0}\" belongs in a member: under its "
        "[[member]], or as --set {1}{0}...",
        what, scope + prefix_of(recipe.members[0]));
  };
  refuse_population(recipe, belongs_in_a_member);
  if (!optimiser.empty()) throw InputError(optimiser[0].place, belongs_in_a_member("optimiser"));
}

void check_tables(const recipe::Recipe& recipe, const loader::Catalogue& catalogue,
                  const std::string& scope) {
  const auto check = [&](const std::string& prefix, const recipe::Recipe& each) {
    check_kind(each, prefix);
    for (size_t section = 0; section < each.sections.size(); ++section) {
      for (const recipe::Entry& entry : each.sections[section])
        checked_component(static_cast<Section>(section), entry, catalogue, prefix);
    }
  };
  for_each_recipe(recipe, check, scope);
}

void refuse_several_objectives(const recipe::Recipe& recipe, const Context& context) {
  const bool stands_in = !recipe.stand_in.empty();
  const std::string& whole = stands_in ? recipe.stand_in : context.recipe_named_as;
  throw input::InputError(fmt::format(
      "the recipe \"{}\" searches for one objective, and the model has {}. Pick one, as with "
      "--objectives 1; take a recipe for several, such as auto or nsga-ii; or make it the member "
      "of this recipe:\n\n[schedule]\nuse = \"epsilon-constraint\"\n\n[[member]]\nrecipe = {:?}",
      stands_in ? recipe.stand_in : recipe.name, context.objectives->count,
      whole.empty() ? "FILE.toml" : whole));
}

size_t island_count(const recipe::Recipe& recipe) {
  return run_setting(recipe, "islands", 1, input::limits::members);
}

size_t epoch_of(const recipe::Recipe& recipe) {
  constexpr size_t default_epoch = 10;
  return run_setting(recipe, "epoch", default_epoch, infinity);
}

}  // namespace mingle::engine
