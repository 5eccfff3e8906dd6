// Where pieces of a formula meet, as in an abs or an if, a gradient tells of only one of them.
#pragma once

#include <mingle/reformulation.h>

#include "analysis/allowance.hpp"
#include "analysis/linearisation.hpp"

namespace mingle::analysis {

/// Marks as singular each variable at a kink that the smooth form, if any, has left or has decided
/// by a binary variable. One that a fixed charge keeps at its bound is held instead.
void mark_kinks(Linearisation& model, const mingle_smooth_form* smooth, Allowance& allowance);

}  // namespace mingle::analysis
