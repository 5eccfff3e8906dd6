// mingle-bench [PART...] runs the named parts, or all.
#include <fmt/format.h>

#include "bench.hpp"

namespace mingle::bench {

std::vector<std::filesystem::path> library_models(const char* folder) {
  std::vector<std::filesystem::path> files;
  const char* data = std::getenv("MINGLE_TEST_DATA");
  if (data == nullptr || !std::filesystem::is_directory(std::filesystem::path(data) / folder)) {
    fmt::print("(MINGLE_TEST_DATA does not name a folder with {}/, so those models are left out)\n",
               folder);
    return files;
  }
  for (const auto& entry :
       std::filesystem::directory_iterator(std::filesystem::path(data) / folder)) {
    if (entry.path().extension() == ".nl") files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace mingle::bench

int main(int argc, char** argv) {
  using namespace mingle::bench;
  const std::vector<std::pair<std::string, void (*)()>> parts{
      {"pagmo", against_pagmo},
      {"nsga-ii", nsga_ii_against_pagmo},
      {"evaluator", against_ampl_library},
      {"lp", warm_against_fresh_lps},
      {"threads", two_threads_against_one},
      {"scaling", scaling},
      {"nodes", nodes_against_clp},
      {"auto-threads", auto_on_two_threads},
      {"many-threads", auto_on_many_threads}};
  const std::vector<std::string> wanted(argv + 1, argv + argc);
  if (wanted.size() == 3 && wanted[0] == "--heat") {
    run_heat(std::stoul(wanted[1]), std::stoi(wanted[2]));
    return 0;
  }
  const auto is_part = [&](const std::string& name) {
    return std::ranges::any_of(parts, [&](const auto& part) { return part.first == name; });
  };
  if (!std::ranges::all_of(wanted, is_part)) {
    fmt::print(stderr,
               "usage: mingle-bench [pagmo] [nsga-ii] [evaluator] [lp] [threads] [scaling] [nodes] "
               "[auto-threads] [many-threads]\n");
    return 2;
  }
  for (const auto& [name, run] : parts) {
    if (!wanted.empty() && std::ranges::find(wanted, name) == wanted.end()) continue;
    run();
    fmt::print("\n");
    std::fflush(stdout);
  }
  return 0;
}
