#include "engine/run/critical_path.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <mingle/operation.hpp>

#include "engine/run/workers.hpp"

namespace mingle::engine {
namespace {

/// Works for at least so long, and returns for how long.
double keep_busy(double seconds) {
  const CriticalPath& path = *CriticalPath::current();
  const double began = path.work();
  while (path.work() < began + seconds) continue;
  return path.work() - began;
}

TEST(CriticalPath, TasksSideBySideAddOnlyTheLongestToTheSpan) {
  const CriticalPath path;
  std::array<double, 3> lengths{0.01, 0.03, 0.02};
  const auto task = [](void* data, size_t k) {
    double& length = static_cast<double*>(data)[k];
    length = keep_busy(length);
  };
  Workers(1).for_each(lengths.size(), infinity, task, lengths.data());
  const double all = lengths[0] + lengths[1] + lengths[2];
  EXPECT_NEAR(path.work() - path.span(), all - std::ranges::max(lengths), 0.005);
}

TEST(CriticalPath, ATaskThatCouldHaveBegunEarlierHidesBehindTheWorkSince) {
  CriticalPath path;
  const double lead = keep_busy(0.02);
  double hidden = 0;
  path.overlap(
      1, [](size_t /*task*/) { return 0.0; }, [&](size_t /*task*/) { hidden = keep_busy(0.03); });
  EXPECT_NEAR(path.work() - path.span(), std::min(lead, hidden), 0.005);
}

}  // namespace
}  // namespace mingle::engine
