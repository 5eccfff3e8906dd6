#include <mingle/dominance.hpp>
#include <mingle/testing/objectives.hpp>
#include <set>

#include "plugins/fixtures.hpp"

namespace mingle::pareto_tests {

using namespace mingle::tests;
using ::testing::ElementsAre;
using testing::objective_space;
using ::testing::UnorderedElementsAre;
using ::testing::UnorderedElementsAreArray;
using Points = std::vector<Point>;

const std::vector<const char*> survival_rules{"crowding", "reference-directions",
                                              "hypervolume-contribution", "shifted-distance",
                                              "decomposition"};

Points population_of(Harness& harness) {
  Points points;
  for (size_t i = 0; i < harness.position().size(); ++i) points.push_back(harness.genes(i));
  return points;
}

/// The first half of the pool are the parents.
Points survivors(const char* rule, const Points& pool,
                 const std::map<std::string, double>& settings = {},
                 const std::optional<TestProblem>& problem = {}) {
  const auto middle = pool.begin() + std::ssize(pool) / 2;
  Harness harness(component("pareto", rule), problem.value_or(objective_space(pool[0].size())),
                  pool.size() / 2);
  for (const auto& [name, value] : settings) harness.set(name, value);
  harness.place({middle, pool.end()}, {pool.begin(), middle});
  harness.survive();
  return population_of(harness);
}

/// The objectives are x1 and x2, subject to x3 <= 0. It fails where x3 is 9.
TestProblem constrained_plane() {
  TestProblem plane = box(3);
  plane.row_lower = {-infinity};
  plane.row_upper = {0};
  plane.evaluate = [](std::span<const double> x, std::span<double> rows) { return rows[0] = x[2]; };
  return testing::with_objectives(plane, 2, [](std::span<const double> x, std::span<double> f) {
    f[0] = x[0];
    f[1] = x[2] == 9 ? not_a_number : x[1];
  });
}

/// Whole points whose objectives add up to `sum`, so that none dominates another.
Points random_front(Random& random, size_t count, size_t objectives, size_t sum) {
  std::set<Point> points;
  while (points.size() < count) {
    Point point(objectives);
    for (size_t unit = 0; unit < sum; ++unit) ++point[random.index(objectives)];
    points.insert(point);
  }
  return {points.begin(), points.end()};
}

// ---- Sorting

TEST(FrontSorter, PutsEachPointJustBehindTheLastThatDominatesIt) {
  Random random;
  FrontSorter sorter;
  for (const size_t objectives : {1, 2, 3, 4, 7}) {
    for (const size_t count : {0, 1, 2, 9, 150}) {
      ObjectiveColumns points(count, objectives);
      for (size_t k = 0; k < objectives; ++k) {
        for (size_t i = 0; i < count; ++i) points[k][i] = static_cast<double>(random.index(5)) - 2;
      }
      const std::span<const size_t> fronts = sorter.sort(points);
      for (size_t i = 0; i < count; ++i) {
        size_t expected = 0;
        for (size_t q = 0; q < count; ++q) {
          if (points.dominates(q, i) || (q > i && points.weakly_dominates(q, i)))
            expected = std::max(expected, fronts[q] + 1);
        }
        ASSERT_EQ(fronts[i], expected) << objectives << " objectives, point " << i;
      }
    }
  }
}

TEST(NonDominatedSorting, RanksTheFeasibleByFrontAndTheOthersByViolation) {
  Harness harness(component("pareto", "non-dominated-sorting"), constrained_plane(), 6);
  harness.place({{1, 3, 0}, {3, 1, 0}, {3, 3, 0}, {0, 0, 2}, {5, 5, 1}, {-1, -1, 9}});
  harness.process();
  EXPECT_THAT(first(harness.position().level, 6), ElementsAre(0, 0, 1, 4, 3, infinity));
}

// ---- What all survival rules share

TEST(ParetoSurvival, FeasibleComeFirstAndFailedLast) {
  for (const char* rule : survival_rules) {
    EXPECT_THAT(
        survivors(rule, {{0, 0, 9}, {0, 0, 1}, {1, 4, 0}, {4, 1, 0}}, {}, constrained_plane()),
        UnorderedElementsAre(Point{1, 4, 0}, Point{4, 1, 0}))
        << rule;
    EXPECT_THAT(survivors(rule, {{0, 0, 9}, {5, 5, 3}}, {}, constrained_plane()),
                ElementsAre(Point{5, 5, 3}))
        << rule;
    EXPECT_EQ(survivors(rule, Points(4, {0, 0, 9}), {}, constrained_plane()).size(), 2) << rule;
  }
}

TEST(ParetoSurvival, WithOneObjectiveTheBestSurvives) {
  for (const char* rule : survival_rules) {
    EXPECT_THAT(survivors(rule, {{3}, {5}, {1}, {4}}), ::testing::Contains(Point{1})) << rule;
  }
  EXPECT_THAT(survivors("crowding", {{3}, {5}, {1}, {4}}), ElementsAre(Point{1}, Point{3}));
}

TEST(ParetoSurvival, TheUnitsOfAnObjectiveDoNotMatter) {
  Random random;
  Points pool;
  for (size_t i = 0; i < 40; ++i)
    pool.push_back({random.uniform(), random.uniform(), random.uniform()});
  const auto stretched = [](Points points) {
    for (Point& point : points) point[1] *= 1 << 20;
    return points;
  };
  for (const char* rule : survival_rules)
    EXPECT_EQ(survivors(rule, stretched(pool)), stretched(survivors(rule, pool))) << rule;
}

TEST(DiversityMeasure, ACopyGoesBehindTheDistinctPointsOfItsFront) {
  EXPECT_THAT(survivors("crowding", {{0, 4}, {0, 4}, {0, 4}, {4, 0}, {4, 0}, {2, 2}}),
              UnorderedElementsAre(Point{0, 4}, Point{4, 0}, Point{2, 2}));
}

TEST(DiversityMeasure, APenaltyInTheMeritIsAddedToEveryObjective) {
  Harness harness(component("pareto", "crowding"), constrained_plane(), 1);
  for (const double penalty : {0.5, 2.0}) {
    harness.place({{1, 1, 1}}, {{2, 2, 0}});
    harness.position().level[0] = 0;
    harness.position().merit[0] = 1 + penalty;
    harness.survive();
    EXPECT_EQ(harness.genes(0)[0], penalty < 1 ? 1 : 2);
  }
}

TEST(DiversityMeasure, APairedOffspringThatItsParentDominatesIsDropped) {
  const Points pool{{1, 1}, {5, 5}, {2, 2}, {4, 6}};
  EXPECT_THAT(survivors("crowding", pool), ElementsAre(Point{1, 1}, Point{2, 2}));
  EXPECT_THAT(survivors("crowding", pool, {{"paired", 1}}), ElementsAre(Point{1, 1}, Point{4, 6}));
}

// ---- Each rule

TEST(Crowding, KeepsTheEndsAndTheLoneliestAndOrdersThemForTheTournament) {
  Harness harness(component("pareto", "crowding"), objective_space(2), 3);
  harness.place({{1, 9}, {6, 4}, {20, 20}}, {{10, 0}, {0, 10}, {2, 8}});
  harness.survive();
  EXPECT_THAT(population_of(harness), ElementsAre(Point{0, 10}, Point{10, 0}, Point{6, 4}));
  EXPECT_THAT(first(harness.memory().merit, 3), ElementsAre(0, 0, 2));
}

TEST(Crowding, OneByOneKeepsOneOfEachClusterWhereAllAtOnceDropsAWholeOne) {
  Points pool(2, {200, 200});
  for (const double f : {0, 20, 22, 50, 64, 100}) pool.push_back({f, 100 - f});
  const auto firsts = [&](double one_by_one) {
    Point values;
    for (const Point& point : survivors("crowding", pool, {{"one_by_one", one_by_one}}))
      values.push_back(point[0]);
    return values;
  };
  // The inner distances are 22, 30, 42 and 50. Without 20, that of 22 is 50.
  EXPECT_THAT(firsts(0), UnorderedElementsAre(0, 50, 64, 100));
  EXPECT_THAT(firsts(1), UnorderedElementsAre(0, 22, 64, 100));
}

/// Counts the unit cells below `corner` that some point dominates.
int cells_dominated(const Points& points, const Point& corner) {
  int count = 0;
  for (Point cell(corner.size()); cell.back() < corner.back();) {
    count += std::ranges::any_of(points, [&](const Point& point) {
      return std::ranges::equal(point, cell, std::less_equal());
    });
    size_t k = 0;
    while (++cell[k] == corner[k] && k + 1 < cell.size()) cell[k++] = 0;
  }
  return count;
}

TEST(HypervolumeContribution, DropsThePointWhoseLossCostsLeastVolume) {
  Random random;
  for (const size_t objectives : {2, 3, 4, 5}) {
    for (int round = 0; round < 6; ++round) {
      constexpr size_t sum = 5;
      // With the axes' points each objective runs to the sum, so the reference is one past it.
      std::set<Point> distinct;
      for (const Point& point : random_front(random, 2 * objectives, objectives, sum))
        distinct.insert(point);
      for (size_t k = 0; k < objectives; ++k) {
        Point end(objectives);
        end[k] = sum;
        distinct.insert(end);
      }
      const Points front(distinct.begin(), distinct.end());
      const Point corner(objectives, sum + 1);
      int most = 0;
      for (size_t i = 0; i < front.size(); ++i) {
        Points others = front;
        others.erase(others.begin() + static_cast<ptrdiff_t>(i));
        most = std::max(most, cells_dominated(others, corner));
      }
      Points pool = front;
      pool.resize(2 * (front.size() - 1), corner);
      const Points kept =
          survivors("hypervolume-contribution", pool, {{"reference", 1 + 1.0 / sum}});
      EXPECT_EQ(cells_dominated(kept, corner), most) << objectives << " objectives";
    }
  }
}

TEST(HypervolumeContribution, MeasuresAgainAfterEachLoss) {
  // Each of the twins adds little, but only while the other is there.
  EXPECT_THAT(survivors("hypervolume-contribution",
                        {{0, 100}, {100, 0}, {30, 32}, {31, 30}, {10, 90}, {200, 200}}),
              UnorderedElementsAre(Point{0, 100}, Point{100, 0}, Point{31, 30}));
}

TEST(ShiftedDistance, DropsThePointThatIsNearlyDominated) {
  // {49, 90} is far from every other, and only just escapes {50, 50}.
  EXPECT_THAT(survivors("shifted-distance",
                        {{0, 100}, {100, 0}, {49, 90}, {50, 50}, {200, 200}, {300, 300}}),
              UnorderedElementsAre(Point{0, 100}, Point{100, 0}, Point{50, 50}));
}

TEST(ReferenceDirections, KeepsThePointOnEachDirectionOfTheLattice) {
  const Points lattice{{8, 0, 0}, {0, 8, 0}, {0, 0, 8}, {4, 4, 0}, {4, 0, 4}, {0, 4, 4}};
  Points pool{{7, 1, 0}, {6, 1, 1}, {3, 4, 1}, {1, 1, 6}, {1, 4, 3}, {5, 0, 3}};
  pool.insert(pool.end(), lattice.begin(), lattice.end());
  EXPECT_THAT(survivors("reference-directions", pool), UnorderedElementsAreArray(lattice));
}

TEST(ReferenceDirections, TheLastFrontFillsTheNichesThatTheFirstLeftEmpty) {
  EXPECT_THAT(
      survivors("reference-directions", {{0, 8}, {8, 0}, {1, 12}, {12, 1}, {9, 9}, {20, 20}}),
      UnorderedElementsAre(Point{0, 8}, Point{8, 0}, Point{9, 9}));
}

TEST(Decomposition, EachDirectionEndsWithThePointThatDoesBestInIt) {
  const Points pool{{9, 9}, {9, 9}, {9, 9}, {0, 8}, {5, 5}, {8, 0}};
  EXPECT_THAT(survivors("decomposition", pool), ElementsAre(Point{8, 0}, Point{5, 5}, Point{0, 8}));
  // A weighted sum cannot reach into the hollow of a front.
  Harness harness(component("pareto", "decomposition"), objective_space(2), 3);
  harness.set("function", "weighted-sum").place({pool.begin() + 3, pool.end()}, Points(3, pool[0]));
  harness.survive();
  EXPECT_THAT(population_of(harness), ::testing::Not(::testing::Contains(Point{5, 5})));
}

TEST(Decomposition, AnOffspringTakesNoMoreThanItsReplacements) {
  const Points pool{{9, 9}, {9, 9}, {9, 9}, {1, 1}, {10, 10}, {10, 10}};
  EXPECT_EQ(std::ranges::count(survivors("decomposition", pool), Point{1, 1}), 3);
  EXPECT_EQ(
      std::ranges::count(survivors("decomposition", pool, {{"replacements", 2}}), Point{1, 1}), 2);
}

TEST(Decomposition, AnOffspringCompetesAroundItsParentsDirectionOrItsOwn) {
  for (const char* around : {"parent", "nearest"}) {
    Harness harness(component("pareto", "decomposition"), objective_space(2), 3);
    harness.set("neighbours", 1).set("around", around);
    harness.place({{4, 4}, {20, 20}, {20, 20}}, {{8, 0}, {5, 5}, {0, 8}});
    harness.survive();
    EXPECT_EQ(harness.genes(1)[0], around == std::string("parent") ? 5 : 4);
  }
}

TEST(NeighbourMating, PairsEachWithOneOfItsNearest) {
  Harness harness(component("pareto", "neighbour-mating"), objective_space(2), 6);
  harness.set("neighbours", 1).set("probability", 1);
  harness.place({{0, 9}, {5, 5}, {9, 0}, {1, 9}, {6, 5}, {10, 0}});
  harness.apply();
  for (size_t i = 0; i < 6; i += 2) {
    EXPECT_EQ(std::abs(harness.genes(i)[0] - harness.genes(i + 1)[0]), 1);
    EXPECT_EQ(harness.genes(i)[1], harness.genes(i + 1)[1]);
  }
}

}  // namespace mingle::pareto_tests
