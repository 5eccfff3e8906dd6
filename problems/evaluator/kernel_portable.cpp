#include "problems/evaluator/kernel.hpp"

namespace mingle::problems {
namespace {

/// The compiler maps this vector to what every processor of the target has, such as SSE2 or NEON.
struct PortableSet {
  static constexpr size_t width = 2;
  static constexpr bool has_library = false;
  using Vector = double __attribute__((vector_size(width * sizeof(double))));

  static Vector sqrt(Vector a) { return Vector{__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
};

}  // namespace

const Kernel portable_kernel = make_kernel<PortableSet>();

}  // namespace mingle::problems
