// Equalities among integers, such as y1 + y2 = 1: one integer follows from the others.
#pragma once

#include "candidate.hpp"

namespace reduced_space {

struct IntegerRow {
  size_t row;
  Term dependent;
  std::vector<Term> others;  ///< that may move if the dependent integer cannot mend the row
};

/// Orders the rows so that none moves a variable of an earlier one, and leaves out those for which
/// that cannot be done.
std::vector<IntegerRow> order_integer_rows(const Model& model, const std::vector<size_t>& rows,
                                           const std::vector<bool>& movable);

/// `order` is work space, with room for the row's other variables.
void solve(const IntegerRow& equality, Candidate& candidate, std::vector<Term>& order);

}  // namespace reduced_space
