// The variables and constraints of the problem, as a run sees them.
#pragma once

#include <mingle/abi.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <mingle/feasibility.hpp>
#include <mingle/instruction_set.hpp>
#include <span>
#include <string_view>
#include <utility>

namespace mingle {

/// The start box of one variable. A side that is infinite, or 1e15 or more, is set 100 from the
/// other side, or as far as that side is from 0 if that is more; a free variable gets [-100, 100].
inline std::pair<double, double> start_interval(double lower, double upper) {
  constexpr double far = MINGLE_FARTHEST, reach = 100;
  const bool open_below = lower <= -far, open_above = upper >= far;
  if (open_below && open_above) return {-reach, reach};
  if (open_below) return {std::max(lower, upper - std::max(reach, std::abs(upper))), upper};
  if (open_above) return {lower, std::min(upper, lower + std::max(reach, std::abs(lower)))};
  return {lower, upper};
}

/// Like std::clamp, but it vectorises, and takes NaN to `least`.
inline double clip(double value, double least, double most) {
  const double raised = value > least ? value : least;
  return raised < most ? raised : most;
}

namespace detail {

/// Notes whether `clip` would change any bit of the values that it is shown. Each lane keeps its
/// own changes until the end, so that looking takes no branch.
class StrayCheck {
 public:
  void look_at(const double* x, size_t count, double least, double most) {
    look_at(x, count, least, most, [](size_t /*i*/, double /*clipped*/) {});
  }
  /// Also calls use(i, clipped) for each value.
  template <class Use>
  void look_at(const double* x, size_t count, double least, double most, const Use& use) {
    const auto change = [=](size_t i) {
      const double value = x[i], clipped = clip(value, least, most);
      use(i, clipped);
      return std::bit_cast<uint64_t>(clipped) ^ std::bit_cast<uint64_t>(value);
    };
    const size_t whole = count / MINGLE_LANES * MINGLE_LANES;
    for (size_t i = 0; i < whole; i += MINGLE_LANES)
      each_lane([&](size_t k) { lanes_[k] |= change(i + k); });
    for (size_t i = whole; i < count; ++i) rest_ |= change(i);
  }
  [[nodiscard]] bool found_any() const {
    uint64_t changed = rest_;
    for (const uint64_t lane : lanes_) changed |= lane;
    return changed != 0;
  }

 private:
  alignas(CacheLine) std::array<uint64_t, MINGLE_LANES> lanes_{};
  uint64_t rest_ = 0;
};

}  // namespace detail

/// Whether `clip` would leave all these values as they are. It costs less than clipping them.
inline bool all_within(const double* x, size_t count, double least, double most) {
  detail::StrayCheck check;
  check.look_at(x, count, least, most);
  return !check.found_any();
}

/// `size` variables in a row, which take each of the values 1 to `size` once.
struct Permutation {
  size_t first = 0, size = 0;
};

class Space {
 public:
  Space() = default;
  explicit Space(const mingle_space& space)
      : lower(space.lower, space.variable_count),
        upper(space.upper, space.variable_count),
        start_lower(space.start_lower, space.variable_count),
        start_upper(space.start_upper, space.variable_count),
        row_lower(space.row_lower, space.row_count),
        row_upper(space.row_upper, space.row_count),
        tolerance(space.tolerance),
        space_(&space),
        declared_(space.size > offsetof(mingle_space, declared_types) ? space.declared_types
                                                                      : nullptr) {}

  std::span<const double> lower, upper;              ///< may be infinite
  std::span<const double> start_lower, start_upper;  ///< a finite box inside them
  std::span<const double> row_lower, row_upper;
  double tolerance = 0;  ///< the largest violation that counts as feasible

  [[nodiscard]] size_t variables() const { return lower.size(); }
  [[nodiscard]] size_t rows() const { return row_lower.size(); }
  [[nodiscard]] const char* name(size_t j) const { return space_->variable_names[j]; }
  [[nodiscard]] const char* row_name(size_t r) const { return space_->row_names[r]; }

  /// Whether its values are whole, as those of permutations and categories are too.
  [[nodiscard]] bool is_integer(size_t j) const { return space_->types[j] == MINGLE_INTEGER; }
  [[nodiscard]] bool is_binary(size_t j) const {
    return is_integer(j) && is_ordered(j) && lower[j] >= 0 && upper[j] <= 1;
  }
  /// Whether it is one place of a permutation.
  [[nodiscard]] bool is_permutation(size_t j) const {
    return has_unordered() && declared_[j] == MINGLE_PERMUTATION;
  }
  /// Its value is the place of a choice in a list, from 1, and says nothing of which are alike.
  [[nodiscard]] bool is_category(size_t j) const {
    return has_unordered() && declared_[j] == MINGLE_CATEGORY;
  }
  [[nodiscard]] bool is_ordered(size_t j) const { return !is_permutation(j) && !is_category(j); }
  [[nodiscard]] bool has_unordered() const { return declared_ != nullptr; }
  /// Whether a word of a step's `on`, such as "integer", means variable j.
  [[nodiscard]] bool is_of_type(size_t j, std::string_view word) const {
    if (word == "all" || word == (is_binary(j) ? "binary" : "non-binary")) return true;
    if (!is_ordered(j)) return word == (is_category(j) ? "category" : "permutation");
    return word == "ordered" || word == (is_integer(j) ? "integer" : "continuous");
  }
  [[nodiscard]] bool is_fixed(size_t j) const { return lower[j] == upper[j]; }
  [[nodiscard]] bool is_equality(size_t r) const { return row_lower[r] == row_upper[r]; }
  /// MINGLE_SEARCHED, MINGLE_READ or MINGLE_DECIDED.
  [[nodiscard]] uint8_t role(size_t j) const { return space_->roles[j]; }

  /// Calls visit(permutation) for each of the model's permutations, or for each in a scope.
  template <class Visit>
  void for_each_permutation(const Visit& visit) const {
    for (size_t j = 0; has_unordered() && j < variables(); j += span_of(j)) {
      if (is_permutation(j)) visit(Permutation{j, span_of(j)});
    }
  }
  template <class Visit>
  void for_each_permutation(std::span<const size_t> scope, const Visit& visit) const {
    for (size_t k = 0; has_unordered() && k < scope.size(); k += span_of(scope[k])) {
      if (is_permutation(scope[k])) visit(Permutation{scope[k], span_of(scope[k])});
    }
  }

  /// The width of the start box: a finite scale for steps and speeds.
  [[nodiscard]] double range(size_t j) const { return start_upper[j] - start_lower[j]; }
  /// The bounds, with MINGLE_FARTHEST standing in for an infinite one.
  [[nodiscard]] double least(size_t j) const {
    return std::isfinite(lower[j]) ? lower[j] : std::min(-MINGLE_FARTHEST, start_lower[j]);
  }
  [[nodiscard]] double most(size_t j) const {
    return std::isfinite(upper[j]) ? upper[j] : std::max(MINGLE_FARTHEST, start_upper[j]);
  }

  /// The gene at a share `u` in [0, 1) of the start box. An integer's two ends get half a unit
  /// more, so that after rounding they are as likely as the values between. A category's gene is
  /// a choice, and a permutation's a key.
  [[nodiscard]] double sample(size_t j, double u) const {
    if (is_category(j)) return std::min(upper[j], lower[j] + std::floor(u * (range(j) + 1)));
    const double margin = is_integer(j) && !is_permutation(j) ? 0.5 : 0.0;
    const double gene = start_lower[j] - margin + u * (range(j) + 2 * margin);
    return std::clamp(gene, start_lower[j], start_upper[j]);
  }

  /// Clips values of variable j to its bounds, and rounds them if it is an integer, as the engine
  /// does before it scores a point.
  void keep_in_domain(size_t j, double* x, size_t count) const {
    const double from = least(j), to = most(j);
    if (is_integer(j)) {
      // Adding 0 turns -0 into 0, so that equal points are equal bit for bit.
      each(count, [&](size_t i) { x[i] = std::nearbyint(clip(x[i], from, to)) + 0.0; });
    } else {
      each(count, [&](size_t i) { x[i] = clip(x[i], from, to); });
    }
  }

  /// A row is met if this is at most `tolerance`.
  [[nodiscard]] double violation(size_t r, double value) const {
    return row_violation(value, row_lower[r], row_upper[r]);
  }

 private:
  [[nodiscard]] size_t span_of(size_t j) const {
    return is_permutation(j) ? static_cast<size_t>(upper[j]) : 1;
  }

  const mingle_space* space_ = nullptr;
  const uint8_t* declared_ = nullptr;
};

}  // namespace mingle
