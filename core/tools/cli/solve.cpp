// mingle solve
#include <fmt/format.h>

#include "analysis/analysis.hpp"
#include "answer.hpp"
#include "input/deadline.hpp"
#include "input/text_file.hpp"
#include "input/unicode.hpp"
#include "member_tables.hpp"
#include "output/file.hpp"
#include "problems/toml/runs_file.hpp"
#include "problems/toml/start_file.hpp"
#include "run_flags.hpp"
#include "search_progress.hpp"
#include "what_if.hpp"

namespace mingle::cli {
namespace {

double seconds_since(engine::Clock::time_point began) {
  return std::chrono::duration<double>(engine::Clock::now() - began).count();
}

analysis::Answer search_with_progress(const Job& job, const CommandLine& line,
                                      SearchProgress& progress) {
  engine::Options options = job.options;
  progress.begin(job.problem->declaration(), options.tolerance);
  if (progress.visible()) {
    options.on_iteration = [&](const engine::Standing& best, double /*progress*/) {
      progress.on_iteration(best);
    };
  }
  analysis::Answer result =
      analysis::solve(*job.problem, job.algorithm, std::move(options), request_of(line));
  result.seconds = seconds_since(*job.options.began);  // freeing a large population takes time too
  return result;
}

struct Outcome {
  std::string answer;
  std::string failure;
  int status;
};

std::optional<std::string> file_named(const CommandLine& line, const char* flag) {
  std::optional<std::string> file = line.text(flag);
  std::error_code unreadable;
  if (!file || (!file->empty() && !std::filesystem::is_directory(*file, unreadable))) return file;
  throw input::InputError(fmt::format("--{} needs the name of a file", flag));
}

void refuse_to_replace_inputs(const CommandLine& line) {
  for (const char* written : {"out", "report"}) {
    for (const char* kept : {"known", "journal"}) {
      const std::optional<std::string> output = line.text(written), other = line.text(kept);
      if (!output || !other || !input::is_same_file(*output, *other)) continue;
      throw input::InputError(fmt::format(
          "--{} {} would replace the file of --{}; name another file", written, *output, kept));
    }
  }
}

/// Tried before the search, so that a path that cannot be written costs no run.
std::optional<std::string> answer_file_of(const CommandLine& line) {
  std::optional<std::string> file = file_named(line, "out");
  if (!file) return std::nullopt;
  if (!input::lower_case(*file).ends_with(".csv")) {
    throw input::InputError("--out writes CSV, so the file's name must end in .csv");
  }
  try {
    const output::File trial(*file);
    return file;
  } catch (const std::system_error& error) {
    throw input::InputError(error.what());
  }
}

/// The answer is printed even if its files cannot be written.
Outcome outcome_of(const analysis::Answer& result, const Job& job, const CommandLine& line,
                   const std::optional<std::string>& file, const ReportWriter& write_report) {
  const problems::Declaration& model = job.problem->declaration();
  Outcome outcome{line.has("json") ? answer_json(model, job.algorithm.recipe.name, result)
                                   : answer_text(model, result),
                  "", result.feasible ? exit_success : exit_infeasible};
  if (line.has("verbose") && line.has("json")) fmt::print(stderr, "{}", member_tables(result));
  if (line.has("verbose") && !line.has("json")) outcome.answer += member_tables(result);
  try {
    if (file && !result.x.empty()) output::write_file(*file, answer_csv(model, result));
    if (write_report) write_report(result);
  } catch (const std::system_error& error) {
    return {outcome.answer, error.what(), exit_failure};
  }
  return outcome;
}

Outcome solve_quietly(const CommandLine& line) {
  const StdoutGuard guard;
  const auto file = answer_file_of(line);
  refuse_to_replace_inputs(line);
  SearchProgress progress;
  problems::AnswerListener on_answer;
  if (progress.visible()) on_answer = [&](auto answer) { progress.on_answer(answer); };
  Job job(line.operands[0], line, on_answer);
  if (const auto start = file_named(line, "start")) {
    job.problem->set_start(problems::read_start_file(*start, job.problem->declaration()));
  }
  if (const auto known = file_named(line, "known"))
    job.options.known = problems::read_known_runs(*known, *job.problem);
  const ReportWriter report = line.has("report") ? what_if().report(line, job) : nullptr;
  try {
    return outcome_of(search_with_progress(job, line, progress), job, line, file, report);
  } catch (const engine::Failure& failure) {
    // What was found before the failure is still the user's.
    const bool found = std::isfinite(failure.so_far.violation);
    return {found ? outcome_of({failure.so_far}, job, line, file, report).answer : "",
            failure.what(), exit_failure};
  }
}

/// A model that was not read in time has an answer without a point.
Outcome solve_or_time_out(const CommandLine& line) {
  const engine::Options options = options_of(line);
  try {
    return solve_quietly(line);
  } catch (const input::OutOfTime& late) {
    const std::string message = fmt::format("{}: {}", line.operands[0], late.what());
    if (!line.has("json")) return {message + '\n', "", exit_infeasible};
    engine::Result result{{.objective = not_a_number, .violation = infinity}};
    result.seconds = seconds_since(*options.began);
    result.seed = options.seed;
    result.stop = "time-limit";
    result.message = message;
    const std::string recipe = line.text("recipe").value_or(assembly::default_recipe);
    return {answer_json({.name = line.operands[0]}, recipe, {result}), "", exit_infeasible};
  }
}

int run_solve(const CommandLine& line) {
  if (line.has("sweep")) {
    answer_file_of(line);
    return what_if().sweep(line);
  }
  if (line.has("plot")) throw input::InputError("--plot draws a sweep; for one run, use --report");
  const Outcome outcome = solve_or_time_out(line);
  fmt::print("{}", outcome.answer);
  if (outcome.status == exit_failure) throw std::runtime_error(outcome.failure);
  return outcome.status;
}

std::vector<Flag> solve_flags() {
  std::vector<Flag> flags = run_flags();
  flags.push_back(
      {"alternatives", "N", "also find the N next best points with other integers or choices"});
  flags.insert(flags.end(), std::begin(what_if_flags), std::end(what_if_flags));
  flags.push_back({"journal", "FILE", "record each evaluation, and resume from those recorded"});
  flags.push_back({"out", "FILE.csv", "write the answer, a front or a sweep as CSV too"});
  flags.push_back({"start", "FILE.csv", "start from the values in such a file"});
  flags.push_back(
      {"known", "FILE.csv", "earlier runs, in columns named as the variables and outputs"});
  flags.push_back({"verbose", nullptr, "show what the components log, and what each member did"});
  flags.push_back(json_flag);
  return flags;
}

const Registration solve_command{{10, "solve", "MODEL",
                                  "Solve a model: a TOML or .nl file, or a bundled name",
                                  solve_flags(), run_solve}};

}  // namespace
}  // namespace mingle::cli
