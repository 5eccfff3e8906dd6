#include "problems/toml/runs_file.hpp"

#include <fmt/format.h>
#include <mingle/black_box.h>

#include <algorithm>

#include "input/sheet_number.hpp"
#include "input/sheet_table.hpp"
#include "input/text_file.hpp"
#include "input/unicode.hpp"
#include "problems/graph/whole.hpp"
#include "problems/toml/start_file.hpp"
#include "problems/toml/unordered.hpp"

namespace mingle::problems {
namespace {

const mingle_known_constraints* known_constraints_of(Problem& problem) {
  return static_cast<const mingle_known_constraints*>(
      problem.extension(MINGLE_KNOWN_CONSTRAINTS_ID));
}

/// A value that a file gives.
struct Output {
  std::string name;
  size_t place;  ///< among the objective and the rows
  double sign;
};

std::vector<Output> outputs_of(Problem& problem) {
  if (problem.extension(MINGLE_BLACK_BOX_ID) == nullptr) return {};
  const Declaration& model = problem.declaration();
  const mingle_known_constraints* known = known_constraints_of(problem);
  std::vector<Output> outputs{{model.objectives.empty() ? "objective" : model.objectives[0].name, 0,
                               model.maximise ? -1.0 : 1.0}};
  for (size_t r = 0; r < model.rows.size(); ++r) {
    if (known != nullptr && known->is_known[r] != 0) continue;
    const bool maximised = r < model.further_objectives() && model.objectives[r + 1].maximise;
    outputs.push_back({model.rows[r].name, r + 1, maximised ? -1.0 : 1.0});
  }
  return outputs;
}

bool says_failed(const std::string& cell) {
  constexpr std::array<std::string_view, 10> words{"fail", "failed", "nan", "-nan", "inf",
                                                   "-inf", "na",     "n/a", "#n/a", "#num!"};
  return std::ranges::count(words, input::lower_case(cell)) > 0;
}

/// A number that is not in the list gets a place between those of its neighbours.
double place_among(const std::vector<double>& values, double number) {
  if (const auto index = index_among(values, number)) return *index;
  if (values.size() == 1) return number < values[0] ? -1 : 1;
  const auto above = std::upper_bound(values.begin() + 1, values.end() - 1, number);
  return static_cast<double>(above - values.begin()) - (*above - number) / (*above - above[-1]);
}

class RunsReader {
 public:
  RunsReader(const std::string& text, const std::string& file, Problem& problem)
      : model_(problem.declaration()),
        known_(known_constraints_of(problem)),
        outputs_(outputs_of(problem)),
        table_(input::find_table(text, file, options_, input::SheetSide::columns)) {
    for (std::string& heading : table_.header->fields) heading = without_apostrophe(heading);
    for (size_t j = 0; j + model_.auxiliary_count < model_.variables.size(); ++j)
      columns_.push_back(column_named(model_.variables[j].name));
    for (const Output& output : outputs_) output_columns_.push_back(column_named(output.name));
    decimal_ = decimal_mark();
  }

  [[nodiscard]] RunsFile read() const {
    RunsFile file{.separator = table_.separator,
                  .decimal = decimal_,
                  .width = table_.margin + table_.width()};
    for (const size_t column : columns_) file.variable_columns.push_back(table_.margin + column);
    for (const input::CsvRow& row : table_.rows) {
      std::vector<double>& run = file.runs.emplace_back(point_in(row));
      std::ranges::copy(values_in(row), back_inserter(run));
      file.lines.push_back(row.place.line);
    }
    return file;
  }

 private:
  /// A heading may differ in case, or in the spacing of its indices.
  [[nodiscard]] size_t column_named(const std::string& name) const {
    return input::find_column(table_, name, [](const std::string& text) {
      return input::heading_key(spelling_of(text));
    });
  }

  /// Notes and choices have no say in it.
  [[nodiscard]] char decimal_mark() const {
    std::vector<size_t> numeric = output_columns_;
    for (size_t j = 0; j < columns_.size(); ++j) {
      if (!model_.variables[j].choices) numeric.push_back(columns_[j]);
    }
    return input::decimal_mark(table_, numeric).value_or(table_.separator == ';' ? ',' : '.');
  }

  [[nodiscard]] double number_in(const input::CsvRow& row, size_t column, const char* hint) const {
    const std::string& cell = row.fields[column];
    if (const auto number = input::parse_sheet_number(cell, decimal_)) return *number;
    table_.fail(row, column,
                input::is_sheet_number(cell)
                    ? fmt::format("{} is not a number in a file whose decimal mark is \"{}\"",
                                  input::in_quotes(cell), decimal_)
                    : fmt::format("{} is not a number{}", input::in_quotes(cell), hint));
  }

  /// NaN if its cell is empty.
  [[nodiscard]] double variable_in(const input::CsvRow& row, size_t j) const {
    const Variable& variable = model_.variables[j];
    const std::string& cell = row.fields[columns_[j]];
    if (cell.empty()) return not_a_number;
    if (variable.choices) return place_among_choices(variable, cell, row.place);
    const double number = number_in(row, columns_[j], "");
    if (!variable.values.empty()) return place_among(variable.values, number);
    return variable.integer ? nearly_whole(number).value_or(number) : number;
  }

  [[nodiscard]] std::vector<double> point_in(const input::CsvRow& row) const {
    std::vector<double> point(model_.variables.size());
    for (size_t j = 0; j < columns_.size(); ++j) point[j] = variable_in(row, j);
    if (known_ != nullptr) known_->standardise(known_->self, point.data());
    for (size_t j = 0; j < columns_.size(); ++j) {
      if (std::isfinite(point[j])) continue;
      table_.fail(row, columns_[j],
                  input::in_quotes(model_.variables[j].name) + " needs a finite value here");
    }
    return point;
  }

  [[nodiscard]] std::vector<double> values_in(const input::CsvRow& row) const {
    std::vector<double> values(1 + model_.rows.size(), not_a_number);
    std::optional<size_t> empty;
    bool has_any = false, has_failed = false;
    for (size_t k = 0; k < outputs_.size(); ++k) {
      const std::string& cell = row.fields[output_columns_[k]];
      if (cell.empty()) empty = k;
      has_any |= !cell.empty();
      has_failed |= says_failed(cell);
      if (cell.empty() || says_failed(cell)) continue;
      values[outputs_[k].place] =
          outputs_[k].sign * number_in(row, output_columns_[k], "; write fail if the run failed");
    }
    if (!empty || has_failed) return values;
    if (model_.laboratory) return {};
    if (!has_any) return values;
    table_.fail(row, output_columns_[*empty],
                input::in_quotes(outputs_[*empty].name) +
                    " is empty, though the row has other results; give it, or write fail");
  }

  const Declaration& model_;
  const mingle_known_constraints* known_;
  std::vector<Output> outputs_;
  input::SheetOptions options_{.header = true, .words = true};
  input::SheetTable table_;
  std::vector<size_t> columns_, output_columns_;
  char decimal_ = '.';
};

}  // namespace

std::vector<std::string> output_names(Problem& problem) {
  std::vector<std::string> names;
  for (Output& output : outputs_of(problem)) names.push_back(std::move(output.name));
  return names;
}

RunsFile read_runs(const std::string& text, const std::string& file, Problem& problem) {
  return RunsReader(text, file, problem).read();
}

std::vector<std::vector<double>> read_known_runs(const std::filesystem::path& file,
                                                 Problem& problem) {
  return read_runs(input::read_text(file), file.string(), problem).runs;
}

}  // namespace mingle::problems
