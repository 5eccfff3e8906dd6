#include "problems/evaluator/evaluator.hpp"

#include <gmock/gmock.h>

#include <mingle/instruction_set.hpp>
#include <numbers>
#include <numeric>

#include "helpers/graphs.hpp"
#include "problems/graph/flatten.hpp"

namespace mingle::tests {
namespace {

using problems::Evaluator, problems::schedule, problems::TapeTerm;

double value_at(Sketch& model, Formula goal, const Point& point) {
  const PointBatch batch({point}, 0);
  model.minimise(goal)->evaluate(batch.abi());
  return batch.value(0, 0);
}

testing::AssertionResult within_places(double ours, double exact, double places) {
  const double unit = std::max(std::abs(exact) * 0x1p-52, 1e-300);
  if (ours == exact || (std::isnan(ours) && std::isnan(exact)) ||
      (std::isfinite(exact) && std::abs(ours - exact) <= places * unit)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << ours << " is not " << exact;
}

TEST(Graph, SharesEqualNodesAndFoldsConstants) {
  Sketch x(2);
  EXPECT_EQ((x[0] * x[1]).node, (x[1] * x[0]).node);
  EXPECT_EQ((x[0] * x[0]).node, x[0].power(2).node);
  EXPECT_EQ((x[0] * x[0]).node, x[0].apply(MINGLE_OP_SQUARE).node);
  EXPECT_EQ(((x[0] * 2) * (x[1] * 3)).node, (x[0] * x[1] * 6).node);
  EXPECT_EQ((x[0] * 4 / 4 + 0).node, x[0].node);
  EXPECT_EQ(x.graph.constant_value((x[0] - x[0]).node), 0);
  EXPECT_EQ(x.graph.constant_value((x[0].number(9).apply(MINGLE_OP_SQRT) + 1).node), 4);
}

TEST(Graph, KeepsWhatIsUndefined) {
  using Build = Formula (*)(Formula);
  for (const Build build : std::initializer_list<Build>{
           [](Formula a) { return a * 0; }, [](Formula a) { return a + 0 - a; },
           [](Formula a) { return a.power(0); },
           [](Formula a) { return a.number(1).apply(MINGLE_OP_POWER, a); }}) {
    Sketch x(1);
    EXPECT_TRUE(std::isnan(value_at(x, build(x[0].apply(MINGLE_OP_LOG)), {-1})));
  }
}

TEST(Graph, KeepsTheAccuracyOfWhatWasWritten) {
  Sketch a(1);
  EXPECT_EQ(value_at(a, (a[0] / 49).apply(MINGLE_OP_FLOOR), {49}), 1);
  Sketch b(2);
  EXPECT_EQ(value_at(b, (b[0] * 3 - b[1] * 3).apply(MINGLE_OP_SQRT), {0.1, 0.1}), 0);
  Sketch c(2);
  EXPECT_EQ(value_at(c, (c[0] - 1) * 1e15 + c[1], {1, 0.001}), 0.001);
  Sketch d(2);
  EXPECT_EQ(value_at(d, (d[0] - 1e15) + (d[1] - 1e-3), {1e15, 0}), -1e-3);
}

TEST(Graph, ALongChainBecomesOneSumThatNeedsFewColumns) {
  constexpr size_t size = 10000;
  Sketch x(size);
  Formula total = x[0].number(0);
  for (size_t j = 0; j < size; ++j) total = total - x[j].apply(MINGLE_OP_ABS) * 2;
  const problems::FlatGraph flat = problems::flatten(x.graph.view(), {&total.node, 1});
  EXPECT_EQ(flat.nodes.size(), 2 * size + 1);
  EXPECT_LT(schedule(flat.view(), flat.roots).scratch_columns, 20);
  EXPECT_EQ(value_at(x, total, Point(size, -1)), -2.0 * size);
}

TEST(Problem, NegatesAnObjectiveToMaximiseEverywhere) {
  Sketch x(1);
  x.maximise = true;
  const auto problem = x.minimise(x[0] * x[0] + 1);
  const mingle_problem& abi = problem->abi();
  EXPECT_EQ(abi.flags, MINGLE_PROBLEM_MAXIMISES | MINGLE_PROBLEM_THREAD_SAFE);
  EXPECT_GT(abi.cost, 0);
  const PointBatch batch({{3}}, 0);
  EXPECT_EQ(abi.evaluate(abi.self, &batch.abi(), nullptr), MINGLE_OK);
  EXPECT_EQ(batch.value(0, 0), -10);
  EXPECT_EQ(Derivatives(abi, {3}).gradients[0][0], -6);
  const auto* graph = static_cast<const mingle_graph*>(problem->extension(MINGLE_GRAPH_ID));
  EXPECT_EQ(node_values(*graph, {3})[graph->roots[0]], -10);
  EXPECT_EQ(problem->extension("other"), nullptr);
}

/// Runs on each instruction set that the processor has.
class EverySet : public testing::TestWithParam<int32_t> {
  void SetUp() override {
    if (GetParam() > instruction_set()) GTEST_SKIP() << "the processor lacks it";
  }
};

INSTANTIATE_TEST_SUITE_P(Evaluator, EverySet,
                         testing::Values(MINGLE_PORTABLE, MINGLE_AVX2, MINGLE_AVX512));

TEST_P(EverySet, EachOperationMatchesItsDefinition) {
  Sketch x(2);
  std::vector<NodeId> roots;
  for (int code = 0; code <= MINGLE_OP_LOG10; ++code) {
    const auto operation = static_cast<mingle_operation>(code);
    if (is_unary(operation)) roots.push_back(x[0].apply(operation).node);
    if (is_binary(operation) && code <= MINGLE_OP_OR)
      roots.push_back(x[0].apply(operation, x[1]).node);
  }
  for (int halves = -34; halves <= 34; ++halves) roots.push_back(x[0].power(halves / 2.0).node);
  roots.push_back(x[0].choose(x[1], x[0].number(7)).node);
  roots.push_back(x.graph.lookup(0, Point{1, 4, 9}));

  Dice dice(1);
  std::vector<Point> points;
  const Point special = {0,   -0.0, 1,    -1,     0.5,      -2.5,      3,
                         710, -750, 1e15, 1e-200, infinity, -infinity, not_a_number};
  for (const double a : special) {
    for (const double b : special) points.push_back({a, b});
  }
  for (int k = 0; k < 2000; ++k) {
    const double scale = dice.among({1, 10, 1e3, 1e6, 1e9});
    points.push_back({dice.between(-scale, scale), dice.between(-5, 5)});
    if (k % 4 == 0) points.back()[0] = std::round(points.back()[0]) * std::numbers::pi / 2;
  }
  const mingle_graph graph = x.graph.view();
  const PointBatch batch(points, roots.size() - 1);
  Evaluator(graph, roots, GetParam()).evaluate(batch.abi());
  for (size_t i = 0; i < points.size(); ++i) {
    const std::vector<double> exact = node_values(graph, points[i]);
    for (size_t f = 0; f < roots.size(); ++f) {
      const uint32_t operation = graph.nodes[roots[f]].operation;
      ASSERT_TRUE(
          within_places(batch.value(f, i), exact[roots[f]], operation == MINGLE_OP_POWER ? 10 : 2))
          << "operation " << operation << ", root " << f << ", at " << points[i][0] << ", "
          << points[i][1];
    }
  }
}

/// Cuts out rounding: a node that the evaluator does not compute exactly takes the value that it
/// gives for that node alone, so the whole graph must then agree exactly.
std::vector<double> values_node_by_node(const mingle_graph& graph, const Point& point,
                                        int32_t set) {
  std::vector<NodeId> every(graph.node_count);
  std::iota(every.begin(), every.end(), 0);
  const PointBatch batch({point}, every.size() - 1);
  Evaluator(graph, every, set).evaluate(batch.abi());
  std::vector<double> values = point;
  for (size_t id = point.size(); id < graph.node_count; ++id) {
    values.push_back(batch.value(id, 0));
    const double places = graph.nodes[id].operation < MINGLE_OP_POWER ? 0 : 10;
    EXPECT_TRUE(within_places(values[id], compute(graph, graph.nodes[id], values.data()), places));
  }
  return values;
}

TEST_P(EverySet, RandomGraphsMatchWhateverTheLaneOrTheBatch) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    Sketch model = random_model(dice, 5, 60, 6);
    std::vector<problems::Term> terms;  // long enough to be added in parts
    for (NodeId k = 0; k < 40; ++k) {
      terms.push_back(
          {0.5, (model[k % 5] + k).apply(MINGLE_OP_MULTIPLY, model[dice.below(5)]).node});
    }
    model.bodies.insert(model.bodies.end(),
                        {model.graph.sum(terms), 2, model.bodies[0], model.objective});
    const problems::FlatGraph flat = problems::flatten(model.graph.view(), model.bodies);

    std::vector<Point> points(1 + dice.below(150));
    for (Point& point : points) point = dice.point(5, -2, dice.among({3, 3, 1e9}));
    const PointBatch batch(points, flat.roots.size() - 1);
    Evaluator(flat.view(), flat.roots, GetParam()).evaluate(batch.abi());
    for (const size_t i : {size_t{0}, dice.below(points.size()), points.size() - 1}) {
      const std::vector<double> alone = values_node_by_node(flat.view(), points[i], GetParam());
      for (size_t f = 0; f < flat.roots.size(); ++f) {
        ASSERT_TRUE(within_places(batch.value(f, i), alone[flat.roots[f]], 0)) << "seed " << seed;
      }
    }
  }
}

TEST_P(EverySet, SumsOfShiftedSquaresAreExactWhoeverSharesTheirParts) {
  Sketch x(2);
  const auto square = [](const auto& base) { return base.apply(MINGLE_OP_SQUARE).node; };
  const auto shared = x[0] + 0.3, product = x[0].apply(MINGLE_OP_MULTIPLY, x[1]);
  const std::vector<problems::Term> terms{{2, square(x[0] + 0.1)},
                                          {1, square(x[1] + 0.7)},
                                          {-3, square(product + 0.2)},
                                          {5, square(shared)},
                                          {-1, square(x[1])}};
  const std::vector<NodeId> roots{shared.node, x.graph.sum(terms)};
  const mingle_graph graph = x.graph.view();
  Dice dice(1);
  std::vector<Point> points(70);
  for (Point& point : points) point = dice.point(2, -2, 3);
  const PointBatch batch(points, 1);
  Evaluator(graph, roots, GetParam()).evaluate(batch.abi());
  for (size_t i = 0; i < points.size(); ++i) {
    const std::vector<double> exact = values_node_by_node(graph, points[i], GetParam());
    for (size_t f = 0; f < roots.size(); ++f) ASSERT_EQ(batch.value(f, i), exact[roots[f]]);
  }
  const auto tape = schedule(graph, roots);
  EXPECT_EQ(std::ranges::count(tape.terms, TapeTerm::shifted_square, &TapeTerm::form), 2);
  EXPECT_EQ(std::ranges::count(tape.terms, TapeTerm::unit_shifted_square, &TapeTerm::form), 1);
  EXPECT_EQ(std::ranges::count(tape.terms, TapeTerm::negative_square, &TapeTerm::form), 1);
}

TEST_P(EverySet, AWaveTakesInItsFrequencyWithoutChangingABit) {
  Sketch x(1);
  std::vector<NodeId> waves;
  for (const double frequency : {2 * std::numbers::pi, -3e9}) {
    const NodeId angle = x.graph.sum(std::vector<problems::Term>{{frequency, 0}});
    waves.push_back(
        Formula{&x.graph, angle}.apply(frequency > 0 ? MINGLE_OP_COS : MINGLE_OP_SIN).node);
  }
  const mingle_graph graph = x.graph.view();
  EXPECT_EQ(schedule(graph, waves).instructions.size(), 2);
  const std::vector<Point> points{{0}, {0.3}, {-1.7}, {1e-9}, {4e8}};
  const PointBatch batch(points, 1);
  Evaluator(graph, waves, GetParam()).evaluate(batch.abi());
  for (size_t i = 0; i < points.size(); ++i) {
    const std::vector<double> apart = values_node_by_node(graph, points[i], GetParam());
    for (size_t f = 0; f < waves.size(); ++f) EXPECT_EQ(batch.value(f, i), apart[waves[f]]);
  }
}

TEST_P(EverySet, ElementaryFunctionsIgnoreTheNeighbouringLanes) {
  Sketch x(1);
  std::vector<NodeId> roots{x[0].power(0.3).node};
  for (int code = MINGLE_OP_SQRT; code <= MINGLE_OP_LOG10; ++code) {
    roots.push_back(x[0].apply(static_cast<mingle_operation>(code)).node);
  }
  Dice dice(1);
  std::vector<Point> calm(2000);
  for (Point& point : calm) point = dice.point(1, -14, 14);
  std::vector<Point> wild = calm;
  for (size_t i = 0; i < wild.size(); i += 4)
    wild[i][0] = dice.among({1e3, 1e9, 1e300, not_a_number});
  const Evaluator evaluator(x.graph.view(), roots, GetParam());
  const PointBatch first(calm, roots.size() - 1);
  const PointBatch second(wild, roots.size() - 1);
  evaluator.evaluate(first.abi());
  evaluator.evaluate(second.abi());
  for (size_t i = 1; i < calm.size(); i += 2) {
    for (size_t f = 0; f < roots.size(); ++f) {
      ASSERT_TRUE(within_places(second.value(f, i), first.value(f, i), 0)) << "root " << f;
    }
  }
}

TEST(Flatten, KeepsTheValuesOfRandomSums) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    Sketch x(4);
    std::vector<Formula> known{x[0], x[1], x[2], x[3]};
    for (int k = 0; k < 12; ++k) {  // small whole numbers, so that every order of adding is exact
      const Formula a =
          known[dice.below(known.size())] * dice.among({1, -1, 2}) + dice.among({0, 0, 3});
      const Formula b = known[dice.below(known.size())];
      known.push_back(k % 5 == 4 ? a.apply(MINGLE_OP_ABS) + b : a - b);
    }
    const std::vector<NodeId> roots{known[10].node, known.back().node};
    const problems::FlatGraph flat = problems::flatten(x.graph.view(), roots);
    const Point point{1, -7, 19, 4};
    for (size_t f = 0; f < roots.size(); ++f) {
      EXPECT_EQ(node_values(flat.view(), point)[flat.roots[f]],
                node_values(x.graph.view(), point)[roots[f]]);
    }
  }
}

}  // namespace
}  // namespace mingle::tests
