#include "problems/blackbox/description.hpp"

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "problems/blackbox/black_box.hpp"
#include "problems/blackbox/foreign.hpp"
#include "problems/extension.hpp"
#include "problems/objectives.hpp"
#include "problems/toml/constraints.hpp"
#include "problems/toml/declarations.hpp"
#include "problems/toml/objective_tables.hpp"

namespace mingle::problems {
namespace {

std::shared_ptr<Problem> compile_rows(Model model) {
  model.objective = model.graph.constant(0);
  return compile(std::move(model));
}

PointFunctions rows_of(const std::shared_ptr<Problem>& problem) {
  const std::shared_ptr<Simulator> simulator = as_simulator({problem, &problem->abi()}, false);
  return [problem, simulator](std::span<const double> point) {
    std::vector<double> x(point.begin(), point.end()), rows;
    for (size_t j = 0; j < x.size(); ++j) {
      const Variable& variable = problem->declaration().variables[j];
      if (variable.values.empty() && variable.is_ordered()) continue;
      x[j] = std::fmin(std::fmax(std::round(x[j]), variable.lower), variable.upper);  // an index
    }
    simulator->evaluate({{x},
                         [] { return false; },
                         [&](size_t, std::span<const double> answer) {
                           rows.assign(answer.begin() + 1, answer.end());
                         }});
    return rows;
  };
}

/// A constraint that was meant for one branch of a design would silently remove the others.
void warn_of_variables_never_idle(const ModelFile& file, const Problem& formulas,
                                  std::span<const size_t> conditional) {
  constexpr size_t most_checked = 200;
  const mingle_problem& abi = formulas.abi();
  const auto* structure = extension_of<mingle_structure>(abi, MINGLE_STRUCTURE_ID);
  const auto may_hold = [&](std::optional<size_t> idle) {
    std::vector lower(abi.lower, abi.lower + abi.variable_count),
        upper(abi.upper, abi.upper + abi.variable_count);
    if (idle) lower[*idle] = upper[*idle] = std::clamp(0.0, lower[*idle], upper[*idle]);
    return structure->tighten(structure->self, lower.data(), upper.data(), infinity) != 0;
  };
  if (conditional.empty() || structure == nullptr || !file.warn || !may_hold({})) return;
  for (const size_t j : conditional.first(std::min(conditional.size(), most_checked))) {
    if (may_hold(j)) continue;
    return file.warn(fmt::format(
        "{}: the formulas under [constraints] cannot hold while {} is idle, since they then see "
        "its "
        "value nearest to 0. So only points that meet its \"when\" will be tried. To allow the "
        "others, write such a formula as (if CONDITION then ... else 0) >= 0",
        file.path.string(), input::in_quotes(abi.variable_names[j])));
  }
}

void read_known_constraints(const ModelFile& file, const Declaration& model, KnownParts& known) {
  Scope scope(file);
  Model formulas{{.name = model.name, .variables = read_variables(file, scope)}, Graph(0)};
  scope.attach(formulas);
  read_constraints(file, scope, Outputs::passed_over);
  known.added = formulas.rows;
  if (known.added.empty()) return;
  const std::shared_ptr<Problem> compiled = compile_rows(std::move(formulas));
  warn_of_variables_never_idle(file, *compiled, known.conditional);
  known.bodies = rows_of(compiled);
}

/// A condition that ends in "for" has an element for each of its array's.
void read_conditions(const ModelFile& file, const Declaration& model, KnownParts& known) {
  Scope scope(file);
  Model formulas{{.name = model.name, .variables = read_variables(file, scope)}, Graph(0)};
  scope.attach(formulas);
  size_t j = 0;
  for (const auto& [key, node] : file.section("variables")) {
    const size_t first = j, count = scope.find(key->str())->array.elements.size();
    j += count;
    const toml::node* when = node->as_table()->get("when");
    if (when == nullptr || count == 0) continue;
    const std::string what = "\"when\" of variable " + input::in_quotes(key->str());
    const auto refusal = [&](const char* cause) {
      return input::InputError(input::place_of(*when), what + cause);
    };
    if (model.variables[first].in_permutation) throw refusal(" does not suit a permutation");
    const Array given = scope.array(*when, what, Wanted::anything);
    if (given.rank > 0 && given.elements.size() != count)
      throw refusal(" must be one condition, or one for each element");
    for (size_t k = 0; k < count; ++k) {
      const Quantity& condition = given.elements[given.rank > 0 ? k : 0];
      if (condition.is_category()) throw refusal(" must compare the category with a choice");
      known.conditional.push_back(first + k);
      formulas.rows.push_back({model.variables[first + k].name});
      formulas.bodies.push_back(condition.is_constant() ? formulas.graph.constant(condition.number)
                                                        : condition.node);
    }
  }
  if (!known.conditional.empty()) known.conditions = rows_of(compile_rows(std::move(formulas)));
}

bool has_formulas(const ModelFile& file) {
  const toml::node* constraints = file.table.get("constraints");
  if (constraints != nullptr && !constraints->is_table()) return true;
  return !std::ranges::all_of(file.section("constraints"), &toml::node::is_table,
                              &input::Entry::node);
}

bool has_conditions(const ModelFile& file) {
  return std::ranges::any_of(file.section("variables"), [](const input::Entry& entry) {
    return entry.node->as_table()->contains("when");
  });
}

class Proposals final : public Simulator {
 public:
  explicit Proposals(const LoadOptions& options) : propose_(options.propose) {}

  void evaluate(const Questions& questions) override {
    for (const std::span<const double> point : questions.points) {
      if (!questions.cancelled()) propose_(point);
    }
  }

 private:
  std::function<void(std::span<const double>)> propose_;
};

}  // namespace

void read_manner_of_calls(const ModelFile& file, Declaration& model) {
  if (const toml::node* node = file.table.get("noisy"))
    model.noisy = input::as_boolean(*node, "\"noisy\"");
  const toml::node* node = file.table.get("asynchronous");
  model.asynchronous = node != nullptr && input::as_boolean(*node, "\"asynchronous\"");
  if (!model.asynchronous || file.kind == ModelFile::Kind::command) return;
  throw input::InputError(input::place_of(*node),
                          "only a command has workers that can be asynchronous; for a Python "
                          "function, call mingle.minimize with workers");
}

BlackBoxDescription read_black_box(const ModelFile& file, Scope& scope) {
  BlackBoxDescription described;
  Declaration& model = described.model;
  std::vector<Objective> objectives = read_objective_names(file, scope);
  read_heading(file, scope, model);
  read_manner_of_calls(file, model);
  model.variables = read_variables(file, scope);
  model.rows = read_output_rows(file, scope);
  set_objectives(model, std::move(objectives));
  if (has_conditions(file)) read_conditions(file, model, described.known);
  if (has_formulas(file)) read_known_constraints(file, model, described.known);
  return described;
}

std::unique_ptr<Problem> load_laboratory(const ModelFile& file, const LoadOptions& options) {
  Scope scope(file);
  auto [model, known] = read_black_box(file, scope);
  model.laboratory = true;
  return black_box(std::move(model), std::make_unique<Proposals>(options), "", options,
                   std::move(known));
}

}  // namespace mingle::problems
