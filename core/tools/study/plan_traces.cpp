// The part of Plan that checks what a study asks to trace.
#include <fmt/format.h>

#include <numeric>

#include "recipe/fallback.hpp"
#include "study/plan.hpp"
#include "study/tracer.hpp"

namespace mingle::study {

Plan::TraceNames Plan::trace_names(const std::vector<size_t>& cells) const {
  TraceNames names;
  for (const size_t k : cells)
    names.unknown.insert(cells_[k].traced.begin(), cells_[k].traced.end());
  if (names.unknown.empty()) return names;
  visit_runs(cells, [&](size_t cell, const problems::Problem& /*problem*/, const engine::Run& run) {
    for (const std::string& name : traceable(run, algorithm(cell).recipe)) {
      names.unknown.erase(name);
      names.known.insert(name);
    }
    return names.unknown.empty();
  });
  return names;
}

// A trace of what only the fallback has reaches into the recipe, as a setting does.
void Plan::fall_back_for_traces(Recipe& recipe) {
  if (!recipe.algorithm.recipe.fallback) return;
  const auto is_of_members = [](const std::string& name) {
    return name == "members" || name.starts_with("members.");
  };
  std::vector<size_t> cells;
  for (size_t k = 0; k < cells_.size(); ++k) {
    if (parts_[k].recipe != &recipe) continue;
    if (std::ranges::any_of(cells_[k].traced, is_of_members)) return;
    cells.push_back(k);
  }
  const std::set<std::string> missing = trace_names(cells).unknown;
  if (missing.empty()) return;
  const assembly::Sources plugins{{}, study_.plugin_paths};
  assembly::Algorithm team = recipe.algorithm;
  recipe.algorithm = assembly::algorithm_of(*team.recipe.fallback, plugins);
  const std::set<std::string> former = trace_names(cells).known;
  const auto reached = std::ranges::find_first_of(missing, former);
  if (reached == missing.end()) {
    recipe.algorithm = std::move(team);
    return;
  }
  recipe::fall_back(team.recipe, *reached, study_.trace_place);
  recipe.algorithm.recipe = std::move(team.recipe);
  const std::string label = recipe.record->label;
  *recipe.record = record_of(recipe.algorithm, libraries_);
  recipe.record->label = label;
  for (const size_t k : cells) cells_[k].key = key_of(cells_[k]);
}

// A name need only be of use to some recipe on some model.
void Plan::check_traces() const {
  std::vector<size_t> all(cells_.size());
  std::iota(all.begin(), all.end(), 0);
  auto [known, unknown] = trace_names(all);
  if (unknown.empty()) return;
  std::erase_if(known, [](const std::string& name) { return name.starts_with("scalars."); });
  throw input::InputError(study_.trace_place,
                          fmt::format("no recipe has a \"{}\" to trace; there are {}",
                                      *unknown.begin(), fmt::join(known, ", ")));
}

}  // namespace mingle::study
