// The pheromone on the values of one integer, in memory that does not grow with its range.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace ants {

/// Every value has the same base pheromone, and a few have marks on top of it.
class Trail {
 public:
  /// When a further value is marked, the faintest mark goes.
  static constexpr size_t most_marks = 64;

  void reset(double lower, double upper, double pheromone) {
    lower_ = lower;
    values_ = upper - lower + 1;
    total_ = base_ = pheromone * values_;
    marks_.clear();
    marks_.reserve(most_marks);
  }

  void fade(double persistence) {
    total_ = base_ *= persistence;
    for (Mark& mark : marks_) total_ += mark.amount *= persistence;
    std::erase_if(marks_, [&](const Mark& mark) { return mark.amount <= 0x1p-53 * total_; });
  }

  void deposit(double value, double amount) {
    if (!(amount > 0)) return;
    auto mark = std::ranges::find(marks_, value, &Mark::value);
    if (mark == marks_.end() && marks_.size() < most_marks) mark = marks_.insert(mark, {value, 0});
    if (mark == marks_.end()) {
      mark = std::ranges::min_element(marks_, {}, &Mark::amount);
      if (mark->amount >= amount) return;
      total_ -= mark->amount;
      *mark = {value, 0};
    }
    mark->amount += amount;
    total_ += amount;
  }

  /// Every value is as likely, for `u` uniform in [0, 1).
  [[nodiscard]] double any(double u) const { return lower_ + std::floor(u * values_); }

  /// A value is as likely as its share of the pheromone, for `u` and `v` uniform in [0, 1).
  [[nodiscard]] double follow(double u, double v) const {
    double left = u * total_;
    for (const Mark& mark : marks_) {
      left -= mark.amount;
      if (left < 0) return mark.value;
    }
    return any(v);
  }

 private:
  struct Mark {
    double value, amount;
  };

  std::vector<Mark> marks_;
  double lower_ = 0, values_ = 1;
  double base_ = 0;  ///< of all values together
  double total_ = 0;
};

}  // namespace ants
