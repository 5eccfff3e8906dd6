// Solves a problem and explains the answer, for the commands, Python and the library.
#pragma once

#include <cmath>

#include "assembly/assembly.hpp"

namespace mingle::analysis {

/// A constraint that is at one of its sides. Its rates are the objective's change, in the model's
/// own sense, for each unit more on that side, with the integers held.
struct Binding {
  size_t row = 0;
  double side = 0;
  /// `rate_above` if that is finite, or else `rate_below`, or else `dual`.
  double price = not_a_number;
  /// As the side falls, and as it rises. They differ at a degenerate point. One is infinite if no
  /// point near the answer is feasible that way, and NaN if it is not known.
  double rate_below = not_a_number, rate_above = not_a_number;
  /// Its part in one set of Lagrange multipliers. NaN unless the answer is a local optimum.
  double dual = not_a_number;

  /// Whether the rates differ by more than their errors. One that is not known does not.
  [[nodiscard]] bool has_two_rates() const {
    return std::isinf(rate_below) || std::isinf(rate_above) ||
           std::abs(rate_below - rate_above) >
               1e-3 * std::max(std::abs(rate_below), std::abs(rate_above));
  }
};

struct ConflictingRow {
  size_t row = 0;
  /// The side that would have to move, and by how much, if it alone did. NaN if none was found.
  double side = not_a_number, move = not_a_number;
  bool suffices = false;  ///< for the whole model, and not only for the rest of the conflict
};

/// Constraints that cannot hold together within the variables' bounds.
struct Conflict {
  std::vector<ConflictingRow> rows;
  bool proved = false;       ///< if not, a search found no point that meets them
  bool irreducible = false;  ///< without any one of them, a point was found that meets the rest
};

/// The best point that was found with some other integers or choices.
struct Alternative {
  double objective = 0;  ///< in the model's own sense
  std::vector<double> x;
  std::vector<size_t> differs;  ///< the integers and choices that are not as in the answer
};

struct Definition {
  std::string name;
  double value = 0;
};

struct Answer : engine::Result {
  std::vector<Definition> definitions = {};
  std::vector<Binding> binding = {};           ///< in the model's order
  Conflict conflict = {};                      ///< without rows, if none was found
  std::vector<Alternative> alternatives = {};  ///< the best first
  std::vector<double> duals = {};  ///< of every row; empty unless the answer is a local optimum

  [[nodiscard]] bool was_cut_short() const { return stop == "interrupted" || stop == "failure"; }
};

inline constexpr size_t most_alternatives = 1000;

struct Request {
  size_t alternatives = 0;
  /// Gets the run before it searches. It lives for as long as the options' callbacks are called.
  std::function<void(const engine::Run&)> on_run = {};
};

/// As assembly::solve, whose exceptions it throws. The options' limits cover the analysis too.
Answer solve(const problems::Problem& problem, const assembly::Algorithm& algorithm,
             engine::Options options, const Request& request = {});

}  // namespace mingle::analysis
