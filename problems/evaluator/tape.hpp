// The program that evaluates a model. Each instruction works on a whole block of points.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mingle::problems {

/// A column of numbers, one a point: its index times `area_count`, plus its area.
using Column = uint32_t;
enum Area : uint32_t { scratch_area, point_area, row_area, objective_area, area_count };

/// One term of a sum. Products and squares that only a sum uses are never stored.
struct TapeTerm {
  /// The unit forms have the weight 1 and the negative one -1, which saves its multiplication. A
  /// shifted square is that of `a` plus number `b` of the tables.
  enum Form : uint32_t {
    unit,
    unit_square,
    negative_square,
    unit_shifted_square,
    plain,
    square,
    shifted_square,
    product
  };

  double weight;
  Column a;
  Column b;
  Form form;
};

/// Beside those of mingle_operation: `a` to the power `value`, a small multiple of a half.
inline constexpr uint32_t small_power_operation = 9;

/// A sum starts from `value` and adds the `b` terms from number `a`. A lookup's table is the `c`
/// numbers from number `b`, and an element's starts at number `value`. A sine or cosine is that of
/// `value` times `a`. Otherwise `a`, `b` and `c` are the operands. `out` may be one of them.
struct Instruction {
  uint32_t operation;
  Column out;
  uint32_t a = 0;
  uint32_t b = 0;
  uint32_t c = 0;
  double value = 0;
};

/// A run of a tape over some neighbouring points.
struct TapeRun {
  const Instruction* first;
  const Instruction* last;
  const TapeTerm* terms;
  const double* tables;
  size_t count;  ///< of points; at most a block
  double* areas[area_count];
  size_t strides[area_count];
};

/// The tape's interpreter for one instruction set. runs[k] works on 2^k vectors of `width` lanes.
struct Kernel {
  size_t width;
  void (*runs[4])(const TapeRun& run);
};

extern const Kernel portable_kernel;
extern const Kernel avx2_kernel;
extern const Kernel avx512_kernel;

/// Carries out one point at a time an instruction that has no vector form.
void run_by_lane(const TapeRun& run, const Instruction& instruction);

}  // namespace mingle::problems
