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

// Open MPI leaks from modules that it has unloaded, which no suppression can name. Jobs that
// share a TMPDIR race: one that ends removes the session folder that another is just making.
inline const std::string mpirun =
    "env ASAN_OPTIONS=detect_leaks=0 TMPDIR=\"$PWD\" mpirun --allow-run-as-root --oversubscribe "
    "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo ";

inline bool has_mpi() {
  return std::filesystem::exists(MINGLE_BINARY_DIR "/lib/mingle/mingle-mpi.so");
}

}  // namespace mingle::tests
