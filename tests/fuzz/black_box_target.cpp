// The model file of a black box. It is read as a laboratory's, so nothing is started.
#include <mingle/black_box.h>

#include <cmath>
#include <mingle/feasibility.hpp>

#include "exercise.hpp"
#include "problems/extension.hpp"
#include "problems/load.hpp"
#include "scratch.hpp"
#include "targets.hpp"

namespace mingle::fuzz {
namespace {

void check_repair(const mingle_problem& problem, const mingle_known_constraints& known,
                  std::vector<double> point) {
  mingle_error error{};
  const mingle_status status = known.repair(known.self, point.data(), default_tolerance, &error);
  require(status != MINGLE_FAILED, "a repair succeeds or gives up");
  if (status != MINGLE_OK) return;
  known.standardise(known.self, point.data());
  for (size_t j = 0; j < point.size(); ++j) {
    require(point[j] >= problem.lower[j] && point[j] <= problem.upper[j] &&
                (problem.types[j] == MINGLE_CONTINUOUS || point[j] == std::floor(point[j])),
            "a repaired point is in the domain");
  }
  std::vector<double> rows(known.row_count);
  require(known.evaluate(known.self, point.data(), rows.data(), &error) == MINGLE_OK,
          "the known constraints have values");
}

}  // namespace

void use_black_box(const std::string& bytes) {
  const auto problem = problems::load(confined_toml(bytes), {.propose = [](auto /*point*/) {}});
  exercise(*problem);
  const mingle_problem& abi = problem->abi();
  const auto* known =
      problems::extension_of<mingle_known_constraints>(abi, MINGLE_KNOWN_CONSTRAINTS_ID);
  const bool is_quick_to_repair = abi.variable_count <= 8 && abi.row_count <= 20;
  if (known != nullptr && is_quick_to_repair) check_repair(abi, *known, modest_point(abi, 0));
}

}  // namespace mingle::fuzz
