#include "problems/nl/writer/plain_form.hpp"

#include <fmt/format.h>
#include <mingle/objectives.h>

#include <array>
#include <numeric>

#include "input/error.hpp"
#include "input/unicode.hpp"
#include "problems/extension.hpp"
#include "problems/nl/writer/plain_operators.hpp"
#include "problems/nl/writer/tabulation.hpp"

namespace mingle::problems {
namespace {

Variable variable_of(const mingle_problem& problem, size_t j) {
  Variable variable{problem.variable_names[j], problem.types[j] != MINGLE_CONTINUOUS,
                    problem.lower[j], problem.upper[j]};
  if (problem.values != nullptr && problem.values[j] != nullptr) {
    variable.values.assign(problem.values[j],
                           problem.values[j] + static_cast<size_t>(variable.upper) + 1);
  }
  if (problem.types[j] == MINGLE_CATEGORY) {
    variable.choices = std::make_shared<Choices>(
        problem.choices[j], problem.choices[j] + static_cast<size_t>(variable.upper));
  }
  variable.in_permutation = problem.types[j] == MINGLE_PERMUTATION;
  return variable;
}

/// Its `bodies` are the roots of a PlainForm, and its `rows` only the constraints.
Model source_of(const mingle_problem& problem, const std::string& objective_name) {
  const auto* graph = extension_of<mingle_graph>(problem, MINGLE_TABLE_GRAPH_ID);
  if (graph == nullptr) graph = extension_of<mingle_graph>(problem, MINGLE_GRAPH_ID);
  if (graph == nullptr) {
    throw input::InputError(
        fmt::format("the model {} is a black box, and a .nl file can hold only formulas",
                    input::in_quotes(problem.name)));
  }
  Model model{{}, Graph(problem.variable_count)};
  for (size_t j = 0; j < problem.variable_count; ++j)
    model.variables.push_back(variable_of(problem, j));
  std::vector<NodeId> moved(problem.variable_count);
  std::iota(moved.begin(), moved.end(), 0);
  model.graph.copy(*graph, moved);

  model.objectives = {{objective_name, (problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0}};
  if (const auto* all = extension_of<mingle_objectives>(problem, MINGLE_OBJECTIVES_ID)) {
    model.objectives.clear();
    for (size_t k = 0; k < all->count; ++k)
      model.objectives.push_back({all->names[k], all->maximised[k] != 0});
  }
  for (size_t r = model.further_objectives(); r < problem.row_count; ++r) {
    model.rows.push_back({problem.row_names[r], problem.row_lower[r], problem.row_upper[r]});
    model.bodies.push_back(moved[graph->roots[r]]);
  }
  for (size_t k = 0; k < model.objectives.size(); ++k) {
    const NodeId minimised = moved[graph->roots[k == 0 ? problem.row_count : k - 1]];
    model.bodies.push_back(model.objectives[k].maximise ? model.graph.negate(minimised)
                                                        : minimised);
  }
  return model;
}

class PlainFormBuilder {
 public:
  explicit PlainFormBuilder(Model source)
      : source_(std::move(source)),
        old_(source_.graph.view()),
        facts_(facts_of_nodes(old_, source_.variables)),
        plan_(tabulation_of(source_, facts_)),
        moved_(old_.node_count),
        is_switch_(old_.node_count) {}

  PlainForm build() && {
    form_.constraints = source_.rows;
    form_.objectives = source_.objectives;
    declare_variables();
    graph_ = Graph(form_.variables.size());
    for (NodeId id = 0; id < old_.node_count; ++id) {
      if (plan_.needed[id] || id < source_.variables.size()) moved_[id] = restated(id);
    }
    for (size_t r = 0; r < source_.rows.size(); ++r) roots_.push_back(moved_[source_.bodies[r]]);
    for (const auto& [index, binaries] : plan_.binaries) tie_binaries(index, binaries);
    tie_permutations();
    for (size_t f = source_.rows.size(); f < source_.bodies.size(); ++f)
      roots_.push_back(moved_[source_.bodies[f]]);
    form_.functions = flatten(graph_.view(), roots_);
    form_.meanings = meanings();  // last, as it grows the old graph
    return std::move(form_);
  }

 private:
  [[nodiscard]] const Variable* variable_at(const Index& index) const {
    const bool is_variable = index.node < source_.variables.size() && !index.minus;
    return is_variable ? &source_.variables[index.node] : nullptr;
  }

  [[nodiscard]] std::string label(const Index& index, double x) const {
    const Variable* variable = variable_at(index);
    if (variable != nullptr && variable->choices) return variable->choice(x);
    const bool is_listed = variable != nullptr && !variable->values.empty();
    return fmt::format("{}", is_listed ? look_up(variable->values, x) : x);
  }

  void declare_variables() {
    for (const Variable& own : source_.variables) {
      if (own.values.empty()) {
        form_.variables.push_back({own.name, own.integer, own.lower, own.upper});
      } else {
        form_.variables.push_back(
            {own.name, false, look_up(own.values, own.lower), look_up(own.values, own.upper)});
      }
    }
    for (auto& [index, binaries] : plan_.binaries) {
      binaries.first = form_.variables.size();
      for (size_t k = 0; k < binaries.count; ++k) {
        form_.variables.push_back(
            {fmt::format("{}.is[{}]", binaries.name, label(index, binaries.value(k))), true, 0, 1});
      }
    }
  }

  FlatGraph meanings() {
    Graph& graph = source_.graph;
    std::vector<NodeId> roots;
    for (NodeId j = 0; j < source_.variables.size(); ++j) {
      const std::vector<double>& values = source_.variables[j].values;
      roots.push_back(values.empty() ? j : graph.lookup(j, values));
    }
    for (const auto& [index, binaries] : plan_.binaries) {
      const NodeId node = index.minus ? graph.subtract(index.node, *index.minus) : index.node;
      for (size_t k = 0; k < binaries.count; ++k)
        roots.push_back(graph.binary(MINGLE_OP_EQUAL, node, graph.constant(binaries.value(k))));
    }
    return flatten(graph.view(), roots);
  }

  template <class Weight>
  NodeId weighted(const Binaries& binaries, const Weight& weight) {
    std::vector<Term> terms;
    for (NodeId k = 0; k < binaries.count; ++k) terms.push_back({weight(k), binaries.first + k});
    return graph_.sum(terms);
  }

  NodeId index_of(const Binaries& binaries) {
    return weighted(binaries, [&](size_t k) { return binaries.value(k); });
  }

  NodeId from_table(const Tabulated& table) {
    const auto found = plan_.binaries.find(table.index);
    if (found == plan_.binaries.end()) {  // the variable is a binary itself
      const NodeId on = table.index.node;
      const Term flip{-1, on};
      const Term terms[] = {{table.values[1], on}, {table.values[0], graph_.sum({&flip, 1}, 1)}};
      return graph_.sum(terms);
    }
    const Variable* variable = variable_at(table.index);
    if (variable != nullptr && variable->values == table.values) return table.index.node;
    return weighted(found->second, [&](size_t k) { return table.values[k]; });
  }

  NodeId restated(NodeId id) {
    if (id < source_.variables.size()) {
      const Variable& variable = source_.variables[id];
      is_switch_[id] = variable.integer && variable.lower >= 0 && variable.upper <= 1;
      return variable.values.empty() ? id : index_of(plan_.binaries.at({id}));
    }
    if (const auto found = plan_.tabulated.find(id); found != plan_.tabulated.end()) {
      is_switch_[id] =
          std::ranges::all_of(found->second.values, [](double x) { return x == 0 || x == 1; });
      return from_table(found->second);
    }
    const mingle_node& node = old_.nodes[id];
    if (node.operation == MINGLE_OP_CONSTANT) is_switch_[id] = node.value == 0 || node.value == 1;
    if (is_plain(old_, id, facts_)) return copied(id);
    const auto operation = static_cast<mingle_operation>(node.operation);
    std::vector<Operand> operands;
    for (const NodeId operand : operands_of(old_, id))
      operands.push_back({moved_[operand], facts_[operand], is_switch_[operand]});
    if (operation == MINGLE_OP_ROUND) return round_by_floors(graph_, operands[0]);
    const std::optional<NodeId> plain = in_plain_operators(graph_, operation, operands);
    is_switch_[id] =
        plain && operation <= MINGLE_OP_NOT && std::ranges::all_of(operands, &Operand::is_switch);
    return plain ? *plain : copied(id);
  }

  NodeId copied(NodeId id) {
    const mingle_node& node = old_.nodes[id];
    const auto operation = static_cast<mingle_operation>(node.operation);
    std::vector<Term> x;
    for (size_t k = 0; k < node.operand_count; ++k)
      x.push_back({weights_of(old_, id)[k], moved_[operands_of(old_, id)[k]]});
    if (is_unary(operation)) return graph_.unary(operation, x[0].node);
    if (is_binary(operation)) return graph_.binary(operation, x[0].node, x[1].node);
    if (operation == MINGLE_OP_IF) return graph_.conditional(x[0].node, x[1].node, x[2].node);
    if (operation == MINGLE_OP_SUM || operation == MINGLE_OP_CONSTANT)
      return graph_.sum(x, node.value);
    // The writer refuses any table that is left, and names the function that uses it.
    return graph_.lookup(x[0].node, std::array{not_a_number});
  }

  void require(std::string name, NodeId body, double value) {
    form_.constraints.push_back({std::move(name), value, value});
    roots_.push_back(body);
  }

  void tie_binaries(const Index& index, const Binaries& binaries) {
    require(binaries.name + ".one", weighted(binaries, [](size_t) { return 1.0; }), 1);
    const Variable* variable = variable_at(index);
    NodeId own = moved_[index.node], chosen = index_of(binaries);
    if (index.minus) own = graph_.subtract(own, moved_[*index.minus]);
    if (variable != nullptr && !variable->values.empty()) {
      own = index.node;
      chosen = weighted(binaries,
                        [&](size_t k) { return look_up(variable->values, binaries.value(k)); });
    }
    require(binaries.name + ".value", graph_.subtract(own, chosen), 0);
  }

  /// Each number is taken once.
  void tie_permutations() {
    for (NodeId first = 0; first < source_.variables.size(); ++first) {
      const Variable& variable = source_.variables[first];
      if (!variable.in_permutation) continue;
      const auto size = static_cast<NodeId>(variable.upper);
      for (NodeId k = 0; k < size; ++k) {
        std::vector<Term> terms;
        for (NodeId j = first; j < first + size; ++j)
          terms.push_back({1, plan_.binaries.at({j}).first + k});
        require(fmt::format("{}.once[{}]", variable.name.substr(0, variable.name.find('[')), k + 1),
                graph_.sum(terms), 1);
      }
      first += size - 1;
    }
  }

  Model source_;
  mingle_graph old_;
  std::vector<NodeFacts> facts_;
  Tabulation plan_;
  Graph graph_;
  std::vector<NodeId> moved_, roots_;
  std::vector<bool> is_switch_;
  PlainForm form_;
};

}  // namespace

PlainForm plain_form(const mingle_problem& problem, const std::string& objective_name) {
  return PlainFormBuilder(source_of(problem, objective_name)).build();
}

std::string function_title(const PlainForm& form, size_t f) {
  if (f < form.constraints.size())
    return "the constraint " + input::in_quotes(form.constraints[f].name);
  return "the objective " + input::in_quotes(form.objectives[f - form.constraints.size()].name);
}

}  // namespace mingle::problems
