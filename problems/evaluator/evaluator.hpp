// Evaluates a graph for a batch of points, in SIMD lanes.
#pragma once

#include <mingle/abi.h>

#include "problems/evaluator/schedule.hpp"

namespace mingle::problems {

/// A point's values depend on neither its place in the batch nor the other points. Arithmetic
/// rounds as mingle::compute does; powers and elementary functions are within a few units in the
/// last place. Several threads may evaluate at once.
class Evaluator {
 public:
  /// The last root is the objective. The processor must have the instruction set.
  Evaluator(const mingle_graph& graph, std::span<const NodeId> roots, int32_t instruction_set);

  void evaluate(const mingle_evaluation& batch) const;

  /// Rough nanoseconds a point, in a large batch.
  [[nodiscard]] double cost() const;

 private:
  Tape tape_;
  const Kernel* kernel_;
  size_t widest_run_ = 3;  ///< an index into the kernel's runs
};

}  // namespace mingle::problems
