// What all the members that search one problem share.
#pragma once

#include <mingle/objectives.h>

#include "engine/run/candidate.hpp"
#include "engine/run/deadline.hpp"
#include "engine/run/workers.hpp"
#include "engine/search/search_space.hpp"

namespace mingle::engine {

struct Context {
  /// Null for an extension that the problem lacks or the run hides.
  [[nodiscard]] const void* extension(const char* id) const {
    return options.black_box ? nullptr : extension_of(shown, id);
  }
  [[nodiscard]] static const void* extension_of(const mingle_problem* of, const char* id) {
    return of != nullptr && of->extension != nullptr ? of->extension(of->self, id) : nullptr;
  }
  [[nodiscard]] bool is_thread_safe() const {
    return (problem.flags & MINGLE_PROBLEM_THREAD_SAFE) != 0;
  }
  /// A scalarisation is one of many, so its search ends when it stalls.
  [[nodiscard]] bool has_limit() const {
    return !scalarise &&
           (options.time_limit || options.max_evaluations || options.max_model_evaluations);
  }
  /// Only the run can tell whether the target is met, but it must hear of such a point at once.
  [[nodiscard]] bool may_meet_target(const Score& score) const {
    return enough && score.feasible && score.objective <= *enough;
  }
  [[noreturn]] void fail(const mingle_error& error) const {
    throw std::runtime_error(std::string("model \"") + problem.name +
                             "\" failed: " + error.message);
  }

  const mingle_problem& problem;
  const loader::Catalogue& catalogue;
  const Options& options;
  Deadline& deadline;
  Workers& workers;
  const mingle_problem* shown = &problem;  ///< whose extensions are offered, if any
  /// Null if there is only one.
  const mingle_objectives* objectives =
      static_cast<const mingle_objectives*>(extension_of(shown, MINGLE_OBJECTIVES_ID));
  /// Set if `problem` is a scalarisation, whose `evaluate` is still that of the problem behind it.
  /// This turns the first so many values of a batch into its own.
  std::function<void(mingle_batch&, size_t)> scalarise;
  /// In a scalarisation: what each component leaves to its successor in the next.
  std::map<std::string, std::vector<double>>* carried_over = nullptr;
  ImpliedBounds implied_bounds;
  /// The objective, to minimise, at which a feasible point may meet the target.
  std::optional<double> enough;
  std::string recipe_named_as;  ///< the whole one, for messages
};

}  // namespace mingle::engine
