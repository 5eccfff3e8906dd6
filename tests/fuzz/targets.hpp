// What the fuzzers call, and what the tests replay their inputs through.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

namespace mingle::fuzz {

/// Throws an InputError for an input that is refused.
using Target = void (*)(const std::string& bytes);

/// By name, which is also that of its folder of seeds.
const std::map<std::string_view, Target>& targets();

/// Reads `bytes` as that kind of input and uses the result. Returns false if it was refused with
/// an InputError; any other exception is a fault. Touches no file outside a scratch folder, starts
/// no command and loads no plugin.
bool accepts(std::string_view target, const std::string& bytes);

// Each in a file of its own:
void use_black_box(const std::string& bytes);
void use_export(const std::string& bytes);
// In sheet_targets.cpp:
void use_csv(const std::string& bytes);
void use_start(const std::string& bytes);
void use_answer(const std::string& bytes);
void use_optima(const std::string& bytes);
void use_runs(const std::string& bytes);
void use_front(const std::string& bytes);
// In tuning_targets.cpp:
void use_tuning(const std::string& bytes);
void use_irace_line(const std::string& bytes);
void use_verdict(const std::string& bytes);
// In tool_targets.cpp:
void use_bibtex(const std::string& bytes);
void use_study(const std::string& bytes);
void use_method(const std::string& bytes);
void use_paper(const std::string& bytes);
void use_reply(const std::string& bytes);
void use_sweep(const std::string& bytes);
void use_ampl_options(const std::string& bytes);

inline void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(std::string("it is not true that ") + claim);
}

}  // namespace mingle::fuzz
