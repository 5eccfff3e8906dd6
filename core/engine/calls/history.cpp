#include "engine/calls/history.hpp"

#include <algorithm>
#include <mingle/operation.hpp>
#include <string_view>

#include "input/limits.hpp"

namespace mingle::engine {
namespace {

size_t hash_of_point(std::span<const double> point) {
  return std::hash<std::string_view>{}(
      {reinterpret_cast<const char*>(point.data()), point.size_bytes()});
}

}  // namespace

History::History(const mingle_problem& problem)
    : variables_(problem.variable_count), width_(variables_ + 1 + problem.row_count) {
  constexpr size_t overhead = 96;
  capacity_ = input::limits::cache_bytes / (overhead + width_ * sizeof(double));
}

size_t History::add(std::span<const double> point) {
  const size_t entry = size(), hash = hash_of_point(point);
  if (!find(point, hash)) first_entries_.emplace(hash, entry);
  entries_.push_back({Numbers(width_, not_a_number)});
  std::ranges::copy(point, entries_.back().numbers.begin());
  return entry;
}

void History::answer(size_t entry, const double* values) {
  std::copy_n(values, width_ - variables_, &entries_[entry].numbers[variables_]);
  entries_[entry].is_pending = false;
}

std::optional<size_t> History::find(std::span<const double> wanted) const {
  return find(wanted, hash_of_point(wanted));
}

std::optional<size_t> History::find(std::span<const double> wanted, size_t hash) const {
  for (auto [at, end] = first_entries_.equal_range(hash); at != end; ++at) {
    if (std::ranges::equal(point(at->second), wanted)) return at->second;
  }
  return std::nullopt;
}

void History::trim() {
  while (size() > capacity_) {
    const size_t entry = size() - 1;
    const auto [first, end] = first_entries_.equal_range(hash_of_point(point(entry)));
    const auto own = std::find_if(first, end, [&](const auto& at) { return at.second == entry; });
    if (own != end) first_entries_.erase(own);
    entries_.pop_back();
  }
}

bool History::has_value(size_t entry) const {
  return std::ranges::all_of(values(entry), [](double value) { return std::isfinite(value); });
}

void read_point(const mingle_batch& batch, size_t i, std::span<double> point) {
  // -0 is the same point as 0.
  for (size_t j = 0; j < point.size(); ++j) point[j] = batch.point[j * batch.stride + i] + 0.0;
}

void write_point(mingle_batch& batch, size_t i, std::span<const double> point) {
  for (size_t j = 0; j < point.size(); ++j) batch.point[j * batch.stride + i] = point[j];
}

void read_values(const mingle_batch& batch, size_t i, std::span<double> values) {
  values[0] = batch.objective[i];
  for (size_t k = 1; k < values.size(); ++k) values[k] = batch.rows[(k - 1) * batch.stride + i];
}

void write_values(mingle_batch& batch, size_t i, std::span<const double> values) {
  batch.objective[i] = values[0];
  for (size_t k = 1; k < values.size(); ++k) batch.rows[(k - 1) * batch.stride + i] = values[k];
}

}  // namespace mingle::engine
