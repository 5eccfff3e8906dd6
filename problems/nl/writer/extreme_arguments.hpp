// A global solver takes a number above 1e20 for infinite, and one under 1e-9 for 0. So it cuts off
// log10(x) >= 23 and -log10(c) == 11, and may prove a wrong optimum.
#pragma once

#include "problems/nl/writer/plain_form.hpp"

namespace mingle::problems {

/// Whether the constraints show that some values of the integers, or all points, need such an
/// argument of a logarithm, a root, a power or a quotient.
bool needs_extreme_argument(const PlainForm& form);

}  // namespace mingle::problems
