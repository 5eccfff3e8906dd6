// What a name in a model stands for: one value, or values under indices.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "problems/graph/graph.hpp"
#include "problems/toml/labels.hpp"

namespace mingle::problems {

/// A constant, or else a node of the graph.
struct Quantity {
  static constexpr NodeId no_node = std::numeric_limits<NodeId>::max();

  double number = 0;
  NodeId node = no_node;
  NodeId category = no_node;  ///< if it stands for a choice, a variable that has its choices

  [[nodiscard]] bool is_category() const { return category != no_node; }
  [[nodiscard]] bool is_constant() const { return node == no_node; }
};

using Subscripts = std::vector<int64_t>;

struct Array {
  std::vector<Quantity> elements;  ///< the last index runs fastest
  size_t rank = 0;                 ///< how many indices it takes
  Subscripts shape;  ///< if every index runs from 1 to here; empty if a "for" chose the indices
  /// The indices that a "for" chose, element after element. A loop makes them in ascending order.
  std::vector<int64_t> chosen;
  std::vector<Labels> labels;       ///< of each axis, if any has them
  bool is_set = false;              ///< it has the labels of one axis, and no elements
  std::optional<Quantity> missing;  ///< the element under an absent_label
  /// A list from a file that names both its rows and its columns, for use with two indices.
  std::shared_ptr<const Array> as_matrix;

  [[nodiscard]] bool is_labelled(size_t axis) const {
    return axis < labels.size() && !labels[axis].empty();
  }
  [[nodiscard]] const Array& with_rank(size_t indices) const {
    return indices == 2 && as_matrix ? *as_matrix : *this;
  }
  /// Null if there is no such element.
  [[nodiscard]] const Quantity* find(std::span<const int64_t> index) const;
};

Array set_of(std::vector<std::string> names);

/// Steps to the next index within the shape; false after the last.
bool advance_index(Subscripts& index, const Subscripts& shape);

/// "x[2,3]", "ship[Seattle, Boston]" by the labels of the axes, or "x" without indices.
std::string element_name(std::string_view name, const Subscripts& index,
                         const std::vector<Labels>& labels = {});
/// The same for the array's element k, counted from 0.
std::string element_name(std::string_view name, const Array& array, size_t k);

}  // namespace mingle::problems
