#include "problems/evaluator/evaluator.hpp"

#include <mingle/instruction_set.hpp>
#include <mingle/operation.hpp>

namespace mingle::problems {
namespace {

/// A model that keeps more than this alive is run on narrower blocks.
constexpr size_t scratch_budget_bytes = size_t{1} << 20;

const Kernel* kernel_for([[maybe_unused]] int32_t set) {
#ifdef MINGLE_HAS_X86_VECTORS
  if (set >= MINGLE_AVX512) return &avx512_kernel;
  if (set == MINGLE_AVX2) return &avx2_kernel;
#endif
  return &portable_kernel;
}

/// Rough nanoseconds an instruction takes on one vector.
double vector_cost(const Instruction& instruction) {
  switch (instruction.operation) {
    case MINGLE_OP_SUM: return 0.4 + 0.3 * instruction.b;
    case MINGLE_OP_CONSTANT:
    case MINGLE_OP_MULTIPLY:
    case MINGLE_OP_SQUARE:
    case MINGLE_OP_ABS: return 0.5;
    case MINGLE_OP_IF:
    case MINGLE_OP_MIN:
    case MINGLE_OP_MAX:
    case MINGLE_OP_LESS:
    case MINGLE_OP_LESS_EQUAL:
    case MINGLE_OP_EQUAL:
    case MINGLE_OP_DIVIDE:
    case MINGLE_OP_SQRT:
    case small_power_operation: return 2;
    case MINGLE_OP_SIN:
    case MINGLE_OP_COS: return 4;
    case MINGLE_OP_POWER: return 40;
    default: return 8;
  }
}

}  // namespace

void run_by_lane(const TapeRun& run, const Instruction& instruction) {
  const auto column = [&](Column id) {
    return run.areas[id % area_count] + id / area_count * run.strides[id % area_count];
  };
  const auto operation = static_cast<mingle_operation>(instruction.operation);
  double* out = column(instruction.out);
  const double* a = column(instruction.a);
  if (operation == MINGLE_OP_LOOKUP) {
    const std::span table(run.tables + instruction.b, instruction.c);
    for (size_t i = 0; i < run.count; ++i) out[i] = look_up(table, a[i]);
  } else if (operation == MINGLE_OP_ELEMENT) {
    const GraphTable table(run.tables + static_cast<size_t>(instruction.value));
    for (size_t i = 0; i < run.count; ++i) out[i] = table.at(a[i]);
  } else if (is_unary(operation)) {
    for (size_t i = 0; i < run.count; ++i) out[i] = compute(operation, a[i]);
  } else {
    const double* b = column(instruction.b);
    for (size_t i = 0; i < run.count; ++i) out[i] = compute(operation, a[i], b[i]);
  }
}

Evaluator::Evaluator(const mingle_graph& graph, std::span<const NodeId> roots,
                     int32_t instruction_set)
    : tape_(schedule(graph, roots)), kernel_(kernel_for(instruction_set)) {
  const size_t vector_bytes = tape_.scratch_columns * kernel_->width * sizeof(double);
  while (widest_run_ > 0 && vector_bytes << widest_run_ > scratch_budget_bytes) --widest_run_;
}

void Evaluator::evaluate(const mingle_evaluation& batch) const {
  const size_t width = kernel_->width;
  thread_local std::vector<CacheLine> scratch;
  const size_t lines = tape_.scratch_columns * (width << widest_run_) / MINGLE_LANES + 1;
  if (scratch.size() < lines) scratch.resize(lines);

  size_t size = widest_run_;
  for (size_t done = 0; done < batch.count; done += width << size) {
    const size_t left = batch.count - done;
    while (width << size >= left + width) --size;
    const size_t lanes = width << size;
    kernel_->runs[size]({
        .first = tape_.instructions.data(),
        .last = tape_.instructions.data() + tape_.instructions.size(),
        .terms = tape_.terms.data(),
        .tables = tape_.tables.data(),
        .count = std::min(left, lanes),
        .areas = {reinterpret_cast<double*>(scratch.data()),
                  const_cast<double*>(batch.point) + done,  // no instruction writes there
                  batch.rows == nullptr ? nullptr : batch.rows + done, batch.objective + done},
        .strides = {lanes, batch.stride, batch.stride, 0},
    });
  }
}

double Evaluator::cost() const {
  double cost = 1;
  for (const Instruction& instruction : tape_.instructions) cost += vector_cost(instruction);
  return cost / static_cast<double>(kernel_->width);
}

}  // namespace mingle::problems
