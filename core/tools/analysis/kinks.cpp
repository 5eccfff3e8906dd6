#include "analysis/kinks.hpp"

#include "problems/graph/node_values.hpp"

namespace mingle::analysis {
namespace {

using problems::NodeId;
using problems::operands_of;

/// A number that stays the same while the operation is smooth.
double piece_of(const mingle_graph& graph, NodeId id, std::span<const double> values) {
  const auto operands = operands_of(graph, id);
  const double a = values[operands.front()], b = values[operands.back()];
  const auto sign = [](double x) { return x > 0 ? 1 : (x < 0 ? -1 : 0); };
  switch (graph.nodes[id].operation) {
    case MINGLE_OP_ABS:
    case MINGLE_OP_IF: return sign(a);
    case MINGLE_OP_MIN:
    case MINGLE_OP_MAX: return sign(a - b);
    case MINGLE_OP_REMAINDER: return std::trunc(a / b);
    case MINGLE_OP_LOOKUP: return std::floor(a);
    case MINGLE_OP_LESS:
    case MINGLE_OP_LESS_EQUAL:
    case MINGLE_OP_EQUAL:
    case MINGLE_OP_AND:
    case MINGLE_OP_OR:
    case MINGLE_OP_NOT:
    case MINGLE_OP_FLOOR:
    case MINGLE_OP_CEIL:
    case MINGLE_OP_ROUND:
    case MINGLE_OP_ELEMENT: return values[id];
    default: return 0;
  }
}

std::vector<bool> switching_nodes(const mingle_problem& problem, const mingle_graph& graph,
                                  const Point& point, std::span<const Point> neighbours) {
  const std::vector<double> here = problems::node_values(graph, point);
  std::vector<bool> switches(graph.node_count);
  for (const Point& neighbour : neighbours) {
    const std::vector<double> there = problems::node_values(graph, neighbour);
    const auto is_another_integer = [&](NodeId j) {
      return j < point.size() && problem.types[j] != MINGLE_CONTINUOUS && here[j] != there[j];
    };
    for (NodeId id = 0; id < graph.node_count; ++id) {
      if (graph.nodes[id].operand_count == 0) continue;
      if (std::islessgreater(piece_of(graph, id, here), piece_of(graph, id, there)) ||
          std::ranges::any_of(operands_of(graph, id), is_another_integer))
        switches[id] = true;
    }
  }
  return switches;
}

}  // namespace

std::vector<bool> variables_at_kinks(const mingle_problem& problem, const Rows& functions,
                                     const Point& point, std::span<const Point> neighbours) {
  const auto* graph = extension_of<mingle_graph>(problem, MINGLE_TABLE_GRAPH_ID);
  if (graph == nullptr) return std::vector<bool>(point.size());
  const std::vector<bool> switches = switching_nodes(problem, *graph, point, neighbours);
  std::vector<bool> is_read(graph->node_count), is_at_a_kink(graph->node_count);
  for (const size_t f : functions) is_read[graph->roots[f]] = true;
  for (auto id = static_cast<NodeId>(graph->node_count); id-- > 0;) {
    if (!is_read[id]) continue;
    for (const NodeId operand : operands_of(*graph, id)) {
      is_read[operand] = true;
      if (switches[id] || is_at_a_kink[id]) is_at_a_kink[operand] = true;
    }
  }
  is_at_a_kink.resize(point.size());
  return is_at_a_kink;
}

}  // namespace mingle::analysis
