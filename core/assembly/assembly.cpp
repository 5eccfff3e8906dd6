#include "assembly/assembly.hpp"

#include <fmt/format.h>

#include <cmath>

#include "assembly/installation.hpp"
#include "assembly/interpreter.hpp"
#include "assembly/settings.hpp"
#include "assembly/shared.hpp"
#include "engine/search/arguments.hpp"
#include "input/bundled.hpp"
#include "input/toml_file.hpp"
#include "recipe/reader.hpp"

namespace mingle::assembly {
namespace {

namespace fs = std::filesystem;

/// A problem component, with all that must outlive it.
class PluggedProblem {
 public:
  PluggedProblem(loader::Catalogue catalogue, const toml::node& plugin, const toml::node& use,
                 const toml::table& parameters)
      : catalogue_(std::move(catalogue)), names_(0) {
    const input::Place place = input::place_of(use);
    catalogue_.load(input::as_string(plugin, "plugin"), input::place_of(plugin));
    component_ = &catalogue_.find(input::as_string(use, "use"), place);
    const std::string owner = fmt::format("problem \"{}\"", component_->name);
    if (component_->kind != MINGLE_KIND_PROBLEM) {
      throw input::InputError(
          place, fmt::format("\"{}\" is of the kind {}, not a problem", component_->name,
                             loader::kind_names()[component_->kind]));
    }
    const recipe::Settings settings = recipe::read_settings(parameters);
    engine::check_keys(settings, component_->parameter_names(), owner);
    arguments_.emplace(*component_, settings, owner, names_, nullptr);
    names_.check();
    arguments_->update();
    mingle_error error{};
    const mingle_status status = component_->create(nullptr, arguments_->values(), &self_, &error);
    if (status == MINGLE_REFUSED) throw input::InputError(place, owner + ": " + error.message);
    if (status != MINGLE_OK) throw std::runtime_error(owner + " failed: " + error.message);
  }
  PluggedProblem(const PluggedProblem&) = delete;
  PluggedProblem& operator=(const PluggedProblem&) = delete;
  ~PluggedProblem() { component_->destroy(self_); }

  [[nodiscard]] const mingle_problem* abi() const { return component_->problem(self_); }

 private:
  loader::Catalogue catalogue_;
  engine::Names names_;
  const loader::Component* component_;
  std::optional<engine::Arguments> arguments_;
  void* self_ = nullptr;
};

double equality_tolerance_of(const Suite& suite, const problems::LoadOptions& options) {
  double tolerance = suite.rules.equality_tolerance.value_or(0);
  for (const auto& [name, text] : options.parameters) {
    const input::Place place{"--set model." + name};
    const bool has_one = suite.rules.equality_tolerance.has_value();
    if (!has_one || name != "equality_tolerance") {
      throw input::InputError(place,
                              fmt::format("the problems of {} have no parameter{}", suite.name,
                                          has_one ? " but equality_tolerance" : "s"));
    }
    tolerance = input::as_real(*input::parse_setting(text, place.file).get("value"), name);
    if (!std::isfinite(tolerance) || tolerance < 0) {
      throw input::InputError(place, "it must be finite and at least 0");
    }
  }
  return tolerance;
}

/// A suite alone is no model, but it is a likely thing to try.
void refuse_whole_suite(const std::string& name, const Sources& sources) {
  std::error_code unreadable;
  if (name.find('/') != std::string::npos || exists(sources.base / name, unreadable) ||
      !exists(data_folder("suites") / (name + ".toml"), unreadable)) {
    return;
  }
  throw input::InputError(
      sources.place,
      fmt::format("{0} is a suite. A study takes it as {{ suite = \"{0}\" }}, and one of its "
                  "problems is named like {1}",
                  name, first_problem(find_suite(name, sources.place)).name()));
}

/// Of an [optimiser] whose code is on PyPI.
void require_package(const recipe::Entry& entry, const loader::Catalogue& catalogue,
                     const std::string& scope) {
  const recipe::Setting* use = entry.find("use");
  const loader::Component* component =
      use != nullptr ? catalogue.look_up(use->text("use"), scope) : nullptr;
  if (component == nullptr || component->package.empty() ||
      !interpreter->version_of(component->package).empty())
    return;
  throw loader::MissingPackage(
      use->place,
      fmt::format("the optimiser {0} needs the Python package {1}: pip install {1}",
                  component->name, component->package),
      component->package);
}

}  // namespace

loader::Catalogue make_catalogue(const std::vector<fs::path>& plugin_paths) {
  for (const fs::path& folder : plugin_paths) {
    if (fs::is_directory(folder)) continue;
    throw input::InputError({"--plugin-path " + folder.string()}, "there is no such folder");
  }
  std::vector<fs::path> folders = plugin_paths;
  folders.push_back(plugins_folder());
  return loader::Catalogue(std::move(folders));
}

recipe::Recipe read_recipe(const std::string& name_or_path, const Sources& sources) {
  const fs::path bundled = data_folder("recipes");
  recipe::Recipe recipe =
      recipe::read(recipe::find(name_or_path, bundled, sources.base, sources.place), bundled);
  recipe.named_as = name_or_path;
  return recipe;
}

Algorithm load_algorithm(const std::string& name_or_path, const Sources& sources) {
  return algorithm_of(read_recipe(name_or_path, sources), sources);
}

Algorithm algorithm_of(recipe::Recipe recipe, const Sources& sources,
                       const std::function<void(loader::Catalogue&)>& load_further) {
  Algorithm algorithm{std::move(recipe), make_catalogue(sources.plugin_paths)};
  apply_settings(algorithm.recipe, sources);
  loader::Catalogue& catalogue = algorithm.catalogue;
  for_each_recipe(algorithm.recipe, [&](const std::string& scope, const recipe::Recipe& each) {
    if (scope.empty() && (!each.members.empty() || each.run.find("islands") != nullptr))
      catalogue.load((plugins_folder() / recipe::schedulers_plugin).string(), {});
    for (const auto& [name, place] : each.plugins) catalogue.load(name, place, scope);
  });
  if (load_further) load_further(catalogue);
  load_shared_components(algorithm);
  for_each_recipe(algorithm.recipe, [&](const std::string& scope, const recipe::Recipe& each) {
    for (const recipe::Entry& entry : each[recipe::Section::optimiser])
      require_package(entry, catalogue, scope);
  });
  return algorithm;
}

fs::path find_model(const std::string& name_or_path, const Sources& sources) {
  refuse_whole_suite(name_or_path, sources);
  return input::find_file(name_or_path, "model", data_folder("models"), sources.base,
                          sources.place);
}

std::unique_ptr<problems::Problem> load_model(const std::string& name_or_path,
                                              const Sources& sources,
                                              problems::LoadOptions options) {
  add_model_settings(sources, options);
  if (const auto problem = suite_problem_named(name_or_path, sources.place)) {
    installed_package(*problem->suite, sources.place);
    return interpreter->open_suite_problem(
        *problem, equality_tolerance_of(*problem->suite, options), options, sources.place);
  }
  options.bundled_models = data_folder("models");
  options.open_plugin = [&](const toml::node& plugin, const toml::node& use,
                            const toml::table& parameters, const fs::path& /*model*/) {
    const auto owner = std::make_shared<PluggedProblem>(make_catalogue(sources.plugin_paths),
                                                        plugin, use, parameters);
    return std::shared_ptr<const mingle_problem>(owner, owner->abi());
  };
  options.open_function = [](const problems::PythonFunction& function,
                             const problems::Declaration& model) {
    if (interpreter == nullptr) throw loader::needs_python(function.reference, function.place);
    return interpreter->open_function(function, model);
  };
  return problems::load(find_model(name_or_path, sources), options);
}

engine::Result solve(const problems::Problem& problem, const Algorithm& algorithm,
                     engine::Options options) {
  engine::Run run(problem.abi(), algorithm.recipe, algorithm.catalogue, std::move(options));
  return search(problem, run);
}

engine::Result search(const problems::Problem& problem, engine::Run& run) {
  const problems::Declaration& model = problem.declaration();
  const auto drop_auxiliaries = [&](engine::Result& result) {
    const size_t shown = model.variables.size() - model.auxiliary_count;
    result.x.resize(std::min(result.x.size(), shown));
    for (engine::FrontPoint& point : result.front) point.x.resize(shown);
  };
  try {
    engine::Result result = run.search();
    drop_auxiliaries(result);
    return result;
  } catch (engine::Failure& failure) {
    drop_auxiliaries(failure.so_far);
    throw;
  }
}

}  // namespace mingle::assembly
