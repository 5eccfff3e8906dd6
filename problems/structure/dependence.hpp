// Which variables a function is linear or affine in, as its form shows.
#pragma once

#include "problems/structure/functions.hpp"

namespace mingle::problems {

/// The arrays of mingle_structure with these names.
struct Dependence {
  explicit Dependence(const Functions& functions);

  std::vector<uint8_t> dependence;
  std::vector<double> coefficients;
};

bool is_affine(const Functions& functions, size_t function, const uint8_t* chosen);

}  // namespace mingle::problems
