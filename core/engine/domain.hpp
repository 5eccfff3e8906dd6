// No plugin, however faulty, can have a model evaluated outside its bounds, between integers or
// with an element twice in a permutation.
#pragma once

#include <mingle/permutation.hpp>
#include <mingle/space.hpp>
#include <vector>

namespace mingle::engine {

class Domain {
 public:
  explicit Domain(const mingle_space& space);

  /// Brings the first `count` points inside.
  void enforce(mingle_batch& batch, size_t count);
  /// Lists the variables of a continuous model of which some point is out of bounds.
  /// `strays` comes in with those of the last call.
  void find_strays(const mingle_batch& batch, std::vector<size_t>& strays) const;
  /// Clips these continuous variables.
  void clip_to_bounds(mingle_batch& batch, std::span<const size_t> variables) const;

 private:
  [[nodiscard]] bool has_strays(const mingle_batch& batch, size_t first, size_t end) const;
  void clip_to_bounds(double* x, size_t j, size_t count) const;

  Space space_;
  std::vector<double> least_, most_;
  Sequence sequence_;
};

}  // namespace mingle::engine
