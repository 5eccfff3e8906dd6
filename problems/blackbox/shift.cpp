#include "problems/blackbox/shift.hpp"

#include <random>

#include "support/error.hpp"

namespace mingle::problems {
namespace {

// Shares of a variable's range. A larger offset would wrap good values round to the far bound, and
// make a trap there that the original does not have.
constexpr double least_offset = 0.1;
constexpr double greatest_offset = 0.2;
constexpr double unbounded_width = 10;

double wrap_round(double x, double lower, double upper, double period) {
  if (x < lower) return std::min(x + period, upper);
  return x > upper ? std::max(x - period, lower) : x;
}

/// The node of `graph` that does to `moved` what `node` did to the old nodes.
NodeId copy_node(Graph& graph, const mingle_graph& old, const mingle_node& node,
                 const std::vector<NodeId>& moved) {
  const auto operation = static_cast<mingle_operation>(node.operation);
  const auto operand = [&](size_t k) { return moved[old.operands[node.first_operand + k]]; };
  if (operation == MINGLE_OP_CONSTANT) return graph.constant(node.value);
  if (operation == MINGLE_OP_IF) return graph.conditional(operand(0), operand(1), operand(2));
  if (is_unary(operation)) return graph.unary(operation, operand(0));
  if (is_binary(operation)) return graph.binary(operation, operand(0), operand(1));
  if (operation == MINGLE_OP_LOOKUP) {
    std::vector<double> values;
    for (size_t k = 1; k < node.operand_count; ++k) {
      values.push_back(old.nodes[old.operands[node.first_operand + k]].value);
    }
    return graph.lookup(operand(0), values);
  }
  std::vector<Term> terms;
  for (size_t k = 0; k < node.operand_count; ++k) {
    terms.push_back({old.weights[node.first_operand + k], operand(k)});
  }
  return graph.sum(terms, node.value);
}

}  // namespace

Shift::Shift(Declaration& declaration, uint64_t seed) {
  if (!declaration.rows.empty()) {
    throw support::InputError({declaration.name},
                              "only a model without constraints can have its optimum shifted");
  }
  std::mt19937_64 random(seed);
  for (Variable& variable : declaration.variables) {
    const uint64_t bits = random();
    const double share =
        std::lerp(least_offset, greatest_offset, static_cast<double>(bits >> 11) * 0x1p-53);
    Move& move = moves_.emplace_back(Move{0, variable.lower, variable.upper});
    const bool floored = variable.lower > -MINGLE_FARTHEST;
    if (floored != (variable.upper < MINGLE_FARTHEST)) continue;  // it has no centre
    const double width = floored ? variable.upper - variable.lower : unbounded_width;
    move.offset = share * width;
    if (variable.integer) move.offset = width < 2 ? 0 : std::max(1.0, std::round(move.offset));
    if ((bits & 1U) != 0) move.offset = -move.offset;
    if (floored) move.period = width + (variable.integer ? 1 : 0);
    variable.start = wrap_round(variable.start + move.offset, move.lower, move.upper, move.period);
  }
}

void Shift::undo(std::span<double> point) const {
  for (size_t j = 0; j < moves_.size(); ++j) {
    const Move& move = moves_[j];
    point[j] = wrap_round(point[j] - move.offset, move.lower, move.upper, move.period);
  }
}

void Shift::rewrite(Model& model) const {
  Graph graph(moves_.size());
  std::vector<NodeId> moved;
  for (const Move& move : moves_) {
    const auto plus = [&](NodeId node, double amount) {
      const Term term{1, node};
      return graph.sum({&term, 1}, amount);
    };
    NodeId x = plus(static_cast<NodeId>(moved.size()), -move.offset);
    if (move.offset != 0 && move.period != 0) {
      const NodeId lower = graph.constant(move.lower);
      const NodeId upper = graph.constant(move.upper);
      const bool up = move.offset > 0;
      const NodeId outside = graph.binary(MINGLE_OP_LESS, up ? x : upper, up ? lower : x);
      const NodeId wrapped = up ? graph.binary(MINGLE_OP_MIN, plus(x, move.period), upper)
                                : graph.binary(MINGLE_OP_MAX, plus(x, -move.period), lower);
      x = graph.conditional(outside, wrapped, x);
    }
    moved.push_back(x);
  }
  const mingle_graph old = model.graph.view();
  for (size_t k = moved.size(); k < old.node_count; ++k) {
    moved.push_back(copy_node(graph, old, old.nodes[k], moved));
  }
  model.objective = moved[model.objective];
  model.graph = std::move(graph);
}

}  // namespace mingle::problems
