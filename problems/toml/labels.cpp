#include "problems/toml/labels.hpp"

#include <fmt/format.h>

#include <span>

#include "input/composed.hpp"
#include "input/error.hpp"
#include "input/near_name.hpp"
#include "input/unicode.hpp"

namespace mingle::problems {
namespace {

std::string loose_spelling(std::string_view name) {
  constexpr char32_t first_wide = U'！', last_wide = U'～';
  std::string plain;
  while (!name.empty()) {
    const auto [code, bytes] = input::first_character(name);
    name.remove_prefix(std::max<size_t>(bytes, 1));
    if (code <= ' ' || input::ascii_for(code) == " ") continue;
    input::append_utf8(plain,
                       code >= first_wide && code <= last_wide ? code - first_wide + '!' : code);
  }
  if (plain.ends_with('.')) plain.pop_back();
  return input::lower_case(input::composed(plain));
}

}  // namespace

Labels::Labels(std::vector<std::string> names) {
  if (names.empty()) return;
  Indices indices, loosely;
  for (size_t k = 0; k < names.size(); ++k) {
    const auto [entry, added] = indices.emplace(names[k], k + 1);
    if (!added) entry->second = repeated_label;
    loosely.emplace(loose_spelling(names[k]), k + 1);
  }
  shared_ = std::make_shared<const Shared>(
      Shared{std::move(names), std::move(indices), std::move(loosely)});
}

const Labels::Shared& Labels::shared() const {
  static const Shared none;
  return shared_ ? *shared_ : none;
}

const std::vector<std::string>& Labels::names() const { return shared().names; }

const Labels::Indices& Labels::indices() const { return shared().indices; }

std::optional<int64_t> Labels::find(const std::string& name) const {
  const auto found = indices().find(name);
  if (found != indices().end()) return found->second;
  const std::string* other = lookalike(name);
  if (other == nullptr || input::composed(*other) != input::composed(name)) return std::nullopt;
  return indices().at(*other);
}

const std::string* Labels::lookalike(const std::string& name) const {
  const auto found = shared().loosely.find(loose_spelling(name));
  if (found == shared().loosely.end()) return nullptr;
  const std::string& other = this->name(found->second);
  return other != name ? &other : nullptr;
}

std::string Labels::hint(const std::string& unknown) const {
  constexpr size_t most_shown = 8;
  const std::string* other = lookalike(unknown);
  if (other == nullptr) other = input::near_name(unknown, names());
  if (other != nullptr) return fmt::format("; did you mean {}?", input::in_quotes(*other));
  return fmt::format(
      "; its names are {}{}",
      fmt::join(std::span(names()).first(std::min(most_shown, names().size())), ", "),
      names().size() > most_shown ? " and more" : "");
}

}  // namespace mingle::problems
