// Whole runs: with kept LPs, and at larger sizes.
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <fstream>

#include "bench.hpp"
#include "contest.hpp"

namespace mingle::bench {
namespace {

constexpr const char* chain_model = R"toml(
minimize = "sum(i in 1..n, (x[i] - 1)^2)"
constraints = ["x[r % n + 1] * x[(7*r + 3) % n + 1] <= 2 + r for r in 1..m"]
parameters = { n = 1, m = 1 }
variables.x = { lower = -5, upper = 5, size = "n" }
)toml";

/// The process's data, which has the large blocks that bypass malloc, less what malloc holds free.
size_t heap_in_use() {
  constexpr int data_field = 6;
  std::ifstream fields("/proc/self/statm");
  size_t pages = 0;
  for (int k = 0; k < data_field; ++k) fields >> pages;
  return pages * sysconf(_SC_PAGESIZE) - mallinfo2().fordblks;
}

struct Size {
  size_t variables, rows, population;
  std::optional<size_t> tenth;
};

size_t heap_of_a_run(const std::filesystem::path& file, const Size& size) {
  const size_t before = heap_in_use();
  size_t during = 0;
  const Contest contest(
      file, "de",
      {fmt::format("model.n={}", size.variables), fmt::format("model.m={}", size.rows),
       fmt::format("population={}", size.population), "iterations=100"});
  (void)contest.run({.on_iteration = [&](const engine::Standing&, double progress) {
    if (progress == 1) during = heap_in_use();
  }});
  return during - before;
}

}  // namespace

void warm_against_fresh_lps() {
  fmt::print("gpso-lp with kept LPs against a fresh CLP model for each candidate\n");
  std::vector<std::filesystem::path> models = library_models();
  models.insert(models.begin(), {"pso-lp-example", "pooling"});
  std::vector<double> ratios;
  for (const std::filesystem::path& model : models) {
    const Contest warm(model, "gpso-lp", {"iterations=20"});
    const Contest fresh(model, "gpso-lp", {"iterations=20", "inner.lp.warm_start=false"});
    if (warm.inner_solver().empty()) continue;
    const std::vector<double> seconds = race(2, {warm.runner(), fresh.runner()});
    ratios.push_back(seconds[1] / seconds[0]);
    if (!model.has_extension())
      fmt::print("  {:<16}{:.1f} times faster\n", model.string(), ratios.back());
  }
  fmt::print(
      "fresh over kept, on {} models with a linear part: geometric mean {:.1f}, least {:.1f}\n",
      ratios.size(), geometric_mean(ratios), std::ranges::min(ratios));
}

void scaling() {
  fmt::print(
      "`de` for 100 iterations, from reading the model to the answer\n\n"
      "| variables | constraints | population | ms | times a tenth of the size | MB of heap |\n"
      "|---|---|---|---|---|---|\n");
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("mingle-bench-{}.toml", getpid());
  std::ofstream(file) << chain_model;
  // Each has ten times the variables, constraints or population of the row `tenth`.
  const std::vector<Size> sizes{{100, 10, 64},     {1000, 10, 64, 0},  {10000, 10, 64, 1},
                                {100, 100, 64, 0}, {100, 1000, 64, 3}, {100, 10000, 64, 4},
                                {100, 10, 640, 0}, {100, 10, 6400, 6}};
  std::vector<size_t> heaps(sizes.size());
  std::vector<std::function<void()>> runs;
  runs.reserve(sizes.size());
  for (size_t k = 0; k < sizes.size(); ++k)
    runs.emplace_back([&, k] { heaps[k] = heap_of_a_run(file, sizes[k]); });
  const std::vector<double> seconds = race(9, runs);
  for (size_t k = 0; k < sizes.size(); ++k) {
    const auto& [variables, rows, population, tenth] = sizes[k];
    fmt::print("| {} | {} | {} | {:.1f} | {} | {:.2f} |\n", variables, rows, population,
               seconds[k] * 1e3, tenth ? fmt::format("{:.1f}", seconds[k] / seconds[*tenth]) : "",
               static_cast<double>(heaps[k]) / 1e6);
  }
  std::filesystem::remove(file);
}

}  // namespace mingle::bench
