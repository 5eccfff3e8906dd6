#include "tree-search/outer_approximation.hpp"

#include "plugins/viewed_model.hpp"

namespace mingle::tests {
namespace {

TEST(OuterApproximation, LoosensLocalTangentsThatContradictOneAnother) {
  // At 1.002 one tangent asks for x = 1 + 4e-6, and the other for 1 + 8e-6.
  const ViewedModel model(R"toml(
    minimize = "x"
    constraints = ["x^3 == 1", "x^5 == 1"]
    variables.x = { lower = -2, upper = 2 })toml");
  subproblems::OuterApproximation relaxation(model.view, {model.view, Random(1)},
                                             instruction_set());
  relaxation.variant = 1;
  Random random(1);
  subproblems::Box box = model.view.box;
  ASSERT_TRUE(relaxation.prepare(box, Point{1.002}, random));
  EXPECT_NEAR(relaxation.solve(box, infinity), 1, 0.02);
}

TEST(OuterApproximation, NarrowsAFactorSoThatItsEnvelopeIsClose) {
  // Over the whole box, k >= 10 / 100 is all that the envelope says. With y within 30 % of 2, the
  // least k is between 10 / 2.6 and 10 / 2.
  const ViewedModel model(R"toml(
    minimize = "k"
    constraints = ["k * y >= 10"]
    [variables]
    k = { type = "integer", lower = 0, upper = 100 }
    y = { lower = 0, upper = 100 })toml");
  subproblems::OuterApproximation relaxation(model.view, {model.view, Random(1)},
                                             instruction_set());
  Random random(1);
  subproblems::Box box = model.view.box;
  relaxation.variant = subproblems::Relaxation::wide_variants;
  ASSERT_TRUE(relaxation.prepare(box, Point{5, 2}, random));
  const double bound = relaxation.solve(box, infinity);
  EXPECT_GE(bound, 10 / 2.6 - 1e-6);
  EXPECT_LE(bound, 5);
}

}  // namespace
}  // namespace mingle::tests
