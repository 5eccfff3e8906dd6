#include "problems/toml/reader.hpp"

#include "problems/toml/constraints.hpp"
#include "problems/toml/declarations.hpp"
#include "support/unicode.hpp"

namespace mingle::problems {
namespace {

bool states_comparison(const toml::node& node) {
  if (const toml::array* list = node.as_array()) {
    return std::any_of(list->begin(), list->end(), states_comparison);
  }
  if (!node.is_string()) return false;
  using Kind = support::Expression::Kind;
  const support::Formula formula = support::parse_formula(support::as_formula(node, "a formula"));
  const support::Expression& root = formula.root;
  return (root.kind == Kind::family ? root.body() : root).kind == Kind::comparison;
}

/// A comparison that nothing uses is a constraint under the wrong header.
void refuse_stray_constraints(const ModelFile& file, Scope& scope) {
  for (const auto& [key, node] : file.section("definitions")) {
    if (scope.find(key->str())->used || !states_comparison(*node)) continue;
    throw support::InputError(support::place_of(*key),
                              "definition " + support::in_quotes(key->str()) +
                                  " is a comparison that nothing uses; if it is a constraint, move "
                                  "it below [constraints]");
  }
}

}  // namespace

Model read_formulas(const ModelFile& file) {
  Model model;
  Scope scope(file);
  const support::Entry objective = file.objective();
  read_heading(file, scope, model);
  model.variables = read_variables(file, scope);
  scope.attach(model);
  for (const support::Entry& entry : file.section("definitions")) {
    scope.resolve(*scope.find(entry.key->str()));
  }
  model.maximise = objective.key->str().starts_with("max");
  const Quantity goal = scope.scalar(*objective.node, "the objective", Wanted::anything);
  model.objective = goal.is_constant() ? model.graph.constant(goal.number) : goal.node;
  read_constraints(file, scope);
  refuse_stray_constraints(file, scope);
  return model;
}

}  // namespace mingle::problems
