#include "formulation/presolve.hpp"

#include "formulation/rounding.hpp"
#include "plugins/viewed_model.hpp"

namespace mingle::tests {
namespace {

using ::testing::ElementsAre;

TEST(Presolve, FixesWhatNoRowOrCostObjectsTo) {
  ViewedModel model(R"toml(
    minimize = "x[1] - x[2] + x[3] + (x[4] - 1)^2"
    constraints = ["x[1] - x[2] - x[3] <= -3.5", "x[1] + x[2] + x[3] <= 100"]
    variables.x = { lower = 0, upper = 3, size = 5 })toml");
  subproblems::presolve(model.view);
  EXPECT_THAT(model.view.box.lower, ElementsAre(0, 3, 0.5, 0, 0));
  EXPECT_THAT(model.view.box.upper, ElementsAre(0, 3, 0.5, 3, 0));
}

TEST(Presolve, FixesAVariableWithoutCostOrBoundWhereItsRowsAlwaysHold) {
  ViewedModel model(R"toml(
    minimize = "(x - 1)^2 + (y - 2)^2 + priced"
    constraints = ["2 * idle >= x - y", "idle >= y - x", "priced >= x - y"]
    [variables]
    x = { lower = 0, upper = 10 }
    y = { lower = 0, upper = 4 }
    idle = {}
    priced = {})toml");
  subproblems::presolve(model.view);
  EXPECT_TRUE(model.view.box.is_fixed(2));
  EXPECT_EQ(model.view.box.lower[2], 5);
  EXPECT_FALSE(model.view.box.is_fixed(3));
}

TEST(Presolve, FixesABinaryWhoseOtherValueOnlyProbingRefutes) {
  ViewedModel model(R"toml(
    minimize = "(y[1] + 2*y[2] + 3*y[3] - 4)^2"
    constraints = ["y[1] <= y[2]", "y[1] <= y[3]", "y[2] + y[3] <= 1"]
    variables.y = { type = "binary", size = 3 })toml");
  subproblems::presolve(model.view);
  EXPECT_THAT(model.view.box.upper, ElementsAre(0, 1, 1));
  EXPECT_THAT(model.view.box.lower, ElementsAre(0, 0, 0));
}

TEST(FixAndPropagate, MakesAnAssignmentOfFixingsThatAllConflict) {
  const ViewedModel model(R"toml(
    minimize = "y[1]"
    constraints = ["sum(j in 1..12, y[12*(i - 1) + j]) == 1 for i in 1..12",
                   "sum(i in 1..12, y[12*(i - 1) + j]) == 1 for j in 1..12"]
    variables.y = { type = "binary", size = 144 })toml");
  std::vector<subproblems::Term> fixings;
  for (uint32_t j = 0; j < 144; ++j) fixings.push_back({j, 1});
  Random(1).shuffle(fixings);
  subproblems::Propagator propagator;
  propagator.reset(model.view.linear, model.view.integer);
  subproblems::Box box = model.view.box;
  subproblems::fix_and_propagate(fixings, propagator, box);
  EXPECT_EQ(box.lower, box.upper);
  EXPECT_EQ(model.view.violation(model.values_at(box.lower)), 0);
}

TEST(FirstPoints, GivesTheLastIndividualsBoundsAndLeavesTheFirst) {
  const auto problem = model_from(R"toml(
    minimize = "x + y + k"
    constraints = ["y - x + k >= 1"]
    [variables]
    x = { lower = -2, upper = 3 }
    y = { lower = -4, upper = 5 }
    k = { type = "integer", lower = 1, upper = 6 })toml");
  Harness harness(component("subproblems", "first-points"), test_problem(*problem), 7);
  harness.place(std::vector<Point>(7, {1, 1, 2}));
  harness.apply();
  EXPECT_THAT(harness.genes(6), ElementsAre(1, 1, 1));  // 0 is no bound of x or y
  EXPECT_THAT(harness.genes(5), ElementsAre(-2, 5, 6));
  EXPECT_THAT(harness.genes(2), ElementsAre(-2, -4, 1));
  EXPECT_THAT(harness.genes(1), ElementsAre(3, 5, 6));
  EXPECT_THAT(harness.genes(0), ElementsAre(1, 1, 2));
}

TEST(ModelView, SamplesOnALogScaleWhereStartsOrBoundsSpanDecades) {
  const ViewedModel model(R"toml(
    minimize = "a + b + c"
    [variables]
    a = { lower = 0, start = 1e-9 }
    b = { lower = 1e-8, upper = 1e-2 }
    c = { lower = 0, upper = 8, start = 2 })toml");
  const subproblems::ModelView& view = model.view;
  EXPECT_NEAR(view.sample(0, view.box, 0.75), 1e-8, 1e-20);
  EXPECT_NEAR(view.sample(1, view.box, 0.5), 1e-5, 1e-17);
  EXPECT_EQ(view.sample(2, view.box, 0.25), 2);
  EXPECT_THAT(view.unit, ElementsAre(::testing::DoubleEq(1e-11), 1e-8, 1));
}

}  // namespace
}  // namespace mingle::tests
