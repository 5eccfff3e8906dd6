// mingle solve --report and --sweep
#include "what_if.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "answer.hpp"
#include "answer_report/answer_report.hpp"
#include "answer_report/sweep_tables.hpp"
#include "output/csv.hpp"
#include "output/file.hpp"
#include "problems/toml/start_file.hpp"
#include "terminal.hpp"

namespace mingle::cli {
namespace {

ReportWriter report_writer(const CommandLine& line, Job& job) {
  const auto files =
      std::make_shared<report::AnswerFiles>(line.text("report"), std::nullopt, print_warning);
  files->follow(job.options);
  return [files, &job](const analysis::Answer& answer) {
    files->write(job.problem->declaration(), job.algorithm.recipe.name, answer);
  };
}

std::string sweep_json(const sweeping::Sweep& sweep, const std::string& recipe) {
  using Json = nlohmann::ordered_json;
  Json rows = Json::array();
  for (const sweeping::Row& row : sweep.rows) {
    Json fields{{"value", row.value}, {"structure", nullptr}};
    if (!row.structure.empty()) fields["structure"] = row.structure;
    fields.update(Json::parse(answer_json(row.model, recipe, row.answer)));
    fields["status"] = row.status();
    for (const char* common : {"model", "recipe", "format"}) fields.erase(common);
    rows.push_back(std::move(fields));
  }
  Json whole{{"model", sweep.first_solved().model.name},
             {"recipe", recipe},
             {"parameter", sweep.parameter},
             {"complete", sweep.is_complete()},
             {"format", 1}};
  whole["sweep"] = std::move(rows);
  return whole.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// A row for each value. The parameter may change which variables and definitions there are.
std::string sweep_csv(const sweeping::Sweep& sweep) {
  std::vector<std::string> headings{csv_heading(sweep.parameter),
                                    "status",
                                    "objective",
                                    "bound",
                                    "proved",
                                    "violation",
                                    "structure"};
  std::map<std::string, size_t> columns;
  std::vector<std::vector<std::string>> rows;
  for (const sweeping::Row& row : sweep.rows) {
    const analysis::Answer& answer = row.answer;
    const auto finite = [](double x) { return std::isfinite(x) ? output::csv_number(x) : ""; };
    std::vector<std::string> cells{finite(row.value),
                                   row.status(),
                                   answer.feasible ? finite(answer.objective) : "",
                                   finite(answer.bound.value_or(not_a_number)),
                                   answer.proved ? "true" : "false",
                                   finite(answer.violation),
                                   row.structure};
    const auto put = [&](const std::string& name, std::string cell) {
      const auto [column, is_new] = columns.emplace(name, headings.size());
      if (is_new) headings.push_back(csv_heading(name));
      cells.resize(headings.size());
      if (answer.feasible) cells[column->second] = std::move(cell);
    };
    for (size_t j = 0; j < answer.x.size(); ++j)
      put(row.model.variables[j].name, csv_value(row.model.variables[j], answer.x[j]));
    for (const auto& [name, value] : answer.definitions) put(name, finite(value));
    rows.push_back(std::move(cells));
  }
  std::string text = fmt::format("{}\n", fmt::join(headings, ","));
  for (std::vector<std::string>& cells : rows) {
    cells.resize(headings.size());
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return for_spreadsheets(text);
}

void check_sweep_flags(const CommandLine& line) {
  if (line.all("sweep").size() > 1)
    throw input::InputError("--sweep is given twice, and a sweep varies one parameter");
  for (const char* flag : {"journal", "known"}) {
    if (line.has(flag)) sweeping::refuse_earlier_runs(std::string("--") + flag);
  }
}

sweeping::Sweep sweep_quietly(const CommandLine& line, std::string& recipe) {
  const sweeping::Parameter parameter = sweeping::read_parameter(line.text("sweep").value_or(""));
  const StdoutGuard guard;
  // A fault of the recipe is thus told at once, and not after each value has been tried.
  recipe = assembly::load_algorithm(line.text("recipe").value_or(assembly::default_recipe),
                                    sources_of(line))
               .recipe.name;
  StatusLine status;
  std::optional<std::string> start = line.text("start");
  return sweeping::solve(
      parameter, [&](const std::string& setting, const sweeping::Prepare& prepare) {
        if (status.due()) status.show(setting + "  (Ctrl-C stops)");
        CommandLine one = line;
        one.flags["set"].push_back(setting);
        Job job(line.operands[0], one);
        prepare(*job.problem, job.options);
        if (const auto file = std::exchange(start, std::nullopt))
          job.problem->set_start(problems::read_start_file(*file, job.problem->declaration()));
        return analysis::solve(*job.problem, job.algorithm, job.options, request_of(line));
      });
}

/// The table is printed even if a file cannot be written.
int run_sweep(const CommandLine& line) {
  check_sweep_flags(line);
  const report::AnswerFiles files(line.text("report"), line.text("plot"), print_warning);
  std::string recipe;
  const sweeping::Sweep sweep = sweep_quietly(line, recipe);
  fmt::print("{}", line.has("json") ? sweep_json(sweep, recipe) : report::sweep_text(sweep));
  std::fflush(stdout);
  if (const auto file = line.text("out")) output::write_file(*file, sweep_csv(sweep));
  files.finish(recipe, sweep);
  const auto is_feasible = [](const sweeping::Row& row) { return row.answer.feasible; };
  return std::ranges::any_of(sweep.rows, is_feasible) ? exit_success : exit_infeasible;
}

constexpr WhatIf whole_what_if{run_sweep, report_writer};
[[maybe_unused]] const bool what_if_is_linked = (linked_what_if = &whole_what_if) != nullptr;

}  // namespace
}  // namespace mingle::cli
