// The targets that read CSV.
#include <cmath>
#include <sstream>

#include "cli/answer.hpp"
#include "input/csv.hpp"
#include "input/text_file.hpp"
#include "input/toml_file.hpp"
#include "problems/toml/data_file.hpp"
#include "problems/toml/runs_file.hpp"
#include "problems/toml/start_file.hpp"
#include "problems/toml/unordered.hpp"
#include "scratch.hpp"
#include "study/front_reference.hpp"
#include "study/optima.hpp"
#include "targets.hpp"

namespace mingle::fuzz {
namespace {

void check_array(const problems::Array& array) {
  size_t size = 1;
  for (size_t k = 0; k < array.rank; ++k) {
    size *= array.shape[k];
    require(!array.is_labelled(k) || array.labels[k].size() == array.shape[k],
            "an axis has a name for each place, or none");
  }
  require(array.is_set || (size > 0 && array.elements.size() == size), "an array is full");
}

problems::Variable category_of(problems::Choices choices) {
  const auto count = static_cast<double>(choices.size());
  return {.name = "c",
          .integer = true,
          .lower = 1,
          .upper = count,
          .choices = std::make_shared<const problems::Choices>(std::move(choices))};
}

/// Those lines that can be a category's choices, less the spaces that CSV drops from their ends.
problems::Choices names_among(const std::string& bytes) {
  problems::Choices names;
  std::istringstream lines(input::decode_text(bytes, "input"));
  for (std::string line; std::getline(lines, line);) {
    names.push_back(input::without_spaces_around(line));
    if (!problems::choices_fault(names).empty()) names.pop_back();
  }
  if (names.empty()) throw input::InputError("no names");
  return names;
}

}  // namespace

/// It is accepted if any of the ways to name a data file reads it.
void use_csv(const std::string& bytes) {
  static const toml::table ways = input::parse_toml(R"(
    plain = "input.csv"
    named = { csv = "input.csv", header = true, row_names = true }
    bare = { csv = "input.csv", header = false, missing = 0 }
    comma = { csv = "input.csv", decimal = "," }
    spaces = { csv = "input.csv", separator = " ", comments = false }
    gaps = { csv = "input.csv", missing = 0, totals = true }
    column = { csv = "input.csv", column = "cost" }
    records = { csv = "input.csv", column = "cost", by = ["from", "to"] }
    sparse = { csv = "input.csv", column = "cost", by = ["from", "to"], missing = 0 }
    rows = { csv = "input.csv", set = "rows" }
    cells = { csv = "input.csv", set = "rows", column = "from" }
    columns = { csv = "input.csv", set = "columns" })",
                                                    scratch_file("ways.toml", ""));
  scratch_file("input.csv", bytes);
  size_t refusals = 0;
  for (const auto& [name, way] : ways) {
    try {
      check_array(problems::read_data_file({}, way));
    } catch (const input::InputError&) {
      if (++refusals == ways.size()) throw;
    }
  }
}

void use_start(const std::string& bytes) {
  static const problems::Declaration model{
      .variables = {
          {"x"},
          {"n[1,2]", true, 0, 9},
          {.name = "d", .integer = true, .lower = 0, .upper = 1, .values = {0.5, 2}},
          {.name = "p[1]", .integer = true, .lower = 1, .upper = 2, .in_permutation = true},
          {.name = "p[2]", .integer = true, .lower = 1, .upper = 2, .in_permutation = true},
          category_of({"van", "1.5"})}};
  const std::vector<double> start =
      problems::read_start_file(scratch_file("start.csv", bytes), model);
  for (size_t j = 0; j < model.variables.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    if (std::isnan(start.at(j))) continue;
    require(std::isfinite(start[j]) && (!variable.integer || start[j] == std::floor(start[j])),
            "a start is of its variable's type");
    require((variable.is_ordered() && variable.values.empty()) ||
                (start[j] >= variable.lower && start[j] <= variable.upper),
            "a place is within its list");
  }
}

/// Each line names a variable, and one of the choices that they all have.
void use_answer(const std::string& bytes) {
  const problems::Variable category = category_of(names_among(bytes));
  problems::Declaration model;
  engine::Result result;
  for (const std::string& name : *category.choices) {
    model.variables.emplace_back(category).name = name;
    result.x.push_back(static_cast<double>(model.variables.size()));
  }
  const auto file = scratch_file("answer.csv", cli::answer_csv(model, result));
  try {
    require(problems::read_start_file(file, model) == result.x, "an answer reads back the same");
  } catch (const input::InputError&) {
    require(false, "an answer can be read as a start");
  }
}

void use_optima(const std::string& bytes) {
  for (const auto& [name, optimum] : study::read_optima(scratch_file("input.csv", bytes))) {
    require(std::isfinite(optimum), "an optimum is finite");
  }
}

/// The file of mingle tell, and of --known.
void use_runs(const std::string& bytes) {
  static const auto laboratory = problems::load(scratch_file("laboratory.toml", R"toml(
    minimize = "cost"
    maximize = "yield"
    constraints = { purity = { lower = 0.9 }, rating = "heat <= 400" }
    [variables]
    metal = { choices = ["zinc", "1.5"] }
    heat = { lower = 300, upper = 500, when = "metal == 'zinc'" }
    pipe = { values = [0.5, 2] })toml"),
                                                {.propose = [](auto /*point*/) {}});
  const problems::RunsFile file =
      problems::read_runs(input::decode_text(bytes, "input"), "input", *laboratory);
  constexpr size_t variables = 3, values = 4;
  for (const size_t column : file.variable_columns) require(column < file.width, "a new row fits");
  for (const std::vector<double>& run : file.runs) {
    require(run.size() == variables || run.size() == variables + values, "a run is whole");
    for (size_t j = 0; j < variables; ++j) require(std::isfinite(run[j]), "a point is finite");
  }
}

void use_front(const std::string& bytes) {
  study::Cell cell;
  cell.reference.file = scratch_file("front.csv", bytes);
  const study::Points front =
      study::reference_of(cell, {{"cost", false}, {"gain", true}}, {}).front;
  require(!front.empty(), "a reference front has a point");
  for (const study::Point& point : front) {
    require(point.size() == 2 && std::isfinite(point[0]) && std::isfinite(point[1]),
            "a reference front has a number for each objective");
  }
}

}  // namespace mingle::fuzz
