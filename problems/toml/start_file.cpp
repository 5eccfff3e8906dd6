#include "problems/toml/start_file.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <utility>

#include "input/composed.hpp"
#include "input/error.hpp"
#include "input/sheet.hpp"
#include "input/text_file.hpp"
#include "input/unicode.hpp"
#include "problems/graph/whole.hpp"
#include "problems/toml/unordered.hpp"

namespace mingle::problems {
namespace {

using input::in_quotes;
using input::InputError;

double start_from(const Variable& variable, double number, const std::string& cell,
                  const input::Place& place) {
  if (variable.choices) return place_among_choices(variable, cell, place);
  const auto refusal = [&](const char* cause) {
    return InputError(place, fmt::format("{} cannot start at {}, which is not {}",
                                         in_quotes(variable.name), in_quotes(cell), cause));
  };
  if (!std::isfinite(number)) throw refusal("a finite number");
  if (!variable.values.empty()) {
    if (const auto index = index_among(variable.values, number)) return *index;
    throw refusal("among its values");
  }
  if (!variable.integer) return number;
  if (const std::optional<double> whole = nearly_whole(number)) return *whole;
  throw refusal("whole");
}

void check_permutations(std::span<const Variable> variables, const std::string& file) {
  for (size_t j = 0; j < variables.size(); ++j) {
    if (!variables[j].in_permutation) continue;
    if (const std::string fault = permutation_fault(variables.subspan(j)); !fault.empty()) {
      throw InputError({file}, in_quotes(variables[j].name) + ' ' + fault);
    }
    j += static_cast<size_t>(variables[j].upper) - 1;
  }
}

input::Sheet start_sheet(const std::string& text, const std::string& file,
                         const Declaration& model) try {
  return input::parse_sheet(text, file, {.column = "value", .by = {"variable"}, .words = true});
} catch (const InputError&) {
  const std::vector<std::string> headings =
      input::parse_sheet_names(text, file, {.header = true}, input::SheetSide::columns);
  const auto heads_a_column = [&](const Variable& variable) {
    return std::ranges::count(headings, variable.name) > 0;
  };
  if (std::ranges::count(headings, "variable") > 0 ||
      std::ranges::none_of(model.variables, heads_a_column))
    throw;
  throw InputError({file, 1},
                   "it has a column for each variable, as a front or earlier runs have, and "
                   "--known takes those. A start has a row for each, under the header "
                   "variable,value");
}

}  // namespace

std::string without_apostrophe(const std::string& cell) {
  return cell.substr(cell.starts_with('\'') ? 1 : 0);
}

std::string spelling_of(std::string_view name) {
  std::string plain;
  for (const char letter : name) {
    if (letter != ' ' || !plain.ends_with(',')) plain += letter;
  }
  return input::composed(plain);
}

double place_among_choices(const Variable& variable, const std::string& cell,
                           const input::Place& place) {
  const Choices& choices = *variable.choices;
  const std::string bare = without_apostrophe(cell);
  auto found = std::ranges::find(choices, bare);
  if (found == choices.end()) found = std::ranges::find(choices, cell);
  if (found == choices.end())
    found = std::ranges::find(choices, input::composed(bare), input::composed);
  if (found != choices.end()) return static_cast<double>(found - choices.begin() + 1);
  throw InputError(place, fmt::format("{} has no choice {}{}", in_quotes(variable.name),
                                      in_quotes(cell), input::suggestion(cell, choices)));
}

std::vector<double> read_start_file(const std::filesystem::path& file, const Declaration& model) {
  return read_start(input::read_text(file), file.string(), model);
}

std::vector<double> read_start(const std::string& text, const std::string& file,
                               const Declaration& model) {
  const input::Sheet sheet = start_sheet(text, file, model);
  std::vector<Variable> variables = model.variables;
  std::vector<std::string> names;
  std::unordered_map<std::string, size_t> exact, loose;
  for (size_t j = 0; j + model.auxiliary_count < variables.size(); ++j) {
    exact.emplace(names.emplace_back(variables[j].name), j);
    loose.emplace(spelling_of(variables[j].name), j);
  }
  const auto variable_named = [&](const std::string& name) -> std::optional<size_t> {
    const std::string bare = without_apostrophe(name);
    for (const std::string& spelling : {bare, name}) {
      if (exact.contains(spelling)) return exact[spelling];
    }
    const auto found = loose.find(spelling_of(bare));
    return found != loose.end() ? std::optional(found->second) : std::nullopt;
  };
  std::vector<size_t> given_on(variables.size());
  for (size_t k = 0; k < sheet.rows; ++k) {
    const input::Place place{file, sheet.lines[k]};
    const std::string& name = sheet.keys[0][k];
    const auto found = variable_named(name);
    if (!found) {
      const auto is_element = [&](const std::string& one) { return one.starts_with(name + '['); };
      if (const auto first = std::ranges::find_if(names, is_element); first != names.end()) {
        throw InputError(place, fmt::format("{} is an array; name each element, such as {}",
                                            in_quotes(name), *first));
      }
      throw InputError(place, fmt::format("the model has no variable {}{}", in_quotes(name),
                                          input::suggestion(name, names)));
    }
    const size_t j = *found;
    if (const size_t line = std::exchange(given_on[j], place.line); line > 0) {
      throw InputError(place, fmt::format("{} is already given on line {}", in_quotes(name), line));
    }
    if (sheet.cells[k].empty()) continue;
    variables[j].start = start_from(variables[j], sheet.numbers[k], sheet.cells[k], place);
  }
  check_permutations(variables, file);
  std::vector<double> start(variables.size());
  std::ranges::transform(variables, start.begin(), &Variable::start);
  return start;
}

}  // namespace mingle::problems
