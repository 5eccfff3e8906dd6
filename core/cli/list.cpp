// mingle list
#include <fmt/format.h>

#include "run_flags.hpp"
#include "solver/installation.hpp"
#include "support/bundled.hpp"
#include "support/toml_file.hpp"

namespace mingle::cli {
namespace {

loader::Catalogue load_every_plugin(const CommandLine& line) {
  loader::Catalogue catalogue = solver::make_catalogue(sources_of(line).plugin_paths);
  for (const std::string& name : catalogue.available()) {
    try {
      catalogue.load(name, {});
    } catch (const support::InputError& error) {
      fmt::print(stderr, "mingle: warning: {}\n", error.what());
    }
  }
  return catalogue;
}

void list_plugins(const CommandLine& line) {
  const loader::Catalogue catalogue = load_every_plugin(line);
  for (const loader::Library& library : catalogue.libraries()) {
    fmt::print("{} {}\n", library.name, library.version);
    for (const loader::Component& component : library.components) {
      fmt::print("  {:<24}{:<20}{}\n", component.name, loader::kind_names()[component.kind],
                 component.summary);
    }
  }
}

void list_files(const char* folder_name) {
  const std::filesystem::path folder = solver::data_folder(folder_name);
  for (const std::string& name : support::bundled_names(folder)) {
    const toml::table table = support::read_toml(folder / (name + ".toml"));
    const std::string description = table["description"].value_or("");
    fmt::print("  {:<26}{}\n", name, description.substr(0, description.find('\n')));
  }
}

std::string accepted_values(const mingle_parameter& parameter) {
  switch (parameter.type) {
    case MINGLE_PARAMETER_REAL:
    case MINGLE_PARAMETER_INTEGER:
      return fmt::format("{:g}; {} from {:g} to {:g}", parameter.default_number,
                         parameter.type == MINGLE_PARAMETER_REAL ? "a number" : "a whole number",
                         parameter.minimum, parameter.maximum);
    case MINGLE_PARAMETER_BOOLEAN:
      return parameter.default_number != 0 ? "true; or false" : "false; or true";
    case MINGLE_PARAMETER_CHOICE:
      return fmt::format("\"{}\"; one of {}", parameter.default_text,
                         fmt::join(loader::choices_of(parameter), ", "));
    case MINGLE_PARAMETER_TEXT: return fmt::format("\"{}\"; a string", parameter.default_text);
    default: return fmt::format("\"{}\"; a set of variables", parameter.default_text);
  }
}

void print_component(const loader::Component& component) {
  fmt::print("{}: {}, from plugin {}\n{}\n", component.name, loader::kind_names()[component.kind],
             component.plugin, component.summary);
  if (component.least_population > 1)
    fmt::print("Needs a population of at least {}.\n", component.least_population);
  if (component.needs_extension != nullptr) fmt::print("Needs the model's structure.\n");
  if (component.needs_column != nullptr)
    fmt::print("Needs the column \"{}\".\n", component.needs_column);
  for (const mingle_parameter& parameter : component.declared) {
    fmt::print("\n  {} = {}\n      {}\n", parameter.name, accepted_values(parameter),
               parameter.help);
  }
}

void list_component(const std::string& name, const CommandLine& line) {
  const loader::Catalogue catalogue = load_every_plugin(line);
  std::vector<std::string> known{"plugins", "recipes", "models"};
  bool found = false;
  for (const loader::Library& library : catalogue.libraries()) {
    for (const loader::Component& component : library.components) {
      known.emplace_back(component.name);
      if (component.name != name) continue;
      if (std::exchange(found, true)) fmt::print("\n");
      print_component(component);
    }
  }
  if (found) return;
  throw support::InputError(
      fmt::format("there is no component \"{}\"{}", name, support::suggestion(name, known)));
}

int run_list(const CommandLine& line) {
  if (line.operands.empty()) {
    fmt::print("Plugins and their components (`mingle list COMPONENT` shows its parameters)\n\n");
    list_plugins(line);
    fmt::print("\nRecipes\n");
    list_files("recipes");
    fmt::print("\nModels\n");
    list_files("models");
  } else if (const std::string& what = line.operands[0]; what == "plugins") {
    line.operands.size() > 1 ? list_component(line.operands[1], line) : list_plugins(line);
  } else if (line.operands.size() > 1) {
    throw support::InputError(fmt::format("\"{}\" is one argument too many", line.operands[1]));
  } else if (what == "recipes" || what == "models") {
    list_files(what.c_str());
  } else {
    list_component(what, line);
  }
  return exit_success;
}

const Registration list_command{
    {50,
     "list",
     "[WHAT] [NAME]",
     "List the plugins, recipes or models, or one component's parameters",
     {plugin_path_flag},
     run_list}};

}  // namespace
}  // namespace mingle::cli
