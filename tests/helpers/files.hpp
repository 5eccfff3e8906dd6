// Files for tests: a scratch folder, and the public data that is not part of the repository.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "helpers/temporary_folder.hpp"

namespace mingle::tests {

inline std::string contents(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

/// The folder that holds minlplib/ and nl-forms/; empty if MINGLE_TEST_DATA does not name one.
inline std::filesystem::path test_data() {
  const char* folder = std::getenv("MINGLE_TEST_DATA");
  return folder != nullptr && std::filesystem::is_directory(folder) ? folder : "";
}

/// The .nl files in one of its folders, sorted.
inline std::vector<std::filesystem::path> library_models(const std::string& folder = "minlplib") {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(test_data() / folder)) {
    if (entry.path().extension() == ".nl") files.push_back(entry.path());
  }
  EXPECT_FALSE(files.empty()) << folder;
  std::ranges::sort(files);
  return files;
}

}  // namespace mingle::tests

#define MINGLE_SKIP_WITHOUT_TEST_DATA() \
  if (mingle::tests::test_data().empty()) GTEST_SKIP() << "MINGLE_TEST_DATA is not set"
