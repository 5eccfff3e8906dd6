#include "tune/tune.hpp"

#include <fmt/format.h>

#include "input/text_file.hpp"
#include "output/file.hpp"
#include "study/plan.hpp"
#include "study/store.hpp"
#include "tune/racing.hpp"
#include "tune/round.hpp"
#include "tune/stored_verdict.hpp"

namespace mingle::tune {
namespace {

/// The whole recipe that the point stands for; empty if it cannot be read.
std::string resolved(const Tuning& tuning, const Point& point) {
  try {
    const study::Choice choice = candidate("", tuning.space.recipe_text(point));
    return recipe::to_toml(study::algorithm_of(choice, {{}, tuning.frame.plugin_paths}).recipe);
  } catch (const input::InputError&) {
    return "";
  }
}

/// Without the values that only repeat what the recipe has.
Point shortest_form(const Tuning& tuning, Point point) {
  const std::string whole = resolved(tuning, point);
  for (std::optional<double>& value : point) {
    const std::optional<double> kept = std::exchange(value, std::nullopt);
    if (kept && resolved(tuning, point) != whole) value = kept;
  }
  return point;
}

/// One that no rival has.
std::string winner_label(const Tuning& tuning) {
  std::set<std::string> taken;
  const study::Study rivals = study_of(tuning, tuning.rivals, tuning.test);
  const study::Plan plan(rivals);
  for (const study::CellRecord& cell : plan.cells()) taken.insert(cell.recipe->label);
  std::string label = "best";
  while (taken.contains(label)) label.insert(0, "new ");
  return label;
}

/// The winner, and then the winner less each of the choices that `shortest` keeps.
Round ablation_round(const Tuning& tuning, const Point& winner, const Point& shortest) {
  const Space& space = tuning.space;
  Round round{Round::Kind::ablation, {"best"}, {space.recipe_text(shortest)}};
  for (size_t k = 0; k < winner.size(); ++k) {
    if (!shortest[k]) continue;
    Point rest = winner;
    rest[k].reset();
    rest = space.pruned(std::move(rest));
    if (resolved(tuning, rest).empty()) continue;
    round.labels.push_back(space.dimensions[k].address.key() + " = " +
                           space.value(winner, k).written());
    round.recipes.push_back(space.recipe_text(rest));
  }
  return round;
}

/// The winner must not replace a file that it, or a rival, is read from.
void check_sources_are_safe(const Tuning& tuning, const std::filesystem::path& best) {
  const auto check = [&](const std::string& file) {
    if (std::error_code absent; !std::filesystem::equivalent(file, best, absent)) return;
    throw input::InputError(
        {best.string()},
        "this tuning reads the file, and its winner would replace it; choose another folder");
  };
  std::vector<recipe::Recipe> recipes;
  for (const Base& base : tuning.space.bases) recipes.push_back(base.recipe);
  for (const Dimension& dimension : tuning.space.dimensions) {
    for (const Base& member : dimension.recipes) recipes.push_back(member.recipe);
  }
  for (const study::Choice& rival : tuning.rivals) {
    recipes.push_back(
        study::algorithm_of(rival, {{}, tuning.frame.plugin_paths, tuning.frame.base}).recipe);
  }
  // The files that a recipe extends show in the places of its settings.
  const auto check_all = [&](const recipe::Settings& settings) {
    for (const auto& [key, setting] : settings) check(setting.place.file);
  };
  for (const recipe::Recipe& whole : recipes) {
    for_each_recipe(whole, [&](const std::string& /*prefix*/, const recipe::Recipe& recipe) {
      check(recipe.run.place.file);
      for (const auto* settings : {&recipe.run.settings, &recipe.facts, &recipe.scalars})
        check_all(*settings);
      for (const std::vector<recipe::Entry>& section : recipe.sections) {
        for (const recipe::Entry& entry : section) check_all(entry.settings);
      }
      for (const recipe::Member& member : recipe.members) check_all(member.entry.settings);
    });
  }
}

std::string race_sentence(const Tuning& tuning, const RaceOutcome& outcome) {
  std::string text =
      fmt::format("irace raced {} candidates in {} runs on the training models, from seed {}.",
                  outcome.candidates, outcome.runs, tuning.seed);
  if (outcome.refused > 0) text += fmt::format(" The engine refused {} draws.", outcome.refused);
  if (outcome.failed > 0)
    text += fmt::format(" {} of the runs failed, and ranked last.", outcome.failed);
  return text;
}

/// The user may have edited it.
void keep_another_winner(const std::filesystem::path& file, const std::string& winner,
                         const study::Execution& execution) {
  if (!exists(file) || input::read_bytes(file) == winner) return;
  const std::string old = file.string() + ".old";
  std::filesystem::rename(file, old);
  if (execution.on_note)
    execution.on_note("the winner differs from the former one, which is kept as " + old);
}

}  // namespace

std::string run(const Tuning& tuning, const study::Execution& execution) {
  check_models(tuning);
  const std::filesystem::path& folder = execution.folder;
  check_sources_are_safe(tuning, folder / "best.toml");
  const auto stage = [&](const std::string& note, const char* subfolder) {
    if (execution.on_note) execution.on_note(note);
    study::Execution inside = execution;
    inside.folder /= subfolder;
    return inside;
  };
  std::optional<study::Store> hold(folder);  // keeps other tunings out between the rounds
  const RaceOutcome outcome =
      race(tuning, stage(fmt::format("racing, for at most {} runs", tuning.budget), "races"));
  const Point winner = shortest_form(tuning, outcome.winner);
  const std::string best = tuning.space.recipe_text(winner, folder);
  keep_another_winner(folder / "best.toml", best, execution);
  output::write_file(folder / "best.toml", best);

  Verdict verdict{tuning.goal, race_sentence(tuning, outcome)};
  const Round ablation = tuning.ablation ? ablation_round(tuning, outcome.winner, winner) : Round();
  if (ablation.recipes.size() > 1) {
    const study::Results results =
        run_round(tuning, ablation, stage("undoing each of the winner's choices", "choices"));
    verdict.choices = duels_in(results, ablation.recipes.size(), tuning.goal);
  }
  const Round test{Round::Kind::test, {winner_label(tuning)}, {tuning.space.recipe_text(winner)}};
  hold.reset();
  const study::Results results = run_round(tuning, test, stage("testing the winner", ""));
  verdict.rivals = duels_in(results, 1 + tuning.rivals.size(), tuning.goal);
  store_verdict(verdict, results, folder);
  const report::Preface preface = preface_of(verdict);
  report::write(results, folder, preface,
                {.warn = execution.on_note, .on_progress = execution.on_note});

  std::string text = verdict.race;
  if (outcome.resumed > 0)
    text += fmt::format(" {} runs were there already, or repeated another.", outcome.resumed);
  text += fmt::format("\n\n{}:\n\n{}", (folder / "best.toml").string(), best);
  for (const report::Table& table : preface.tables)
    text += fmt::format("\n{}:\n{}", table.title, to_text(table));
  return text + fmt::format("\n{}\nThe report is {}.\n", preface.notes[0],
                            (folder / "report.html").string());
}

}  // namespace mingle::tune
