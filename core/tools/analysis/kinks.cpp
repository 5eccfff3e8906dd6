#include "analysis/kinks.hpp"

#include <numbers>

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
    case MINGLE_OP_POWER: return a == 0 && b > 0 && b < 1 ? 1 : 0;
    case MINGLE_OP_SQRT:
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

/// For each variable, whether one of these functions reads it through an operation that changes its
/// piece between `point` and a neighbour. An integer that differs there counts as such a change.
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

/// A small step of these variables to one side. Its parts are unequal, so that differences of
/// variables change too.
Point neighbour_of(const Linearisation& model, const mingle_smooth_form* smooth,
                   std::span<const size_t> variables, double side) {
  Point point = model.point;
  for (const size_t j : variables) {
    const double lower = model.problem.lower[j], upper = model.problem.upper[j];
    const double share = 1 - std::fmod(static_cast<double>(j) * std::numbers::phi, 1) / 2;
    const double step = share * rough_nearness * std::min(size_of(point[j]), upper - lower);
    point[j] = std::clamp(point[j] + side * step, lower, upper);
  }
  if (smooth != nullptr) smooth->extend(smooth->self, point.data());
  return point;
}

/// The objective and the rows that are active, or that a jump nearby would break.
Rows functions_that_matter(const Linearisation& model, std::span<const Point> neighbours) {
  const mingle_problem& problem = model.problem;
  Rows functions{problem.row_count};
  for (const ActiveRow& row : active_rows(model)) functions.push_back(row.binding.row);
  for (const Point& neighbour : neighbours) {
    const std::vector<double> values = model.values_at(neighbour);
    for (size_t r = 0; r < problem.row_count; ++r) {
      if (row_violation(values[r], problem.row_lower[r], problem.row_upper[r]) > 0)
        functions.push_back(r);
    }
  }
  return functions;
}

/// As by a fixed charge: the variable is at its lower bound, and the objective jumps up beside it.
bool is_held_by_a_jump(const Linearisation& model, const mingle_smooth_form* smooth, size_t j) {
  constexpr double steepness = 1000;  // of a jump, against the objective's slope
  if (model.point[j] != model.problem.lower[j]) return false;
  const Point beside = neighbour_of(model, smooth, {&j, 1}, 1);
  const double rise = model.values_at(beside).back() - model.values.back();
  return rise > steepness * (beside[j] - model.point[j]) * size_of(model.costs[j]);
}

}  // namespace

void mark_kinks(Linearisation& model, const mingle_smooth_form* smooth, Allowance& allowance) {
  std::vector<size_t> moving;
  for (size_t j = 0; j < model.point.size(); ++j) {
    if (!model.is_held[j]) moving.push_back(j);
  }
  const std::array neighbours{neighbour_of(model, smooth, moving, 1),
                              neighbour_of(model, smooth, moving, -1)};
  const std::vector<bool> kinked = variables_at_kinks(
      model.problem, functions_that_matter(model, neighbours), model.point, neighbours);
  for (const size_t j : moving) {
    if (!kinked[j]) continue;
    model.is_held[j] = allowance.spend(static_cast<double>(model.gradients.size())) &&
                       is_held_by_a_jump(model, smooth, j);
    model.is_singular[j] = !model.is_held[j];
  }
}

}  // namespace mingle::analysis
