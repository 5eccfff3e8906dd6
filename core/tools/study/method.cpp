#include "study/method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "citations/works.hpp"
#include "engine/population_size.hpp"
#include "input/unicode.hpp"
#include "study/schema.hpp"

namespace mingle::study {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Method::Parameter, name, value, help, is_default)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Method::Part, section, id, component, references, fault,
                                   parameters)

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
  for (const mingle_parameter& parameter : component.declared) {
    const auto given = settings.extract(parameter.name);
    part.parameters.push_back({parameter.name,
                               (given ? given.mapped() : default_setting(parameter)).shown(),
                               parameter.help, given.empty()});
  }
}

Method::Part part_for(const std::string& section, const std::string& id, recipe::Settings settings,
                      const loader::Catalogue& catalogue) {
  Method::Part part{section, id};
  if (const auto use =
          section == "facts" || section == "scalars" ? settings.end() : settings.find("use");
      use != settings.end()) {
    part.component = use->second.text("use");
    const input::Place place = settings.extract(use).mapped().place;
    if (part.component != "evaluate")
      add_component(part, catalogue.find(part.component, place), settings);
  }
  for (const auto& [name, setting] : settings) part.parameters.push_back({name, setting.shown()});
  return part;
}

}  // namespace

Method method_of(const assembly::Algorithm& algorithm,
                 const std::set<const recipe::Entry*>& unused) {
  const auto& [recipe, catalogue] = algorithm;
  Method method{entries_of(citations::cited_by(recipe)),
                {part_for("run", "run", recipe.run.settings, catalogue)}};
  if (recipe.run.find("population") == nullptr) {
    method.parts[0].parameters.push_back(
        {"population", fmt::format("{}", engine::default_population), "", true});
  }
  if (!recipe.facts.empty())
    method.parts.push_back(part_for("facts", "facts", recipe.facts, catalogue));
  if (!recipe.scalars.empty())
    method.parts.push_back(part_for("scalars", "scalars", recipe.scalars, catalogue));
  for (size_t section = 0; section < recipe::section_names.size(); ++section) {
    for (const recipe::Entry& entry : recipe.sections[section]) {
      if (unused.contains(&entry)) continue;
      method.parts.push_back(
          part_for(recipe::section_names[section], entry.id, entry.settings, catalogue));
    }
  }
  return method;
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
  throw input::InputError(
      place, fmt::format("no recipe of the study has the label {}{}", input::in_quotes(label),
                         input::suggestion(label, {labels.begin(), labels.end()})));
}

}  // namespace mingle::study
