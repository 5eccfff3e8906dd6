// The front that the engine keeps, and the scalarisations that it poses to members.
#include <gmock/gmock.h>

#include <mingle/objectives.hpp>
#include <set>

#include "engine/run/archive.hpp"
#include "helpers/bundled.hpp"
#include "helpers/components.hpp"
#include "helpers/refusal.hpp"

namespace mingle::front_tests {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using Points = std::vector<std::vector<double>>;

/// Offers feasible points, one at a time, whose one variable is their place in the list.
engine::Archive archive_of(const Points& points, size_t size = 1000) {
  const size_t objectives = points[0].size();
  const uint8_t type = MINGLE_CONTINUOUS;
  const double lower = 0, upper = infinity;
  engine::Archive archive({.variable_count = 1,
                           .types = &type,
                           .lower = &lower,
                           .upper = &upper,
                           .row_count = objectives - 1},
                          objectives, size);
  for (size_t i = 0; i < points.size(); ++i) {
    std::vector<double> values = points[i];
    double x = static_cast<double>(i), violation = 0;
    archive.offer({.stride = 1,
                   .point = &x,
                   .rows = &values[1],
                   .objective = values.data(),
                   .violation = &violation},
                  1, 0);
  }
  return archive;
}

Points points_of(const engine::Archive& archive) {
  const engine::ObjectiveTable& table = archive.objectives();
  Points points;
  for (size_t i = 0; i < table.size(); ++i)
    points.emplace_back(table[i], table[i] + table.objectives);
  return points;
}

TEST(Archive, KeepsJustThePointsThatNoOtherDominates) {
  for (const size_t objectives : {2, 3, 5}) {
    Random random(objectives);
    Points points(400, std::vector<double>(objectives));
    for (std::vector<double>& point : points) {
      for (double& value : point) value = static_cast<double>(random.index(30));
      point.back() += 100 - std::accumulate(point.begin(), point.end() - 1, 0.0);
    }
    std::set<std::vector<double>> expected;
    for (const std::vector<double>& point : points) {
      const auto dominates = [&](const std::vector<double>& other) {
        return other != point && std::ranges::equal(other, point, std::less_equal());
      };
      if (std::ranges::none_of(points, dominates)) expected.insert(point);
    }
    const engine::Archive front = archive_of(points).answer(1000);
    EXPECT_THAT(points_of(front), ::testing::UnorderedElementsAreArray(expected));
    for (size_t i = 0; i < front.size(); ++i)
      EXPECT_EQ(points[static_cast<size_t>(front.point(i)[0])], points_of(front)[i]);
  }
}

TEST(Archive, DropsAPointThatIsAheadOnlyByRounding) {
  EXPECT_EQ(points_of(archive_of({{1 - 1e-9, 5}, {1, 2}, {3, 1}, {9, 1 - 1e-10}}).answer(10)),
            (Points{{1, 2}, {3, 1}}));
  // Here all the values are small, or lie close together.
  for (const Points& points : {Points{{1e-9, 2}, {2e-9, 1}}, Points{{1e9, 2}, {1e9 + 1, 1}}})
    EXPECT_EQ(points_of(archive_of(points).answer(10)), points);
}

TEST(Archive, ThinsALongFrontEvenlyAndKeepsItsEnds) {
  Points line;
  for (int i = 0; i <= 100'000; ++i) line.push_back({i / 1e5, 1 - i / 1e5});
  EXPECT_EQ(archive_of(line, 200'000).answer(200'000).size(), line.size());
  const engine::Archive archive = archive_of(line, 50);
  EXPECT_LT(archive.size(), 7000);
  const Points few = points_of(archive.answer(50));
  ASSERT_EQ(few.size(), 50);
  EXPECT_EQ(few.front(), line.front());
  EXPECT_EQ(few.back(), line.back());
  for (size_t i = 1; i < few.size(); ++i) EXPECT_LT(few[i][0] - few[i - 1][0], 2.0 / 50);
}

TEST(Archive, TheKneeStandsOutOrIsTheEvenCompromise) {
  EXPECT_EQ(engine::knee_of({2, {0, 100, 1, 30, 3, 28, 10, 0}}), 1);
  EXPECT_EQ(engine::knee_of({2, {0, 1, 0.3, 0.95, 0.7, 0.71, 0.95, 0.3, 1, 0}}), 2);
}

std::function<void(Members&, const mingle_host&)> script;

struct Posing : Scheduler {
  static constexpr Info info{.name = "posing", .summary = ""};
  void setup() override { EXPECT_EQ(Objectives(host()).size(), 2); }
  void schedule(Members& members) override { script(members, host()); }
};

std::vector<double> inherited;

struct Heir : Mutation {
  static constexpr Info info{.name = "heir", .summary = "", .flexible = true};
  void start(Population& /*population*/) override {
    inherited.push_back(carried_over(host(), 1)[0]++);
  }
  void mutate(Population& population) override { population.mark_unchanged(); }
};

class Scalarisations : public ::testing::Test {
 protected:
  engine::Result solve(const std::string& member, std::vector<Scalarisation> posed,
                       const engine::Options& options = {}) {
    script = [&](Members& members, const mingle_host& host) {
      if (posed.empty()) return;
      Front(host).pose(0, posed.front());
      posed.erase(posed.begin());
      members.give({.member = 0, .iterations = 60});
    };
    assembly::Algorithm algorithm = assembly::load_algorithm(
        folder.write("posing.toml", "schedule.use = 'posing'\n[[member]]\n" + member));
    tests::add_components<Posing, Heir>(algorithm);
    return assembly::solve(*problem, algorithm, options);
  }

  static std::vector<double> nearest(const engine::Result& result, double x) {
    return std::ranges::min(result.front, {},
                            [&](const auto& point) { return std::abs(point.x[0] - x); })
        .objectives;
  }

  tests::TemporaryFolder folder;
  std::unique_ptr<problems::Problem> problem = tests::model_from(R"toml(
    minimize = { cost = "x^2" }
    maximize = { gain = "x" }
    variables = { x = { lower = 0, upper = 4 } })toml");
};

TEST_F(Scalarisations, AMemberSolvesWhatItIsPosedWithOrWithoutStructure) {
  // x^2 - 2x is least at 1; a gain of at least 3 is cheapest at 3; a cost of 4 buys 2.
  const std::vector<Scalarisation> posed{
      {{1, 2}, {infinity, infinity}}, {{1, 0}, {infinity, -3}}, {{0, 1}, {4, infinity}}};
  for (const bool black_box : {false, true}) {
    const engine::Result result =
        solve("recipe = 'auto'", posed, {.black_box = black_box, .front_size = 100'000});
    for (const double x : {1, 3, 2})
      EXPECT_THAT(nearest(result, x), Pointwise(DoubleNear(1e-4), {x * x, x})) << black_box;
    EXPECT_THAT(result.objective_names, ElementsAre("cost", "gain"));
    EXPECT_EQ(result.x, result.front[0].x);
    EXPECT_EQ(result.objective, result.front[0].objectives[0]);
  }
}

TEST_F(Scalarisations, AComponentInheritsFromItsPredecessor) {
  const Scalarisation first{{1, 0}, {infinity, infinity}};
  solve("recipe = 'de'\nstep = [{ use = 'heir' }]", {first, first, first});
  EXPECT_THAT(inherited, ElementsAre(0, 1, 2));
}

TEST_F(Scalarisations, OneThatMakesNoSenseFailsTheRun) {
  EXPECT_THAT(
      [&] {
        solve("recipe = 'de'", {{{1, -1}, {infinity, infinity}}});
      },
      ::testing::ThrowsMessage<engine::Failure>(HasSubstr("with the weight -1")));
}

TEST_F(Scalarisations, ARecipeForOneObjectiveIsRefusedWithOneThatWorks) {
  const std::string message =
      tests::refusal([&] { assembly::solve(*problem, assembly::load_algorithm("gpso"), {}); });
  ASSERT_THAT(message, HasSubstr("\"gpso\" searches for one objective, and the model has 2"));
  const std::string advised =
      folder.write("advised.toml", message.substr(message.find("[schedule]")));
  const engine::Result result =
      assembly::solve(*problem, assembly::load_algorithm(advised), {.max_evaluations = 5000});
  EXPECT_GT(result.front.size(), 100);
  EXPECT_LE(result.evaluations, 5000);
}

TEST_F(Scalarisations, ATargetIsRefused) {
  EXPECT_THAT(tests::refusal([&] {
                assembly::solve(*problem, assembly::load_algorithm("auto"), {.target = 1});
              }),
              HasSubstr("a target is a value of one objective"));
}

}  // namespace mingle::front_tests
