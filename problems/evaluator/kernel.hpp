// The tape's interpreter, compiled once for each instruction set.
//
// The wide kernels' files are built with flags that other processors cannot run. So nothing here
// may call an inline function that other files share: the linker might keep the wide copy.
#pragma once

#include <mingle/structure.h>

#include "problems/evaluator/sine.hpp"
#include "problems/evaluator/tape.hpp"

namespace mingle::problems {

/// Runs a tape on `VectorCount` vectors at once, which a sum keeps in registers. `Set` supplies the
/// type Vector, its `width`, `sqrt`, what Sines needs and, if `has_library`, the other functions.
template <class Set, size_t VectorCount>
class Interpreter {
 public:
  static void run(const TapeRun& run) {
    const Interpreter interpreter(run);
    for (const Instruction* next = run.first; next != run.last; ++next) interpreter.execute(*next);
  }

 private:
  using Vector = typename Set::Vector;
  static constexpr double infinite = __builtin_inf();

  explicit Interpreter(const TapeRun& run) : run_(run) {}

  static Vector all(double value) { return value - Vector{}; }
  static auto is_number(Vector a) { return a == a; }  // NOLINT(misc-redundant-expression)
  static Vector truth(auto mask) { return mask ? all(1) : all(0); }

  static Vector load(const double* column, size_t k) {
    Vector value;
    __builtin_memcpy(&value, column + k * Set::width, sizeof value);
    return value;
  }

  static void store(double* column, size_t k, Vector value) {
    __builtin_memcpy(column + k * Set::width, &value, sizeof value);
  }

  template <class Body>
  [[gnu::always_inline]] static void unrolled(const Body& body) {
#pragma GCC unroll 8
    for (size_t k = 0; k < VectorCount; ++k) body(k);
  }

  [[nodiscard]] double* column(Column id) const {
    return run_.areas[id % area_count] + id / area_count * run_.strides[id % area_count];
  }

  template <class Function>
  void unary(const Instruction& instruction, const Function& function) const {
    double* out = column(instruction.out);
    const double* a = column(instruction.a);
    unrolled([&](size_t k) { store(out, k, function(load(a, k))); });
  }

  template <class Function>
  void binary(const Instruction& instruction, const Function& function) const {
    double* out = column(instruction.out);
    const double* a = column(instruction.a);
    const double* b = column(instruction.b);
    unrolled([&](size_t k) { store(out, k, function(load(a, k), load(b, k))); });
  }

  /// For a function that would not pass on an operand's NaN by itself.
  template <class Function>
  void strict(const Instruction& instruction, const Function& function) const {
    binary(instruction, [&](Vector a, Vector b) {
      const Vector value = is_number(b) ? function(a, b) : b;
      return is_number(a) ? value : a;
    });
  }

  [[gnu::always_inline]] void sum(const Instruction& instruction) const {
    Vector total[VectorCount];
    unrolled([&](size_t k) { total[k] = all(instruction.value); });
    const TapeTerm* term = run_.terms + instruction.a;
    for (const TapeTerm* end = term + instruction.b; term != end; ++term) {
      const Vector weight = all(term->weight);
      const double* a = column(term->a);
      // With a bare `else`, GCC would load all of `a` before it chooses, and run out of registers.
      if (term->form == TapeTerm::unit) {
        unrolled([&](size_t k) { total[k] += load(a, k); });
      } else if (term->form == TapeTerm::unit_square) {
        unrolled([&](size_t k) { total[k] += load(a, k) * load(a, k); });
      } else if (term->form == TapeTerm::negative_square) {
        unrolled([&](size_t k) { total[k] -= load(a, k) * load(a, k); });
      } else if (term->form == TapeTerm::plain) {
        unrolled([&](size_t k) { total[k] += weight * load(a, k); });
      } else if (term->form == TapeTerm::square) {
        unrolled([&](size_t k) { total[k] += weight * (load(a, k) * load(a, k)); });
      } else if (term->form == TapeTerm::shifted_square) {
        const Vector shift = all(run_.tables[term->b]);
        unrolled(
            [&](size_t k) { total[k] += weight * ((shift + load(a, k)) * (shift + load(a, k))); });
      } else if (term->form == TapeTerm::unit_shifted_square) {
        const Vector shift = all(run_.tables[term->b]);
        unrolled([&](size_t k) { total[k] += (shift + load(a, k)) * (shift + load(a, k)); });
      } else if (term->form == TapeTerm::product) {
        const double* b = column(term->b);
        unrolled([&](size_t k) { total[k] += weight * (load(a, k) * load(b, k)); });
      } else {
        __builtin_unreachable();
      }
    }
    double* out = column(instruction.out);
    unrolled([&](size_t k) { store(out, k, total[k]); });
  }

  void small_power(const Instruction& instruction) const {
    const auto halves = static_cast<unsigned>(2 * __builtin_fabs(instruction.value));
    unary(instruction, [&](Vector a) {
      Vector power = all(1);
      if (halves % 2 != 0) {  // unlike sqrt, pow has a positive value at -0 and -infinity
        power = Set::sqrt(a == -infinite ? -a : a + 0.0);
        a = magnitude<Set>(a);
      }
      for (unsigned bits = halves / 2; bits != 0; bits /= 2, a *= a) {
        if (bits % 2 != 0) power *= a;
      }
      return instruction.value < 0 ? 1 / power : power;
    });
  }

  void choose(const Instruction& instruction) const {
    double* out = column(instruction.out);
    const double* conditions = column(instruction.a);
    const double* then = column(instruction.b);
    const double* otherwise = column(instruction.c);
    unrolled([&](size_t k) {
      const Vector condition = load(conditions, k);
      const Vector value = condition != 0 ? load(then, k) : load(otherwise, k);
      store(out, k, is_number(condition) ? value : condition);
    });
  }

  [[gnu::always_inline]] void sine(const Instruction& instruction, uint64_t quarter_turns,
                                   Vector (*library)(Vector)) const {
    Sines<Set, VectorCount>::compute(column(instruction.a), instruction.value,
                                     column(instruction.out), quarter_turns, library);
  }

  [[gnu::always_inline]] void execute(const Instruction& in) const {
    if (in.operation == MINGLE_OP_SUM || in.operation == MINGLE_OP_CONSTANT) return sum(in);
    if (in.operation == MINGLE_OP_MULTIPLY) {
      return binary(in, [](Vector a, Vector b) { return a * b; });
    }
    if (in.operation == MINGLE_OP_SIN) return sine(in, 0, Set::sin);
    if (in.operation == MINGLE_OP_COS) return sine(in, 1, Set::cos);
    execute_other(in);
  }

  [[gnu::noinline]] void execute_other(const Instruction& in) const {
    switch (in.operation) {
      case MINGLE_OP_SQUARE: return unary(in, [](Vector a) { return a * a; });
      case MINGLE_OP_DIVIDE: return binary(in, [](Vector a, Vector b) { return a / b; });
      case MINGLE_OP_SQRT: return unary(in, [](Vector a) { return Set::sqrt(a); });
      case MINGLE_OP_ABS: return unary(in, [](Vector a) { return magnitude<Set>(a); });
      case small_power_operation: return small_power(in);
      case MINGLE_OP_IF: return choose(in);
      case MINGLE_OP_MIN: return strict(in, [](Vector a, Vector b) { return b < a ? b : a; });
      case MINGLE_OP_MAX: return strict(in, [](Vector a, Vector b) { return a < b ? b : a; });
      case MINGLE_OP_LESS: return strict(in, [](Vector a, Vector b) { return truth(a < b); });
      case MINGLE_OP_LESS_EQUAL:
        return strict(in, [](Vector a, Vector b) { return truth(a <= b); });
      case MINGLE_OP_EQUAL: return strict(in, [](Vector a, Vector b) { return truth(a == b); });
      default: return elementary(in);
    }
  }

  void elementary(const Instruction& in) const {
    if constexpr (Set::has_library) {
      switch (in.operation) {
        case MINGLE_OP_POWER: return strict(in, Set::pow);
        case MINGLE_OP_EXP: return unary(in, Set::exp);
        case MINGLE_OP_LOG: return unary(in, Set::log);
        case MINGLE_OP_TAN: return unary(in, Set::tan);
        case MINGLE_OP_ATAN: return unary(in, Set::atan);
        case MINGLE_OP_TANH: return unary(in, Set::tanh);
        case MINGLE_OP_FLOOR: return unary(in, Set::floor);
        case MINGLE_OP_CEIL: return unary(in, Set::ceil);
        default: break;
      }
    }
    run_by_lane(run_, in);
  }

  const TapeRun run_;
};

template <class Set>
constexpr Kernel make_kernel() {
  return {Set::width,
          {Interpreter<Set, 1>::run, Interpreter<Set, 2>::run, Interpreter<Set, 4>::run,
           Interpreter<Set, 8>::run}};
}

}  // namespace mingle::problems
