// A point whose rows, objective and dependents are kept up to date as its variables change, at the
// cost of only what each change reaches. Any run of changes can be undone exactly.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <mingle/random.hpp>
#include <optional>

#include "incremental/incremental_model.hpp"

namespace subproblems {

/// Small blocks of two walkers would share a cache line, and make two threads slower than one.
inline constexpr size_t unshared_alignment = 128;
template <class Item>
using UnsharedVector =
    std::vector<Item, boost::alignment::aligned_allocator<Item, unshared_alignment>>;

class IncrementalPoint {
 public:
  explicit IncrementalPoint(const IncrementalModel& model);

  /// Evaluates everything afresh, which also clears what rounding has piled up. False if the model
  /// is undefined there.
  bool reset(std::span<const double> x);

  /// Changes a variable and the plain rows. The rest waits for `settle`.
  void set(size_t j, double value);
  /// False if the model has become undefined, which only `undo` mends.
  bool settle();
  /// What `set` would add to the penalty.
  [[nodiscard]] double plain_change(size_t j, double step);

  /// A mark must be taken while nothing waits for `settle`.
  [[nodiscard]] size_t mark() const { return trail_size_; }
  void undo(size_t mark);
  /// Makes the changes final.
  void commit() { trail_size_ = 0; }

  [[nodiscard]] std::span<const double> x() const { return x_; }
  [[nodiscard]] double value(size_t function) const { return functions_[function]; }
  [[nodiscard]] double objective() const { return functions_.back(); }
  [[nodiscard]] size_t violated_rows() const { return static_cast<size_t>(violated_count_); }
  /// The weighted violations, give or take a constant.
  [[nodiscard]] double penalty() const { return penalty_; }
  /// What must be added to a row's value to meet it.
  [[nodiscard]] double shortfall(size_t r) const {
    const mingle::Space& space = model_.view.space;
    return std::clamp(functions_[r], space.row_lower[r], space.row_upper[r]) - functions_[r];
  }

  // These two forget the rows that are met, so no `undo` may go back to where one was violated.
  /// One of the violated rows, of which there must be some.
  size_t draw_violated(mingle::Random& random);
  void raise_weights_of_violated();

  double operations = 0;  ///< so far: updates of a number, or the like

 private:
  void assign(double& number, double value) {
    if (trail_size_ == trail_.size()) trail_.resize(2 * trail_size_ + 1);
    trail_[trail_size_++] = {&number, number};
    number = value;
  }
  [[nodiscard]] double violation(size_t r, double value) const;
  void judge(size_t r);
  void add_to_function(uint32_t function, double change);
  void pass_on(uint32_t node, double value);
  void update_nodes();
  void follow(const Dependent& dependent);

  const IncrementalModel& model_;
  UnsharedVector<double> x_, nodes_, functions_, violations_, weights_;
  double penalty_ = 0, violated_count_ = 0;
  UnsharedVector<std::pair<double*, double>> trail_;
  size_t trail_size_ = 0;

  UnsharedVector<uint32_t> unsettled_, touched_, violated_;
  UnsharedVector<uint32_t> stale_nodes_, stale_dependents_;  ///< heaps, with the earliest on top
  UnsharedVector<double> sum_changes_;
  UnsharedVector<uint8_t> is_touched_, is_listed_, is_stale_node_, is_stale_dependent_;
  size_t first_follower_ = 0;  ///< the dependents before this place are settled
};

}  // namespace subproblems
