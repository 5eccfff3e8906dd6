// Runs the built program as a user would.
#pragma once

#include <sys/wait.h>

#include "helpers/files.hpp"

namespace mingle::tests {

struct Outcome {
  int status;  ///< 128 + the signal, if one ended it
  std::string out;
  std::string err;
};

/// Runs a line of bash in `folder`, with `mingle` on the path.
inline Outcome shell(const std::string& line, const std::filesystem::path& folder = "/") {
  TemporaryFolder streams;
  const std::string script =
      streams.write("script", "PATH='" MINGLE_BINARY_DIR "/bin':$PATH\ncd '" + folder.string() +
                                  "' || exit\n" + line);
  const int status = std::system(
      ("bash '" + script + "' </dev/null >'" + script + ".out' 2>'" + script + ".err'").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          contents(script + ".out"), contents(script + ".err")};
}

}  // namespace mingle::tests
