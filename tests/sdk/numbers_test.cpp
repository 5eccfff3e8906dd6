// The SDK's small numerical helpers.
#include <gmock/gmock.h>

#include <mingle/hash.hpp>
#include <mingle/operation.hpp>
#include <mingle/testing.hpp>
#include <set>

namespace mingle {
namespace {

struct Idle : Movement {
  static constexpr Info info{.name = "idle", .summary = "moves nothing"};
  void move(Population& population) override { population.mark_unchanged(); }
};

TEST(Space, KeepsValuesInTheirDomain) {
  const testing::Harness harness(describe<Idle>(), {{-2, -2}, {3, infinity}, {0}}, 1);
  std::vector<double> whole{-7, -0.25, 1.5, 9, not_a_number}, real = whole;
  real[3] = infinity;
  harness.space().keep_in_domain(0, whole.data(), whole.size());
  harness.space().keep_in_domain(1, real.data(), real.size());
  EXPECT_THAT(whole, ::testing::ElementsAre(-2, 0, 2, 3, -2));
  EXPECT_FALSE(std::signbit(whole[1]));
  EXPECT_THAT(real, ::testing::ElementsAre(-2, -0.25, 1.5, MINGLE_FARTHEST, -2));
}

TEST(AllWithin, FindsAStrayInAnyPlaceAndNonePastTheCount) {
  constexpr size_t count = 2 * MINGLE_LANES + 3;
  for (const double stray : {-1.5, 2.5, infinity, not_a_number}) {
    for (size_t place = 0; place <= count; ++place) {
      std::vector<double> x(count + 1, 2);
      x[place] = stray;
      EXPECT_EQ(all_within(x.data(), count, -1, 2), place == count) << stray << " at " << place;
    }
  }
}

TEST(Random, ServesTheStandardShuffle) {
  std::vector<int> items(50), shuffled(50);
  std::iota(items.begin(), items.end(), 0);
  std::ranges::copy(items, shuffled.begin());
  std::shuffle(shuffled.begin(), shuffled.end(), Random(1));
  EXPECT_NE(shuffled, items);
  EXPECT_TRUE(std::ranges::is_permutation(shuffled, items));
}

TEST(MixHash, SpreadsPairsOfSmallIntegersOverItsLowBits) {
  std::set<uint64_t> slots;
  for (int a = 0; a < 32; ++a) {
    for (int b = 0; b < 32; ++b) {
      uint64_t hash = 0;
      mix_hash(hash, a);
      mix_hash(hash, b);
      slots.insert(hash % 1024);
    }
  }
  EXPECT_NEAR(static_cast<double>(slots.size()), 1024 * (1 - std::exp(-1)), 40) << "as by chance";
}

}  // namespace
}  // namespace mingle
