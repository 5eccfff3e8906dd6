// What we read must be what the AMPL solver library reads.
#include <gmock/gmock.h>

#include <map>
#include <random>

#include "helpers/files.hpp"
#include "helpers/points.hpp"
#include "input/error.hpp"
#include "problems/nl/ampl_library.hpp"
#include "problems/nl/files.hpp"
#include "problems/nl/reader.hpp"
#include "problems/problem.hpp"

namespace mingle::tests {
namespace {

void expect_same_declaration(const mingle_problem& ours, const AmplModel& theirs) {
  ASSERT_EQ(ours.variable_count, theirs.variable_count());
  ASSERT_EQ(ours.row_count, theirs.row_count());
  EXPECT_EQ((ours.flags & MINGLE_PROBLEM_MAXIMISES) != 0, theirs.maximises());
  EXPECT_EQ(std::count(ours.types, ours.types + ours.variable_count, MINGLE_INTEGER),
            theirs.integer_count());
  for (size_t j = 0; j < ours.variable_count; ++j) {
    const auto [lower, upper] = theirs.variable_bounds(j);
    EXPECT_EQ(ours.lower[j], ours.types[j] == MINGLE_INTEGER ? std::ceil(lower) : lower);
    EXPECT_EQ(ours.upper[j], ours.types[j] == MINGLE_INTEGER ? std::floor(upper) : upper);
  }
  for (size_t r = 0; r < ours.row_count; ++r) {
    EXPECT_EQ(std::pair(ours.row_lower[r], ours.row_upper[r]), theirs.row_bounds(r));
  }
}

std::vector<Point> points_inside(const mingle_problem& problem, size_t count) {
  std::mt19937_64 random(1);
  std::vector<Point> points(count);
  for (Point& point : points) {
    for (size_t j = 0; j < problem.variable_count; ++j) {
      const double centre = std::clamp(0.0, problem.lower[j], problem.upper[j]);
      point.push_back(std::lerp(std::max(problem.lower[j], centre - 5),
                                std::min(problem.upper[j], centre + 5),
                                std::generate_canonical<double, 53>(random)));
    }
  }
  return points;
}

void expect_close(double ours, double theirs) {
  EXPECT_NEAR(ours, theirs, 1e-9 * std::max(1.0, std::abs(theirs)));
}

void expect_agreement(const std::string& file, size_t point_count, bool with_gradients = true) {
  SCOPED_TRACE(file);
  const auto problem = problems::compile(problems::read_nl(file));
  const mingle_problem& ours = problem->abi();
  AmplModel theirs(file);
  ASSERT_NO_FATAL_FAILURE(expect_same_declaration(ours, theirs));

  std::vector<Point> points = points_inside(ours, point_count);
  const PointBatch batch(points, ours.row_count);
  problem->evaluate(batch.abi());
  size_t compared = 0;
  Point gradient(ours.variable_count);
  for (size_t i = 0; i < points.size(); ++i) {
    const Derivatives derivatives(ours, points[i]);
    for (size_t f = 0; f <= ours.row_count; ++f) {
      const double sign = f == ours.row_count && theirs.maximises() ? -1 : 1;
      const double value = sign * theirs.value(f, points[i].data());
      if (!std::isfinite(value)) continue;
      ++compared;
      expect_close(batch.value(f, i), value);
      expect_close(derivatives.values[f], value);
      if (!with_gradients || !theirs.gradient(f, points[i].data(), gradient.data())) continue;
      for (size_t j = 0; j < gradient.size(); ++j) {
        expect_close(derivatives.gradients[f][j], sign * gradient[j]);
      }
    }
  }
  EXPECT_GT(compared, 0);
}

TEST(Agreement, Minlplib) {
  MINGLE_SKIP_WITHOUT_TEST_DATA();
  for (const auto& file : library_models("minlplib")) expect_agreement(file, 4);
}

TEST(Agreement, OtherFormsAgreeOrAreRefusedByName) {
  MINGLE_SKIP_WITHOUT_TEST_DATA();
  const std::map<std::string, std::string> refusals = {{"ampl-element", "imported functions"},
                                                       {"ampl-ssd", "imported functions"},
                                                       {"ampl-feasible", "logical constraints"},
                                                       {"ampl-test", "logical constraints"}};
  for (const auto& file : library_models("nl-forms")) {
    if (const auto refusal = refusals.find(file.stem()); refusal != refusals.end()) {
      EXPECT_THAT([&] { problems::read_nl(file); },
                  testing::ThrowsMessage<input::InputError>(testing::HasSubstr(refusal->second)));
    } else {
      expect_agreement(file, 2, file.stem() != "ampl-numberof");
    }
  }
}

TEST(Agreement, IntegersThatAreNonlinearInTheObjectiveAlone) {
  MINGLE_SKIP_WITHOUT_TEST_DATA();
  const problems::Model model = problems::read_nl(test_data() / "minlplib/ex1252a.nl");
  std::vector<size_t> integers;
  for (size_t j = 0; j < model.variables.size(); ++j) {
    if (model.variables[j].integer) integers.push_back(j);
  }
  EXPECT_THAT(integers, testing::ElementsAre(0, 1, 2, 3, 4, 5, 18, 19, 20));
}

TEST(Agreement, DefinedVariablesInTextAndBothByteOrders) {
  TemporaryFolder folder;
  expect_agreement(folder.write("text.nl", small_nl), 20);
  expect_agreement(folder.write("little.nl", small_binary_nl(false)), 20);
  expect_agreement(folder.write("big.nl", small_binary_nl(true)), 20);
}

TEST(Agreement, OtherHeaders) {
  TemporaryFolder folder;
  const auto check = [&](const std::string& bytes) {
    expect_agreement(folder.write("model.nl", bytes), 3);
  };
  check(replaced(replaced(small_nl, " 2 2 2\n", " 2 2\n"), " 0 1 0 0 0\n", " 0 1\n"));
  check(replaced(replaced(small_nl, " 3 2 1 1 1", " 3 2 1"), " 0 0 0 1\n", " 0 0\n"));
  for (const char* first : {"G3 1 1 0", "g3 1", "g"}) check(replaced(small_nl, "g3 1 1 0", first));
  check("B" + small_binary_nl(false).substr(1));
  check(small_binary_nl(false, 'z'));
  check(small_binary_nl(true, 'h'));
}

/// Decimals as people write them, with many halves, and their neighbours; each with some places.
std::vector<Point> decimals_and_places() {
  std::mt19937_64 random(1);
  std::vector<Point> points{{19.99, 2, 0}, {2.5, 0, 0}, {-2.5, 0, 0}, {2.675, 2, 0}, {0, 3, 0}};
  while (points.size() < 4000) {
    const double digits = static_cast<double>(random() % 20000) - 10000;
    const double decimal = 5 * digits / std::pow(10.0, static_cast<double>(random() % 7));
    const double places = static_cast<double>(random() % 20) / 2 - 3;
    points.push_back({decimal, places, 0});
    if (decimal != 0) points.push_back({std::nextafter(decimal, digits * places), places, 0});
  }
  return points;
}

TEST(Agreement, DecimalRoundingToTheLastBit) {
  TemporaryFolder folder;
  std::vector<Point> points = decimals_and_places();
  for (const std::string operation : {"o56 v0 ", "o57 v0 ", "o58 v0 "}) {
    for (const char* places : {"v1", "n0", "n1", "n2", "n4", "n-1", "n-2", "n25"}) {
      const std::string file = folder.write("model.nl", objective_nl(operation + places));
      const PointBatch batch(points, 0);
      problems::compile(problems::read_nl(file))->evaluate(batch.abi());
      AmplModel theirs(file);
      for (size_t i = 0; i < points.size(); ++i) {
        // The library of 2019 may round less than half a unit up to a whole one: 3 to 10.
        const double count = places[0] == 'v' ? std::trunc(points[i][1]) : std::stod(places + 1);
        const double units = std::abs(points[i][0]) * std::pow(10.0, count);
        const bool vanishes =
            operation != "o56 v0 " && count < 0 && units < (operation == "o57 v0 " ? 0.5 : 1);
        ASSERT_EQ(batch.value(0, i), vanishes ? 0 : theirs.value(0, points[i].data()))
            << operation << places << " at " << std::setprecision(17) << points[i][0] << ", "
            << points[i][1];
      }
    }
  }
}

TEST(Agreement, Operators) {
  TemporaryFolder folder;
  const auto check = [&](const std::string& expression, bool with_gradients = true) {
    SCOPED_TRACE(expression);
    expect_agreement(folder.write("model.nl", objective_nl(expression)), 30, with_gradients);
  };
  for (const int code : {15, 16, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 49, 50, 51, 53}) {
    check("o" + std::to_string(code) + " o1 v0 v1");
  }
  for (const int code : {0, 1, 2, 3, 5, 6, 48}) check("o" + std::to_string(code) + " v0 v1");
  for (const int code : {11, 12, 54}) check("o" + std::to_string(code) + " 3 v0 v1 v2");
  for (const int code : {22, 23, 24, 28, 29, 30}) {
    check("o35 o" + std::to_string(code) + " o13 o2 n3 v0 n1 v1 o41 v2");
  }
  for (const char* logic :
       {"o20", "o21", "o73", "o34 o20", "o70 3 o22 v2 v0", "o71 3 o22 v2 v0", "o72 o22 v2 v0"}) {
    check(std::string("o35 ") + logic + " o22 v0 v1 o22 v1 v2 v1 o41 v2");
  }
  for (const int code : {62, 63, 66, 67, 68, 69}) {
    check("o35 o" + std::to_string(code) + " n1 o59 2 o22 v0 v1 o22 v1 v2 v1 o41 v2");
  }
  for (const char* all : {"o74", "o75"}) {
    check(std::string("o35 ") + all + " 3 o13 o2 n4 v0 o13 o2 n4 v1 o13 o2 n4 v2 v1 o41 v2");
  }
  check("o52 o0 n1 v0");
  check("o5 n2.5 v0");
  check("o64 3 n-1 n0.3 n2 n0.6 n5 v0");
  check("o64 3 n-1 n-2 n2 n0.6 n5 v0");
  for (const char* stepwise : {"o14 o2 n9 v0", "o4 o1 v0 v2 v1", "o55 o1 v0 v2 o2 v1 v1",
                               "o57 o1 v0 v1 n1", "o58 o1 v0 v1 n2", "o57 o2 n500 v0 n-1"}) {
    check(stepwise, false);
  }
}

}  // namespace
}  // namespace mingle::tests
