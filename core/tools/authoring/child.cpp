#include "authoring/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <memory>
#include <system_error>
#include <utility>

#include "input/error.hpp"
#include "output/stopwatch.hpp"

namespace mingle::authoring {
namespace {

enum class Ending { none, returned, threw, bad_input };

/// In memory that parent and child share. A literal has the same address in both.
struct Noticeboard {
  std::atomic<uint64_t> beats;
  std::atomic<const char*> function;
  std::array<char, 1024> activity;
  Ending ending;
};

Noticeboard& noticeboard() {
  static void* const memory =
      mmap(nullptr, sizeof(Noticeboard), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return *static_cast<Noticeboard*>(memory);
}

/// Unlike a pipe, it never makes the child wait.
class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("mingle-check", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  void append(const std::string& text) const {
    if (write(descriptor_, text.c_str(), std::strlen(text.c_str()) + 1) < 0) _exit(1);
  }

  [[nodiscard]] std::string tail(off_t most) const {
    const off_t size = lseek(descriptor_, 0, SEEK_END), kept = std::min(size, most);
    std::string text(kept, '\0');
    text.resize(std::max<ssize_t>(0, pread(descriptor_, text.data(), kept, size - kept)));
    return text;
  }

 private:
  int descriptor_;
};

[[noreturn]] void be_the_child(const std::function<std::vector<std::string>()>& work,
                               const MemoryFile& printed, const MemoryFile& returned) {
  // A plugin that prints for ever must not fill the memory, nor a crash leave a core file.
  const rlimit no_core{0, 0}, output{rlim_t{64} << 20, rlim_t{64} << 20};
  setrlimit(RLIMIT_CORE, &no_core);
  setrlimit(RLIMIT_FSIZE, &output);
  std::signal(SIGXFSZ, SIG_IGN);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(printed.descriptor(), STDOUT_FILENO);
  dup2(printed.descriptor(), STDERR_FILENO);
  Ending ending = Ending::threw;
  try {
    for (const std::string& text : work()) returned.append(text);
    ending = Ending::returned;
  } catch (const input::InputError& error) {
    returned.append(error.what());
    ending = Ending::bad_input;
  } catch (const std::exception& error) {
    returned.append(error.what());
  } catch (...) {
    returned.append("threw something that is not a std::exception");
  }
  noticeboard().ending = ending;
  _exit(0);
}

/// Returns how the child ended, in words that suit a child that gave no answer.
std::string wait_for(pid_t child, double timeout) {
  int status = 0;
  uint64_t beats = 0;
  for (output::Stopwatch since_beat; waitpid(child, &status, WNOHANG) == 0; usleep(1000)) {
    if (const uint64_t now = noticeboard().beats; std::exchange(beats, now) != now) {
      since_beat = {};
    }
    if (since_beat.seconds() < timeout) continue;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    return fmt::format("hung (timed out after {:g} s; see --timeout)", timeout);
  }
  if (WIFSIGNALED(status)) {
    return fmt::format("crashed (signal {}: {})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  }
  return fmt::format("ended the process (exit status {})", WEXITSTATUS(status));
}

std::vector<std::string> split_at_nulls(const std::string& bytes) {
  std::vector<std::string> texts;
  for (size_t at = 0; at < bytes.size(); at += texts.back().size() + 1) {
    texts.emplace_back(bytes.c_str() + at);
  }
  return texts;
}

}  // namespace

ChildResult run_in_child(const std::function<std::vector<std::string>()>& work, double timeout) {
  Noticeboard& board = *new (&noticeboard()) Noticeboard{};
  const MemoryFile printed, returned;
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) be_the_child(work, printed, returned);

  std::string mishap = wait_for(child, timeout);
  std::vector<std::string> texts = split_at_nulls(returned.tail(off_t{1} << 24));
  if (board.ending == Ending::returned) return {std::move(texts)};
  if (board.ending == Ending::bad_input) return {{}, texts.at(0), true};
  if (board.ending == Ending::threw) mishap = texts.at(0);
  if (const char* function = board.function; function != nullptr && board.ending == Ending::none) {
    mishap += fmt::format(" in {}", function);
  }
  if (board.activity[0] != '\0') mishap += fmt::format(", {}", board.activity.data());
  if (board.function != nullptr && mishap.starts_with(fmt::format("crashed (signal {}:", SIGSEGV)))
    mishap += " (is a column or a batch used that setup did not ask for?)";
  std::string last_words = printed.tail(600);
  last_words.erase(last_words.find_last_not_of('\n') + 1);
  if (board.ending == Ending::none && !last_words.empty()) mishap += "; it printed:\n" + last_words;
  return {{}, mishap};
}

void note_activity(const std::string& activity) {
  Noticeboard& board = noticeboard();
  std::snprintf(board.activity.data(), board.activity.size(), "%s", activity.c_str());
  ++board.beats;
}

void note_call(const char* function) {
  noticeboard().function = function;
  ++noticeboard().beats;
}

}  // namespace mingle::authoring
