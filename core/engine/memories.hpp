// Moves candidates between the positions and the memories.
#pragma once

#include <mingle/abi.h>

namespace mingle::engine {

/// Writes 1 where the position wins over its memory, and 0 elsewhere.
void compare(const mingle_batch& position, const mingle_batch& memory, bool position_wins_tie,
             double* improved);
/// Each position that improved becomes its memory.
void remember(const mingle_batch& position, mingle_batch& memory, const double* improved);
void copy_all(mingle_batch& to, const mingle_batch& from);

}  // namespace mingle::engine
