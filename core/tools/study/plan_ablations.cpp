// The part of Plan that adds the cells of ablations.
#include "study/ablation.hpp"
#include "study/plan.hpp"
#include "study/study_file.hpp"

namespace mingle::study {

/// Of the one recipe of these cells.
std::vector<const Plan::Recipe*> Plan::ablations_of(const std::vector<size_t>& cells) {
  const Recipe& whole = *parts_[cells[0]].recipe;
  std::vector<Removal> removals = removals_from(whole.algorithm, sources(*whole.choice));
  visit_runs(cells, [&](size_t cell, const problems::Problem& problem, const engine::Run& run) {
    try_removals(removals, whole.algorithm, run.describe(), problem, options(cell));
    return std::ranges::all_of(removals, &Removal::works);
  });
  std::vector<const Recipe*> working;
  std::string unused_member;  // its parts follow it, and need no mention
  for (Removal& removal : removals) {
    if (!unused_member.empty() && removal.part.starts_with(unused_member)) continue;
    const Ablation ablation{whole.record->label, removal.part};
    if (!removal.works) {
      const bool unused = removal.refusal.empty();
      if (unused && removal.part.starts_with("member.")) unused_member = removal.part + '.';
      refused_.push_back({ablation, unused ? "none of the models uses it" : removal.refusal});
      continue;
    }
    auto record = std::make_shared<RecipeRecord>(record_of(removal.algorithm, libraries_));
    record->label = ablation.recipe + " without " + removal.short_name;
    record->ablation = ablation;
    working.push_back(&ablations_.emplace_back(
        Recipe{whole.choice, std::move(removal.algorithm), std::move(record)}));
  }
  return working;
}

// On each model they follow the whole recipe, and a shifted cell follows its plain one.
void Plan::add_ablations() {
  std::map<const Recipe*, std::vector<size_t>> cells_of;
  for (size_t k = 0; k < cells_.size(); ++k) {
    if (parts_[k].asked->also_ablated && !cells_[k].shifted)
      cells_of[parts_[k].recipe].push_back(k);
  }
  if (cells_of.empty()) return;
  std::map<const Recipe*, std::vector<const Recipe*>> ablations;
  std::vector<CellRecord> cells;
  std::vector<Parts> parts;
  for (size_t first = 0, end = 0; first < cells_.size(); first = end) {
    const auto [asked, whole, model] = parts_[first];
    while (end < cells_.size() && parts_[end].asked == asked) ++end;
    std::vector<const Recipe*> recipes{whole};
    if (asked->also_ablated) {
      if (!ablations.contains(whole)) ablations[whole] = ablations_of(cells_of[whole]);
      std::ranges::copy(ablations[whole], std::back_inserter(recipes));
    }
    for (const Recipe* recipe : recipes) {
      for (size_t k = first; k < end; ++k) {
        CellRecord& cell = cells.emplace_back(cells_[k]);
        cell.recipe = recipe->record;
        cell.key = key_of(cell);
        parts.push_back({asked, recipe, model});
      }
    }
    check_size(cells.size(), asked->runs, asked->recipe.place.file);
  }
  cells_ = std::move(cells);
  parts_ = std::move(parts);
  check_labels();
}

}  // namespace mingle::study
