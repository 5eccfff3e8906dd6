// Moves a model's optimum, to show up an algorithm that only does well at the centre of the box.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problems/graph/model.hpp"

namespace mingle::problems {

/// The shifted model at x is the original at x - offset, wrapped round inside the bounds. So it
/// takes the same values, and has the same known optimum.
class Shift {
 public:
  Shift() = default;
  /// Draws the offsets and moves the start point. Throws InputError if there are constraints.
  Shift(Declaration& declaration, uint64_t seed);

  [[nodiscard]] bool is_none() const { return moves_.empty(); }
  /// Replaces a point by the one at which the original is evaluated.
  void undo(std::span<double> point) const;
  /// Builds the shift into the graph, so that the model keeps its structure.
  void rewrite(Model& model) const;

 private:
  struct Move {
    double offset = 0, lower = 0, upper = 0;
    double period = 0;  ///< 0 if the variable has no bounds to wrap round
  };
  std::vector<Move> moves_;
};

}  // namespace mingle::problems
