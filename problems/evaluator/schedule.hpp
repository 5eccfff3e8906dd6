// Orders a graph's operations into a tape that needs few scratch columns at a time.
#pragma once

#include <vector>

#include "problems/evaluator/tape.hpp"
#include "problems/graph/graph.hpp"

namespace mingle::problems {

struct Tape {
  std::vector<Instruction> instructions;
  std::vector<TapeTerm> terms;
  std::vector<double> tables;
  size_t scratch_columns = 0;
};

/// The last root is the objective and the others are the rows.
Tape schedule(const mingle_graph& graph, std::span<const NodeId> roots);

}  // namespace mingle::problems
