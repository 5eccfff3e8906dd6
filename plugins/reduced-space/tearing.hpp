// What the analysis of a model's equalities found: who follows from what, and in which order.
#pragma once

#include <string>

#include "integer_rows.hpp"
#include "newton.hpp"
#include "switches.hpp"

namespace reduced_space {

/// Equalities that must be solved together, for as many dependent variables.
struct Block {
  static constexpr size_t single = SIZE_MAX;

  size_t system = single;  ///< of the tearing, if there are several rows
  size_t row = 0;          ///< if there is one
  Term unknown{};
  bool affine = false;
};

/// Equalities that share continuous variables with each other and with no others.
struct Group {
  std::vector<Block> blocks;  ///< in the order in which they can be solved
  size_t system = 0;          ///< all its rows and variables, for when a block fails
  bool redundant = false;     ///< some row is in no block
};

class Tearing {
 public:
  /// With `leave_linear`, it ignores the rows that a linear programme after it can meet.
  Tearing(const Model& model, bool leave_linear);

  [[nodiscard]] std::string describe() const;

 private:
  std::vector<bool> movable_, left_;
  size_t equalities_ = 0;

 public:
  Switches switches;
  std::vector<IntegerRow> integer_rows;
  std::vector<Group> groups;
  std::vector<System> systems;

  // Each is ascending.
  std::vector<size_t> decided;  ///< that the search need not move
  std::vector<size_t> needed;   ///< that no later solver may change
  std::vector<size_t> read, written;

 private:
  void tear(const Model& model, const std::vector<size_t>& rows);
  Block make_block(const Model& model, const std::vector<size_t>& rows,
                   const std::vector<size_t>& variables, std::vector<uint8_t>& marks);
  void search_where_pivots_vanish(const Model& model, const std::vector<size_t>& rows);
  void list_variables(const Model& model);
};

}  // namespace reduced_space
