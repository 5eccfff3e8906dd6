#include "problems/toml/reader.hpp"

#include "input/unicode.hpp"
#include "problems/objectives.hpp"
#include "problems/toml/constraints.hpp"
#include "problems/toml/declarations.hpp"
#include "problems/toml/objective_tables.hpp"

namespace mingle::problems {
namespace {

bool states_comparison(const toml::node& node) {
  if (const toml::array* list = node.as_array()) {
    return std::any_of(list->begin(), list->end(), states_comparison);
  }
  if (!node.is_string()) return false;
  using Kind = input::Expression::Kind;
  const input::Formula formula = input::parse_formula(input::as_formula(node, "a formula"));
  const input::Expression& root = formula.root;
  return (root.kind == Kind::family ? root.body() : root).kind == Kind::comparison;
}

/// A comparison that nothing uses is a constraint under the wrong header.
void refuse_stray_constraints(const ModelFile& file, Scope& scope) {
  for (const auto& [key, node] : file.section("definitions")) {
    if (scope.find(key->str())->used || !states_comparison(*node)) continue;
    throw input::InputError(input::place_of(*key),
                            "definition " + input::in_quotes(key->str()) +
                                " is a comparison that nothing uses; if it is a constraint, move "
                                "it below [constraints]");
  }
}

/// These keys would do nothing.
void refuse_keys_of_black_boxes(const ModelFile& file) {
  if (const toml::node* noisy = file.table.get("noisy")) {
    throw input::InputError(
        input::place_of(*noisy),
        "formulas have no noise; \"noisy\" is for a model that names a command, "
        "a function or a plugin, or for mingle ask");
  }
  for (const input::Entry& entry : file.section("variables")) {
    const auto* when = toml::node_view(entry.node)["when"].node();
    if (when == nullptr) continue;
    throw input::InputError(
        input::place_of(*when),
        "\"when\" is for the variables of a black box, or for mingle ask; in a formula, write "
        "if(condition, a, b)");
  }
}

}  // namespace

Model read_formulas(const ModelFile& file, std::string_view objectives,
                    std::vector<NamedArray>* definitions) {
  Model model;
  Scope scope(file);
  const std::vector<input::Entry> senses = file.objectives();
  refuse_keys_of_black_boxes(file);
  read_heading(file, scope, model);
  model.variables = read_variables(file, scope);
  scope.attach(model);
  for (const input::Entry& entry : file.section("definitions")) {
    scope.resolve(*scope.find(entry.key->str()));
  }
  const Goals goals = read_objective_formulas(file, senses, scope);
  read_constraints(file, scope);
  refuse_stray_constraints(file, scope);
  set_objectives(model, goals.objectives, goals.nodes, objectives);
  if (definitions == nullptr) return model;
  for (const auto& [key, node] : file.section("definitions"))
    definitions->push_back({std::string(key->str()), std::move(scope.find(key->str())->array)});
  return model;
}

}  // namespace mingle::problems
