// What each numbered operator of the .nl format means in the expression graph.
#pragma once

#include <string_view>

#include "problems/graph/graph.hpp"

namespace mingle::problems {

struct NlOperator {
  int64_t code;
  std::string_view name;
  /// Null if the operator is not supported.
  NodeId (*build)(Graph& graph, std::span<const NodeId> operands) = nullptr;
  size_t operands = 1;
  bool listed = false;  ///< the file gives a count, and there are `operands` for each
};

/// Null if the format has no such operator.
const NlOperator* find_nl_operator(int64_t code);

}  // namespace mingle::problems
