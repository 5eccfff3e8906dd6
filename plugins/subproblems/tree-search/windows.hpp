// Windows on a model: the variables near one integer in the graph of its rows, such as a few
// periods of a schedule or one district of a network.
//
// Holding the continuous variables outside a window too leaves an LP and a local solve of only its
// size. A row is the longer a step the more variables it has, so a budget over all the periods
// does not bring them together.
#pragma once

#include <mingle/random.hpp>

#include "formulation/sparse_rows.hpp"

namespace subproblems {

class Windows {
 public:
  /// `incidence` gives the variables of each row, and must outlive this.
  Windows(const SparseRows& incidence, size_t variables);

  /// The variables that the box leaves free and rows connect, from `centre` outwards. Near ties
  /// fall at random.
  std::vector<uint32_t> nearest(uint32_t centre, const Box& box, mingle::Random& random) const;
  /// The box with the continuous variables held at the reference, but for those inside and those
  /// that only report on them, such as a total cost.
  [[nodiscard]] Box hold_outside(std::span<const uint32_t> inside, Box box,
                                 std::span<const uint8_t> integer,
                                 std::span<const double> reference) const;

 private:
  const SparseRows& incidence_;
  std::vector<std::vector<uint32_t>> columns_;
  /// Each variable with the one row that it has besides those of earlier results.
  std::vector<std::pair<uint32_t, uint32_t>> results_;
};

}  // namespace subproblems
