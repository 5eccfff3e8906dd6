// Runs one inner solver on points that a test lays out.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <sstream>

#include "plugins/fixtures.hpp"

namespace mingle::tests {

class Completion {
 public:
  Completion(const std::string& solver, std::shared_ptr<problems::Problem> problem,
             size_t population = 1, double tolerance = 1e-6)
      : problem_(std::move(problem)),
        harness(component(solver, solver), with_tolerance(*problem_, tolerance), population) {}
  Completion(const std::string& solver, const std::string& toml, size_t population = 1,
             double tolerance = 1e-6)
      : Completion(solver, model_from(toml), population, tolerance) {}

  Point of(const Point& point) {
    complete({point});
    return harness.point(0);
  }
  void complete(const std::vector<Point>& points) {
    harness.place(points);
    harness.process();
  }
  std::vector<Point> sample(Random& random) {
    const Space space = harness.space();
    std::vector<Point> points(harness.position().size());
    for (Point& point : points) {
      for (size_t j = 0; j < space.variables(); ++j) {
        point.push_back(space.sample(j, random.uniform()));
      }
    }
    return points;
  }

  double violation(size_t i = 0) { return harness.position().violation[i]; }
  double infeasibility(size_t i = 0) { return harness.position().infeasibility[i]; }
  double objective(size_t i = 0) { return harness.position().objective[i]; }

  /// The names of the variables that the solver decides, with spaces between.
  std::string decided() {
    harness.start();
    std::string names;
    for (size_t j = 0; j < harness.space().variables(); ++j) {
      if (harness.space().role(j) != MINGLE_DECIDED) continue;
      names += (names.empty() ? "" : " ") + problem_->declaration().variables[j].name;
    }
    return names;
  }

 private:
  static mingle::testing::TestProblem with_tolerance(problems::Problem& problem, double tolerance) {
    mingle::testing::TestProblem result = test_problem(problem);
    result.tolerance = tolerance;
    return result;
  }

  std::shared_ptr<problems::Problem> problem_;

 public:
  mingle::testing::Harness harness;
};

/// As near as a solver comes.
inline auto is_near(const Point& expected, double error = 1e-9) { return near(expected, error); }

/// A TOML model that minimises. Each variable is written like "x 0 1" or "k 0 9 integer".
inline std::string model_text(const std::string& objective, const std::vector<std::string>& rows,
                              const std::vector<std::string>& variables) {
  std::string text = "minimize = '" + objective + "'\nconstraints = [\n";
  for (const std::string& row : rows) text += "'" + row + "',\n";
  text += "]\n[variables]\n";
  for (const std::string& variable : variables) {
    std::string name, lower, upper, type = "continuous";
    std::istringstream(variable) >> name >> lower >> upper >> type;
    text +=
        fmt::format("{} = {{ lower = {}, upper = {}, type = '{}' }}\n", name, lower, upper, type);
  }
  return text;
}

}  // namespace mingle::tests
