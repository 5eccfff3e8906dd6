// The bundled components and models, for tests that link mingle_assembly and depend on `plugins`.
#pragma once

#include <mingle/testing.hpp>

#include "assembly/assembly.hpp"
#include "helpers/files.hpp"
#include "helpers/points.hpp"

namespace mingle::tests {

/// A component of a built plugin, for mingle::testing::Harness.
inline const mingle_component& component(const std::string& plugin, const std::string& name) {
  static loader::Catalogue catalogue = assembly::make_catalogue({});
  catalogue.load(plugin, {});
  return catalogue.find(name, {});
}

inline std::unique_ptr<problems::Problem> model_from(const std::string& toml) {
  TemporaryFolder folder;
  return assembly::load_model(folder.write("model.toml", toml));
}

/// A loaded model for the harness, with its structure. The problem must outlive the harness.
inline testing::TestProblem test_problem(problems::Problem& problem) {
  const mingle_problem& abi = problem.abi();
  testing::TestProblem result{{abi.lower, abi.lower + abi.variable_count},
                              {abi.upper, abi.upper + abi.variable_count},
                              {},
                              {abi.row_lower, abi.row_lower + abi.row_count},
                              {abi.row_upper, abi.row_upper + abi.row_count}};
  for (size_t j = 0; j < abi.variable_count; ++j) {
    if (abi.types[j] == MINGLE_INTEGER) result.integers.push_back(j);
  }
  for (const char* id : {MINGLE_STRUCTURE_ID, MINGLE_GRAPH_ID})
    result.extensions[id] = problem.extension(id);
  const mingle_structure* structure = &structure_of(abi);
  result.evaluate = [structure](std::span<const double> x, std::span<double> rows) {
    std::vector<double> values(rows.size() + 1);
    structure->evaluate(structure->self, x.data(), nullptr, 0, values.data(), nullptr);
    std::copy_n(values.begin(), rows.size(), rows.begin());
    return values.back();
  };
  return result;
}

/// How many of the seeds 1 to `runs` end feasible and within 1e-4, relatively, of the optimum.
inline int hits(const std::string& model, const std::string& recipe, int runs,
                const std::vector<std::string>& settings = {}, engine::Options options = {}) {
  const auto problem = assembly::load_model(model, {settings});
  const assembly::Algorithm algorithm = assembly::load_algorithm(recipe, {settings});
  const double optimum = problem->declaration().known_optimum.value_or(not_a_number);
  int found = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    options.seed = seed;
    const engine::Result result = assembly::solve(*problem, algorithm, options);
    const bool near =
        std::abs(result.objective - optimum) <= 1e-4 * std::max(1.0, std::abs(optimum));
    found += result.feasible && near ? 1 : 0;
  }
  return found;
}

}  // namespace mingle::tests
