#include "engine/run/domain.hpp"

namespace mingle::engine {
namespace {

/// Calls loop(decoded), where decoded(gene) is the point of a gene that lies inside.
template <class Loop>
void with_decoder(bool is_integer, const Loop& loop) {
  if (is_integer) return loop([](double gene) { return std::nearbyint(gene) + 0.0; });
  loop([](double gene) { return gene; });
}

}  // namespace

Domain::Domain(const mingle_space& space) : space_(space) {
  for (size_t j = 0; j < space_.variables(); ++j) {
    least_.push_back(space_.least(j));
    most_.push_back(space_.most(j));
  }
  strays_.reserve(space_.variables());
}

/// As Space::keep_in_domain, but on into the padding, which spares a short column its scalar tail.
void Domain::keep_inside(double* x, size_t j, size_t count) const {
  if (space_.is_integer(j)) return space_.keep_in_domain(j, x, count);
  each_padded(
      count, [x, least = least_[j], most = most_[j]](size_t i) { x[i] = clip(x[i], least, most); });
}

void Domain::enforce(mingle_batch& batch, size_t count) {
  vectorised(instruction_set(), [this, count, points = Columns{batch.point, batch.stride}] {
    sequence_.rank_all(space_, points, count);
    // Backwards, since the last to be decoded are still in the cache.
    for (size_t j = space_.variables(); j-- > 0;) keep_inside(points[j], j, count);
  });
}

bool Domain::has_strays(Columns points, size_t count) const {
  detail::StrayCheck check;
  // Backwards, since the last to be moved are still in the cache.
  for (size_t j = least_.size(); j-- > 0;) check.look_at(points[j], count, least_[j], most_[j]);
  return check.found_any();
}

template <class IsInside>
void Domain::list_strays(const IsInside& is_inside) {
  strays_.resize(least_.size());
  size_t listed = 0;
  for (size_t j = 0; j < least_.size(); ++j) {
    strays_[listed] = j;
    listed += is_inside(j) ? 0 : 1;
  }
  strays_.resize(listed);
}

std::span<const size_t> Domain::decode(const mingle_batch& batch) {
  const Columns genes{batch.genes, batch.stride}, points{batch.point, batch.stride};
  vectorised(instruction_set(), [this, count = batch.count, genes, points] {
    if (points.data == genes.data) {
      // Where there were none last time there are seldom any, and one look at all is quicker.
      if (strays_.empty() && !has_strays(genes, count)) return;
      return list_strays(
          [&](size_t j) { return all_within(genes[j], count, least_[j], most_[j]); });
    }
    list_strays([&](size_t j) {
      detail::StrayCheck check;
      with_decoder(space_.is_integer(j), [&](const auto& decoded) {
        check.look_at(genes[j], count, least_[j], most_[j],
                      [&, x = points[j]](size_t i, double inside) { x[i] = decoded(inside); });
      });
      return !check.found_any();
    });
  });
  return strays_;
}

void Domain::decode_strays(const mingle_batch& batch) const {
  const Columns genes{batch.genes, batch.stride}, points{batch.point, batch.stride};
  vectorised(instruction_set(), [this, count = batch.count, genes, points] {
    for (const size_t j : strays_) {
      with_decoder(space_.is_integer(j), [&](const auto& decoded) {
        each_padded(count, [&, gene = genes[j], x = points[j], least = least_[j], most = most_[j]](
                               size_t i) { x[i] = decoded(clip(gene[i], least, most)); });
      });
    }
  });
}

}  // namespace mingle::engine
