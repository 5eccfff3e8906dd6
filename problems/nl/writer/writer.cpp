#include "problems/nl/writer/writer.hpp"

#include <fmt/format.h>

#include <numeric>

#include "input/error.hpp"
#include "input/unicode.hpp"
#include "problems/graph/node_values.hpp"
#include "problems/nl/writer/expressions.hpp"
#include "problems/nl/writer/hazards.hpp"

namespace mingle::problems {
namespace {

void refuse_what_nl_lacks(const PlainForm& form) {
  const mingle_graph graph = form.functions.view();
  std::vector<std::string_view> lacks(graph.node_count);
  for (NodeId id = 0; id < graph.node_count; ++id) {
    lacks[id] = what_nl_lacks(graph.nodes[id]);
    if (!std::ranges::all_of(weights_of(graph, id), [](double x) { return std::isfinite(x); }))
      lacks[id] = "a coefficient that is not finite";
    for (const NodeId operand : operands_of(graph, id)) {
      if (lacks[id].empty()) lacks[id] = lacks[operand];
    }
  }
  for (size_t f = 0; f < form.functions.roots.size(); ++f) {
    const std::string_view lacked = lacks[form.functions.roots[f]];
    if (lacked.empty()) continue;
    throw input::InputError(
        fmt::format("{} uses {}, which a .nl file cannot hold", function_title(form, f), lacked));
  }
}

/// A name a line, and the length of the longest.
struct NameList {
  std::string text;
  size_t longest = 0;

  void add(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    longest = std::max(longest, name.size());
    text.append(name).append("\n");
  }
};

class NlWriter {
 public:
  explicit NlWriter(const PlainForm& form)
      : form_(form), layout_(layout_of(form)), expressions_(form, layout_, text_) {
    for (const size_t j : layout_.variable_order) column_names_.add(form.variables[j].name);
    for (const size_t r : layout_.constraint_order) row_names_.add(form.constraints[r].name);
    for (const Objective& objective : form.objectives) row_names_.add(objective.name);
  }

  NlFiles write(const mingle_problem& problem) && {
    NlFiles files{.columns = layout_.columns,
                  .rows = layout_.rows,
                  .column_count = form_.variables.size(),
                  .row_count = form_.constraints.size(),
                  .rare_operator = expressions_.rare_operator(),
                  .hazard = first_hazard(form_),
                  .is_defined_everywhere = expressions_.is_defined_everywhere(),
                  .meanings = form_.meanings};
    files.columns.resize(problem.variable_count);
    files.rows.resize(problem.row_count + 1 - form_.objectives.size());
    for (size_t j = 0; j < files.column_count; ++j)
      files.meanings.roots[layout_.columns[j]] = form_.meanings.roots[j];

    write_header();
    expressions_.write_definitions();
    write_nonlinear_parts();
    if (problem.start != nullptr)
      write_start(columns_at(files, {problem.start, problem.variable_count}));
    write_bounds();
    write_linear_parts();
    files.nl = std::move(text_);
    files.col = std::move(column_names_.text);
    files.row = std::move(row_names_.text);
    return files;
  }

 private:
  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
    text_ += '\n';
  }

  [[nodiscard]] const SplitFunction& objective(size_t k) const {
    return layout_.functions[form_.constraints.size() + k];
  }

  void write_header() {
    size_t ranges = 0, equations = 0, nonlinear_rows = 0, jacobian = 0;
    for (size_t r = 0; r < form_.constraints.size(); ++r) {
      const auto [lower, upper] = sides(r);
      equations += lower == upper ? 1 : 0;
      ranges += lower != upper && lower > -infinity && upper < infinity ? 1 : 0;
      nonlinear_rows += layout_.functions[r].nonlinear.empty() ? 0 : 1;
      jacobian += layout_.functions[r].linear.size();
    }
    size_t nonlinear_objectives = 0, gradients = 0;
    for (size_t k = 0; k < form_.objectives.size(); ++k) {
      // Objectives keep their order, so the count reaches to the last nonlinear one.
      if (!objective(k).nonlinear.empty()) nonlinear_objectives = k + 1;
      gradients += objective(k).linear.size();
    }
    using enum NlLayout::Group;
    const auto& sizes = layout_.group_sizes;
    const auto before = [&](size_t group) { return std::reduce(&sizes[0], &sizes[group]); };
    const size_t of_both = before(real_in_constraints), of_rows = before(real_in_objectives);
    // It also spans the constraints' variables, if any of the objectives' own come after them.
    const size_t of_objectives = before(linear_real) > of_rows ? before(linear_real) : of_both;

    line("g3 1 1 0\t# written by mingle");
    line(" {} {} {} {} {}\t# variables, constraints, objectives, ranges, equations",
         form_.variables.size(), form_.constraints.size(), form_.objectives.size(), ranges,
         equations);
    line(" {} {}\t# nonlinear constraints, objectives", nonlinear_rows, nonlinear_objectives);
    line(" 0 0\t# network constraints");
    line(" {} {} {}\t# nonlinear variables in constraints, objectives, both", of_rows,
         of_objectives, of_both);
    line(" 0 0 0 1\t# network variables, functions, arithmetic, flags");
    line(" {} {} {} {} {}\t# linear binaries, integers; nonlinear integers", sizes[linear_binary],
         sizes[linear_integer], sizes[integer_in_both], sizes[integer_in_constraints],
         sizes[integer_in_objectives]);
    line(" {} {}\t# nonzeros in the Jacobian, gradients", jacobian, gradients);
    line(" {} {}\t# longest names of constraints, variables", row_names_.longest,
         column_names_.longest);
    line(" {} {} {} 0 0\t# defined variables", expressions_.defined_count(in_both),
         expressions_.defined_count(in_constraints), expressions_.defined_count(in_objectives));
  }

  /// Solvers never look at the expression of a linear constraint, so its constant moves here.
  [[nodiscard]] std::pair<double, double> sides(size_t r) const {
    const SplitFunction& function = layout_.functions[r];
    const double moved = function.nonlinear.empty() ? function.constant : 0;
    if (!std::isfinite(moved)) {
      throw input::InputError(function_title(form_, r) +
                              " has an infinite constant, which a .nl file cannot hold");
    }
    return {form_.constraints[r].lower - moved, form_.constraints[r].upper - moved};
  }

  void write_nonlinear_parts() {
    for (const size_t r : layout_.constraint_order) {
      const SplitFunction& function = layout_.functions[r];
      line("C{}", layout_.rows[r]);
      expressions_.write_sum(function.nonlinear,
                             function.nonlinear.empty() ? 0 : function.constant);
    }
    for (size_t k = 0; k < form_.objectives.size(); ++k) {
      line("O{} {}", k, form_.objectives[k].maximise ? 1 : 0);
      expressions_.write_sum(objective(k).nonlinear, objective(k).constant);
    }
  }

  void write_start(const std::vector<double>& start) {
    line("x{}", std::ranges::count_if(start, [](double x) { return std::isfinite(x); }));
    for (size_t j = 0; j < start.size(); ++j) {
      if (std::isfinite(start[j])) line("{} {}", j, start[j]);
    }
  }

  void write_range(double lower, double upper) {
    if (lower == upper) return line("4 {}", lower);
    if (lower == -infinity) return upper == infinity ? line("3") : line("1 {}", upper);
    return upper == infinity ? line("2 {}", lower) : line("0 {} {}", lower, upper);
  }

  void write_bounds() {
    if (!form_.constraints.empty()) line("r");
    for (const size_t r : layout_.constraint_order) {
      const auto [lower, upper] = sides(r);
      write_range(lower, upper);
    }
    line("b");
    for (const size_t j : layout_.variable_order)
      write_range(form_.variables[j].lower, form_.variables[j].upper);
  }

  void write_linear_part(char segment, size_t number, const SplitFunction& function) {
    if (function.linear.empty()) return;
    line("{}{} {}", segment, number, function.linear.size());
    for (const Term& term : function.linear) line("{} {}", layout_.columns[term.node], term.weight);
  }

  void write_linear_parts() {
    std::vector<size_t> ends(form_.variables.size());
    for (size_t r = 0; r < form_.constraints.size(); ++r) {
      for (const Term& term : layout_.functions[r].linear) ++ends[layout_.columns[term.node]];
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    line("k{}", ends.size() - 1);
    for (size_t j = 0; j + 1 < ends.size(); ++j) line("{}", ends[j]);
    for (const size_t r : layout_.constraint_order)
      write_linear_part('J', layout_.rows[r], layout_.functions[r]);
    for (size_t k = 0; k < form_.objectives.size(); ++k) write_linear_part('G', k, objective(k));
  }

  const PlainForm& form_;
  NlLayout layout_;
  std::string text_;
  NlExpressions expressions_;
  NameList column_names_, row_names_;
};

}  // namespace

NlFiles write_nl(const mingle_problem& problem, const std::string& objective_name) {
  try {
    const PlainForm form = plain_form(problem, objective_name);
    refuse_what_nl_lacks(form);
    return NlWriter(form).write(problem);
  } catch (const std::length_error& error) {
    throw input::InputError(fmt::format("the model {} cannot be written as .nl: {}",
                                        input::in_quotes(problem.name), error.what()));
  }
}

std::vector<double> columns_at(const NlFiles& files, std::span<const double> point) {
  const std::vector<double> values = node_values(files.meanings.view(), point);
  std::vector<double> columns(files.column_count);
  for (size_t j = 0; j < columns.size(); ++j) columns[j] = values[files.meanings.roots[j]];
  return columns;
}

std::vector<double> point_at(const NlFiles& files, const mingle_problem& problem,
                             std::span<const double> columns) {
  std::vector<double> point;
  for (size_t j = 0; j < problem.variable_count; ++j) {
    double x = columns[files.columns[j]];
    if (problem.values != nullptr && problem.values[j] != nullptr) {
      const std::span values(problem.values[j], static_cast<size_t>(problem.upper[j]) + 1);
      const auto distance = [&](double value) { return std::abs(value - x); };
      x = static_cast<double>(std::ranges::min_element(values, {}, distance) - values.begin());
    }
    if (problem.types[j] != MINGLE_CONTINUOUS) x = std::round(x);
    point.push_back(std::clamp(x, problem.lower[j], problem.upper[j]));
  }
  return point;
}

}  // namespace mingle::problems
