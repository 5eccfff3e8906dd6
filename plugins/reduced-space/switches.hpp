// On/off rows, such as F <= 100 Y: once the integers are known, they are bounds.
#pragma once

#include "candidate.hpp"

namespace reduced_space {

/// The inequalities that hold an integer and are linear in their movable continuous variables.
class Switches {
 public:
  /// Ignores a row all of whose continuous variables are `left` to another solver.
  Switches(const Model& model, const std::vector<bool>& movable, const std::vector<bool>& left);

  /// Narrows the candidate's bounds, and brings its variables inside them. `kept` is work space,
  /// with one number for each of `variables`.
  void apply(Candidate& candidate, std::span<double> kept) const;

  std::vector<size_t> rows;
  std::vector<size_t> variables;  ///< that the rows bound, ascending

 private:
  std::vector<std::vector<Term>> terms_;
};

}  // namespace reduced_space
