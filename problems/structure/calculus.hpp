// The value and the derivatives of one step. At a kink they are those of one side, or 0.
#pragma once

#include "problems/structure/functions.hpp"

namespace mingle::problems {

inline double value_of(const mingle_graph& graph, const Step& step, const double* point,
                       const double* values) {
  switch (step.operation) {
    case MINGLE_OP_VARIABLE: return point[step.node];
    case MINGLE_OP_MULTIPLY: return values[step.a] * values[step.b];
    case MINGLE_OP_DIVIDE: return values[step.a] / values[step.b];
    case MINGLE_OP_SQUARE: return values[step.a] * values[step.a];
    default: return compute(graph, graph.nodes[step.node], values);
  }
}

/// The operands in which the step's derivative is not always 0.
std::span<const NodeId> moving_operands(const mingle_graph& graph, const Step& step);

/// The derivative in the k-th moving operand of any step but a sum.
double partial(const mingle_graph& graph, const Step& step, const double* values, size_t k);

/// Calls visit(operand, derivative) for each moving operand in turn.
template <class Visit>
void for_each_partial(const mingle_graph& graph, const Step& step, const double* values,
                      const Visit& visit) {
  if (step.operation == MINGLE_OP_MULTIPLY) {
    visit(step.a, values[step.b]);
    visit(step.b, values[step.a]);
  } else if (step.operation == MINGLE_OP_SQUARE) {
    visit(step.a, 2 * values[step.a]);
  } else if (step.operation == MINGLE_OP_SUM) {
    const double* weight = weights_of(graph, step.node).data();
    for (const NodeId operand : operands_of(graph, step.node)) visit(operand, *weight++);
  } else if (step.operation > MINGLE_OP_SUM) {
    size_t k = 0;
    for (const NodeId operand : moving_operands(graph, step)) {
      visit(operand, partial(graph, step, values, k++));
    }
  }
}

/// Something about each second derivative in the operands a and b.
template <class Item>
struct Second {
  Item aa{};
  Item ab{};
  Item bb{};
};

/// Which second derivatives are not always 0.
Second<bool> bends(mingle_operation operation);

Second<double> second_partials(const Step& step, const double* values);

}  // namespace mingle::problems
