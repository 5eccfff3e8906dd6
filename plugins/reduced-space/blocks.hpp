// Splits equalities into the smallest sets that must be solved together.
#pragma once

#include "dependents.hpp"

namespace reduced_space {

/// The block triangular form: each block needs only the variables of the blocks before it.
std::vector<Square> triangular_blocks(const Model& model, const Square& whole);

/// For each row, the number from 0 of its group. No two groups share an `unknown` variable.
std::vector<size_t> connected_groups(const Model& model, const std::vector<size_t>& rows,
                                     const std::vector<bool>& unknown);

}  // namespace reduced_space
