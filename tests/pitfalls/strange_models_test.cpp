// Any recipe on any model ends with an answer that is what it says.
#include "helpers/graphs.hpp"
#include "pitfalls/runs.hpp"

namespace mingle::tests {
namespace {

/// Of any operations, with bounds that may be missing, equal or huge, and rows that may conflict.
std::unique_ptr<problems::Problem> strange_model(uint64_t seed) {
  Dice dice(seed);
  const size_t rows = dice.below(5);
  Sketch model = random_model(dice, 1 + dice.below(6), rows + 2 + dice.below(8), rows);
  for (problems::Variable& variable : model.variables) {
    variable.integer = dice.below(3) == 0;
    variable.lower = dice.among({-infinity, -1e12, -3, -1, 0, 0, 0, 1});
    variable.upper = dice.among({1, 1, 2, 5, 100, 1e12, 1e300, infinity});
    variable.start = dice.among({not_a_number, not_a_number, not_a_number, 0, 2.5});
  }
  for (problems::Row& row : model.rows) {
    const double side = dice.among({-1, 0, 0, 0.5, 2, 1e9});
    row.lower = dice.among({-infinity, side, side});
    row.upper = dice.among({infinity, side, side + 1});
  }
  model.maximise = dice.below(2) == 0;
  return problems::compile(std::move(model));
}

TEST(AnyModel, DrawnAtRandom) {
  constexpr uint64_t count = 100;
  std::map<uint64_t, std::unique_ptr<problems::Problem>> models;
  for (uint64_t k = 0; k < count; ++k) {
    models[test_seed() * count + k] = strange_model(test_seed() * count + k);
  }
  for_each_recipe([&](const Contender& contender) {
    for (const auto& [seed, model] : models) {
      SCOPED_TRACE("model " + std::to_string(seed));
      checked_run(*model, contender, {.max_evaluations = 450, .max_model_evaluations = 5000});
    }
  });
}

TEST(AnyModel, OfTheLibrary) {
  MINGLE_SKIP_WITHOUT_TEST_DATA();
  std::vector<std::unique_ptr<problems::Problem>> models;
  for (const auto& file : library_models()) models.push_back(problems::load(file));
  for_each_recipe([&](const Contender& contender) {
    for (const auto& model : models) {
      SCOPED_TRACE(model->declaration().name);
      checked_run(*model, contender, {.max_evaluations = 250, .max_model_evaluations = 1500});
    }
  });
}

}  // namespace
}  // namespace mingle::tests
