// mingle ask and mingle tell. All that they know is in the model and in one CSV file.
#include <fmt/format.h>

#include "answer.hpp"
#include "input/text_file.hpp"
#include "input/unicode.hpp"
#include "output/csv.hpp"
#include "output/file.hpp"
#include "problems/toml/runs_file.hpp"
#include "run_flags.hpp"

namespace mingle::cli {
namespace {

using Point = std::vector<double>;

/// The model, and its runs so far.
class Laboratory {
 public:
  explicit Laboratory(const CommandLine& line) : line_(line), file_(line.operands[1]) {
    problem_ = assembly::load_model(line.operands[0], sources_of(line),
                                    {.warn = print_warning,
                                     .objectives = line.text("objectives").value_or(""),
                                     .propose = [this](auto point) { note(point); }});
    if (!model().laboratory) {
      throw input::InputError({line.operands[0]},
                              "a laboratory's model is a TOML file that names what is measured");
    }
    if (std::error_code unreadable; std::filesystem::exists(file_, unreadable)) {
      text_ = input::read_text(file_);
      has_returns_ = input::read_bytes(file_).find('\r') != std::string::npos;
    }
    if (text_.find_first_not_of(" \t\r\n") == std::string::npos) text_ = header();
    sheet_ = problems::read_runs(text_, file_, *problem_);
    for (size_t k = 0; k < sheet_.runs.size(); ++k) warn_if_outside(k);
  }

  [[nodiscard]] const problems::Declaration& model() const { return problem_->declaration(); }
  [[nodiscard]] size_t rows() const { return sheet_.runs.size(); }
  [[nodiscard]] size_t waiting() const {
    return std::ranges::count(sheet_.runs, model().variables.size(), &Point::size);
  }

  /// A run that ends with its `count`th new point. Each has its own random numbers.
  engine::Result search(size_t count) {
    engine::Options options = options_of(line_);
    options.seed += rows();
    options.known = sheet_.runs;
    options.interrupt = &has_enough_;
    if (count == 0) options.max_evaluations = rows();
    if (rows() > 0) problem_->set_start(Point(model().variables.size(), not_a_number));
    wanted_ = count;
    return assembly::solve(*problem_, assembly::load_algorithm(recipe(), sources_of(line_)),
                           std::move(options));
  }

  [[nodiscard]] std::string recipe() const {
    return line_.text("recipe").value_or(assembly::default_recipe);
  }

  [[nodiscard]] std::vector<std::string> outputs() const {
    return problems::output_names(*problem_);
  }

  /// Returns the new rows.
  std::string append_proposals() {
    std::string added;
    for (const Point& point : proposals) added.append(row_of(point)).append("\n");
    std::string whole;
    for (const char letter : text_ + (text_.ends_with('\n') ? "" : "\n") + added) {
      if (letter == '\n' && has_returns_) whole += '\r';
      whole += letter;
    }
    output::write_file(file_, for_spreadsheets(whole));
    return added;
  }

  std::vector<Point> proposals;

 private:
  void note(std::span<const double> point) {
    proposals.emplace_back(point.begin(), point.end());
    has_enough_ = proposals.size() >= wanted_;
  }

  [[nodiscard]] std::string header() const {
    std::vector<std::string> cells;
    for (const problems::Variable& variable : model().variables)
      cells.push_back(csv_heading(variable.name));
    std::ranges::transform(outputs(), back_inserter(cells), csv_heading);
    return fmt::format("{}\n", fmt::join(cells, ","));
  }

  /// With the file's own order of columns, separator and decimal mark.
  [[nodiscard]] std::string row_of(const Point& point) const {
    std::vector<std::string> cells(sheet_.width);
    for (size_t j = 0; j < point.size(); ++j) {
      const problems::Variable& variable = model().variables[j];
      std::string& cell = cells[sheet_.variable_columns[j]];
      cell = csv_value(variable, variable.values.empty()
                                     ? point[j]
                                     : variable.values[static_cast<size_t>(point[j])]);
      if (!variable.choices) std::ranges::replace(cell, '.', sheet_.decimal);
      if (!cell.starts_with('"') && cell.find(sheet_.separator) != std::string::npos)
        cell = fmt::format("\"{}\"", cell);
    }
    return fmt::format("{}", fmt::join(cells, std::string(1, sheet_.separator)));
  }

  /// It may well be a typing error.
  void warn_if_outside(size_t k) const {
    for (size_t j = 0; j < model().variables.size(); ++j) {
      const problems::Variable& variable = model().variables[j];
      const double x = sheet_.runs[k][j];
      if (x >= variable.lower && x <= variable.upper && (!variable.integer || x == std::floor(x)))
        continue;
      return print_warning(
          fmt::format("{}: row {}: the model does not allow this value of {}, so the row cannot be "
                      "the answer",
                      file_, sheet_.lines[k], input::in_quotes(variable.name)));
    }
  }

  const CommandLine& line_;
  std::string file_, text_;
  std::unique_ptr<problems::Problem> problem_;
  problems::RunsFile sheet_;
  bool has_returns_ = false;  ///< its lines end as on Windows
  size_t wanted_ = 0;
  std::atomic<bool> has_enough_ = false;
};

int run_ask(const CommandLine& line) {
  constexpr size_t most_points = 100'000;
  const size_t count = line.whole("count", 1, most_points).value_or(1);
  if (!input::lower_case(line.operands[1]).ends_with(".csv"))
    throw input::InputError("ask writes CSV, so the file's name must end in .csv");
  Laboratory laboratory(line);
  const engine::Result result = laboratory.search(count);
  const size_t found = laboratory.proposals.size();
  if (found > 0) fmt::print("{}", laboratory.append_proposals());
  if (found < count) {
    print_warning(fmt::format("{} of {} points were added, because {}", found, count,
                              stop_clause(result.stop)));
  }
  return exit_success;
}

int run_tell(const CommandLine& line) {
  Laboratory laboratory(line);
  const size_t waiting = laboratory.waiting(), told = laboratory.rows() - waiting;
  if (told == 0) {
    throw input::InputError({line.operands[1]},
                            fmt::format("there are no results yet; a row needs a value for each "
                                        "of: {}. Type them into the rows that mingle ask adds",
                                        fmt::join(laboratory.outputs(), ", ")));
  }
  engine::Result result = laboratory.search(0);
  result.evaluations = result.model_evaluations = told;
  result.stop = "";
  if (line.has("json")) {
    fmt::print("{}", answer_json(laboratory.model(), laboratory.recipe(), {result}));
  } else {
    fmt::print("{}\nrows with results: {}; without: {}\n", best_text(laboratory.model(), {result}),
               told, waiting);
  }
  return result.feasible ? exit_success : exit_infeasible;
}

/// Those of `solve` that have these names, and one more.
std::vector<Flag> laboratory_flags(const Flag& own, std::vector<std::string_view> names) {
  names.insert(names.end(), {"recipe", "set", "objectives", "tolerance", "plugin-path"});
  std::vector<Flag> flags{own};
  std::ranges::copy_if(run_flags(), back_inserter(flags),
                       [&](const Flag& flag) { return std::ranges::count(names, flag.name) > 0; });
  return flags;
}

const Registration ask_command{{12, "ask", "MODEL FILE.csv",
                                "Add the points to try next to a laboratory's file of runs",
                                laboratory_flags({"count", "N", "how many points; by default, 1"},
                                                 {"seed", "max-evaluations"}),
                                run_ask}};

const Registration tell_command{{13, "tell", "MODEL FILE.csv",
                                 "Check the results in that file, and show the best so far",
                                 laboratory_flags(json_flag, {"front-size"}), run_tell}};

}  // namespace
}  // namespace mingle::cli
