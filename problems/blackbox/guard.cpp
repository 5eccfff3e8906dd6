#include "problems/blackbox/guard.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <cctype>
#include <csignal>
#include <cstring>

#include "problems/blackbox/descriptor.hpp"

namespace mingle::problems {
namespace {

/// Whether this child, or with P_ALL any child, exists. It is not reaped.
bool has_child(idtype_t kind, pid_t process) {
  siginfo_t state{};
  return waitid(kind, process, &state, WEXITED | WNOHANG | WNOWAIT) == 0;
}

/// Calls visit(number, folder's descriptor) for the entries of a folder of /proc that are numbers.
template <class Visit>
void for_each_number_in(const char* path, const Visit& visit) {
  const Descriptor folder(open(path, O_RDONLY | O_DIRECTORY));
  alignas(dirent64) std::array<char, 8192> entries;  // opendir would allocate
  for (long size = 0;
       (size = syscall(SYS_getdents64, folder.get(), &entries, sizeof entries)) > 0;) {
    for (long at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(&entries[at]);
      at += entry->d_reclen;
      if (std::isdigit(entry->d_name[0]) != 0) visit(std::atoi(entry->d_name), folder.get());
    }
  }
}

/// Whether it found any. A child keeps its number until we reap it, so no stranger can be hit.
bool kill_children() {
  bool killed = false;
  for_each_number_in("/proc", [&](pid_t process, int /*folder*/) {
    if (!has_child(P_PID, process) || kill(process, SIGKILL) != 0) return;
    waitpid(process, nullptr, 0);
    killed = true;
  });
  return killed;
}

void close_all_files() {
  close(0);  // leaves room to open the list of the others
  for_each_number_in("/proc/self/fd", [](int file, int list) {
    if (file != list) close(file);
  });
}

/// Its wait status. It is killed once the owner has died, or asks for that.
int wait_for_worker(pid_t worker, pid_t owner) {
  sigset_t awaited;
  sigemptyset(&awaited);
  sigaddset(&awaited, SIGCHLD);
  sigaddset(&awaited, SIGTERM);
  int status = 0;
  for (siginfo_t cause{};; sigwaitinfo(&awaited, &cause)) {
    // A scheduler's SIGTERM to every process is for the owner to act on.
    const bool asked = cause.si_signo == SIGTERM && cause.si_pid == owner;
    if (asked || getppid() != owner) kill(worker, SIGKILL);
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended == worker) return status;
    }
  }
}

[[noreturn]] void end_with(int status) {
  if (WIFSIGNALED(status)) {
    prctl(PR_SET_DUMPABLE, 0);  // the core that matters is the worker's
    std::signal(WTERMSIG(status), SIG_DFL);
    sigset_t others;
    sigfillset(&others);
    sigdelset(&others, WTERMSIG(status));
    sigprocmask(SIG_SETMASK, &others, nullptr);
    kill(getpid(), WTERMSIG(status));
  }
  _exit(WEXITSTATUS(status));
}

}  // namespace

pid_t fork_without_handlers() {
  return static_cast<pid_t>(syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0));
}

void close_other_files_on_exec() {
  for_each_number_in("/proc/self/fd", [](int file, int /*list*/) {
    if (file > STDERR_FILENO) fcntl(file, F_SETFD, FD_CLOEXEC);
  });
}

void become_guard(pid_t owner, const std::function<pid_t()>& start_worker) {
  sigset_t all, before;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &before);
  std::signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_CHILD_SUBREAPER, 1);  // an orphan among our descendants becomes our child
  prctl(PR_SET_PDEATHSIG, SIGCHLD);  // only to wake us
  const pid_t worker = start_worker();
  if (worker < 0) _exit(EXIT_FAILURE);
  if (worker == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, &before, nullptr);
    return;
  }
  // What kills the owner by its group or its name must spare us.
  setpgid(0, 0);
  syscall(SYS_prctl, PR_SET_NAME, "guard");  // ThreadSanitizer's prctl takes a lock for this
  close_all_files();
  const int status = wait_for_worker(worker, owner);
  while (has_child(P_ALL, 0) && kill_children()) {
  }
  end_with(status);
}

// The signal is repeated, as a guard that has only just been forked still has our handler for it.
Guard::~Guard() {
  while (waitpid(process_, nullptr, WNOHANG) == 0) {
    kill(process_, SIGTERM);
    poll(nullptr, 0, 1);
  }
}

std::optional<std::string> Guard::ending() const {
  siginfo_t state{};
  if (waitid(P_PID, process_, &state, WEXITED | WNOHANG | WNOWAIT) != 0) return "ended";
  if (state.si_pid == 0) return std::nullopt;
  if (state.si_code == CLD_EXITED) return fmt::format("exited with status {}", state.si_status);
  return fmt::format("was killed by signal {} ({})", state.si_status, strsignal(state.si_status));
}

}  // namespace mingle::problems
