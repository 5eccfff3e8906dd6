// Replaces operator new for this whole test program, in order to count its calls.
#include <gtest/gtest.h>

#include <cstdlib>

#include "problems/numeric/graphs.hpp"

namespace {

thread_local size_t allocations = 0;

void* counted(size_t size, size_t alignment) {
  ++allocations;
  void* memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace

[[gnu::noinline]] void* operator new(size_t size) {
  return counted(size, alignof(std::max_align_t));
}
[[gnu::noinline]] void* operator new(size_t size, std::align_val_t alignment) {
  return counted(size, static_cast<size_t>(alignment));
}
void* operator new(size_t size, const std::nothrow_t&) noexcept { return operator new(size); }
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, size_t, std::align_val_t) noexcept {
  std::free(memory);
}

namespace mingle::tests {
namespace {

TEST(Allocation, NoneOnceWarm) {
  Dice dice(1);
  const auto problem = problems::compile(random_model(dice, 10, 200, 30));
  const mingle_structure& structure = structure_of(problem->abi());
  const std::vector<uint8_t> chosen(10, 1);
  const Point weights(31, 1);
  Point out(1000);
  size_t total = 0;
  for (size_t round = 0; round < 20; ++round) {
    const Point point = dice.point(10, 0, 1);
    const PointBatch batch(std::vector(1 + 7 * round, point), 30);
    Point lower = dice.point(10, -3, 0);
    Point upper = dice.point(10, 0, 3);
    const size_t before = allocations;
    problem->evaluate(batch.abi());
    structure.evaluate(structure.self, point.data(), nullptr, 0, out.data(), out.data() + 31);
    structure.hessian(structure.self, point.data(), weights.data(), out.data());
    structure.is_affine(structure.self, round, chosen.data());
    structure.tighten(structure.self, lower.data(), upper.data(), 1);
    if (round == 0) {
      EXPECT_GT(allocations, before);
    } else {
      total += allocations - before;
    }
  }
  EXPECT_EQ(total, 0);
}

}  // namespace
}  // namespace mingle::tests
