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

void Domain::find_strays(const mingle_batch& batch, std::vector<size_t>& strays) const {
  strays.resize(space_.variables());
  const size_t found = vectorised(instruction_set(), [this, batch, list = strays.data()] {
    size_t listed = 0;
    for (size_t j = 0; j < least_.size(); ++j) {
      const double* x = batch.point + j * batch.stride;
      const double least = least_[j], most = most_[j];
      uint64_t changed = 0;
#pragma GCC unroll 4
      for (size_t i = 0; i < batch.count; ++i)
        changed |= std::bit_cast<uint64_t>(clip(x[i], least, most)) ^ std::bit_cast<uint64_t>(x[i]);
      list[listed] = j;
      listed += changed != 0 ? 1 : 0;
    }
    return listed;
  });
  strays.resize(found);
}

void Domain::clip_to_bounds(mingle_batch& batch, std::span<const size_t> variables) const {
  vectorised(instruction_set(), [&] {
    for (const size_t j : variables) clip_to_bounds(batch.point + j * batch.stride, j, batch.count);
  });
}

}  // namespace mingle::engine
