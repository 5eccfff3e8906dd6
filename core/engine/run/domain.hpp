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
  /// Makes the points the genes, with integers rounded. Returns the *strays*: the variables of
  /// which some gene is out of bounds, and whose points must wait for its repair.
  std::span<const size_t> decode(const mingle_batch& batch);
  /// Decodes the last strays, and brings their points inside.
  void decode_strays(const mingle_batch& batch) const;

 private:
  [[nodiscard]] bool has_strays(Columns points, size_t count) const;
  template <class IsInside>
  void list_strays(const IsInside& is_inside);
  void keep_inside(double* x, size_t j, size_t count) const;

  Space space_;
  std::vector<double> least_, most_;
  std::vector<size_t> strays_;
  Sequence sequence_;
};

}  // namespace mingle::engine
