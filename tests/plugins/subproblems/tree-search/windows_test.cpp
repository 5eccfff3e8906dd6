#include "plugins/viewed_model.hpp"
#include "tree-search/neighbourhoods.hpp"

namespace mingle::tests {
namespace {

using ::testing::ElementsAre;

/// Periods in a chain, each with a switch and a stock, under one budget and one total.
constexpr const char* chain = R"toml(
  minimize = "total"
  constraints = ["stock[i + 1] <= stock[i] + on[i] for i in 1..39",
                 "sum(i in 1..39, on[i]) <= 30",
                 "total == sum(i in 1..40, stock[i]^2)"]
  [variables]
  stock = { lower = 0, upper = 9, size = 40 }
  on = { type = "binary", size = 39 }
  total = {})toml";
constexpr size_t first_switch = 40, total = 79;

TEST(Windows, FollowShortRowsBeforeABudget) {
  const ViewedModel model(chain);
  Random random(1);
  const std::vector<uint32_t> order =
      subproblems::Windows(model.view.incidence, total + 1).nearest(0, model.view.box, random);
  EXPECT_THAT(std::vector(order.begin(), order.begin() + 7), ElementsAre(0, 1, 40, 2, 41, 3, 42));
  EXPECT_EQ(order.size(), total + 1);
}

TEST(Neighbourhoods, HoldTheStocksOutsideAWindowButNotTheirTotal) {
  const ViewedModel model(chain);
  subproblems::Neighbourhoods neighbourhoods(model.view.incidence, model.view.integer);
  subproblems::Propagator propagator;
  propagator.reset(model.view.linear, model.view.integer);
  const auto window = subproblems::Neighbourhoods::window;
  for (int tree = 0; tree < 6; ++tree) neighbourhoods.adapt(window, false);
  Random random(1);
  const Point reference(total + 1, 0);
  for (int tree = 0; tree < 20; ++tree) {
    subproblems::Box box = model.view.box;
    const auto leaves = neighbourhoods.narrow(window, box, reference, {}, propagator, random);
    ASSERT_TRUE(leaves);
    size_t held = 0;
    for (size_t i = 0; i < first_switch; ++i) held += leaves->is_fixed(i) ? 1 : 0;
    EXPECT_GE(held, 20);
    EXPECT_FALSE(box.is_fixed(total));
    for (size_t i = 0; first_switch + i < total; ++i)
      EXPECT_TRUE(box.is_fixed(first_switch + i) || !leaves->is_fixed(i + 1)) << i;
  }
}

}  // namespace
}  // namespace mingle::tests
