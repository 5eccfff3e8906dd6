// Evaluates a loaded problem at given points.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "problems/load.hpp"

namespace mingle::tests {

using Point = std::vector<double>;
/// The objective in the model's own sense, then the rows.
using Scores = std::vector<double>;

inline std::vector<Scores> score_all(
    problems::Problem& problem, const std::vector<Point>& points,
    std::function<bool()> cancelled = [] { return false; }) {
  struct alignas(64) Lanes {
    double value[MINGLE_LANES];
  };
  const problems::Declaration& model = problem.declaration();
  const size_t blocks = (points.size() + MINGLE_LANES - 1) / MINGLE_LANES;
  const size_t stride = blocks * MINGLE_LANES;
  std::vector<Lanes> storage(blocks * (model.variables.size() + 1 + model.rows.size()));
  auto* input = reinterpret_cast<double*>(storage.data());
  double* output = input + model.variables.size() * stride;
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t j = 0; j < model.variables.size(); ++j) input[j * stride + i] = points[i].at(j);
  }
  const auto poll = [](void* context) -> int {
    return (*static_cast<std::function<bool()>*>(context))() ? 1 : 0;
  };
  problem.evaluate({sizeof(mingle_evaluation), points.size(), stride, input, output,
                    output + stride, &cancelled, poll});
  std::vector<Scores> scores(points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t k = 0; k <= model.rows.size(); ++k) scores[i].push_back(output[k * stride + i]);
    if (model.maximise) scores[i][0] = -scores[i][0];
  }
  return scores;
}

inline Scores score(problems::Problem& problem, const Point& point) {
  return score_all(problem, {point})[0];
}

inline problems::LoadOptions with_parameters(std::map<std::string, std::string> parameters) {
  problems::LoadOptions options;
  options.parameters = std::move(parameters);
  return options;
}

}  // namespace mingle::tests
