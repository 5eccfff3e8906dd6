#include "study/method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "citations/works.hpp"
#include "engine/search/population_size.hpp"
#include "input/unicode.hpp"
#include "study/schema.hpp"

namespace mingle::study {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Method::Parameter, name, value, help, is_default)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Method::Part, section, id, component, references,
                                                fault, parameters, setup)

namespace {

std::string entries_of(const std::vector<citations::Work>& works) {
  std::string text;
  for (const citations::Work& work : works) text += citations::to_bibtex(work);
  return text;
}

recipe::Setting default_setting(const mingle_parameter& parameter) {
  switch (parameter.type) {
    case MINGLE_PARAMETER_REAL:
    case MINGLE_PARAMETER_INTEGER: return {parameter.default_number};
    case MINGLE_PARAMETER_BOOLEAN: return {parameter.default_number != 0};
    default: return {std::string(parameter.default_text)};
  }
}

/// Adds what the component declares, and takes that out of the settings.
void add_component(Method::Part& part, const loader::Component& component,
                   recipe::Settings& settings) {
  try {
    part.references = entries_of(citations::cited_by(component));
  } catch (const input::InputError& error) {
    part.fault = error.what();  // the user may be unable to mend a stranger's plugin
  }
  part.setup = component.setup;
  for (const mingle_parameter& parameter : component.declared) {
    const auto given = settings.extract(parameter.name);
    part.parameters.push_back({parameter.name,
                               (given ? given.mapped() : default_setting(parameter)).shown(),
                               parameter.help, given.empty()});
  }
}

/// Gathers the parts of a recipe and of its members.
struct Gatherer {
  const loader::Catalogue& catalogue;
  const std::set<const recipe::Entry*>& unused;
  std::vector<Method::Part> parts;

  void add(const std::string& section, const std::string& id, recipe::Settings settings,
           const std::string& scope) {
    Method::Part& part = parts.emplace_back(Method::Part{section, id});
    if (const auto use =
            section == "facts" || section == "scalars" ? settings.end() : settings.find("use");
        use != settings.end()) {
      part.component = use->second.text("use");
      const input::Place place = settings.extract(use).mapped().place;
      if (part.component != "evaluate")
        add_component(part, catalogue.find(part.component, place, scope), settings);
    }
    for (const auto& [name, setting] : settings) part.parameters.push_back({name, setting.shown()});
  }

  /// `path` starts each id: "", or a member's id and a dot for each level.
  void add(const recipe::Recipe& recipe, const std::string& path, const std::string& scope) {
    add("run", path + "run", recipe.run.settings, scope);
    if (recipe.run.find("population") == nullptr && recipe.members.empty() &&
        recipe[recipe::Section::optimiser].empty()) {
      parts.back().parameters.push_back(
          {"population", fmt::format("{}", engine::default_population), "", true});
    }
    if (parts.back().parameters.empty()) parts.pop_back();
    if (!recipe.facts.empty()) add("facts", path + "facts", recipe.facts, scope);
    if (!recipe.scalars.empty()) add("scalars", path + "scalars", recipe.scalars, scope);
    for (size_t section = 0; section < recipe::section_names.size(); ++section) {
      for (const recipe::Entry& entry : recipe.sections[section]) {
        if (!unused.contains(&entry))
          add(recipe::section_names[section], path + entry.id, entry.settings, scope);
      }
    }
    for (const recipe::Member& member : recipe.members) {
      if (unused.contains(&member.entry)) continue;
      recipe::Settings settings = member.entry.settings;
      settings["recipe"] = {member.recipe.name};
      add("member", path + member.entry.id, settings, scope);
      add(member.recipe, path + member.entry.id + '.', scope + prefix_of(member));
    }
  }
};

}  // namespace

Method method_of(const assembly::Algorithm& algorithm,
                 const std::set<const recipe::Entry*>& unused) {
  Gatherer gatherer{algorithm.catalogue, unused};
  gatherer.add(algorithm.recipe, "", "");
  return {entries_of(citations::cited_by(algorithm.recipe)), std::move(gatherer.parts)};
}

std::string to_json(const Method& method) {
  return nlohmann::json{{"format", 1}, {"references", method.references}, {"parts", method.parts}}
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Method read_method(const std::string& json) {
  if (json.empty()) return {};
  try {
    const nlohmann::json stored = nlohmann::json::parse(json);
    return {stored.at("references"), stored.at("parts")};
  } catch (const nlohmann::json::exception& error) {
    throw input::InputError(
        {database_name},
        fmt::format("the table \"methods\" is damaged ({}); run the study again", error.what()));
  }
}

void check_reference(const std::string& label, const std::vector<CellRecord>& cells,
                     const input::Place& place) {
  std::set<std::string> labels;
  for (const CellRecord& cell : cells) {
    if (!cell.recipe->ablation) labels.insert(cell.recipe->label);
  }
  if (labels.contains(label)) return;
  if (std::ranges::any_of(cells,
                          [&](const CellRecord& cell) { return cell.recipe->label == label; }))
    throw input::InputError(
        place, input::in_quotes(label) + " is an ablation, and cannot be the reference");
  throw input::InputError(
      place,
      fmt::format("none of the recipes to compare has the label {}{}", input::in_quotes(label),
                  input::suggestion(label, {labels.begin(), labels.end()})));
}

}  // namespace mingle::study
