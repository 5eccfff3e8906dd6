#include "engine/search/memories.hpp"

#include <cstring>
#include <mingle/detail/storage.hpp>

namespace mingle::engine {
namespace {

double lesser(double a, double b) { return a < b ? a : b; }

/// The least key(i). Each lane keeps its own, since a compiler may not reorder one running minimum.
template <class Key>
double least_key(size_t count, const Key& key) {
  alignas(64) std::array<double, MINGLE_LANES> least;
  detail::each_lane([&](size_t k) { least[k] = infinity; });
  const size_t whole = count / MINGLE_LANES * MINGLE_LANES;
  for (size_t first = 0; first < whole; first += MINGLE_LANES) {
    detail::each_lane([&](size_t k) { least[k] = lesser(least[k], key(first + k)); });
  }
  double found = lesser(lesser(lesser(least[0], least[1]), lesser(least[2], least[3])),
                        lesser(lesser(least[4], least[5]), lesser(least[6], least[7])));
  for (size_t i = whole; i < count; ++i) found = lesser(found, key(i));
  return found;
}

constexpr size_t group = 4;

/// Copies some lanes of a group of columns.
void copy_winners(Columns to, Columns from, std::span<const size_t> winners) {
  for (const size_t i : winners) {
    for (size_t k = 0; k < group; ++k) std::memcpy(to[k] + i, from[k] + i, sizeof(double));
  }
}

void agree_on_winners(Columns positions, Columns memories, size_t depth, size_t count,
                      const double* improved) {
  vectorised(instruction_set(), [=] {
    for (size_t k = depth; k-- > 0;) {
      each_padded(count, [=, position = positions[k], memory = memories[k]](size_t i) {
        const double offered = position[i], held = memory[i];
        position[i] = memory[i] = improved[i] != 0 ? offered : held;
      });
    }
  });
}

}  // namespace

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

double least_within(const double* first, const double* second, size_t count, double ceiling) {
  return vectorised(instruction_set(), [=] {
    return least_key(count, [=](size_t i) {
      const double own = second[i];
      return first[i] <= ceiling ? own : infinity;
    });
  });
}

size_t first_least(const double* first, const double* second, size_t count, double floor) {
  return vectorised(instruction_set(), [=] {
    const double lowest = least_key(count, [=](size_t i) { return first[i]; });
    const double level = lowest > floor ? lowest : floor;
    const double merit = least_within(first, second, count, level);
    const double *last = second + count - 1, *found = std::find(second, last, merit);
    while (found != last && first[found - second] > level)
      found = std::find(found + 1, last, merit);
    return static_cast<size_t>(found - second);
  });
}

void remember(mingle_batch& position, mingle_batch& memory, const double* improved,
              bool restore_losers, std::vector<size_t>& winners) {
  const size_t count = position.count, depth = detail::depth_of(memory);
  const Columns positions = detail::columns_of(position), memories = detail::columns_of(memory);
  if (restore_losers) return agree_on_winners(positions, memories, depth, count, improved);
  const size_t won = vectorised(instruction_set(), [=] {
    return static_cast<size_t>(std::count(improved, improved + count, 1.0));
  });
  // A few winners are cheaper to copy one by one than by a pass over every lane.
  const bool few = won << instruction_set() <= count;
  winners.resize(count);
  size_t listed = 0;
  for (size_t i = 0; few && listed < won; ++i) {
    winners[listed] = i;
    listed += improved[i] == 1 ? 1 : 0;
  }
  const std::span<const size_t> list = std::span(winners).first(listed);
  vectorised(instruction_set(), [=] {
    size_t left = depth;  // backwards, since the cache holds the last columns now
    for (; few && left >= group; left -= group) {
      copy_winners({memories[left - group], memories.stride},
                   {positions[left - group], positions.stride}, list);
    }
    for (; left > 0; --left) {
      const double* from = positions[left - 1];
      each_padded(count, [=, to = memories[left - 1]](size_t i) {
        const double offered = from[i], held = to[i];
        to[i] = improved[i] != 0 ? offered : held;
      });
    }
  });
}

}  // namespace mingle::engine
