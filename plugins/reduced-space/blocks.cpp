#include "blocks.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace reduced_space {
namespace {

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;
using Incidence = std::vector<std::vector<size_t>>;

constexpr size_t unmatched = SIZE_MAX;

/// Numbers them so that no edge leads to a higher number, and returns how many there are.
size_t strong_components(const Graph& graph, std::vector<size_t>& component) {
  component.resize(boost::num_vertices(graph));
  return boost::strong_components(graph, component.data());
}

/// Gives each column a row of its own, by augmenting paths. A nonsingular matrix allows that.
std::vector<size_t> match(const Incidence& columns_of) {
  const size_t size = columns_of.size();
  std::vector<size_t> row_of(size, unmatched), column_of(size, unmatched);
  std::vector<size_t> reached_from(size), seen_by(size, unmatched), queue;
  for (size_t root = 0; root < size; ++root) {
    size_t end = unmatched;
    queue.assign(1, root);
    for (size_t k = 0; k < queue.size() && end == unmatched; ++k) {
      for (const size_t column : columns_of[queue[k]]) {
        if (std::exchange(seen_by[column], root) == root) continue;
        reached_from[column] = queue[k];
        if (row_of[column] == unmatched) end = column;
        if (row_of[column] != unmatched) queue.push_back(row_of[column]);
      }
    }
    while (end != unmatched) {
      row_of[end] = reached_from[end];
      end = std::exchange(column_of[row_of[end]], end);
    }
  }
  return row_of;
}

}  // namespace

std::vector<Square> triangular_blocks(const Model& model, const Square& whole) {
  const size_t size = whole.rows.size();
  std::vector<size_t> column_of(model.space.variables(), unmatched);
  for (size_t c = 0; c < size; ++c) column_of[whole.variables[c]] = c;
  Incidence columns_of(size);
  for (size_t r = 0; r < size; ++r) {
    for (const size_t entry : model.structure.entries(whole.rows[r])) {
      const size_t column = column_of[model.structure.variable(entry)];
      if (column != unmatched) columns_of[r].push_back(column);
    }
  }
  const std::vector<size_t> row_of = match(columns_of);
  Graph needs(size);
  for (size_t c = 0; c < size; ++c) {
    for (const size_t other : columns_of.at(row_of[c])) boost::add_edge(c, other, needs);
  }
  std::vector<size_t> block_of;
  std::vector<Square> blocks(strong_components(needs, block_of));
  for (size_t c = 0; c < size; ++c) {
    blocks[block_of[c]].rows.push_back(whole.rows[row_of[c]]);
    blocks[block_of[c]].variables.push_back(whole.variables[c]);
  }
  return blocks;
}

std::vector<size_t> connected_groups(const Model& model, const std::vector<size_t>& rows,
                                     const std::vector<bool>& unknown) {
  Graph shares(rows.size());
  std::vector<size_t> last_row(unknown.size(), unmatched);
  for (size_t r = 0; r < rows.size(); ++r) {
    for (const size_t entry : model.structure.entries(rows[r])) {
      const size_t j = model.structure.variable(entry);
      const size_t other = std::exchange(last_row[j], r);
      if (!unknown[j] || other == unmatched) continue;
      boost::add_edge(r, other, shares);
      boost::add_edge(other, r, shares);
    }
  }
  std::vector<size_t> group_of;
  strong_components(shares, group_of);
  return group_of;
}

}  // namespace reduced_space
