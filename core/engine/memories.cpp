#include "engine/memories.hpp"

#include <mingle/detail/storage.hpp>

namespace mingle::engine {

void compare(const mingle_batch& position, const mingle_batch& memory, bool position_wins_tie,
             double* improved) {
  vectorised(instruction_set(), [position, memory, position_wins_tie, improved] {
    const double tie = position_wins_tie ? 1 : 0;
    each(position.count, [&](size_t i) {
      const bool by_level = position.level[i] != memory.level[i];
      const double level = position.level[i], merit = position.merit[i];
      const double old_level = memory.level[i], old_merit = memory.merit[i];
      const double mine = by_level ? level : merit, other = by_level ? old_level : old_merit;
      improved[i] = mine == other ? tie : (mine < other ? 1.0 : 0.0);
    });
  });
}

void remember(const mingle_batch& position, mingle_batch& memory, const double* improved) {
  const size_t count = position.count, stride = position.stride;
  const auto winners = static_cast<size_t>(std::count(improved, improved + count, 1.0));
  // A few winners are cheaper to copy one by one than by a pass over every column.
  if (winners * MINGLE_LANES < count) {
    for (size_t i = 0; i < count; ++i) {
      if (improved[i] != 0) detail::copy_candidate(memory, i, position, i);
    }
    return;
  }
  vectorised(instruction_set(), [&position, &memory, improved, stride] {
    const size_t depth = detail::depth_of(memory);
    for (size_t k = 0; k < depth; ++k) {
      const double* from = position.genes + k * stride;
      double* to = memory.genes + k * stride;
      each(stride, [&](size_t i) {
        const double offered = from[i], held = to[i];
        to[i] = improved[i] != 0 ? offered : held;
      });
    }
  });
}

void copy_all(mingle_batch& to, const mingle_batch& from) {
  std::copy_n(from.genes, detail::depth_of(from) * from.stride, to.genes);
}

}  // namespace mingle::engine
