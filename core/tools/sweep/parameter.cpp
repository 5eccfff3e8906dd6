#include "sweep/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "input/error.hpp"
#include "input/unicode.hpp"

namespace mingle::sweeping {
namespace {

constexpr std::string_view key_prefix = "model.";
constexpr const char* spellings = "write model.NAME=FROM:TO:STEP, or list the values with commas";

std::string_view without_spaces(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

double finite_number(std::string_view word, const input::Place& place) {
  const std::string_view digits = word.substr(word.starts_with('+') ? 1 : 0);
  double number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error == std::errc() && end == digits.end() && std::isfinite(number)) return number;
  const bool has_comma = word.find(',') != std::string_view::npos;
  throw input::InputError(place, fmt::format("{} is not a number; {}", input::in_quotes(word),
                                             has_comma ? input::decimal_comma_hint : spellings));
}

std::vector<double> numbers_between(char separator, std::string_view text,
                                    const input::Place& place) {
  std::vector<double> numbers;
  for (size_t at = 0; at <= text.size();) {
    const size_t end = std::min(text.find(separator, at), text.size());
    numbers.push_back(finite_number(without_spaces(text.substr(at, end - at)), place));
    at = end + 1;
  }
  return numbers;
}

/// The values are the decimals that were meant: 0.3, and not 0.1 + 2 * 0.1.
std::vector<double> stepped(double from, double to, double step, const input::Place& place) {
  if (step == 0 || (step < 0 && from < to))
    throw input::InputError(place, fmt::format("steps of {} never reach {}", step, to));
  const double steps = std::floor(std::abs((to - from) / step) + 1e-9);
  if (!(steps < most_values)) {
    throw input::InputError(place,
                            fmt::format("these are more than the limit of {} values", most_values));
  }
  const double size = std::max({std::abs(from), std::abs(to), 1e-280});
  const int decimals = std::max(0, 14 - static_cast<int>(std::floor(std::log10(size))));
  std::vector<double> values{from};
  for (double k = 1; k <= steps; ++k) {
    const double value = from + k * std::copysign(step, to - from);
    values.push_back(finite_number(fmt::format("{:.{}f}", value, decimals), place) + 0.0);
  }
  return values;
}

Parameter checked_parameter(std::string_view key, std::vector<double> values,
                            const input::Place& place) {
  if (key.starts_with(key_prefix)) key.remove_prefix(key_prefix.size());
  if (key.empty() || key.find('=') != std::string_view::npos)
    throw input::InputError(place, "name one of the model's parameters, as in model.steam");
  if (values.empty() || values.size() > most_values)
    throw input::InputError(place, fmt::format("a sweep has from 1 to {} values", most_values));
  std::set<double> seen;
  for (const double value : values) {
    if (!std::isfinite(value))
      throw input::InputError(place, fmt::format("the value {} is not finite", value));
    if (!seen.insert(value).second)
      throw input::InputError(place, fmt::format("the value {} comes twice", value));
  }
  return {std::string(key), std::move(values), place.file};
}

}  // namespace

std::string Parameter::setting(double value) const {
  return fmt::format("{}{}={}", key_prefix, name, value);
}

Parameter read_parameter(const std::string& text) {
  const input::Place place{"--sweep " + text};
  const size_t equals = text.find('=');
  if (equals == std::string::npos) throw input::InputError(place, spellings);
  const std::string_view key = without_spaces(std::string_view(text).substr(0, equals));
  if (!key.starts_with(key_prefix)) {
    throw input::InputError(place, fmt::format("a sweep varies a parameter of the model, as in "
                                               "model.{}; a study varies a recipe's",
                                               key.empty() ? "steam" : key));
  }
  const std::string_view given = std::string_view(text).substr(equals + 1);
  if (given.find(':') == std::string_view::npos)
    return checked_parameter(key, numbers_between(',', given, place), place);
  const std::vector<double> range = numbers_between(':', given, place);
  if (range.size() != 3) throw input::InputError(place, spellings);
  return checked_parameter(key, stepped(range[0], range[1], range[2], place), place);
}

Parameter parameter_of(const std::string& key, std::vector<double> values) {
  return checked_parameter(key, std::move(values), {"the sweep of " + input::in_quotes(key)});
}

}  // namespace mingle::sweeping
