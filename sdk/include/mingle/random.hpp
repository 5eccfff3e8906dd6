// Random numbers that are the same with every compiler and standard library.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

namespace mingle {

/// A standard normal number from two uniform ones in [0, 1), by Box and Muller's transform.
inline double normal_from(double u, double v) {
  return std::sqrt(-2 * std::log(1 - u)) * std::cos(2 * std::numbers::pi * v);
}

/// One of 0 to count - 1, from a uniform number in [0, 1).
inline size_t index_from(double u, size_t count) {
  return static_cast<size_t>(u * static_cast<double>(count));
}

/// A small generator (SplitMix64) for a task of a parallel loop, which may not use the host's.
class Random {
 public:
  explicit Random(uint64_t seed = 0) : state_(seed) {}

  uint64_t bits() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double normal() {
    const double u = uniform();
    return normal_from(u, uniform());
  }
  size_t index(size_t count) { return index_from(uniform(), count); }

  template <class Items>
  void shuffle(Items& items) {
    for (size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[index(left)]);
  }

 private:
  uint64_t state_;
};

/// Numbers drawn in bulk. Their storage goes back to its pool when this goes out of scope, so a
/// loop that draws on every turn allocates nothing once warm and stays in the cache.
template <class Number>
class Draws {
 public:
  using Pool = std::vector<std::vector<Number>>;

  Draws(Pool& pool, size_t count) : pool_(&pool), count_(count) {
    if (!pool.empty()) {
      storage_ = std::move(pool.back());
      pool.pop_back();
    }
    if (storage_.size() < count) storage_.resize(count);
  }
  Draws(Draws&& other) noexcept
      : pool_(std::exchange(other.pool_, nullptr)),
        storage_(std::move(other.storage_)),
        count_(other.count_) {}
  Draws& operator=(Draws&&) = delete;
  ~Draws() {
    if (pool_ != nullptr) pool_->push_back(std::move(storage_));
  }

  Number operator[](size_t i) const { return storage_[i]; }
  [[nodiscard]] size_t size() const { return count_; }
  [[nodiscard]] Number* data() { return storage_.data(); }
  [[nodiscard]] const Number* data() const { return storage_.data(); }
  [[nodiscard]] const Number* begin() const { return data(); }
  [[nodiscard]] const Number* end() const { return data() + count_; }

 private:
  Pool* pool_;
  std::vector<Number> storage_;
  size_t count_;
};

}  // namespace mingle
