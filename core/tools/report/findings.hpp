// What a report says in words.
#pragma once

#include "report/standings.hpp"

namespace mingle::report {

bool has_budget(const study::CellRecord& cell);

/// Such as "2 recipes on 3 models, 180 runs; at most 20000 evaluations".
std::string headline(const study::Results& results, const Analysis& analysis);

/// What a reader must know before trusting the tables, a sentence or two each.
std::vector<std::string> warnings(const study::Results& results, const Analysis& analysis);

inline constexpr const char* feasibility_rule =
    "Where two recipes differ in their share of feasible runs, the larger share wins whatever the "
    "errors, and counts as the largest difference in Wilcoxon's test.";

/// Needs rivals.
std::string friedman_sentence(const Standings& standings);

std::string describe(const study::Limits& limits);
std::string describe(const ModelAnalysis& model);
std::string describe(const study::RefusedAblation& refused);

}  // namespace mingle::report
