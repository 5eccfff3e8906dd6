// What SciPy and statsmodels gave, as a record_scipy.py wrote it.
#pragma once

#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace mingle::tests {

/// The cases of one statistical test, from the folder of that tool's tests.
inline std::vector<nlohmann::json> recorded(const std::string& tool, const std::string& test) {
  std::ifstream file(MINGLE_SOURCE_DIR "/tests/core/tools/" + tool + "/scipy_cases.jsonl");
  std::vector<nlohmann::json> cases;
  for (std::string line; std::getline(file, line);) {
    if (nlohmann::json one = nlohmann::json::parse(line); one["test"] == test) cases.push_back(one);
  }
  EXPECT_GE(cases.size(), 4U);
  return cases;
}

}  // namespace mingle::tests
