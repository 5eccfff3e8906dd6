// The part of Expansion that deals with names, indices and loops.
#include <fmt/format.h>

#include "input/limits.hpp"
#include "input/unicode.hpp"
#include "problems/graph/whole.hpp"
#include "problems/toml/expansion.hpp"

namespace mingle::problems {

using input::in_quotes;

namespace {

bool is_a_choice(const std::string& name, const Model& model) {
  const Choices* last = nullptr;  // the elements of an array share their list
  return std::ranges::any_of(model.variables, [&](const Variable& variable) {
    const Choices* choices = variable.choices.get();
    return choices != nullptr && std::exchange(last, choices) != choices &&
           std::ranges::count(*choices, name) > 0;
  });
}

std::string name_hint(const std::string& name, const Scope& scope, Wanted wanted) {
  if (wanted == Wanted::anything && is_a_choice(name, scope.model()))
    return fmt::format("; a choice goes in single quotes, as '{}'", name);
  if (name != "i" && name != "j") return input::suggestion(name, scope.names());
  return fmt::format("; an index needs a range, as in \"... for {} in 1..n\"", name);
}

}  // namespace

Expansion::Expansion(Scope& scope, const toml::node& node, std::string_view what, Wanted wanted)
    : scope_(scope),
      formula_(input::parse_formula(input::as_formula(node, what))),
      what_(what),
      wanted_(wanted),
      indices_(formula_.names.size()),
      sets_(formula_.names.size()) {
  for (const std::string& name : formula_.names) symbols_.push_back(scope.find(name));
  check_names(formula_.root);
}

/// Before any expansion, so that a mistake in a branch not taken is still found.
void Expansion::check_names(const Expression& expression) {
  using Kind = Expression::Kind;
  if (expression.kind == Kind::random) {
    formula_.fail(expression.offset, "rand() is for recipes; a model gives one value at a point");
  }
  if (expression.kind == Kind::name && !indices_[expression.name]) {
    const std::string& name = formula_.names[expression.name];
    Symbol* symbol = symbols_[expression.name];
    if (symbol == nullptr && !input::named_constant(name)) {
      formula_.fail(expression.offset,
                    "unknown name " + in_quotes(name) + name_hint(name, scope_, wanted_));
    }
    if (symbol != nullptr) symbol->used = true;
    if (symbol != nullptr && wanted_ == Wanted::constant &&
        symbol->kind != Symbol::Kind::parameter) {
      formula_.fail(expression.offset, fmt::format("{} may only use parameters, and {} is not one",
                                                   what_, in_quotes(name)));
    }
  }
  for (const Expression& operand : expression.operands) {
    check_names(operand);
    if (operand.kind != Kind::range) continue;
    if (indices_[operand.name]) {
      formula_.fail(operand.offset, fmt::format("the index {} is already in use here",
                                                in_quotes(formula_.names[operand.name])));
    }
    indices_[operand.name] = 0;
  }
  for (const Expression& operand : expression.operands) {
    if (operand.kind == Kind::range) indices_[operand.name].reset();
  }
}

void Expansion::fill(Array& array) {
  const Expression& root = formula_.root;
  if (root.kind == Expression::Kind::name && root.operands.empty() &&
      symbols_[root.name] != nullptr) {
    const Array& named = array_named(root);
    if (symbols_[root.name]->state != Symbol::State::ready) refuse_index(root, {});
    scope_.spend_elements(named.elements.size(), formula_.place);
    array = named;
  } else if (root.kind == Expression::Kind::family) {
    array.rank = root.ranges().size();
    array.labels = labels_of(root);
    for_each(root, [&](const Subscripts& index) {
      scope_.spend_elements(index.size(), formula_.place);
      array.elements.push_back(checked(root.body()));
      array.chosen.insert(array.chosen.end(), index.begin(), index.end());
    });
  } else {
    array.elements.push_back(scalar());
  }
}

bool Expansion::holds(const Expression& condition) {
  const Quantity truth = value(condition);
  if (!truth.is_constant()) {
    formula_.fail(condition.offset,
                  "this condition decides what the model contains, so it cannot use variables");
  }
  if (std::isnan(truth.number)) formula_.fail(condition.offset, "this condition is not a number");
  return truth.number != 0;
}

int64_t Expansion::whole(const Expression& expression, Quantity quantity,
                         std::string_view role) const {
  if (!quantity.is_constant()) {
    formula_.fail(expression.offset, fmt::format("{} cannot depend on variables", role));
  }
  const std::optional<double> number = nearly_whole(quantity.number);
  if (number && std::abs(*number) <= MINGLE_FARTHEST) return static_cast<int64_t>(*number);
  formula_.fail(expression.offset,
                fmt::format("{} must be a whole number{}, not {}", role,
                            number ? " below the limit of 1e15" : "", quantity.number));
}

const Array& Expansion::array_named(const Expression& expression) {
  Symbol& symbol = *symbols_[expression.name];
  if (symbol.state == Symbol::State::ready) return array_of(expression);
  descend(expression);
  scope_.resolve(symbol);
  ascend();
  return array_of(expression);
}

const Array& Expansion::array_of(const Expression& reference) const {
  return symbols_[reference.name]->array.with_rank(reference.operands.size());
}

Quantity Expansion::subscript(const Expression& reference, size_t axis) {
  const Expression& operand = reference.operands[axis];
  // Exact, since an absent_label is a power of two.
  const auto constant = [](int64_t index) { return Quantity{static_cast<double>(index)}; };
  if (operand.kind == Expression::Kind::text) {
    return constant(labelled(reference, axis, formula_.texts[operand.name]));
  }
  if (is_member(operand)) return constant(index_of(reference, axis, member(operand)));
  const Quantity found = value_or_category(operand);
  return found.is_constant() ? constant(whole(operand, found, "an index")) : found;
}

Quantity Expansion::reference(const Expression& expression) {
  const std::string& name = formula_.names[expression.name];
  const std::optional<int64_t> loop_index = indices_[expression.name];
  if (loop_index || symbols_[expression.name] == nullptr) {
    if (!expression.operands.empty()) {
      formula_.fail(expression.offset, in_quotes(name) + " takes no index");
    }
    if (loop_index && sets_[expression.name] != nullptr) refuse_member(expression);
    return {loop_index ? static_cast<double>(*loop_index)
                       : input::named_constant(name).value_or(not_a_number)};
  }
  const Array& array = array_named(expression);
  if (array.is_set) {
    formula_.fail(
        expression.offset,
        fmt::format("{0} is a set of names, such as {1}, and not of numbers; run over it, "
                    "as in sum(i in {2}, cost[i])",
                    in_quotes(name), in_quotes(array.labels[0].name(1)), name));
  }
  if (array.rank == 0 && expression.operands.empty() && !array.elements.empty())
    return array.elements[0];
  const size_t base = pending_.size();
  std::vector<Quantity> subscripts;  // from when one is not constant
  for (size_t axis = 0; axis < expression.operands.size(); ++axis) {
    const Quantity next = subscript(expression, axis);
    if (next.is_constant() && subscripts.empty()) {
      pending_.push_back(static_cast<int64_t>(next.number));
      continue;
    }
    for (const int64_t known : std::span(pending_).subspan(base))
      subscripts.push_back({static_cast<double>(known)});
    pending_.resize(base);
    subscripts.push_back(next);
  }
  if (!subscripts.empty()) return choose(expression, subscripts);
  const auto index = std::span(pending_).subspan(base);
  const Quantity* element = array.elements.empty() ? nullptr : array.find(index);
  if (element == nullptr) refuse_index(expression, {index.begin(), index.end()});
  pending_.resize(base);
  return *element;
}

void Expansion::refuse_index(const Expression& expression, const Subscripts& index) const {
  const std::string& name = formula_.names[expression.name];
  const Symbol& symbol = *symbols_[expression.name];
  const Array& array = symbol.array;
  std::string cause;
  if (symbol.state != Symbol::State::ready) {
    cause = element_name(name, index, array.labels) +
            " is defined in terms of itself, or used before it is set";
  } else if (array.rank == 0) {
    cause = in_quotes(name) + " takes no index";
  } else if (index.empty() && array.is_labelled(0)) {
    cause = fmt::format("{0} is a table by name, so it takes an index, as in {1}['{2}']{3}",
                        in_quotes(name), name, array.labels[0].name(1),
                        array.labels[0].find("lower") || array.labels[0].find("type")
                            ? "; if it is a variable, declare it below [variables]"
                            : "");
  } else if (index.size() != array.rank) {
    cause = fmt::format("{} takes {} {}, as in {}", in_quotes(name), array.rank,
                        array.rank == 1 ? "index" : "indices",
                        element_name(name, Subscripts(array.rank, 1)));
    if (index.empty() && array.rank == 1 && symbol.kind == Symbol::Kind::parameter)
      cause += "; it is a list of numbers, and not a set of names";
  } else if (array.shape.empty()) {
    cause = fmt::format("there is no {}: its \"for\" leaves that index out",
                        element_name(name, index, array.labels));
  } else {
    cause =
        fmt::format("there is no {}: the elements run from {} to {}", element_name(name, index),
                    element_name(name, Subscripts(array.rank, 1)), element_name(name, array.shape));
  }
  formula_.fail(expression.offset, cause);
}

}  // namespace mingle::problems
