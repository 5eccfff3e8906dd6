#include "engine/domain.hpp"

#include <bit>

namespace mingle::engine {

Domain::Domain(const mingle_space& space) : space_(space) {
  for (size_t j = 0; j < space_.variables(); ++j) {
    least_.push_back(space_.least(j));
    most_.push_back(space_.most(j));
  }
}

void Domain::clip_to_bounds(double* x, size_t j, size_t count) const {
  detail::each_padded(
      count, [x, least = least_[j], most = most_[j]](size_t i) { x[i] = clip(x[i], least, most); });
}

void Domain::enforce(mingle_batch& batch, size_t count) {
  vectorised(instruction_set(), [this, count, points = Columns{batch.point, batch.stride}] {
    sequence_.rank_all(space_, points, count);
    for (size_t j = space_.variables();
         j-- > 0;) {  // the last to be decoded are still in the cache
      if (space_.is_integer(j)) {
        space_.keep_in_domain(j, points[j], count);
      } else {
        clip_to_bounds(points[j], j, count);
      }
    }
  });
}

/// Whether clipping would change any bit. Each lane keeps its own changes until the end.
bool Domain::has_strays(const mingle_batch& batch, size_t first, size_t end) const {
  alignas(64) std::array<uint64_t, MINGLE_LANES> lanes{};
  uint64_t changed = 0;
  const size_t whole = batch.count / MINGLE_LANES * MINGLE_LANES;
  for (size_t j = first; j < end; ++j) {
    const auto change = [x = batch.point + j * batch.stride, least = least_[j],
                         most = most_[j]](size_t i) {
      return std::bit_cast<uint64_t>(clip(x[i], least, most)) ^ std::bit_cast<uint64_t>(x[i]);
    };
    for (size_t i = 0; i < whole; i += MINGLE_LANES)
      detail::each_lane([&](size_t k) { lanes[k] |= change(i + k); });
    for (size_t i = whole; i < batch.count; ++i) changed |= change(i);
  }
  for (const uint64_t lane : lanes) changed |= lane;
  return changed != 0;
}

void Domain::find_strays(const mingle_batch& batch, std::vector<size_t>& strays) const {
  vectorised(instruction_set(), [this, batch, &strays] {
    // Where there were none last time there are seldom any, and one look at all is quicker.
    if (strays.empty() && !has_strays(batch, 0, least_.size())) return;
    strays.resize(least_.size());
    size_t listed = 0;
    for (size_t j = 0; j < least_.size(); ++j) {
      strays[listed] = j;
      listed += has_strays(batch, j, j + 1) ? 1 : 0;
    }
    strays.resize(listed);
  });
}

void Domain::clip_to_bounds(mingle_batch& batch, std::span<const size_t> variables) const {
  vectorised(instruction_set(), [&] {
    for (const size_t j : variables) clip_to_bounds(batch.point + j * batch.stride, j, batch.count);
  });
}

}  // namespace mingle::engine
