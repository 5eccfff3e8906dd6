#include "findings.hpp"

#include <fmt/format.h>

#include "answer.hpp"
#include "input/unicode.hpp"

namespace mingle::cli {
namespace {

constexpr size_t most_rows_shown = 20, most_definitions_shown = 50, most_differences_shown = 12;
/// A longer list of values is a large one.
constexpr size_t most_values_with_zeros = 30;

/// The first lines, and how many more there are.
std::string first_lines(std::string text, size_t most) {
  const auto count = static_cast<size_t>(std::ranges::count(text, '\n'));
  if (count <= most + 1) return text;
  size_t end = 0;
  for (size_t k = 0; k < most; ++k) end = text.find('\n', end) + 1;
  text.resize(end);
  return text + fmt::format("  and {} more lines; --json has them all\n", count - most);
}

/// What there is to say where the price does not hold in both directions.
std::string other_rate(const analysis::Binding& binding) {
  const double below = binding.rate_below, above = binding.rate_above;
  // A constraint on integers alone cannot move either, which is not worth saying.
  if (binding.price == 0 && (std::isinf(below) || std::isinf(above))) return "";
  if (std::isinf(below) && std::isinf(above)) return " (but this limit cannot move alone)";
  if (std::isinf(above)) return " (but this limit can only fall)";
  if (std::isinf(below)) return " (this limit can only rise)";
  if (!binding.has_two_rates()) return "";
  return fmt::format(" ({:.6g} a unit if the limit falls)", below);
}

std::string move_text(const analysis::ConflictingRow& row) {
  if (std::isnan(row.move)) return "";
  return fmt::format(": {} would have to become {} ({:+.7g}){}", number_text(row.side, 10),
                     number_text(row.side + row.move, 10), row.move,
                     row.suffices ? "" : ", and other constraints may still fail");
}

}  // namespace

std::string values_text(const std::vector<std::pair<std::string, std::string>>& values,
                        const char* things) {
  const auto is_shown = [&](const std::string& value) {
    return values.size() <= most_values_with_zeros || value != "0";
  };
  size_t width = 0, hidden = 0;
  for (const auto& [name, value] : values) {
    if (is_shown(value)) width = std::max(width, input::count_characters(name));
    hidden += is_shown(value) ? 0 : 1;
  }
  std::string text;
  for (const auto& [name, value] : values) {
    if (is_shown(value)) text += fmt::format("  {:<{}} = {}\n", name, width, value);
  }
  if (hidden == 0) return text;
  return text + fmt::format("  ({} of the {} {} {} 0, and not shown)\n", hidden, values.size(),
                            things, hidden == 1 ? "is" : "are");
}

std::string definitions_text(const analysis::Answer& answer) {
  if (answer.definitions.empty()) return "";
  std::vector<std::pair<std::string, std::string>> values;
  for (const auto& [name, value] : answer.definitions)
    values.emplace_back(name, std::isnan(value) ? "undefined" : number_text(value, 12));
  return "\nDefinitions:\n" +
         first_lines(values_text(values, "definitions"), most_definitions_shown);
}

std::string binding_text(const problems::Declaration& model, const analysis::Answer& answer) {
  if (answer.binding.empty()) return "";
  std::vector<analysis::Binding> shown = answer.binding;
  const auto has_price = [](const analysis::Binding& row) { return !std::isnan(row.price); };
  if (!shown.empty() && std::ranges::none_of(shown, has_price)) {
    return fmt::format(
        "\nBinding constraints: {}. They have no prices, as the point lies at a kink or is not "
        "shown to be a local optimum.\n",
        shown.size());
  }
  // Of many, those that cost something matter, and the dearest most.
  if (shown.size() > most_rows_shown) {
    std::erase_if(shown, [](const analysis::Binding& row) { return !(std::abs(row.price) > 0); });
    std::ranges::stable_sort(shown, std::greater(),
                             [](const analysis::Binding& row) { return std::abs(row.price); });
    shown.resize(std::min(shown.size(), most_rows_shown));
  }
  if (shown.empty()) return "";
  std::string text = "\nBinding constraints, with the objective's change for a unit more:\n";
  for (const analysis::Binding& binding : shown) {
    text +=
        fmt::format("  {}: at {}, ", model.rows[binding.row].name, number_text(binding.side, 10));
    text += std::isnan(binding.price)
                ? "price unknown\n"
                : fmt::format("price {:.6g}{}\n", binding.price, other_rate(binding));
  }
  if (shown.size() == answer.binding.size()) return text;
  return text +
         fmt::format("  and {} more; --json has them all\n", answer.binding.size() - shown.size());
}

std::string conflict_text(const problems::Declaration& model, const analysis::Conflict& conflict) {
  if (conflict.rows.empty()) return "";
  std::string lines;
  for (const analysis::ConflictingRow& row : conflict.rows)
    lines += fmt::format("  {}{}\n", model.rows[row.row].name, move_text(row));
  const bool is_one = conflict.rows.size() == 1;
  return fmt::format("\n{} {} within the variables' bounds ({}):\n{}",
                     is_one ? "This constraint" : "These constraints",
                     conflict.proved ? (is_one ? "cannot hold" : "cannot hold together")
                                     : (is_one ? "seems not to hold" : "seem not to hold together"),
                     conflict.proved ? "proved" : "not proved",
                     first_lines(std::move(lines), most_rows_shown));
}

std::string alternatives_text(const problems::Declaration& model, const analysis::Answer& answer) {
  if (answer.alternatives.empty()) return "";
  std::string text = "\nAlternatives, with what differs from the best:\n";
  for (const auto& [objective, x, differs] : answer.alternatives) {
    std::vector<std::string> changes;
    for (const size_t j :
         std::span(differs).first(std::min(differs.size(), most_differences_shown))) {
      const problems::Variable& variable = model.variables[j];
      changes.push_back(fmt::format("{} = {}", variable.name, value_text(variable, x[j], 12)));
    }
    if (changes.size() < differs.size())
      changes.push_back(fmt::format("and {} more", differs.size() - changes.size()));
    text += fmt::format("  {} ({:+.6g}): {}\n", number_text(objective, 12),
                        objective - answer.objective, fmt::join(changes, ", "));
  }
  return text;
}

}  // namespace mingle::cli
