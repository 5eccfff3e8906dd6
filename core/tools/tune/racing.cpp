#include "tune/racing.hpp"

#include <fmt/format.h>

#include <set>

#include "output/file.hpp"
#include "output/stopwatch.hpp"
#include "study/plan.hpp"
#include "tune/irace.hpp"
#include "tune/round.hpp"

namespace mingle::tune {
namespace {

/// A candidate that all of these refuse is taken to suit no model.
std::vector<study::Cell> spread_sample(const std::vector<study::Cell>& models) {
  const size_t count = std::min<size_t>(models.size(), 20);
  std::vector<study::Cell> sample;
  sample.reserve(count);
  for (size_t k = 0; k < count; ++k) sample.push_back(models[k * models.size() / count]);
  return sample;
}

class Racing {
 public:
  Racing(const Tuning& tuning, const study::Execution& execution)
      : tuning_(tuning),
        execution_(execution),
        sample_(study_of(tuning, {tuning.rivals[0]}, spread_sample(tuning.train))),
        sample_plan_(sample_),
        costs_(tuning.goal) {}

  RaceOutcome run() {
    output::make_folder(execution_.folder);
    outcome_.winner = winner_of(
        tuning_.space, {tuning_.budget, tuning_.budget_place, tuning_.seed, tuning_.train.size(),
                        execution_.folder / "irace.log", execution_.interrupt,
                        [this](const Point& point) { return accepts(point); },
                        [this](const std::vector<Experiment>& round) { return costs_of(round); }});
    const std::string refusal = refusal_of(tuning_.space.recipe_text(outcome_.winner));
    if (!refusal.empty()) give_up(refusal);
    outcome_.candidates = raced_.size();
    return outcome_;
  }

 private:
  [[noreturn]] void give_up(const std::string& refusal) const {
    throw input::InputError(tuning_.space_place,
                            "every candidate of this space is refused, such as: " + refusal);
  }

  /// The first few of a kind.
  void note(std::set<std::string>& told, const std::string& text) const {
    constexpr size_t most = 5;
    if (told.size() < most && told.insert(text).second && execution_.on_note)
      execution_.on_note(text);
  }

  /// Without its place in a text that the user never sees.
  static std::string cause_in(const std::string& message) {
    return message.starts_with("best.toml:") ? message.substr(message.find(' ') + 1) : message;
  }

  /// Empty if the engine assembles it on some model.
  [[nodiscard]] std::string refusal_of(const std::string& text) const {
    std::string refusal;
    std::optional<assembly::Algorithm> algorithm;
    for (size_t k = 0; k < sample_.cells.size(); ++k) {
      const auto problem = sample_plan_.load_model(k, 1);
      try {
        if (!algorithm)
          algorithm = study::algorithm_of(candidate("", text), {{}, sample_.plugin_paths});
        const engine::Run run(problem->abi(), algorithm->recipe, algorithm->catalogue,
                              sample_plan_.options(k));
        return "";
      } catch (const std::runtime_error& error) {
        refusal = cause_in(error.what());
        if (!algorithm) break;
      }
    }
    return refusal;
  }

  // irace gives up at the hundredth refusal in a row. So one passes before that, and ranks last.
  bool accepts(const Point& point) {
    constexpr size_t most_in_a_row = 99, most_before_any = 500;
    const std::string refusal = refusal_of(tuning_.space.recipe_text(point));
    if (refusal.empty()) {
      any_accepted_ = true;
    } else {
      if (++outcome_.refused >= most_before_any && !any_accepted_) give_up(refusal);
      note(refusals_told_, "a candidate is refused, and another is drawn: " + refusal);
      if (++refused_in_a_row_ < most_in_a_row) return false;
    }
    refused_in_a_row_ = 0;
    return true;
  }

  study::Results run_with_progress(const Round& round) {
    study::Execution execution = execution_;
    size_t missing = 0;
    execution.on_note = [&](const std::string& text) { note(warnings_told_, text); };
    execution.on_progress = [&](const study::Progress& progress) {
      missing = progress.total - progress.resumed;
      if (!execution_.on_progress) return;
      execution_.on_progress({tuning_.budget, outcome_.resumed + progress.resumed,
                              outcome_.runs + progress.finished, stopwatch_.seconds()});
    };
    study::Results results = run_round(tuning_, round, execution);
    outcome_.runs += round.recipes.size();
    outcome_.resumed += round.recipes.size() - missing;
    return results;
  }

  std::vector<double> costs_of(const std::vector<Experiment>& experiments) {
    if (experiments.empty()) return {};
    Round round{Round::Kind::race};
    for (const auto& [model, seed, point] : experiments) {
      round.labels.push_back(fmt::format("candidate {}", round.labels.size() + 1));
      raced_.insert(round.recipes.emplace_back(tuning_.space.recipe_text(point)));
      round.models.push_back(model);
      round.seeds.push_back(seed);
    }
    const study::Results results = run_with_progress(round);
    costs_.anchor(results);
    std::vector<double> costs;
    for (size_t k = 0; k < results.cells.size(); ++k) {
      const study::CellRecord& cell = results.cells[k];
      const study::RunRecord run = results.runs(k).at(0);
      costs.push_back(costs_.of(cell, run));
      if (run.status != study::Status::failed) continue;
      ++outcome_.failed;
      note(failures_told_, fmt::format("a candidate fails on {}, and ranks last there: {}",
                                       cell.model->label, cause_in(run.message)));
    }
    return costs;
  }

  const Tuning& tuning_;
  const study::Execution& execution_;
  const study::Study sample_;
  const study::Plan sample_plan_;
  output::Stopwatch stopwatch_;
  Costs costs_;
  RaceOutcome outcome_;
  std::set<std::string> raced_, refusals_told_, failures_told_, warnings_told_;
  size_t refused_in_a_row_ = 0;
  bool any_accepted_ = false;
};

}  // namespace

RaceOutcome race(const Tuning& tuning, const study::Execution& execution) {
  return Racing(tuning, execution).run();
}

}  // namespace mingle::tune
