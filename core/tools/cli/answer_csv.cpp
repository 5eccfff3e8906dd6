// An answer as a file for --out.
#include <fmt/format.h>

#include "answer.hpp"
#include "input/unicode.hpp"
#include "output/csv.hpp"

namespace mingle::cli {
namespace {

/// Whether a spreadsheet would turn it into a number, a date or a truth, or drop its apostrophe.
bool changes_in_a_spreadsheet(const std::string& name) {
  constexpr std::string_view months = " jan feb mar apr may jun jul aug sep oct nov dec ";
  const std::string word = input::lower_case(name);
  const bool dated = months.find(' ' + word.substr(0, 3) + ' ') != std::string_view::npos &&
                     word.find_first_of("0123456789") != std::string::npos;
  return dated || word == "true" || word == "false" ||
         !input::is_letter(input::first_character(name).code);
}

std::string csv_name(const std::string& name) {
  return output::csv_text(changes_in_a_spreadsheet(name) ? '\'' + name : name);
}

std::string front_csv(const problems::Declaration& model, const engine::Result& result) {
  std::vector<std::string> cells;
  std::ranges::transform(result.objective_names, back_inserter(cells), csv_heading);
  for (size_t j = 0; j < result.x.size(); ++j)
    cells.push_back(csv_heading(model.variables[j].name));
  std::string text = fmt::format("{}\n", fmt::join(cells, ","));
  for (const engine::FrontPoint& point : result.front) {
    cells.clear();
    for (const double value : point.objectives) cells.push_back(output::csv_number(value));
    for (size_t j = 0; j < point.x.size(); ++j)
      cells.push_back(csv_value(model.variables[j], point.x[j]));
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return text;
}

}  // namespace

std::string csv_heading(const std::string& name) {
  const bool indexed = name.ends_with(']') && input::is_letter(input::first_character(name).code);
  return indexed ? output::csv_text(name) : csv_name(name);
}

std::string csv_value(const problems::Variable& variable, double x) {
  return variable.choices ? csv_name(variable.choice(x)) : output::csv_number(x + 0.0);
}

std::string for_spreadsheets(const std::string& text) {
  return input::count_characters(text) == text.size() ? text : "\xEF\xBB\xBF" + text;
}

std::string point_csv(const problems::Declaration& model, const engine::Result& result) {
  // Readers of a feasible answer may count on two columns, so only another kind has a third.
  std::string text = result.feasible ? "variable,value\n" : "variable,value,status\n";
  for (size_t j = 0; j < result.x.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    text += fmt::format("{},{}{}\n", csv_heading(variable.name), csv_value(variable, result.x[j]),
                        result.feasible ? "" : ",infeasible");
  }
  return text;
}

std::string answer_csv(const problems::Declaration& model, const engine::Result& result) {
  return for_spreadsheets(result.objective_names.empty() ? point_csv(model, result)
                                                         : front_csv(model, result));
}

}  // namespace mingle::cli
