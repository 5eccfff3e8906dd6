#include "problems/toml/objective_tables.hpp"

#include <fmt/format.h>

#include "input/formula_ambiguity.hpp"
#include "input/unicode.hpp"
#include "problems/objectives.hpp"
#include "problems/toml/constraints.hpp"
#include "problems/toml/data_file.hpp"

namespace mingle::problems {
namespace {

bool maximises(const input::Entry& sense) { return sense.key->str().starts_with("max"); }

const char* source_of_values(const ModelFile& file) {
  if (file.kind == ModelFile::Kind::python) return "function";
  return file.kind == ModelFile::Kind::command ? "command" : "laboratory";
}

/// The items of a list, or else the node itself.
std::vector<const toml::node*> items_of(const toml::node& node) {
  if (!node.is_array()) return {&node};
  std::vector<const toml::node*> items;
  for (const toml::node& item : *node.as_array()) items.push_back(&item);
  return items;
}

void append(std::vector<Objective>& objectives, Objective next, const toml::node& node) {
  objectives.push_back(std::move(next));
  if (const std::string fault = objectives_fault(objectives); !fault.empty())
    throw input::InputError(input::place_of(node), "the model " + fault);
}

void refuse_empty(const input::Entry& sense) {
  const toml::node& node = *sense.node;
  if (node.is_array() ? !node.as_array()->empty() : !node.is_table() || !node.as_table()->empty())
    return;
  throw input::InputError(input::place_of(*sense.key),
                          input::in_quotes(sense.key->str()) + " names no objective");
}

/// "cost = (x - 3)^2" would be worth 0 or 1, also in a definition that the objective only names.
void refuse_compared_objective(const toml::node& node, Scope& scope) {
  if (!node.is_string()) return;
  const auto formula = input::parse_formula(input::as_formula(node, "the objective"));
  const std::string cause =
      "the objective is a comparison, which is worth 0 or 1; of an equation, give the right-hand "
      "side alone, and put a condition under \"constraints\". If you do mean its truth, put it in "
      "brackets";
  if (const auto sign = input::bare_comparison(formula)) formula.fail(*sign, cause);
  if (formula.root.kind != input::Expression::Kind::name) return;
  const Symbol* named = scope.find(formula.names[formula.root.name]);
  if (named == nullptr || !named->entry.node->is_string()) return;
  if (is_data_file_name(*named->entry.node)) return;
  const auto definition = input::parse_formula(input::as_formula(*named->entry.node, ""));
  const auto sign = input::bare_comparison(definition);
  if (sign && input::is_assignment(definition, *sign)) definition.fail(*sign, cause);
}

void add_goal(Goals& goals, Objective objective, const Quantity& value, const toml::node& node,
              Scope& scope) {
  append(goals.objectives, std::move(objective), node);
  goals.nodes.push_back(value.is_constant() ? scope.model().graph.constant(value.number)
                                            : value.node);
}

/// A formula that ends in "for" gives an objective for each index.
void add_named_goals(Goals& goals, const input::Entry& entry, bool maximise, Scope& scope) {
  refuse_compared_objective(*entry.node, scope);
  const Array values = scope.array(*entry.node, "an objective", Wanted::anything);
  if (values.elements.empty())
    throw input::InputError(input::place_of(*entry.node), "this gives no objective");
  for (size_t k = 0; k < values.elements.size(); ++k) {
    add_goal(goals, {element_name(entry.key->str(), values, k), maximise}, values.elements[k],
             *entry.node, scope);
  }
}

}  // namespace

Goals read_objective_formulas(const ModelFile& file, std::span<const input::Entry> senses,
                              Scope& scope) {
  Goals goals;
  for (const input::Entry& sense : senses) {
    refuse_empty(sense);
    if (sense.node->is_table()) {
      for (const input::Entry& entry : file.section(sense.key->str()))
        add_named_goals(goals, entry, maximises(sense), scope);
      continue;
    }
    for (const toml::node* item : items_of(*sense.node)) {
      refuse_compared_objective(*item, scope);
      const Quantity value = scope.scalar(*item, "the objective", Wanted::anything);
      const std::string name =
          item->is_string() ? label_from(item->as_string()->get()) : input::describe(*item);
      add_goal(goals, {name, maximises(sense)}, value, *item, scope);
    }
  }
  refuse_optimum_of_several(file, goals.objectives);
  return goals;
}

std::vector<Objective> read_objective_names(const ModelFile& file, Scope& scope) {
  std::vector<Objective> objectives;
  for (const input::Entry& sense : file.objectives()) {
    refuse_empty(sense);
    const std::string key = input::in_quotes(sense.key->str());
    for (const toml::node* item : items_of(*sense.node)) {
      const std::string name = item->is_table() ? "" : input::as_string(*item, key);
      if (!input::is_name(name) || scope.find(name) != nullptr) {
        throw input::InputError(
            input::place_of(*item),
            fmt::format("the {} computes the objective, so {} takes a new name for it, such as "
                        "\"cost\", or a list of such names, and no formula",
                        source_of_values(file), key));
      }
      append(objectives, {name, maximises(sense)}, *item);
    }
  }
  refuse_optimum_of_several(file, objectives);
  return objectives;
}

void refuse_optimum_of_several(const ModelFile& file, std::span<const Objective> objectives) {
  const toml::node* optimum = file.table.get("optimum");
  if (optimum == nullptr || objectives.size() < 2) return;
  throw input::InputError(input::place_of(*optimum),
                          "a model with several objectives has a front, and no \"optimum\"");
}

}  // namespace mingle::problems
