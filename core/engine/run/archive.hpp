// The feasible points so far of which none dominates another: the incumbent of a run with several
// objectives.
#pragma once

#include "engine/run/candidate.hpp"
#include "engine/run/dominance.hpp"

namespace mingle::engine {

/// New points are only collected, and the archive is sifted whenever it has doubled. So a point
/// costs the logarithm of the front's size.
class Archive {
 public:
  /// It keeps at least `size` points, if memory allows.
  Archive(const mingle_problem& problem, size_t objectives, size_t size);

  void offer(const mingle_batch& batch, size_t count, double tolerance);
  /// Offers it the points of a copy that has gone on apart.
  void merge(const Archive& other);

  /// Drops the points that are dominated, or that owe their place to rounding.
  void clean();
  /// A clean copy of at most `size` points, in the order of the first objective.
  [[nodiscard]] Archive answer(size_t size) const;

  [[nodiscard]] size_t size() const { return slots_.size(); }
  [[nodiscard]] const ObjectiveTable& objectives() const { return objectives_; }
  [[nodiscard]] const double* point(size_t i) const { return &records_[slots_[i] * width_]; }
  [[nodiscard]] double violation(size_t i) const { return point(i)[width_ - 1]; }
  [[nodiscard]] Candidate candidate(size_t i) const;

 private:
  [[nodiscard]] bool is_covered_by_its_neighbour(const double* objectives) const;
  /// Returns the place for its record.
  double* add(const double* objectives);
  /// Drops the dominated points. If more than `most` are left, it thins them to its capacity.
  void sift(size_t most);
  void sift_if_doubled();
  void keep_only(std::span<const uint32_t> some);
  [[nodiscard]] double rounding(size_t i, size_t k) const;

  size_t variables_, width_, capacity_;
  bool is_discrete_;
  ObjectiveTable objectives_;
  std::vector<double> records_;               ///< each is the point, the rows and the violation
  std::vector<uint32_t> slots_, free_slots_;  ///< of each point's record, and of those dropped
  size_t sifted_ = 0;  ///< the first points, which are in the order of the first objective
  bool is_clean_ = true;
  Extent seen_;  ///< of all feasible points
  std::vector<double> offered_;
};

}  // namespace mingle::engine
