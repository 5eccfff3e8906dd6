#include "run_flags.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <chrono>
#include <csignal>

#include "assembly/interpreter.hpp"
#include "assembly/prover.hpp"
#include "input/deadline.hpp"
#include "input/limits.hpp"
#include "input/text_file.hpp"
#include "problems/toml/start_file.hpp"

namespace mingle::cli {
namespace {

std::atomic<bool> interrupted = false;

void on_signal(int signal) {
  // `timeout` and process groups deliver one interrupt twice in quick succession.
  static std::chrono::steady_clock::time_point first;
  const auto now = std::chrono::steady_clock::now();
  if (!interrupted.exchange(true)) first = now;
  if (assembly::interpreter != nullptr) assembly::interpreter->interrupt();
  if (now - first < std::chrono::milliseconds(250)) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

std::string journal_of(const CommandLine& line) {
  const std::optional<std::string> file = line.text("journal");
  if (file && file->empty()) throw input::InputError("--journal needs the name of a file");
  return file.value_or("");
}

std::string objectives_of(const CommandLine& line) {
  const std::optional<std::string> picks = line.text("objectives");
  if (picks && picks->empty()) throw input::InputError("--objectives needs names, numbers or all");
  return picks.value_or("");
}

bool is_a_recipe(const std::string& name_or_path) try {
  if (std::error_code absent; std::filesystem::is_other(name_or_path, absent))
    return false;  // a pipe
  const recipe::Recipe read = assembly::read_recipe(name_or_path, {});
  return !read.members.empty() || !read[recipe::Section::step].empty() ||
         !read[recipe::Section::optimiser].empty();
} catch (const input::InputError&) {
  return false;
}

/// Unless the file is an answer of this model, which may well read its last one to start from it.
void refuse_to_replace_data(const std::string& file, const problems::Declaration& model) try {
  problems::read_start_file(file, model);
} catch (const input::InputError&) {
  throw input::InputError(
      fmt::format("--out {} would replace a data file of the model; name another file", file));
}

std::unique_ptr<problems::Problem> load_in_time(const std::string& model, const CommandLine& line,
                                                const engine::Options& options,
                                                problems::AnswerListener on_answer) try {
  const input::ReadingDeadline deadline(*options.began, options.time_limit);
  const std::optional<std::string> out = line.text("out");
  bool reads_out = false;
  const auto on_data_file = [&](const std::filesystem::path& file) {
    reads_out = reads_out || (out && input::is_same_file(file, *out));
  };
  auto problem = assembly::load_model(model, sources_of(line),
                                      {.journal = journal_of(line),
                                       .warn = print_warning,
                                       .on_answer = std::move(on_answer),
                                       .objectives = objectives_of(line),
                                       .on_data_file = on_data_file});
  if (out && reads_out) refuse_to_replace_data(*out, problem->declaration());
  return problem;
} catch (const input::InputError&) {
  if (!is_a_recipe(model)) throw;
  throw input::InputError(
      fmt::format("{0} is a recipe, where a model belongs; write MODEL --recipe {0}", model));
}

assembly::Algorithm algorithm_for(const problems::Problem& problem, const CommandLine& line,
                                  const engine::Options& options) {
  assembly::Sources sources = sources_of(line);
  recipe::Recipe recipe =
      assembly::read_recipe(line.text("recipe").value_or(assembly::default_recipe), sources);
  if (line.has("prove")) assembly::add_prover(recipe, sources, problem, options);
  return assembly::algorithm_of(std::move(recipe), sources);
}

size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

void print_warning(const std::string& text) {
  const char* wipe = isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "";  // a status line may be there
  fmt::print(stderr, "{}mingle: warning: {}\n", wipe, text);
}

std::vector<Flag> run_flags() {
  return {
      {"recipe", "R", "a recipe file or a bundled name; by default, auto"},
      {"set", "KEY=VALUE",
       "change the recipe or the model: population=64, step.ID.inertia=0.7, "
       "model.n=10 (repeatable)"},
      {"objectives", "LIST", "the objectives to search, by name or by number from 1, or all"},
      {"front-size", "N", "the most points of a front; by default, 1000"},
      {"seed", "N", "of the random numbers; by default, 1"},
      threads_flag,
      {"time-limit", "SECONDS", "stop after this long, reading the model included"},
      {"max-evaluations", "N", "a budget of candidates, or of a black box's calls"},
      {"max-model-evaluations", "N", "a budget that includes what inner solvers spend"},
      {"target", "VALUE", "stop at a feasible point this good"},
      {"tolerance", "E", "the largest violation that is feasible; by default, 1e-6"},
      {"prove", nullptr, "also spend time on a bound, with SCIP, and stop once the gap is closed"},
      {"black-box", nullptr, "hide the model's structure from the recipe"},
      plugin_path_flag,
  };
}

assembly::Sources sources_of(const CommandLine& line) {
  const std::vector<std::string> folders = line.all("plugin-path");
  return {line.all("set"), {folders.begin(), folders.end()}};
}

size_t threads_of(const CommandLine& line) {
  constexpr size_t most_threads = 1024;
  return line.whole("threads", 1, most_threads).value_or(usable_cores());
}

engine::Options options_of(const CommandLine& line) {
  engine::Options options;
  options.began = engine::Clock::now();
  options.seed = line.whole("seed", 0).value_or(options.seed);
  options.threads = threads_of(line);
  options.time_limit = line.real("time-limit", 0);
  options.max_evaluations = line.whole("max-evaluations", 1);
  options.max_model_evaluations = line.whole("max-model-evaluations", 1);
  options.target = line.real("target", -infinity);
  options.tolerance = line.real("tolerance", 0).value_or(options.tolerance);
  options.front_size =
      line.whole("front-size", 1, input::limits::front_points).value_or(options.front_size);
  options.black_box = line.has("black-box");
  options.interrupt = &interrupt_flag();
  options.on_message = [verbose = line.has("verbose")](int32_t level, const std::string& text) {
    if (level == MINGLE_LOG_WARNING) print_warning(text);
    if (level == MINGLE_LOG_DETAIL && verbose) fmt::print(stderr, "{}\n", text);
  };
  return options;
}

analysis::Request request_of(const CommandLine& line) {
  return {.alternatives = line.whole("alternatives", 0, analysis::most_alternatives).value_or(0)};
}

Job::Job(const std::string& model, const CommandLine& line, problems::AnswerListener on_answer)
    : options(options_of(line)),
      problem(load_in_time(model, line, options, std::move(on_answer))),
      algorithm(algorithm_for(*problem, line, options)) {}

const std::atomic<bool>& interrupt_flag() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  return interrupted;
}

}  // namespace mingle::cli
