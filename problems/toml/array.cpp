#include "problems/toml/array.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mingle::problems {

Array set_of(std::vector<std::string> names) {
  const int64_t size = std::ssize(names);
  return {.rank = 1, .shape = {size}, .labels = {Labels(std::move(names))}, .is_set = true};
}

const Quantity* Array::find(std::span<const int64_t> index) const {
  if (index.size() != rank) return nullptr;
  if (missing && std::ranges::count(index, absent_label) > 0) return &*missing;
  if (shape.size() != rank) {
    const auto index_of = [&](const Quantity& element) {
      return std::span(chosen).subspan((&element - elements.data()) * rank, rank);
    };
    const auto found = std::ranges::partition_point(elements, [&](const Quantity& element) {
      return std::ranges::lexicographical_compare(index_of(element), index);
    });
    return found != elements.end() && std::ranges::equal(index_of(*found), index) ? &*found
                                                                                  : nullptr;
  }
  int64_t position = 0;
  for (size_t k = 0; k < rank; ++k) {
    if (index[k] < 1 || index[k] > shape[k]) return nullptr;
    position = position * shape[k] + index[k] - 1;
  }
  return &elements[position];
}

bool advance_index(Subscripts& index, const Subscripts& shape) {
  for (size_t k = index.size(); k-- > 0;) {
    if (++index[k] <= shape[k]) return true;
    index[k] = 1;
  }
  return false;
}

std::string element_name(std::string_view name, const Subscripts& index,
                         const std::vector<Labels>& labels) {
  if (index.empty()) return std::string(name);
  if (std::ranges::all_of(labels, &Labels::empty)) {
    return fmt::format("{}[{}]", name, fmt::join(index, ","));
  }
  std::vector<std::string> parts;
  for (size_t k = 0; k < index.size(); ++k) {
    const bool named = k < labels.size() && index[k] >= 1 && index[k] <= labels[k].size();
    const std::string part = named ? labels[k].name(index[k]) : std::to_string(index[k]);
    // In quotes, a comma cannot make two elements read alike.
    parts.push_back(part.find(',') == std::string::npos ? part : '\'' + part + '\'');
  }
  return fmt::format("{}[{}]", name, fmt::join(parts, ", "));
}

std::string element_name(std::string_view name, const Array& array, size_t k) {
  const bool is_chosen = array.shape.size() != array.rank;
  Subscripts index(array.rank);
  auto rest = static_cast<int64_t>(k);
  for (size_t axis = array.rank; axis-- > 0;) {
    index[axis] = is_chosen ? array.chosen[k * array.rank + axis] : rest % array.shape[axis] + 1;
    if (!is_chosen) rest /= array.shape[axis];
  }
  return element_name(name, index, array.labels);
}

}  // namespace mingle::problems
