// Evaluates a graph at one point, where compiling it would not pay.
#pragma once

#include <mingle/operation.hpp>
#include <span>
#include <vector>

namespace mingle::problems {

/// By the definition of the operations. NaN spreads to what depends on it.
inline std::vector<double> node_values(const mingle_graph& graph, std::span<const double> point) {
  std::vector<double> values(point.begin(), point.end());
  values.reserve(graph.node_count);
  while (values.size() < graph.node_count)
    values.push_back(compute(graph, graph.nodes[values.size()], values.data()));
  return values;
}

}  // namespace mingle::problems
