// mingle STUB -AMPL: the solver protocol of AMPL, Pyomo and JuMP.
#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "ampl_options.hpp"
#include "answer.hpp"
#include "problems/nl/reader.hpp"
#include "run_flags.hpp"
#include "support/unicode.hpp"
#include "terminal.hpp"

namespace mingle::cli {
namespace {

struct AmplReply {
  int code;
  std::string message;
  std::vector<double> x;
};

constexpr int ampl_failure = 500, ampl_refusal = 510;

/// A search proves neither optimality (0 to 99) nor infeasibility (200 to 299), so every run that
/// ends is "a limit reached": from 400 with a feasible point, from 470 without.
int ampl_code(const engine::Result& result) {
  static const std::map<std::string, int> offsets{{"evaluations", 1},
                                                  {"model-evaluations", 1},
                                                  {"time-limit", 2},
                                                  {"interrupted", 3},
                                                  {"target", 4}};
  const auto found = offsets.find(result.stop);
  return (result.feasible ? 400 : 470) + (found != offsets.end() ? found->second : 0);
}

std::string ampl_message(const engine::Result& result) {
  std::string text =
      result.feasible
          ? fmt::format("feasible point, not proved optimal; objective {:.12g}\n", result.objective)
          : fmt::format(
                "no feasible point found, which does not prove that there is none; "
                "least violation {:.3g}\n",
                result.violation);
  if (!result.message.empty()) text += result.message + '\n';
  return text + fmt::format("Stopped because {}: {} evaluations, seed {}", stop_clause(result.stop),
                            result.evaluations, result.seed);
}

AmplReply solve_stub(const std::filesystem::path& model, const CommandLine& line) {
  const StdoutGuard guard;
  try {
    const Job job(model, line);
    const engine::Result result = solver::solve(*job.problem, job.algorithm, job.options);
    return {ampl_code(result), ampl_message(result), result.x};
  } catch (const engine::Failure& failure) {
    const bool found = std::isfinite(failure.so_far.violation);
    return {ampl_failure, fmt::format("failed: {}", failure.what()),
            found ? failure.so_far.x : std::vector<double>()};
  } catch (const support::InputError& refusal) {
    return {ampl_refusal, fmt::format("refused: {}", refusal.what())};
  } catch (const std::exception& failure) {
    return {ampl_failure, fmt::format("failed: {}", failure.what())};
  }
}

/// A blank line would end the message early, and so would one that reads "Options".
std::string message_lines(std::string_view message) {
  std::string text = "mingle " MINGLE_VERSION ": ";
  while (!message.empty()) {
    const std::string_view line = message.substr(0, message.find_first_of("\r\n"));
    message.remove_prefix(std::min(message.size(), line.size() + 1));
    if (line.find_first_not_of(" \t") == std::string_view::npos) continue;
    text += fmt::format("{}{}\n", line, line.find("Options") != std::string_view::npos ? "." : "");
  }
  return text;
}

std::string sol_text(const problems::NlEcho& echo, const AmplReply& reply) {
  // A bound tolerance counts as two more options, and follows the four counts.
  std::string text = fmt::format("{}\nOptions\n{}\n", message_lines(reply.message),
                                 echo.options.size() + (echo.bound_tolerance ? 2 : 0));
  for (const int64_t option : echo.options) text += fmt::format("{}\n", option);
  text += fmt::format("{}\n0\n{}\n{}\n", echo.row_count, echo.variable_count, reply.x.size());
  if (echo.bound_tolerance) text += fmt::format("{}\n", *echo.bound_tolerance);
  for (const double value : reply.x) text += fmt::format("{}\n", value + 0.0);
  return text + fmt::format("objno 0 {}\n", reply.code);
}

/// The stub "a.b" means a.b.nl, and "a.nl" means itself unless only a.nl.nl exists.
std::filesystem::path nl_file_of(const std::string& stub) {
  std::error_code unreadable;
  const bool is_whole = support::lower_case(stub).ends_with(".nl") &&
                        (std::filesystem::exists(stub, unreadable) ||
                         !std::filesystem::exists(stub + ".nl", unreadable));
  return is_whole ? stub : stub + ".nl";
}

int run_ampl(const CommandLine& given) {
  std::vector<std::string> words = given.operands;
  std::erase(words, "-AMPL");
  if (words.empty() || words[0] == "--help") {
    throw support::InputError("usage: mingle STUB[.nl] -AMPL [KEY=VALUE...]");
  }
  const std::filesystem::path model = nl_file_of(words[0]);
  const std::filesystem::path sol = std::filesystem::path(model).replace_extension(".sol");
  const char* environment = std::getenv("mingle_options");
  const CommandLine line = read_ampl_options(environment != nullptr ? environment : "",
                                             {words.begin() + 1, words.end()});
  options_of(line);  // a malformed number is bad usage, like an unknown option
  const problems::NlEcho echo = problems::read_nl_echo(model);

  const AmplReply reply = solve_stub(model, line);
  std::ofstream file(sol, std::ios::binary);
  if (!(file << sol_text(echo, reply) << std::flush)) {
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", sol.string(), std::strerror(errno)));
  }
  fmt::print("{}", message_lines(reply.message));
  return exit_success;
}

const Registration ampl_command{{90,
                                 "-AMPL",
                                 "[KEY=VALUE...]",
                                 "Solve STUB.nl for AMPL, Pyomo or JuMP, and write STUB.sol",
                                 {},
                                 run_ampl}};

}  // namespace
}  // namespace mingle::cli
