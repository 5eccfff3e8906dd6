// The box that a run searches, and who decides each variable.
#pragma once

#include <mingle/structure.h>

#include <string>
#include <vector>

#include "recipe/recipe.hpp"

namespace mingle::engine {

/// A space with roles of its own, which one chain of inner solvers claims.
struct ClaimedSpace : mingle_space {
  explicit ClaimedSpace(const mingle_space& of)
      : mingle_space(of), claimed(of.variable_count, MINGLE_SEARCHED) {
    roles = claimed.data();
  }
  ClaimedSpace(const ClaimedSpace&) = delete;
  ClaimedSpace& operator=(const ClaimedSpace&) = delete;

  void forget_claims();
  /// Those of the variables that are neither fixed nor decided by an inner solver.
  [[nodiscard]] std::vector<size_t> searched(std::vector<size_t> variables) const;

  std::vector<uint8_t> claimed;
};

class SearchSpace : public ClaimedSpace {
 public:
  /// With a structure, tightening replaces infinite bounds, or all of them if `tighten_all`.
  /// `genes_only` says that no component of the run needs the points.
  SearchSpace(const mingle_problem& problem, const mingle_structure* structure, bool tighten_all,
              double feasibility_tolerance, bool genes_only = false);

  /// The variables that a setting such as `on` names, ascending, with permutations whole.
  [[nodiscard]] std::vector<size_t> select(const recipe::Setting& setting,
                                           const std::string& what) const;
  [[nodiscard]] std::vector<size_t> all() const;

  /// What formulas may know about the model.
  [[nodiscard]] std::vector<std::pair<std::string, double>> facts(
      const mingle_structure* structure) const;

 private:
  /// A variable's name comes before a word, unless that is among the first `reserved_words`.
  [[nodiscard]] std::vector<size_t> meant_by(const std::string& name, size_t reserved_words,
                                             const input::Place& place) const;
  void tighten(const mingle_structure& structure, bool all);

  std::vector<double> lower_, upper_, start_lower_, start_upper_;
  std::vector<uint8_t> types_;
};

}  // namespace mingle::engine
