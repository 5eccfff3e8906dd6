// Limits that are formulas.
#include "written_study.hpp"

namespace mingle::study {
namespace {

using LimitsTest = WrittenStudy;

TEST_F(LimitsTest, ALimitMayBeAFormulaOfEachModelsFacts) {
  const std::string head = "recipes = 'de'\nruns = 1\nmodels = ['spring', 'pressure-vessel']\n";
  const Results results =
      stored(head + "max_evaluations = '0.29 * 100 * variables + integers / 1.5'");
  EXPECT_EQ(results.runs(0).at(0).evaluations, 87U);
  EXPECT_EQ(results.runs(1).at(0).evaluations, 117U);
  EXPECT_EQ(stored(head + "time_limit = 'variables * 10'").cells[1].limits.time_limit, 40);
  expect_refused(head + "max_evaluations = '10 * variable'", "did you mean \"variables\"");
  expect_refused(head + "max_model_evaluations = 'integers'",
                 "for the model spring this comes to 0");
  expect_refused(head + "max_evaluations = '100 * rand()'", "cannot be random");
  expect_refused(head + "max_evaluations = '100 *'", "s.toml:4:");
}

}  // namespace
}  // namespace mingle::study
