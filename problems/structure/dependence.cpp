#include "problems/structure/dependence.hpp"

namespace mingle::problems {
namespace {

/// Whether the step is affine in its k-th operand once the others are fixed.
bool is_affine_in(const Step& step, size_t k) {
  if (step.operation == MINGLE_OP_DIVIDE) return k == 0;
  if (step.operation == MINGLE_OP_IF) return k > 0;
  return step.operation == MINGLE_OP_SUM || step.operation == MINGLE_OP_MULTIPLY;
}

/// Tests up to 64 sets of variables at once, one a bit. `sets` gives those that each of the steps'
/// variables is in, and is filled in for the other steps. Returns the sets that are not affine.
uint64_t nonlinear_sets(const mingle_graph& graph, std::span<const Step> steps, uint64_t* sets) {
  uint64_t nonlinear = 0;
  for (const Step& step : steps) {
    if (step.operation == MINGLE_OP_VARIABLE) continue;
    uint64_t reached = 0;
    const auto operands = operands_of(graph, step.node);
    for (size_t k = 0; k < operands.size(); ++k) {
      reached |= sets[operands[k]];
      if (!is_affine_in(step, k)) nonlinear |= sets[operands[k]];
    }
    if (step.operation == MINGLE_OP_MULTIPLY) nonlinear |= sets[step.a] & sets[step.b];
    sets[step.node] = reached;
  }
  return nonlinear;
}

/// The variables that lie under nothing but sums, products, numerators and branches. One pass
/// thus settles the others, such as all those of a long sum of squares.
std::vector<NodeId> maybe_affine(const mingle_graph& graph, std::span<const Step> steps,
                                 uint64_t* buried) {
  std::vector<NodeId> variables;
  for (const Step& step : steps) buried[step.node] = 0;
  for (size_t s = steps.size(); s-- > 0;) {
    const Step& step = steps[s];
    const auto operands = operands_of(graph, step.node);
    for (size_t k = 0; k < operands.size(); ++k) {
      if (buried[step.node] != 0 || !is_affine_in(step, k)) buried[operands[k]] = 1;
    }
    if (step.operation == MINGLE_OP_VARIABLE && buried[step.node] == 0)
      variables.push_back(step.node);
  }
  for (const Step& step : steps) buried[step.node] = 0;
  return variables;
}

}  // namespace

Dependence::Dependence(const Functions& functions)
    : dependence(functions.variables.size(), MINGLE_LINEAR), coefficients(dependence.size()) {
  std::vector<uint64_t> sets(functions.graph.node_count);
  for (size_t f = 0; f < functions.all.size(); ++f) {
    const Function& function = functions.all[f];
    for (const Term& term : function.linear())
      coefficients[functions.entry(f, term.node)] = term.weight;
    for (const Step& step : function.steps) {
      if (step.operation != MINGLE_OP_VARIABLE) break;
      const size_t entry = functions.entry(f, step.node);
      dependence[entry] = MINGLE_NONLINEAR;
      coefficients[entry] = 0;
    }
    const std::vector<NodeId> candidates =
        maybe_affine(functions.graph, function.steps, sets.data());
    for (size_t first = 0; first < candidates.size(); first += 64) {
      const size_t count = std::min<size_t>(64, candidates.size() - first);
      for (size_t k = 0; k < count; ++k) sets[candidates[first + k]] = uint64_t{1} << k;
      const uint64_t nonlinear = nonlinear_sets(functions.graph, function.steps, sets.data());
      for (size_t k = 0; k < count; ++k) {
        const NodeId variable = candidates[first + k];
        sets[variable] = 0;
        if ((nonlinear >> k & 1U) == 0) dependence[functions.entry(f, variable)] = MINGLE_AFFINE;
      }
    }
  }
}

bool is_affine(const Functions& functions, size_t function, const uint8_t* chosen) {
  thread_local std::vector<uint64_t> scratch;
  uint64_t* sets = at_least(scratch, functions.graph.node_count);
  const std::vector<Step>& steps = functions.all[function].steps;
  for (const Step& step : steps) {
    if (step.operation != MINGLE_OP_VARIABLE) break;
    sets[step.node] = chosen[step.node] != 0 ? 1 : 0;
  }
  return nonlinear_sets(functions.graph, steps, sets) == 0;
}

}  // namespace mingle::problems
