#include "answer_report/sweep_tables.hpp"

#include <fmt/format.h>

#include <set>
#include <sstream>

#include "answer_report/answer_tables.hpp"
#include "answer_report/marks.hpp"
#include "input/unicode.hpp"

namespace mingle::report {
namespace {

constexpr size_t most_variable_columns = 6, most_names_listed = 4, most_structures_drawn = 12;

/// A row's values by the variables' names, as they are shown. Empty unless it is feasible.
using ShownPoint = std::map<std::string, Value>;

ShownPoint shown_point(const sweeping::Row& row, bool only_discrete) {
  constexpr int digits = 6;
  ShownPoint point;
  for (size_t j = 0; row.answer.feasible && j < row.answer.x.size(); ++j) {
    const problems::Variable& variable = row.model.variables[j];
    if (variable.integer || !only_discrete)
      point[variable.name] = value_of(variable, row.answer.x[j], variable.integer ? 15 : digits);
  }
  return point;
}

size_t count_structures(const sweeping::Sweep& sweep) {
  std::set<std::string> names;
  for (const sweeping::Row& row : sweep.rows) names.insert(row.structure);
  names.erase("");
  return names.size();
}

/// Over the feasible rows, in the model's order.
struct SweptVariables {
  std::vector<std::string> varying;   ///< their names
  std::vector<std::string> constant;  ///< such as "x = 1"
};

SweptVariables variables_of(const sweeping::Sweep& sweep) {
  std::map<std::string, std::set<std::string>> values;
  std::vector<std::string> names;
  for (const sweeping::Row& row : sweep.rows) {
    const ShownPoint point = shown_point(row, false);
    for (size_t j = 0; j < point.size(); ++j) {
      const std::string& name = row.model.variables[j].name;
      std::set<std::string>& seen = values[name];
      if (seen.empty()) names.push_back(name);
      if (seen.size() < 2) seen.insert(point.at(name).text);
    }
  }
  SweptVariables variables;
  for (const std::string& name : names) {
    if (values[name].size() > 1) {
      variables.varying.push_back(name);
    } else {
      variables.constant.push_back(fmt::format("{} = {}", name, *values[name].begin()));
    }
  }
  return variables;
}

std::string first_few(const std::vector<std::string>& items) {
  const size_t listed = items.size() > most_names_listed + 1 ? most_names_listed : items.size();
  return fmt::format(
      "{}{}", fmt::join(std::span(items).first(listed), ", "),
      listed < items.size() ? fmt::format(" and {} more", items.size() - listed) : "");
}

std::string changes_since(const ShownPoint& before, const sweeping::Row& row) {
  std::vector<std::string> changes;
  for (const auto& [name, value] : shown_point(row, true)) {
    const auto old = before.find(name);
    if (old != before.end() && old->second.text != value.text)
      changes.push_back(fmt::format("{} = {}", name, value.text));
  }
  return first_few(changes);
}

std::string why_infeasible(const sweeping::Row& row) {
  if (row.is_refused()) return row.answer.message;
  std::vector<std::string> names;
  for (const analysis::ConflictingRow& member : row.answer.conflict.rows)
    names.push_back(row.model.rows[member.row].name);
  if (!names.empty()) return "conflict: " + first_few(names);
  for (const engine::Violated& violated : row.answer.violated)
    names.push_back(row.model.rows[violated.row].name);
  return names.empty() ? row.answer.message : "violated: " + first_few(names);
}

/// It begins with the status that the JSON has.
std::string status_of(const sweeping::Row& row) {
  if (row.answer.proved && !row.answer.feasible) return "infeasible, proved";
  return fmt::format("{}{}", row.status(), row.answer.was_cut_short() ? ", cut short" : "");
}

Value gap_of(const analysis::Answer& answer) {
  if (!answer.gap || !answer.feasible) return {};
  return {answer.proved ? "proved optimal" : fmt::format("{:.3g} %", 100 * *answer.gap),
          *answer.gap};
}

void drop_empty_columns(Table& table) {
  for (size_t k = table.columns.size(); k-- > 0;) {
    const auto is_empty = [k](const std::vector<Value>& row) { return row[k].text.empty(); };
    if (!std::ranges::all_of(table.rows, is_empty)) continue;
    table.columns.erase(table.columns.begin() + static_cast<ptrdiff_t>(k));
    for (std::vector<Value>& row : table.rows) row.erase(row.begin() + static_cast<ptrdiff_t>(k));
  }
}

/// to_text sets all to the right, so they are padded.
void set_words_to_the_left(Table& table) {
  const std::vector<bool> numeric = numeric_columns(table);
  for (size_t k = 0; k < numeric.size(); ++k) {
    if (numeric[k]) continue;
    size_t width = input::count_characters(table.columns[k]);
    for (const std::vector<Value>& row : table.rows)
      width = std::max(width, input::count_characters(row[k].text));
    table.columns[k] = fmt::format("{:<{}}", table.columns[k], width);
    for (std::vector<Value>& row : table.rows)
      row[k].text = fmt::format("{:<{}}", row[k].text, width);
  }
}

/// A dot for each feasible row, between the least objective and the greatest.
std::vector<std::string> dot_plot(const sweeping::Sweep& sweep) {
  constexpr double width = 20;
  double least = infinity, most = -infinity;
  for (const sweeping::Row& row : sweep.rows) {
    if (!row.answer.feasible) continue;
    least = std::min(least, row.answer.objective);
    most = std::max(most, row.answer.objective);
  }
  const bool varies = most - least > 1e-8 * std::max(std::abs(least), std::abs(most));
  std::vector<std::string> lines;
  for (const sweeping::Row& row : sweep.rows) {
    std::string& line = lines.emplace_back();
    if (!varies || !row.answer.feasible) continue;
    line.assign(std::lround(width * (row.answer.objective - least) / (most - least)), '.') += '*';
  }
  return lines;
}

}  // namespace

Table sweep_table(const sweeping::Sweep& sweep) {
  const auto [varying, constant] = variables_of(sweep);
  const bool has_columns = varying.size() <= most_variable_columns;
  const auto shown = std::span(varying).first(has_columns ? varying.size() : 0);
  Table table{.columns = {sweep.parameter, "status", "objective", "gap", "structure"}};
  table.columns.insert(table.columns.end(), shown.begin(), shown.end());
  table.columns.emplace_back("remark");
  ShownPoint before;
  for (const sweeping::Row& row : sweep.rows) {
    const analysis::Answer& answer = row.answer;
    std::vector<Value> cells{{fmt::format("{}", row.value), row.value},
                             status_of(row),
                             answer.feasible ? number(answer.objective, 9) : Value(),
                             gap_of(answer),
                             row.structure};
    ShownPoint point = shown_point(row, false);
    for (const std::string& name : shown) cells.push_back(point[name]);
    if (!answer.feasible) cells.emplace_back(why_infeasible(row));
    if (answer.feasible) cells.emplace_back(has_columns ? "" : changes_since(before, row));
    if (answer.feasible) before = shown_point(row, true);
    table.rows.push_back(std::move(cells));
  }
  if (count_structures(sweep) > 0)
    table.notes = {"Rows of one structure have the same integers and choices."};
  if (!constant.empty()) table.notes.push_back("These do not vary: " + first_few(constant) + '.');
  if (!has_columns)
    table.notes.push_back(
        fmt::format("{} variables vary, which are too many to show.", varying.size()));
  drop_empty_columns(table);
  return table;
}

std::string sweep_text(const sweeping::Sweep& sweep) {
  Table table = sweep_table(sweep);
  const std::vector<std::string> dots = dot_plot(sweep);
  const auto after_objective = std::min<ptrdiff_t>(3, std::ssize(table.columns));
  table.columns.emplace(table.columns.begin() + after_objective);
  for (size_t k = 0; k < dots.size(); ++k) {
    table.rows[k].emplace(table.rows[k].begin() + after_objective, dots[k]);
    // A reason runs on from the status, through the empty cells, to keep the table narrow.
    if (!sweep.rows[k].answer.feasible && table.columns.back() == "remark")
      table.rows[k].back() = {};
  }
  drop_empty_columns(table);
  set_words_to_the_left(table);

  std::string text = fmt::format("{}: {} for each value of {}\n\n", sweep.first_solved().model.name,
                                 objective_title(sweep.first_solved().model), sweep.parameter);
  std::istringstream lines(to_text(table));
  std::string line;
  for (size_t k = 0; k <= sweep.rows.size() && std::getline(lines, line); ++k) {
    text.append(line, 0, line.find_last_not_of(' ') + 1);
    if (k > 0 && !sweep.rows[k - 1].answer.feasible)
      text += fmt::format(" ({})", why_infeasible(sweep.rows[k - 1]));
    text += '\n';
  }
  text += '\n';
  for (const std::string& note : table.notes) text.append(note) += '\n';
  double seconds = 0;
  size_t evaluations = 0;
  for (const sweeping::Row& row : sweep.rows) {
    seconds += row.answer.seconds;
    evaluations += row.answer.evaluations;
  }
  return text + fmt::format("{}{} evaluations in all, {:.3f} s.\n",
                            sweep.is_complete() ? "" : "The sweep was cut short: ", evaluations,
                            seconds);
}

Figure sweep_figure(const sweeping::Sweep& sweep) {
  const bool are_few = count_structures(sweep) <= most_structures_drawn;
  std::map<double, size_t> ascending;
  for (size_t k = 0; k < sweep.rows.size(); ++k) ascending[sweep.rows[k].value] = k;
  Marks marks;
  for (const auto& [value, k] : ascending) {
    const sweeping::Row& row = sweep.rows[k];
    const bool is_named = are_few && !row.structure.empty();
    const bool is_open = !row.is_refused() && !row.answer.feasible && !row.answer.proved;
    const std::string status = is_open ? "nothing feasible found" : row.status();
    marks.add(is_named ? "structure " + row.structure : status, value,
              row.answer.feasible ? row.answer.objective : not_a_number);
  }
  return {"sweep",
          "joined-marks",
          sweep.first_solved().model.name,
          {sweep.parameter, "linear"},
          {objective_title(sweep.first_solved().model), "linear"},
          marks.table(),
          "The best objective that was found at each value."};
}

}  // namespace mingle::report
