// The intervals against SciPy's and statsmodels', as record_scipy.py wrote them.
#include "reproduce/intervals.hpp"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "helpers/recorded.hpp"
#include "reproduce/findings.hpp"

namespace mingle::reproduce {
namespace {

void expect_ends(Interval ours, double low, double high, double tolerance = 1e-9) {
  EXPECT_NEAR(ours.low, low, tolerance);
  EXPECT_NEAR(ours.high, high, tolerance);
}

TEST(Intervals, OfMeansAgreeWithSciPyAndWithTwoOneSidedTests) {
  for (const auto& one : tests::recorded("reproduce", "means")) {
    const std::vector<double> a = one["a"], b = one["b"];
    const report::Summary of_a = report::summarise(a), of_b = report::summarise(b);
    expect_ends(mean_difference(of_a, of_b, 0.9), one["low"], one["high"]);
    EXPECT_NEAR(kurtosis_of(a), one["kurtosis"], 1e-9);
    for (const auto& [margin, p] : one["tost"].items()) {
      EXPECT_EQ(means_agree(of_a, of_b, std::stod(margin)), p < 0.05) << margin << one;
    }
  }
}

TEST(Intervals, OfSharesAgreeWithSciPyAndStatsmodels) {
  for (const auto& one : tests::recorded("reproduce", "shares")) {
    const std::vector<size_t> counts = one["counts"];
    const Share a{counts[0], counts[1]}, b{counts[2], counts[3]};
    expect_ends(share_interval(a, 0.9), one["wilson"][0], one["wilson"][1]);
    expect_ends(share_difference(a, b, 0.9), one["low"], one["high"]);
  }
}

TEST(Intervals, OfDeviationsAreNearTheFTestsForNormalRunsAndWiderForOthers) {
  for (const auto& one : tests::recorded("reproduce", "deviations")) {
    const Spread a{one["counts"][0], 1, 3}, b{one["counts"][1], 1, 3};
    expect_ends(deviation_ratio(a, b, 0.9), one["low"], one["high"], 0.03);
    EXPECT_GT(deviation_ratio({a.count, 1, 20}, b, 0.9).high, one["high"].get<double>() + 0.1);
  }
}

}  // namespace
}  // namespace mingle::reproduce
