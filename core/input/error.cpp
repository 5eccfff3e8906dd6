#include "input/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "input/near_name.hpp"

namespace mingle::input {
namespace {

constexpr size_t longest_compared_name = 200;
constexpr size_t most_listed_names = 12;

char folded(char letter) {
  return letter == '_' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
}

/// Insertions, deletions, changes and swaps of neighbours; case and "_" for "-" are free.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> d(a.size() + 1, std::vector<size_t>(b.size() + 1));
  const auto same = [&](size_t i, size_t j) { return folded(a[i - 1]) == folded(b[j - 1]); };
  for (size_t i = 0; i <= a.size(); ++i) d[i][0] = i;
  for (size_t j = 0; j <= b.size(); ++j) d[0][j] = j;
  for (size_t i = 1; i <= a.size(); ++i) {
    for (size_t j = 1; j <= b.size(); ++j) {
      d[i][j] =
          std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

std::string to_string(const Place& place) {
  if (place.line == 0) return place.file;
  if (place.column == 0) return fmt::format("{}:{}", place.file, place.line);
  return fmt::format("{}:{}:{}", place.file, place.line, place.column);
}

InputError::InputError(const Place& place, const std::string& cause)
    : std::runtime_error(place.file.empty() ? cause : to_string(place) + ": " + cause) {}

const std::string* near_name(std::string_view unknown, const std::vector<std::string>& known) {
  unknown = unknown.substr(0, longest_compared_name);
  const std::string* nearest = nullptr;
  size_t least = std::max<size_t>(1, (unknown.size() + 1) / 3) + 1;
  for (const std::string& name : known) {
    const size_t distance =
        edit_distance(unknown, std::string_view(name).substr(0, longest_compared_name));
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  if (nearest != nullptr || known.size() <= most_listed_names) return nearest;
  // It may be short for a name, as cma is, or --max-evals.
  const std::string_view stem = unknown.substr(0, std::max<size_t>(3, unknown.size() - 1));
  const auto longer =
      std::ranges::find_if(known, [&](const std::string& name) { return name.starts_with(stem); });
  return stem.size() < 3 || longer == known.end() ? nullptr : &*longer;
}

std::string suggestion(std::string_view unknown, const std::vector<std::string>& known) {
  if (const std::string* name = near_name(unknown, known))
    return fmt::format("; did you mean \"{}\"?", *name);
  if (known.empty() || known.size() > most_listed_names) return "";
  return fmt::format("; the choices are {}", fmt::join(known, ", "));
}

}  // namespace mingle::input
