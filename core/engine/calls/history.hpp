// Points with their values, in order, and found again by their bits.
#pragma once

#include <mingle/abi.h>

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace mingle::engine {

using Numbers = std::vector<double>;

/// An entry's values are the objective to minimise and then the rows.
class History {
 public:
  explicit History(const mingle_problem& problem);

  /// The entry is pending, with NaN for its values, until it is answered.
  size_t add(std::span<const double> point);
  /// Threads may answer different entries at once.
  void answer(size_t entry, const double* values);
  /// The first entry with that point.
  [[nodiscard]] std::optional<size_t> find(std::span<const double> point) const;
  /// Forgets the entries for which the limit on memory has no room.
  void trim();

  [[nodiscard]] size_t size() const { return entries_.size(); }
  [[nodiscard]] bool is_pending(size_t entry) const { return entries_[entry].is_pending; }
  [[nodiscard]] bool has_value(size_t entry) const;
  [[nodiscard]] std::span<const double> point(size_t entry) const {
    return std::span(entries_[entry].numbers).first(variables_);
  }
  [[nodiscard]] std::span<const double> values(size_t entry) const {
    return std::span(entries_[entry].numbers).subspan(variables_);
  }

 private:
  struct Entry {
    Numbers numbers;  ///< the point and then its values
    bool is_pending = true;
  };

  [[nodiscard]] std::optional<size_t> find(std::span<const double> point, size_t hash) const;

  size_t variables_, width_, capacity_;
  std::vector<Entry> entries_;
  std::unordered_multimap<size_t, size_t> first_entries_;  ///< by the hash of the point
};

// Between a lane of a batch, and a point or its values.
void read_point(const mingle_batch& batch, size_t i, std::span<double> point);
void write_point(mingle_batch& batch, size_t i, std::span<const double> point);
void read_values(const mingle_batch& batch, size_t i, std::span<double> values);
void write_values(mingle_batch& batch, size_t i, std::span<const double> values);

}  // namespace mingle::engine
