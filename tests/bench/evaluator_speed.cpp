// The batch evaluator against the AMPL solver library.
#include <fmt/format.h>

#include <mingle/detail/storage.hpp>
#include <mingle/random.hpp>

#include "bench.hpp"
#include "problems/load.hpp"
#include "problems/nl/ampl_library.hpp"

namespace mingle::bench {
namespace {

constexpr size_t batch_size = 64, repeats = 20;

/// The library's time over ours, on points at which it reports no error. 0 if too few are found.
double ratio_on(const std::filesystem::path& file) {
  const auto problem = problems::load(file);
  const mingle_problem& abi = problem->abi();
  tests::AmplModel library(file);
  detail::ColumnStorage columns(batch_size, abi.variable_count),
      results(batch_size, abi.row_count + 1);
  std::vector<std::vector<double>> points;
  std::vector<double> point(abi.variable_count), values(abi.row_count + 1);
  Random random(1);
  for (size_t tries = 0; points.size() < batch_size; ++tries) {
    if (tries == 1000 * batch_size) return 0;
    for (size_t j = 0; j < point.size(); ++j) {
      const auto [from, to] = start_interval(abi.lower[j], abi.upper[j]);
      const double x = from + (to - from) * random.uniform();
      columns[j][points.size()] = point[j] = abi.types[j] == MINGLE_INTEGER ? std::round(x) : x;
    }
    if (library.evaluate(point.data(), values.data())) points.push_back(point);
  }
  const mingle_evaluation batch{sizeof batch, batch_size, batch_size, columns[0],
                                results[0],   results[1], nullptr,    [](void*) { return 0; }};
  const auto ours = [&] {
    for (size_t k = 0; k < repeats; ++k) problem->evaluate(batch);
  };
  const auto theirs = [&] {
    for (size_t k = 0; k < repeats * batch_size; ++k)
      library.evaluate(points[k % batch_size].data(), values.data());
  };
  const std::vector<double> seconds = race(7, {ours, theirs});
  return seconds[1] / seconds[0];
}

}  // namespace

void against_ampl_library() {
  fmt::print("Objective and constraints in batches of 64, against the AMPL solver library\n");
  std::vector<double> ratios;
  for (const std::filesystem::path& file : library_models()) {
    if (const double ratio = ratio_on(file); ratio > 0) ratios.push_back(ratio);
  }
  if (ratios.empty()) return;
  fmt::print("its time over ours, on {} models: geometric mean {:.1f}, least {:.1f}\n",
             ratios.size(), geometric_mean(ratios), std::ranges::min(ratios));
}

}  // namespace mingle::bench
