// Solves a model for each value of a parameter, starting from the answers at its neighbours.
#pragma once

#include "analysis/analysis.hpp"
#include "sweep/parameter.hpp"

namespace mingle::sweeping {

struct Row {
  double value = 0;
  problems::Declaration model;  ///< at this value; empty if it was refused
  /// Of the best of the value's runs. Its evaluations, iterations and seconds are those of all.
  analysis::Answer answer;
  /// A name such as "A", which the feasible rows with the same integers and choices share. It is
  /// empty for the other rows, and for a model without such variables.
  std::string structure;

  /// Whether the model could not be read with this value, as the answer's message says.
  [[nodiscard]] bool is_refused() const { return model.variables.empty(); }
  /// "feasible", "infeasible" or "refused".
  [[nodiscard]] const char* status() const {
    return is_refused() ? "refused" : answer.feasible ? "feasible" : "infeasible";
  }
};

struct Sweep {
  std::string parameter;
  std::vector<Row> rows;  ///< in the order of the values; fewer if it was cut short
  bool interrupted = false;
  std::exception_ptr failure;  ///< that cut it short, for the caller to throw once it has the rows

  [[nodiscard]] bool is_complete() const { return !interrupted && !failure; }
  [[nodiscard]] const Row& first_solved() const {
    return *std::ranges::find(rows, false, &Row::is_refused);
  }
};

/// Sets a run's start point, limits and seed.
using Prepare = std::function<void(problems::Problem&, engine::Options&)>;
/// Loads the model with one more setting, calls `prepare`, and solves it.
using Solve = std::function<analysis::Answer(const std::string& setting, const Prepare& prepare)>;

/// Goes through the values, and then back and forth for as long as a neighbour has news. The limits
/// of the options hold for each value: a run may spend three quarters of what its value has left.
/// Throws what the first value threw, if none has an answer.
Sweep solve(const Parameter& parameter, const Solve& solve_one);

/// For a journal or known runs, by the name of their flag or argument. Throws input::InputError.
[[noreturn]] void refuse_earlier_runs(const std::string& given_as);

}  // namespace mingle::sweeping
