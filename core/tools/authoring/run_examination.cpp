// The checks of every kind of component that takes part in a run.
#include <fmt/format.h>
#include <mingle/optimiser.h>

#include <future>

#include "assembly/assembly.hpp"
#include "assembly/installation.hpp"
#include "authoring/child.hpp"
#include "authoring/parameter_values.hpp"
#include "authoring/trial.hpp"

namespace mingle::authoring {
namespace {

/// What some trials came to.
struct Tally {
  size_t ran = 0;
  bool acted = false, scored = false;
  std::string refusal, warning;

  [[nodiscard]] Judgement judgement(std::string_view claim) const {
    if (ran == 0) return {Verdict::warning, "not tried, because " + refusal};
    return {Verdict::ok, fmt::format("{} ({} run{})", claim, ran, ran == 1 ? "" : "s")};
  }
};

class RunExamination final : public Examination {
 public:
  explicit RunExamination(const Subject& subject) : subject_(subject) {
    const assembly::Sources sources{{}, subject.options.plugin_paths};
    for (const std::string& model : subject.options.models) {
      models_.push_back(assembly::load_model(model, sources));
    }
    for (const char* model : {"mixed.toml", "continuous.toml", "binary.toml", "undefined.toml",
                              "unordered.toml", "objectives.toml"}) {
      models_.push_back(assembly::load_model(assembly::data_folder("checks") / model));
    }
    for (const auto& model : models_) plain_.push_back({model.get()});
    for (const mingle_parameter& parameter : subject.component.declared) {
      if (subject.settings.contains(parameter.name) || is_timeout(parameter)) continue;
      for (const recipe::Setting& value : other_values(parameter)) {
        for (const auto* model : {models_.front().get(), models_.back().get()})
          plain_.push_back({model, {{parameter.name, value}}});
      }
    }
  }

  double time_per_call() override {
    double slowest = 0;
    for (auto& [function, seconds] : first_accepted(true).seconds) {
      if (function == "start") continue;
      std::ranges::sort(seconds);
      slowest = std::max(slowest, seconds[(seconds.size() - 1) / 2]);
    }
    return slowest;
  }

  uint64_t fingerprint() override { return first_accepted(false).fingerprint; }

  Judgement runs() override {
    if (is_scheduler()) {
      return run_all({Twist::none, Twist::black_box, Twist::budget, Twist::model_budget,
                      Twist::one_evaluation, Twist::tiny_budget, Twist::flat},
                     {Fault::protocol})
          .judgement("gives valid turns and ends, with tiny budgets, none, and a restart");
    }
    const Tally tally = run_all({Twist::none, Twist::black_box, Twist::budget, Twist::model_budget,
                                 Twist::identical, Twist::flat},
                                {Fault::protocol});
    if (!tally.warning.empty()) return {Verdict::warning, tally.warning};
    const int32_t kind = subject_.component.kind;
    if (!tally.acted && !tally.scored && kind != MINGLE_KIND_STOP_RULE) {
      return {
          Verdict::warning,
          "it changed nothing in any run, so the other checks say little; see --model and --set"};
    }
    return tally.judgement("with budgets, restarts, ties and identical individuals");
  }

  Judgement determinism() override {
    Tally tally;
    for (const Trial& trial : plain_) {
      const TrialResult first = run(trial, tally);
      if (!first.refusal.empty()) continue;
      const auto expect_same = [&](const TrialResult& again, const char* otherwise) {
        if (again.fingerprint != first.fingerprint) throw std::runtime_error(otherwise);
      };
      expect_same(run(provoked(trial, {.stir_global_generators = true}), tally),
                  "a second run with the same seed differs (is there a global variable, or a call "
                  "of rand?)");
      expect_same(run(provoked(trial, {.tasks_backwards = true}), tally),
                  "the outcome depends on the order of the tasks of parallel_for");
      if ((subject_.component.flags & MINGLE_GENES_ONLY) != 0 &&
          run(provoked(trial, {.points_may_be_genes = true}), tally).answer != first.answer) {
        throw std::runtime_error(
            "the outcome differs where the points are the genes; take .genes_only out of its Info");
      }
      if (trial.model != models_[0].get()) continue;
      expect_same(run(provoked(trial, {.tasks_on_threads = true}), tally),
                  "the outcome on 3 threads differs from that on 1");
      if ((trial.model->abi().flags & MINGLE_PROBLEM_THREAD_SAFE) == 0) continue;
      auto beside = std::async(std::launch::async, [&] { return run_trial(subject_, trial); });
      const char* shared = "two runs at once disturb each other (is there a global variable?)";
      expect_same(run(trial, tally), shared);
      expect_same(beside.get(), shared);
    }
    return tally.judgement("the same when repeated, on threads and beside another run");
  }

  Judgement scope() override {
    if (is_optimiser()) return {Verdict::ok, "it has every variable"};
    if (is_scheduler()) return run_all({Twist::none}, {Fault::scope}).judgement("writes no point");
    return run_all({Twist::even_variables, Twist::odd_variables}, {Fault::scope})
        .judgement("writes only what it is given");
  }

  Judgement nan() override {
    return run_all({Twist::none, Twist::half_nan, Twist::all_nan, Twist::identical, Twist::flat},
                   {Fault::nan})
        .judgement("writes none, whatever the model gives");
  }

  Judgement fixed_variables() override {
    return run_all({Twist::some_fixed, Twist::all_fixed}, {Fault::scope, Fault::nan})
        .judgement("copes with some and with all fixed");
  }

  Judgement smallest_population() override {
    if (is_optimiser()) return {Verdict::ok, "its population is its own"};
    if (is_scheduler())
      return run_all({Twist::one_member}, {Fault::protocol}).judgement("works with one");
    // Some settings may need more than the declared least, and say so by refusing.
    constexpr size_t most_refused = 8;
    const size_t least = std::max<size_t>(1, subject_.component.least_population);
    Tally tally;
    size_t smallest = SIZE_MAX;
    for (Trial trial : plain_) {
      for (trial.population = least; trial.population <= least + most_refused; ++trial.population) {
        const TrialResult result = run(trial, tally);
        if (!result.refusal.empty()) continue;
        throw_first_of({Fault::scope, Fault::nan}, result);
        smallest = std::min(smallest, trial.population);
        break;
      }
    }
    return tally.judgement(fmt::format("works with {}", smallest));
  }

  Judgement changing_population() override {
    if (is_optimiser()) return {Verdict::ok, "its population is its own"};
    if (is_scheduler()) {
      return run_all({Twist::first_member_ends, Twist::last_member_ends, Twist::resting_members},
                     {Fault::protocol})
          .judgement("copes with those that end early or rest");
    }
    const loader::Component& component = subject_.component;
    if ((component.moves_individuals() || component.kind == MINGLE_KIND_SELECTION) &&
        (component.flags & MINGLE_FLEXIBLE) == 0) {
      return {Verdict::ok, "it is not declared flexible, so a recipe that resizes will refuse it"};
    }
    if (component.kind == MINGLE_KIND_CONSTRAINT_HANDLER &&
        (component.flags & MINGLE_GRADES_TOGETHER) == 0) {
      Tally tally;
      if (run(provoked(plain_[0], {.grade_again_alone = true}), tally).grades_depend_on_batch) {
        return {Verdict::warning,
                "a candidate's grade depends on its batch, so a position cannot be compared with "
                "its memory; set .grades_together = true in its Info"};
      }
    }
    const auto faults = {Fault::protocol, Fault::scope, Fault::nan};
    if (!component.moves_individuals())
      return run_all({Twist::shrinking}, faults).judgement("copes with one that shrinks");
    return run_all({Twist::shrinking, Twist::some_individuals}, faults)
        .judgement("copes with one that shrinks, and with some individuals");
  }

  bool heeds(size_t index) override {
    const mingle_parameter& parameter = subject_.component.declared[index];
    if (is_timeout(parameter)) return true;
    for (const Twist twist : {Twist::none, Twist::flat, Twist::identical, Twist::budget,
                              Twist::black_box, Twist::half_nan}) {
      for (Trial trial : plain_) {
        trial.twist = twist;
        if (!trial.changes.contains(parameter.name) && changes(trial, parameter)) return true;
      }
    }
    return heeds_beside_another(parameter, *models_.front()) ||
           heeds_beside_another(parameter, *models_.back());
  }

 private:
  /// It may matter only once another parameter is switched on.
  [[nodiscard]] bool heeds_beside_another(const mingle_parameter& parameter,
                                          const problems::Problem& model) const {
    for (const mingle_parameter& other : subject_.component.declared) {
      if (std::string_view(other.name) == parameter.name) continue;
      for (const recipe::Setting& value : telling_values(other)) {
        if (changes({&model, {{other.name, value}}}, parameter)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool is_scheduler() const {
    return subject_.component.kind == MINGLE_KIND_SCHEDULER;
  }

  [[nodiscard]] bool is_optimiser() const {
    return subject_.component.kind == MINGLE_KIND_OPTIMISER;
  }

  /// Every optimiser has it, and it changes no outcome unless one hangs.
  [[nodiscard]] bool is_timeout(const mingle_parameter& parameter) const {
    return is_optimiser() && std::string_view(parameter.name) == "timeout";
  }

  /// A refusal or a failure is an outcome too.
  [[nodiscard]] std::string outcome_of(const Trial& trial) const {
    Tally tally;
    try {
      const TrialResult result = run(trial, tally);
      return result.refusal + std::to_string(result.fingerprint);
    } catch (const std::runtime_error& failure) {
      return failure.what();
    }
  }

  [[nodiscard]] bool changes(Trial trial, const mingle_parameter& parameter) const {
    const std::string usual = outcome_of(trial);
    return std::ranges::any_of(telling_values(parameter), [&](const recipe::Setting& value) {
      trial.changes.insert_or_assign(parameter.name, value);
      return outcome_of(trial) != usual;
    });
  }

  static Trial provoked(Trial trial, Provocations provocations) {
    trial.provocations = std::move(provocations);
    return trial;
  }

  static void throw_first_of(std::initializer_list<Fault> faults, const TrialResult& result) {
    for (const Fault fault : faults) {
      if (result.faults.contains(fault)) throw std::runtime_error(result.faults.at(fault));
    }
  }

  TrialResult run(const Trial& trial, Tally& tally) const {
    note_activity(trial.description());
    TrialResult result = run_trial(subject_, trial);
    tally.ran += result.refusal.empty() ? 1 : 0;
    tally.acted = tally.acted || result.acted;
    tally.scored = tally.scored || result.scored;
    if (tally.refusal.empty()) tally.refusal = result.refusal;
    if (tally.warning.empty()) tally.warning = result.warning;
    return result;
  }

  [[nodiscard]] Tally run_all(std::initializer_list<Twist> twists,
                              std::initializer_list<Fault> faults) const {
    Tally tally;
    for (Trial trial : plain_) {
      for (const Twist twist : twists) {
        trial.twist = twist;
        throw_first_of(faults, run(trial, tally));
      }
    }
    return tally;
  }

  [[nodiscard]] TrialResult first_accepted(bool timed) const {
    Tally tally;
    for (Trial trial : plain_) {
      trial.timed = timed;
      if (TrialResult result = run(trial, tally); result.refusal.empty()) return result;
    }
    note_activity("");
    throw std::runtime_error(
        fmt::format("no test model suits it, so it cannot be checked; see --model and --set: {}",
                    tally.refusal));
  }

  const Subject& subject_;
  std::vector<std::unique_ptr<problems::Problem>> models_;
  /// The defaults on every model, and other values of the parameters on the first and the last.
  /// The last has several objectives, so the engine refuses it unless the subject asks for them.
  std::vector<Trial> plain_;
};

}  // namespace

std::unique_ptr<Examination> examine_in_runs(const Subject& subject) {
  return std::make_unique<RunExamination>(subject);
}

}  // namespace mingle::authoring
