// What the analysis found about an answer, as text.
#pragma once

#include "analysis/analysis.hpp"

namespace mingle::cli {

/// Lines such as "  x = 1". A long list leaves out its zeros, and says how many `things` they are.
std::string values_text(const std::vector<std::pair<std::string, std::string>>& values,
                        const char* things);

// Each is empty if there is nothing to tell, and otherwise begins with an empty line.
std::string definitions_text(const analysis::Answer& answer);
std::string binding_text(const problems::Declaration& model, const analysis::Answer& answer);
std::string conflict_text(const problems::Declaration& model, const analysis::Conflict& conflict);
std::string alternatives_text(const problems::Declaration& model, const analysis::Answer& answer);

}  // namespace mingle::cli
