#include "ampl_reply.hpp"

#include <fmt/format.h>

#include <map>

#include "answer.hpp"

namespace mingle::cli {
namespace {

int limit_code(const engine::Result& result) {
  static const std::map<std::string, int> offsets{{"interrupted", 1}, {"time-limit", 2},
                                                  {"iterations", 3},  {"target", 5},
                                                  {"evaluations", 9}, {"model-evaluations", 9}};
  const auto found = offsets.find(result.stop);
  return (result.feasible ? 400 : 470) + (found != offsets.end() ? found->second : 0);
}

int solved_code(const engine::Result& result) {
  constexpr int solved = 0, locally_infeasible = 220, unbounded = 300;
  if (!result.feasible) return locally_infeasible;
  return result.looks_unbounded ? unbounded : solved;
}

std::string ampl_headline(const engine::Result& result, ResultCodes codes) {
  if (!result.feasible) {
    return fmt::format(
        "no feasible point found, which does not prove that there is none; least violation {:.3g}",
        result.violation);
  }
  // From these very words, JuMP learns that a run which met a limit has a feasible point.
  const bool timed = codes == ResultCodes::limit && result.stop == "time-limit";
  return fmt::format("{}, not proved optimal; objective {:.12g}",
                     timed ? "time limit, feasible solution" : "feasible point", result.objective);
}

/// Where constraints are merely violated, their values say more than the result's message.
std::string findings(const problems::Declaration& model, const engine::Result& result) {
  constexpr size_t most_rows = 3;
  const bool listed = !result.violated.empty() && std::isfinite(result.violation);
  std::string lines = listed ? "" : result.message + '\n';
  for (size_t k = 0; k < std::min(result.violated.size(), most_rows); ++k) {
    const problems::Row& row = model.rows[result.violated[k].row];
    lines += fmt::format("{} is {:.10g}, but {}\n", row.name, result.violated[k].value,
                         requirement(row));
  }
  return lines;
}

}  // namespace

AmplReply ampl_reply(const problems::Declaration& model, const engine::Result& result,
                     ResultCodes codes) {
  return {codes == ResultCodes::limit ? limit_code(result) : solved_code(result),
          fmt::format("{}\n{}Stopped because {}; {} evaluations, seed {}",
                      ampl_headline(result, codes), findings(model, result),
                      stop_clause(result.stop), result.evaluations, result.seed),
          result.x};
}

}  // namespace mingle::cli
