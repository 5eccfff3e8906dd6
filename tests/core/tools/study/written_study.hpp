// A study that a test writes as text, in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include "helpers/program.hpp"
#include "study/study_file.hpp"

namespace mingle::study {

class WrittenStudy : public testing::Test {
 protected:
  StudyFile read(const std::string& text) { return read_study(folder.write("s.toml", text)); }
  /// What comes back has been through the store.
  Results stored(const std::string& text) {
    return run(read(text).study, {.folder = folder.path() / "r", .threads = 2});
  }
  void expect_refused(const std::string& text, const std::string& cause) {
    EXPECT_THAT([&] { stored(text); },
                testing::ThrowsMessage<input::InputError>(testing::HasSubstr(cause)))
        << text;
  }

  tests::TemporaryFolder folder;
};

}  // namespace mingle::study
