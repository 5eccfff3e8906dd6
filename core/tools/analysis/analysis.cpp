#include "analysis/analysis.hpp"

#include <fmt/format.h>

#include "analysis/alternatives.hpp"
#include "analysis/conflict.hpp"
#include "analysis/prices.hpp"
#include "engine/run/answer.hpp"
#include "engine/run/bounds.hpp"
#include "problems/definitions.hpp"

namespace mingle::analysis {
namespace {

/// A search may use all of a time limit. If it has found nothing feasible after the first share of
/// it, a proof is tried that there is nothing, and after the second it waits for its diagnosis.
constexpr double share_before_a_proof = 0.1, share_before_a_diagnosis = 0.85;
/// The work that each part is allowed, besides a share of the search's own.
constexpr double work_of_prices = 3e6, work_of_a_proof = 3e6, work_of_a_diagnosis = 1e8;
/// A particular search often fails on a feasible model, and its user should not have to wait then.
constexpr double work_of_a_brief_diagnosis = 5e6;
constexpr double evaluations_to_prepare = 150;
constexpr double share_for_prices = 0.05, share_for_a_proof = 0.05, share_for_a_diagnosis = 1;

class Analysis {
 public:
  Analysis(const problems::Problem& problem, const assembly::Algorithm& algorithm,
           engine::Options options, const Request& request)
      : problem_(problem),
        model_(problem.declaration()),
        algorithm_(algorithm),
        options_(std::move(options)),
        request_(request) {
    if (!options_.began) options_.began = engine::Clock::now();
    if (request.alternatives > 0) alternatives_.emplace(problem, options_, request.alternatives);
  }

  Answer run() {
    try {
      search();
      if (!answer_.feasible && formulas()) explain_infeasibility();
      if (answer_.feasible && alternatives_) add_alternatives();
    } catch (engine::Failure& failure) {
      if (!answer_.x.empty()) failure.so_far = answer_;
      failure.so_far.stop = "failure";
      drop_auxiliaries(failure.so_far);
      throw;
    }
    if (answer_.feasible && model_.further_objectives() == 0) add_prices();
    add_definitions();
    drop_auxiliaries(answer_);
    answer_.seconds = Allowance::seconds_of(options_);
    return std::move(answer_);
  }

 private:
  [[nodiscard]] std::optional<Formulas> formulas() const {
    if (options_.black_box || model_.constraint_count() == 0) return std::nullopt;
    return Formulas::of(problem_);
  }
  [[nodiscard]] bool has_default_recipe() const {
    return algorithm_.recipe.named_as == assembly::default_recipe;
  }
  /// Whoever names a recipe or counts evaluations wants to know what that search can do.
  [[nodiscard]] bool is_a_particular_search() const {
    return !has_default_recipe() || options_.max_evaluations || options_.max_model_evaluations;
  }
  [[nodiscard]] double sign() const { return model_.maximise ? -1 : 1; }
  [[nodiscard]] Point point() const { return as_searched(model_, answer_.x); }

  /// It ends with the grace that the engine gives to the finishing of an answer. Preparing a model
  /// cannot be cut short, so there is none if that would take too long.
  [[nodiscard]] std::optional<Allowance> allowance(double work, double share,
                                                   const engine::Standing& search) const {
    const std::optional<Formulas> seen = formulas();
    if (!seen) return std::nullopt;
    const double limit = options_.time_limit.value_or(infinity);
    const Allowance granted(
        options_, limit + std::clamp(0.05 * limit, 0.05, 0.5),
        work + share * static_cast<double>(search.model_evaluations) * seen->size());
    const double preparation = evaluations_to_prepare * seen->size();
    const bool is_too_much = is_a_particular_search() && preparation > granted.work_left();
    return granted.has_time_for(preparation) && !is_too_much ? std::optional(granted)
                                                             : std::nullopt;
  }

  void search() {
    engine::Options options = alternatives_ ? alternatives_->options_of_search() : options_;
    const engine::Run* running = nullptr;
    if (options.time_limit && model_.constraint_count() > 0) {
      options.on_iteration = [&, limit = *options.time_limit](const engine::Standing& best,
                                                              double progress) {
        if (options_.on_iteration) options_.on_iteration(best, progress);
        if (!best.feasible) attend(*running, best, Allowance::seconds_of(options_) / limit);
      };
    }
    engine::Run run(problem_.abi(), algorithm_.recipe, algorithm_.catalogue, std::move(options));
    running = &run;
    if (request_.on_run) request_.on_run(run);
    try {
      answer_ = {run.search()};
    } catch (const engine::Failure& ending) {
      if (!is_refuted_) throw;
      answer_ = {ending.so_far};
      answer_.stop = "proved";
    }
  }

  /// Between the iterations of a search that has nothing feasible, at a share of its time limit.
  void attend(const engine::Run& run, const engine::Standing& best, double share) {
    if (share < share_before_a_proof || diagnosis_ || !formulas()) return;
    try_a_proof(best);
    if (is_refuted_) throw std::runtime_error("no point is feasible");  // which ends the search
    if (share < share_before_a_diagnosis || is_a_particular_search() || run.best_point().empty())
      return;
    diagnose_from(run.best_point(), best, nullptr);
  }

  void try_a_proof(const engine::Standing& search) {
    if (std::exchange(has_tried_a_proof_, true)) return;
    auto little = allowance(work_of_a_proof, share_for_a_proof, search);
    is_refuted_ = little && is_plainly_infeasible(*formulas(), *little);
  }

  void diagnose_from(const std::vector<double>& x, const engine::Standing& search,
                     const assembly::Algorithm* prover) {
    const bool is_brief = is_a_particular_search() && !answer_.proved && !is_refuted_;
    auto rest = allowance(is_brief ? work_of_a_brief_diagnosis : work_of_a_diagnosis,
                          share_for_a_diagnosis, search);
    if (rest) diagnosis_ = diagnose(*formulas(), as_searched(model_, x), prover, *rest);
  }

  void explain_infeasibility() {
    if (!answer_.proved) try_a_proof(answer_);
    if (!diagnosis_ && answer_.evaluations > 0)
      diagnose_from(answer_.x, answer_, answer_.proved && !is_refuted_ ? &algorithm_ : nullptr);
    if (diagnosis_) answer_.conflict = diagnosis_->conflict;
    if (answer_.conflict.proved || is_refuted_) {
      answer_.proved = true;
      answer_.bound = sign() * infinity;
    }
    if (!diagnosis_) return;
    const double violation = formulas()->violation(formulas()->constraints(), diagnosis_->nearest);
    if (violation < answer_.violation * (1 + 1e-9))
      offer_as_answer(Searcher::describe(*formulas(), diagnosis_->nearest, options_.tolerance));
  }

  // A point from elsewhere stands in for that of a particular search only where none could succeed.
  void offer_as_answer(engine::Result found) {
    if (!(found.violation < infinity)) return;
    const bool is_default = has_default_recipe();
    if (found.feasible && answer_.proved) {
      answer_.proved = false;
      answer_.bound.reset();
      if (answer_.stop == "proved") answer_.stop = "stop-rule";
    }
    if (found.feasible && (is_a_particular_search() || model_.further_objectives() > 0)) {
      const std::string hint =
          fmt::format("the model is feasible, though only another search found a point, so try {}",
                      is_default ? "a longer run" : "the recipe auto");
      answer_.message += "; " + hint;
      if (options_.on_message) options_.on_message(MINGLE_LOG_WARNING, hint);
      return;
    }
    if (!is_default && !answer_.proved) return;
    answer_.feasible = found.feasible;
    answer_.violated = std::move(found.violated);
    answer_.message = found.feasible ? "only the search for the least violation found a feasible "
                                       "point, so its objective may be far from the best"
                                     : std::move(found.message);
    move_to(std::move(found.x), found.objective, found.violation);
  }

  void move_to(std::vector<double> x, double objective, double violation) {
    answer_.x = std::move(x);
    answer_.objective = objective + 0.0;
    answer_.violation = violation;
    if (!answer_.feasible || !answer_.bound) return;
    // As in the engine, a bound that the answer clearly beats was false.
    const double gap = engine::gap_between(sign() * objective, sign() * *answer_.bound);
    if (gap < 0)
      answer_.bound = gap > -engine::closed_gap ? std::optional(objective) : std::nullopt;
    answer_.gap = answer_.bound ? std::optional(std::max(gap, 0.0)) : std::nullopt;
    answer_.proved = answer_.bound && gap < engine::closed_gap;
    if (answer_.stop == "proved" && !answer_.proved) answer_.stop = "stop-rule";
  }

  void add_alternatives() {
    const std::vector<ScoredPoint> ranked =
        alternatives_->rank({sign() * answer_.objective, answer_.violation, point()}, answer_);
    const ScoredPoint& best = ranked[0];
    if (best.point != point()) {
      move_to(engine::as_values(problem_.abi(), best.point), sign() * best.objective,
              best.violation);
    }
    for (const ScoredPoint& other : std::span(ranked).subspan(1)) {
      Alternative alternative{sign() * other.objective + 0.0,
                              engine::as_values(problem_.abi(), other.point),
                              alternatives_->differences(best.point, other.point)};
      alternative.x.resize(shown_variables());
      answer_.alternatives.push_back(std::move(alternative));
    }
  }

  void add_prices() {
    if (auto little = allowance(work_of_prices, share_for_prices, answer_))
      add_binding_constraints(problem_.abi(), point(), *little, answer_);
  }

  void add_definitions() {
    const problems::Definitions* definitions = problems::Definitions::of(problem_);
    if (definitions == nullptr || answer_.x.empty()) return;
    for (auto& [name, value] : definitions->values_at(point()))
      answer_.definitions.push_back({std::move(name), value});
  }

  [[nodiscard]] size_t shown_variables() const {
    return model_.variables.size() - model_.auxiliary_count;
  }
  void drop_auxiliaries(engine::Result& result) const {
    result.x.resize(std::min(result.x.size(), shown_variables()));
    for (engine::FrontPoint& point : result.front) point.x.resize(shown_variables());
  }

  const problems::Problem& problem_;
  const problems::Declaration& model_;
  const assembly::Algorithm& algorithm_;
  engine::Options options_;
  const Request& request_;
  std::optional<AlternativeSearch> alternatives_;
  bool has_tried_a_proof_ = false, is_refuted_ = false;
  std::optional<Diagnosis> diagnosis_;
  Answer answer_;  ///< with the auxiliary variables, until the end
};

}  // namespace

Answer solve(const problems::Problem& problem, const assembly::Algorithm& algorithm,
             engine::Options options, const Request& request) {
  return Analysis(problem, algorithm, std::move(options), request).run();
}

}  // namespace mingle::analysis
