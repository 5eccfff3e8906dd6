#include "problems/nl/writer/extreme_arguments.hpp"

#include <numeric>
#include <set>

#include "problems/extension.hpp"
#include "problems/nl/writer/node_facts.hpp"
#include "problems/problem.hpp"

namespace mingle::problems {
namespace {

constexpr double least_for_a_solver = 1e-9, most_for_a_solver = 1e20, least_for_us = 1e-100;
/// Each integer that is probed costs a few passes over the model, so a large one gets fewer.
constexpr size_t most_integers_probed = 100, most_operands_probed = 2'000'000;

/// Those that may lie outside what a solver sees.
struct Arguments {
  std::set<NodeId> tiny;
  bool has_huge = false;
};

Arguments arguments_at_risk(const PlainForm& form) {
  const mingle_graph graph = form.functions.view();
  const std::vector<NodeFacts> facts = facts_of_nodes(graph, form.variables);
  Arguments found;
  for (NodeId id = 0; id < graph.node_count; ++id) {
    const uint32_t operation = graph.nodes[id].operation;
    const bool is_log = operation == MINGLE_OP_LOG || operation == MINGLE_OP_LOG10;
    const bool divides = operation == MINGLE_OP_DIVIDE, is_power = operation == MINGLE_OP_POWER;
    if (!is_log && !divides && !is_power && operation != MINGLE_OP_SQRT) continue;
    const NodeId first = operands_of(graph, id).front(), last = operands_of(graph, id).back();
    const NodeId argument = divides ? last : first;
    const Interval range = facts[argument].range;
    const bool has_pole = divides || (is_power && facts[last].range.upper < 0);
    if ((is_log || (has_pole && range.lower >= 0)) && range.lower < least_for_a_solver)
      found.tiny.insert(argument);
    found.has_huge = found.has_huge || range.upper > most_for_a_solver;
  }
  return found;
}

/// The constraints, and further ones that keep the tiny arguments above `least`.
std::unique_ptr<Problem> constraints_with(const PlainForm& form, const Arguments& arguments,
                                          double least) {
  Model model{{.variables = form.variables, .rows = form.constraints},
              Graph(form.variables.size())};
  std::vector<NodeId> moved(form.variables.size());
  std::iota(moved.begin(), moved.end(), 0);
  model.graph.copy(form.functions.view(), moved);
  for (size_t r = 0; r < form.constraints.size(); ++r)
    model.bodies.push_back(moved[form.functions.roots[r]]);
  for (const NodeId node : arguments.tiny) {  // scaled, or the tolerance would swallow it
    const Term multiple{1 / least, moved[node]};
    model.rows.push_back({"argument", 1, infinity});
    model.bodies.push_back(model.graph.sum({&multiple, 1}));
  }
  model.objective = model.graph.constant(0);
  return compile(std::move(model));
}

struct Box {
  std::vector<double> lower, upper;

  /// False if no point is left.
  bool tighten(const Problem& problem) {
    const auto* structure = extension_of<mingle_structure>(problem.abi(), MINGLE_STRUCTURE_ID);
    return structure == nullptr ||
           structure->tighten(structure->self, lower.data(), upper.data(), infinity) != 0;
  }
};

/// Whether what the solver sees of the box lacks every point, or some value of an integer.
bool loses_integers(Box box, const Problem& whole, const Problem& visible) {
  Box seen = box;
  for (double& upper : seen.upper) upper = std::min(upper, most_for_a_solver);
  for (double& lower : seen.lower) lower = std::max(lower, -most_for_a_solver);
  const bool sees_a_point = seen.tighten(visible);
  const auto sees_every_integer = [&] {
    for (size_t j = 0; j < box.lower.size(); ++j) {
      const double width = box.upper[j] - box.lower[j];
      if (whole.declaration().variables[j].integer && std::isfinite(width) &&
          seen.upper[j] - seen.lower[j] < width)
        return false;
    }
    return true;
  };
  // Propagation stops short, so the whole model may need a few more passes to rule out as much.
  constexpr size_t passes = 5;
  for (size_t pass = 0; pass < passes; ++pass) {
    if ((sees_a_point && sees_every_integer()) || !box.tighten(whole)) return false;
  }
  return !sees_a_point || !sees_every_integer();
}

}  // namespace

// Propagation alone misses what takes several integers, so it is also tried with each at its ends,
// and with all of them there.
bool needs_extreme_argument(const PlainForm& form) {
  const Arguments arguments = arguments_at_risk(form);
  if (arguments.tiny.empty() && !arguments.has_huge) return false;
  const auto whole = constraints_with(form, arguments, least_for_us),
             visible = constraints_with(form, arguments, least_for_a_solver);
  Box box;
  std::vector<size_t> integers;
  for (const Variable& variable : form.variables) {
    if (variable.integer && std::isfinite(variable.upper - variable.lower))
      integers.push_back(box.lower.size());
    box.lower.push_back(variable.lower);
    box.upper.push_back(variable.upper);
  }
  const auto loses_at_an_end = [&](std::span<const size_t> fixed) {
    Box low = box, high = box;
    for (const size_t j : fixed) {
      low.upper[j] = box.lower[j];
      high.lower[j] = box.upper[j];
    }
    return loses_integers(low, *whole, *visible) || loses_integers(high, *whole, *visible);
  };
  if (loses_integers(box, *whole, *visible) || loses_at_an_end(integers)) return true;
  const size_t size = form.variables.size() + form.functions.operands.size();
  integers.resize(std::min({integers.size(), most_integers_probed, most_operands_probed / size}));
  return std::ranges::any_of(integers, [&](const size_t& j) { return loses_at_an_end({&j, 1}); });
}

}  // namespace mingle::problems
