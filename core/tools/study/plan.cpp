#include "study/plan.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "assembly/installation.hpp"
#include "input/toml_file.hpp"
#include "recipe/reader.hpp"
#include "study/ablation.hpp"
#include "study/front_reference.hpp"
#include "study/method.hpp"
#include "study/study_file.hpp"

namespace mingle::study {
namespace {

std::string lookup_key(const Choice& choice) {
  return fmt::format("{}\n{}\n{}\n{}\n{}", choice.source, choice.label, choice.variant,
                     choice.objectives, fmt::join(choice.settings, "\n"));
}

/// Loads, and says which line of the study is to blame for a fault in one of its settings.
template <class Load>
auto blaming(const Choice& choice, Load load) {
  try {
    return load();
  } catch (const input::InputError& error) {
    const std::string_view message = error.what();
    for (const auto& [flag, noun] : {std::pair<std::string_view, const char*>{"--set ", "setting"},
                                     {"--objectives ", "objectives"}}) {
      if (choice.place.file.empty() || !message.starts_with(flag)) continue;
      throw input::InputError(choice.place, fmt::format("for \"{}\", the {} {}", choice.source,
                                                        noun, message.substr(flag.size())));
    }
    throw;
  }
}

/// Each record's label is the name in its file so far. Files of one name are told apart by path.
template <class Loaded>
void settle_labels(std::map<std::string, Loaded>& all) {
  std::map<std::string, std::set<std::string>> sources_by_name;
  for (const auto& [key, loaded] : all) {
    if (!loaded.choice->label.empty()) continue;
    sources_by_name[loaded.record->label].insert(loaded.choice->source);
  }
  for (auto& [key, loaded] : all) {
    const Choice& choice = *loaded.choice;
    std::string& label = loaded.record->label;
    if (sources_by_name[label].size() > 1) label = choice.source;
    if (!choice.label.empty()) label = choice.label;
    if (!choice.variant.empty()) label += " (" + choice.variant + ")";
  }
}

bool is_of_noisy_suite(const Cell& cell) { return cell.member && cell.member->suite->noisy; }

/// By the suite's rule, or else the study's.
double precision_of(const Cell& cell, const std::optional<double>& optimum) {
  if (cell.success.empty() || !optimum) return cell.precision;
  return value_of({cell.success}, {{"optimum", *optimum}}) / std::max(1.0, std::abs(*optimum));
}

/// An error floor is as large as the error at the target, which must not be rounded to above it.
double target_of(const CellRecord& cell) {
  const double target = target_near(*cell.optimum, cell.precision, cell.model->maximise);
  return cell.error_floor > 0 ? std::nextafter(target, *cell.optimum) : target;
}

/// Of the tables with a component, and of the members.
void sort_by_use(const engine::Description& described, std::set<const recipe::Entry*>& used,
                 std::set<const recipe::Entry*>& unused) {
  for (const engine::DescribedPart& part : described.parts) {
    if (part.entry->find("use") == nullptr) continue;
    (part.used && (part.component == nullptr || takes_part(part)) ? used : unused)
        .insert(part.entry);
  }
  for (const engine::DescribedMember& member : described.members) {
    (member.description ? used : unused).insert(&member.table->entry);
    if (member.description) sort_by_use(*member.description, used, unused);
  }
}

}  // namespace

assembly::Algorithm algorithm_of(const Choice& choice, const assembly::Sources& sources) {
  if (choice.text.empty()) return assembly::load_algorithm(choice.source, sources);
  return assembly::algorithm_of(recipe::read(input::parse_toml(choice.text, choice.source),
                                             choice.source, assembly::data_folder("recipes")),
                                sources);
}

Plan::Plan(const Study& study) : study_(study) {
  // A suite's missing package is told first: a Python plugin's refusal would hide the way to both.
  for (const Cell& cell : study.cells) {
    if (cell.member) suite_for(cell);
  }
  for (const Cell& cell : study.cells) add(cell);
  settle_labels(recipes_);
  settle_labels(models_);
  check_labels();
  if (study.is_round) return;
  for (auto& [key, recipe] : recipes_) fall_back_for_traces(recipe);
  check_recipes_assemble();
  check_traces();
  if (!study.reference.empty()) check_reference(study.reference, cells_, study.reference_place);
  record_methods();
  add_ablations();
}

assembly::Sources Plan::sources(const Choice& choice) const {
  return {choice.settings, study_.plugin_paths, study_.base, choice.place};
}

std::string Plan::hash_of(const Choice& choice) const {
  return model_hash(choice.source, sources(choice), choice.objectives);
}

const Plan::Recipe& Plan::recipe_for(const Choice& choice) {
  const std::string key = lookup_key(choice);
  if (const auto known = recipes_.find(key); known != recipes_.end()) return known->second;
  assembly::Algorithm algorithm =
      blaming(choice, [&] { return algorithm_of(choice, sources(choice)); });
  auto record = std::make_shared<RecipeRecord>(record_of(algorithm, libraries_));
  return recipes_.emplace(key, Recipe{&choice, std::move(algorithm), std::move(record)})
      .first->second;
}

std::shared_ptr<const SuiteRecord> Plan::suite_for(const Cell& cell) {
  const assembly::Suite& suite = *cell.member->suite;
  std::shared_ptr<const SuiteRecord>& record = suites_[&suite];
  if (record) return record;
  return record = std::make_shared<const SuiteRecord>(SuiteRecord{
             suite.name, suite.title, assembly::installed_package(suite, cell.model.place),
             suite.citation, suite.caveats});
}

const Plan::Model& Plan::model_for(const Cell& cell) {
  const Choice& choice = cell.model;
  const std::string key = lookup_key(choice) + (cell.formulas.any() ? "\nwith facts" : "");
  if (const auto known = models_.find(key); known != models_.end()) return known->second;
  const auto problem = blaming(choice, [&] {
    return assembly::load_model(choice.source, sources(choice), {.objectives = choice.objectives});
  });
  const problems::Declaration& model = problem->declaration();
  std::string source = choice.source;
  for (const std::string& setting : choice.settings) source += " --set " + setting;
  if (!choice.objectives.empty()) source += " --objectives " + choice.objectives;
  auto record = std::make_shared<ModelRecord>(
      ModelRecord{model.name, source, hash_of(choice), model.maximise,
                  model.variables.size() - model.auxiliary_count, model.constraint_count()});
  if (model.further_objectives() > 0) record->objectives = model.objectives;
  record->packages = model_packages(choice.source, sources(choice));
  record->reference = reference_of(cell, record->objectives, study_.base);
  // A problem with settings of its own is not the suite's.
  if (const std::optional<assembly::SuiteProblem>& member = cell.member;
      member && choice.variant.empty()) {
    record->membership = {
        suite_for(cell),   member->function,           member->instance,
        record->variables, member->definition().title, member->definition().group};
  }
  Facts facts = cell.formulas.any() ? facts_of(*problem, cell.limits.black_box) : Facts();
  return models_
      .emplace(key, Model{&choice, model.known_optimum, std::move(record), std::move(facts)})
      .first->second;
}

void Plan::add(const Cell& cell) {
  const Parts parts{&cell, &recipe_for(cell.recipe), &model_for(cell)};
  const std::optional<double> optimum = cell.optimum ? cell.optimum : parts.model->optimum;
  CellRecord record{.recipe = parts.recipe->record,
                    .model = parts.model->record,
                    .limits = limits_of(cell, parts.model->facts),
                    .version = MINGLE_VERSION,
                    .first_seed = cell.first_seed,
                    .planned_runs = cell.runs,
                    .optimum = optimum,
                    .precision = precision_of(cell, optimum),
                    .error_floor = cell.error_floor,
                    .traced = cell.traced};
  const bool has_fronts = record.model->has_fronts();
  if (has_fronts) {
    record.indicator = cell.indicator;
    record.precision = cell.indicator_precision;
    record.limits.front_size = cell.front_size;
  }
  if (is_of_noisy_suite(cell) && cell.stop_at_optimum) {
    throw input::InputError(
        cell.model.place,
        fmt::format("stop_at_optimum would stop a run on {} at a lucky draw; leave it out",
                    cell.member->suite->name));
  }
  if (cell.stop_at_optimum && record.optimum) record.limits.target = target_of(record);
  const bool can_shift = record.model->constraints == 0 && !has_fronts && !is_of_noisy_suite(cell);
  for (const bool shifted : {false, true}) {
    if (shifted && !(cell.also_shifted && can_shift)) break;
    record.shifted = shifted;
    record.key = key_of(record);
    cells_.push_back(record);
    parts_.push_back(parts);
  }
}

void Plan::check_labels() const {
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (size_t k = 0; k < cells_.size(); ++k) {
    const CellRecord& cell = cells_[k];
    if (cell.shifted || seen.emplace(cell.recipe->label, cell.model->label).second) continue;
    throw input::InputError(
        {parts_[k].recipe->choice->place.file},
        fmt::format("the recipe \"{}\" is run twice on the model \"{}\"; remove the repeated "
                    "entry, or give it a label of its own",
                    cell.recipe->label, cell.model->label));
  }
}

// A recipe that suits some models is only recorded as failed on the others. One that suits none
// most likely holds a mistake, which is better told before hours of other runs.
void Plan::check_recipes_assemble() const {
  std::set<const Recipe*> assembled;
  std::map<const Recipe*, std::exception_ptr> refusals;
  for (size_t k = 0; k < cells_.size(); ++k) {
    const Recipe* recipe = parts_[k].recipe;
    if (assembled.contains(recipe)) continue;
    const auto problem = load_model(k, cells_[k].first_seed);
    try {
      blaming(*recipe->choice, [&] {
        const engine::Run run(problem->abi(), algorithm(k).recipe, algorithm(k).catalogue,
                              options(k));
      });
    } catch (const input::InputError&) {
      refusals.emplace(recipe, std::current_exception());
      continue;
    } catch (const std::runtime_error&) {  // not the input's fault: each run will record it
    }
    assembled.insert(recipe);
  }
  for (const Parts& parts : parts_) {
    if (!assembled.contains(parts.recipe)) std::rethrow_exception(refusals.at(parts.recipe));
  }
}

void Plan::visit_runs(const std::vector<size_t>& cells, const RunVisitor& visit) const {
  for (const size_t k : cells) {
    const auto problem = load_model(k, cells_[k].first_seed);
    std::optional<engine::Run> run;
    try {
      run.emplace(problem->abi(), algorithm(k).recipe, algorithm(k).catalogue, options(k));
    } catch (const std::runtime_error&) {
      continue;
    }
    if (visit(k, *problem, *run)) return;
  }
}

// To know that none of the models uses a part, the recipe must be assembled on each of them.
std::set<const recipe::Entry*> Plan::unused_entries(const std::vector<size_t>& cells) const {
  constexpr size_t most_models = 200;
  std::set<const recipe::Entry*> unused, used;
  size_t models = 0;
  visit_runs(cells,
             [&](size_t /*cell*/, const problems::Problem& /*problem*/, const engine::Run& run) {
               sort_by_use(run.describe(), used, unused);
               std::erase_if(unused, [&](const recipe::Entry* entry) {
                 return used.contains(entry) || models == most_models;
               });
               ++models;
               return unused.empty();
             });
  return unused;
}

void Plan::record_methods() {
  std::map<const Recipe*, std::vector<size_t>> cells_of;
  std::set<std::tuple<const Recipe*, const SuiteRecord*, size_t, size_t>> functions;
  for (size_t k = 0; k < cells_.size(); ++k) {
    const std::optional<Membership>& of = cells_[k].model->membership;
    const bool is_new =
        !of ||
        functions.emplace(parts_[k].recipe, of->suite.get(), of->function, of->dimension).second;
    if (is_new && !cells_[k].shifted) cells_of[parts_[k].recipe].push_back(k);
  }
  for (const auto& [recipe, cells] : cells_of) {
    recipe->record->method = to_json(method_of(recipe->algorithm, unused_entries(cells)));
  }
}

engine::Options Plan::options(size_t cell) const {
  const Limits& limits = cells_[cell].limits;
  engine::Options options{.time_limit = limits.time_limit,
                          .max_evaluations = limits.max_evaluations,
                          .max_model_evaluations = limits.max_model_evaluations,
                          .target = limits.target,
                          .tolerance = limits.tolerance,
                          .black_box = limits.black_box,
                          .keep_tallies = !cells_[cell].traced.empty()};
  options.front_size = limits.front_size.value_or(options.front_size);
  return options;
}

const assembly::SuiteProblem* Plan::noisy_problem(size_t cell) const {
  const Cell& asked = *parts_[cell].asked;
  return is_of_noisy_suite(asked) ? &asked.member.value() : nullptr;
}

std::unique_ptr<problems::Problem> Plan::load_model(
    size_t cell, uint64_t seed, std::function<void(const std::string&)> warn) const {
  const Choice& choice = *parts_[cell].model->choice;
  problems::LoadOptions options{.warn = std::move(warn)};
  options.objectives = choice.objectives;
  if (cells_[cell].shifted) options.shift_seed = seed;
  auto problem = assembly::load_model(choice.source, sources(choice), std::move(options));
  if (hash_of(choice) == cells_[cell].model->hash) return problem;
  throw std::runtime_error(fmt::format(
      "the model {} was changed while the study ran; run the study again to go on", choice.source));
}

}  // namespace mingle::study
