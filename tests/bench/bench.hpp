// What the benchmarks share. Every figure is a ratio of times taken side by side.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <functional>
#include <vector>

namespace mingle::bench {

/// Runs the rivals in turn, `rounds` times over, and gives the shortest time of each in seconds.
inline std::vector<double> race(int rounds, const std::vector<std::function<void()>>& rivals) {
  std::vector<double> shortest(rivals.size(), HUGE_VAL);
  for (int round = 0; round < rounds; ++round) {
    for (size_t k = 0; k < rivals.size(); ++k) {
      const auto began = std::chrono::steady_clock::now();
      rivals[k]();
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
      shortest[k] = std::min(shortest[k], taken.count());
    }
  }
  return shortest;
}

inline double geometric_mean(const std::vector<double>& ratios) {
  double sum = 0;
  for (const double ratio : ratios) sum += std::log(ratio);
  return std::exp(sum / static_cast<double>(ratios.size()));
}

/// The .nl files in a folder under MINGLE_TEST_DATA; none if that is not set.
std::vector<std::filesystem::path> library_models(const char* folder = "minlplib");

void against_pagmo();
/// One job of that part, on this process's instruction set. It prints numbers for its parent.
void run_heat(size_t job, int rounds);
void nsga_ii_against_pagmo();
void against_ampl_library();
void warm_against_fresh_lps();
void two_threads_against_one();
void auto_on_two_threads();
void auto_on_many_threads();
void scaling();
void nodes_against_clp();

}  // namespace mingle::bench
