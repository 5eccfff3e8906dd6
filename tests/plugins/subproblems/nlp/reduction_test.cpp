#include "nlp/reduction.hpp"

#include "plugins/viewed_model.hpp"

namespace mingle::tests {
namespace {

using subproblems::Alias;
using subproblems::Reduction;
using ::testing::Each;
using ::testing::ElementsAre;

TEST(Reduction, LetsAChainOfEqualitiesFollowItsFirstVariable) {
  const ViewedModel model(R"toml(
    minimize = "x[1] * x[3]"
    constraints = ["x[3] == 1 - x[2]", "x[2] == 2 * x[1] + 3"]
    variables.x = { lower = -8, upper = 9, size = 3 })toml");
  Reduction reduction(model.view);
  reduction.reduce(model.view.box);
  EXPECT_THAT(reduction.aliases, ElementsAre(Alias{1, 0, 2, 3}, Alias{2, 0, -2, -2}));
  EXPECT_EQ(reduction.box.lower[0], -5.5);
  EXPECT_EQ(reduction.box.upper[0], 3);
  EXPECT_THAT(reduction.sides.upper, Each(infinity));
  Point x{1, 0, 0};
  reduction.follow(x);
  EXPECT_THAT(x, ElementsAre(1, 5, -4));
}

TEST(Reduction, ClosesBigMRowsAndStraightensProductsOnceTheSwitchIsSet) {
  const ViewedModel model(R"toml(
    minimize = "x[1] * x[2]"
    constraints = ["x[1] - x[2] <= 20 * (1 - on)", "2 * x[2] - 2 * x[1] <= 40 * (1 - on)",
                   "on * x[3] >= 4"]
    variables = { x = { lower = 0, upper = 9, size = 3 }, on = { type = "binary" } })toml");
  Reduction reduction(model.view);
  subproblems::Box box = model.view.box;
  reduction.reduce(box);
  EXPECT_TRUE(reduction.aliases.empty());
  box.fix(3, 1);
  reduction.reduce(box);
  EXPECT_THAT(reduction.aliases, ElementsAre(Alias{1, 0, 1, 0}));
  EXPECT_THAT(reduction.box.lower, ElementsAre(0, 0, 4, 1));
}

TEST(Reduction, FixesWhatARowForcesAndKeepsARowThatCannotBeMet) {
  const ViewedModel model(R"toml(
    minimize = "x[1] * x[4]"
    constraints = ["x[1] + x[2] - x[3] <= -9", "x[3] + x[4] == 30"]
    variables.x = { lower = 0, upper = 9, size = 4 })toml");
  Reduction reduction(model.view);
  reduction.reduce(model.view.box);
  EXPECT_THAT(reduction.box.lower, ElementsAre(0, 0, 9, 0));
  EXPECT_THAT(reduction.box.upper, ElementsAre(0, 0, 9, 9));
  EXPECT_EQ(reduction.sides.upper[1], model.view.space.row_upper[1]);
}

}  // namespace
}  // namespace mingle::tests
