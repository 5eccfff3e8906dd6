#include "member_tables.hpp"

#include <fmt/format.h>

#include "terminal.hpp"

namespace mingle::cli {
namespace {

void add_spending_rows(const std::vector<engine::MemberReport>& members, const std::string& indent,
                       size_t evaluations, TextRows& rows) {
  for (const engine::MemberReport& member : members) {
    const double share = static_cast<double>(member.evaluations) /
                         static_cast<double>(std::max<size_t>(evaluations, 1));
    rows.push_back({indent + member.id, std::to_string(member.iterations),
                    std::to_string(member.evaluations), fmt::format("{:.1f} %", 100 * share),
                    std::to_string(member.model_evaluations), std::to_string(member.improvements)});
    add_spending_rows(member.members, indent + "  ", evaluations, rows);
  }
}

}  // namespace

std::string member_tables(const engine::Result& result) {
  if (result.members.empty()) return "";
  TextRows found{{"Found by", "Improvements", "From evaluation", "To", "Best"}};
  for (const auto& [member, first, improvements, last] : result.streaks) {
    found.push_back({"  " + member, std::to_string(improvements), std::to_string(first),
                     std::to_string(last.evaluations),
                     last.feasible ? fmt::format("{:.10g}", last.objective)
                                   : fmt::format("infeasible by {:.3g}", last.violation)});
  }
  TextRows spent{{"Member", "Iterations", "Evaluations", "Share", "Of the model", "Improvements"}};
  size_t evaluations = 0;  // the result's also has those of the search for alternatives
  for (const engine::MemberReport& member : result.members) evaluations += member.evaluations;
  add_spending_rows(result.members, "  ", evaluations, spent);
  return aligned(found) + aligned(spent);
}

}  // namespace mingle::cli
