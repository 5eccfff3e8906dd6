// The memory behind columns and batches, for the engine and the test harness. Not for direct use.
#pragma once

#include <mingle/abi.h>
#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <mingle/instruction_set.hpp>
#include <mingle/operation.hpp>
#include <mingle/population.hpp>
#include <mingle/space.hpp>
#include <new>
#include <vector>

namespace mingle::detail {

/// `depth` aligned, padded and zeroed columns of `count` numbers, one after another.
class ColumnStorage {
 public:
  using Block = std::shared_ptr<double[]>;

  ColumnStorage(size_t count, size_t depth)
      : stride_(padded(count)), depth_(depth), data_(allocate(stride_ * depth + MINGLE_LANES)) {}
  ColumnStorage(ColumnStorage&&) = default;
  ColumnStorage& operator=(ColumnStorage&&) = default;

  double* operator[](size_t column) const { return data_.get() + column * stride_; }
  [[nodiscard]] size_t stride() const { return stride_; }
  [[nodiscard]] size_t depth() const { return depth_; }
  void clear() { std::fill_n(data_.get(), stride_ * depth_, 0.0); }
  /// A copy of it keeps the numbers alive.
  [[nodiscard]] const Block& block() const { return data_; }

 private:
  // A large block comes straight from the system, already zero and free of cost until it is used.
  static Block allocate(size_t count) {
    static constexpr std::align_val_t alignment{alignof(CacheLine)};
    constexpr size_t large = size_t{4} << 20;
    const size_t bytes = count * sizeof(double);
    if (bytes < large) {
      return {new (alignment) double[count](),
              [](double* data) { ::operator delete[](data, alignment); }};
    }
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return {static_cast<double*>(block), [bytes](double* data) { munmap(data, bytes); }};
  }

  size_t stride_, depth_;
  Block data_;
};

/// Every column of a batch follows the one before, from `genes` to `merit`.
inline size_t depth_of(const mingle_batch& batch) {
  return static_cast<size_t>(batch.merit - batch.genes) / batch.stride + 1;
}

inline void copy_candidate(mingle_batch& to, size_t to_index, const mingle_batch& from,
                           size_t from_index) {
  const size_t depth = depth_of(to);
  for (size_t k = 0; k < depth; ++k) {
    to.genes[k * to.stride + to_index] = from.genes[k * from.stride + from_index];
  }
}

/// Copies the first `count` lanes of `depth` columns, and those up to the end of their cache line.
/// The C library's copy is slower: short columns pay for its choice of a way, and long ones for the
/// way that it chooses.
[[gnu::noinline]] inline void copy_columns(Columns to, Columns from, size_t depth, size_t count) {
  vectorised(instruction_set(), [=] {
    for (size_t k = 0; k < depth; ++k) {
      each_padded(count, [out = to[k], in = from[k]](size_t i) { out[i] = in[i]; });
    }
  });
}

/// Every column of a batch.
inline Columns columns_of(const mingle_batch& batch) { return {batch.genes, batch.stride}; }

inline void copy_all(mingle_batch& to, const mingle_batch& from) {
  copy_columns(columns_of(to), columns_of(from), depth_of(from), from.count);
}

/// Copies `count` neighbouring candidates between any two batches.
inline void copy_lanes(mingle_batch& to, size_t to_first, const mingle_batch& from,
                       size_t from_first, size_t count) {
  for (size_t k = 0, depth = depth_of(from); k < depth; ++k) {
    std::copy_n(from.genes + k * from.stride + from_first, count,
                to.genes + k * to.stride + to_first);
  }
}

inline void mark_failed(mingle_batch& batch, size_t i) { Batch(&batch).mark_failed(i); }

/// Works out violation, fitness and infeasibility from the objective and rows of the first `count`.
inline void measure(const mingle_space& space, mingle_batch& batch, size_t count) {
  double* largest = batch.violation;
  double* total = batch.infeasibility;
  // x - x is 0 for a finite x and NaN for any other, so `total` ends as NaN if anything is.
  each(count, [&](size_t i) {
    largest[i] = 0;
    total[i] = batch.objective[i] - batch.objective[i];  // NOLINT(misc-redundant-expression)
  });
  for (size_t r = 0; r < space.row_count; ++r) {
    const double* value = batch.rows + r * batch.stride;
    const double lower = space.row_lower[r], upper = space.row_upper[r];
    const double below_weight = violation_weight(lower, lower == upper),
                 above_weight = violation_weight(upper, lower == upper);
    const double below_scale = infeasibility_weight(lower),
                 above_scale = infeasibility_weight(upper);
    const auto larger = [](double a, double b) { return a > b ? a : b; };
    each(count, [&](size_t i) {
      const double below = lower - value[i], above = value[i] - upper;
      const double gap = larger(larger(below * below_scale, above * above_scale), 0.0);
      largest[i] = larger(larger(below * below_weight, above * above_weight), largest[i]);
      total[i] += gap + (value[i] - value[i]);  // NOLINT(misc-redundant-expression)
    });
  }
  const double tolerance = space.tolerance;
  each(count, [&](size_t i) {
    const bool failed = !(total[i] < infinity);
    const double objective = batch.objective[i], violation = largest[i];
    const double beyond = violation <= tolerance ? 0.0 : total[i];
    batch.fitness[i] = failed ? infinity : objective;
    total[i] = failed ? infinity : beyond;
    largest[i] = failed ? infinity : violation;
  });
}

/// A problem's types as a space shows them.
inline std::vector<uint8_t> whole_types(std::span<const uint8_t> declared) {
  std::vector<uint8_t> types(declared.begin(), declared.end());
  for (uint8_t& type : types) type = std::min<uint8_t>(type, MINGLE_INTEGER);
  return types;
}

/// A selection, for one, only copies, whatever it knows.
inline bool is_given_categories(const mingle_component& component) {
  const int32_t kind = component.kind;
  const bool writes_values = kind == MINGLE_KIND_ENCODING || kind == MINGLE_KIND_MOVEMENT ||
                             kind == MINGLE_KIND_MUTATION || kind == MINGLE_KIND_INITIALISER ||
                             kind == MINGLE_KIND_INNER_SOLVER;
  return !writes_values || (component.flags & MINGLE_KNOWS_CATEGORIES) != 0;
}

inline mingle_status raise_role(std::span<uint8_t> roles, size_t j, uint8_t role) {
  if (j >= roles.size() || role > MINGLE_DECIDED) return MINGLE_REFUSED;
  if (role == MINGLE_DECIDED && roles[j] != MINGLE_SEARCHED) return MINGLE_REFUSED;
  roles[j] = std::max(roles[j], role);
  return MINGLE_OK;
}

/// A batch whose candidates start as failed. It stays where it is made.
class BatchStorage : public mingle_batch {
 public:
  BatchStorage(const mingle_space& space, size_t candidates)
      : mingle_batch{.size = sizeof(mingle_batch), .count = candidates},
        columns_(std::max<size_t>(candidates, 1), depth(space)) {
    lay_out(space);
  }
  BatchStorage(const BatchStorage&) = delete;
  BatchStorage& operator=(const BatchStorage&) = delete;

  /// Starts afresh, for a space whose points have become its genes.
  void lay_out_again(const mingle_space& space) {
    columns_ = ColumnStorage(stride, depth(space));
    lay_out(space);
  }

  static size_t depth(const mingle_space& space) { return first_row(space) + space.row_count + 6; }

 private:
  static size_t first_row(const mingle_space& space) {
    const bool shared =
        space.size > offsetof(mingle_space, points_are_genes) && space.points_are_genes != 0;
    return (shared ? 1 : 2) * space.variable_count;
  }

  void lay_out(const mingle_space& space) {
    storage = &columns_;
    stride = columns_.stride();
    genes = columns_[0];
    point = columns_[first_row(space) - space.variable_count];
    rows = columns_[first_row(space)];
    size_t next = first_row(space) + space.row_count;
    for (double** score : {&objective, &violation, &fitness, &infeasibility, &level, &merit}) {
      *score = columns_[next++];
    }
    for (size_t i = 0; i < count; ++i) mark_failed(*this, i);
  }

  ColumnStorage columns_;
};

/// Null if a plugin made the batch itself.
inline const ColumnStorage* storage_of(const mingle_batch& batch) {
  const bool says = batch.size > offsetof(mingle_batch, storage);
  return says ? static_cast<const ColumnStorage*>(batch.storage) : nullptr;
}

}  // namespace mingle::detail
