#include "terminal.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "input/unicode.hpp"

namespace mingle::cli {

std::string aligned(const TextRows& rows) {
  std::vector<size_t> widths(rows[0].size());
  for (const std::vector<std::string>& row : rows) {
    for (size_t k = 0; k < row.size(); ++k)
      widths[k] = std::max(widths[k], input::count_characters(row[k]));
  }
  std::string text = "\n";
  for (const std::vector<std::string>& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (size_t k = 1; k < row.size(); ++k) text += fmt::format("  {:>{}}", row[k], widths[k]);
    text += '\n';
  }
  return text;
}

StatusLine::StatusLine() : visible_(isatty(STDERR_FILENO) != 0) {}

StatusLine::~StatusLine() {
  if (shown_) std::fputs("\r\033[K", stderr);
}

bool StatusLine::due() const {
  constexpr double seconds_between = 0.1;
  return visible_ && since_shown_.seconds() >= seconds_between;
}

void StatusLine::show(const std::string& text) {
  if (!visible_) return;
  // A line that wraps could not be rewritten.
  winsize window{};
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  std::fprintf(stderr, "\r%.*s\033[K", sized ? window.ws_col - 1 : 79, text.c_str());
  shown_ = true;
  since_shown_ = {};
}

StdoutGuard::StdoutGuard() : saved_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)) {
  std::fflush(stdout);
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

StdoutGuard::~StdoutGuard() {
  std::fflush(stdout);
  dup2(saved_, STDOUT_FILENO);
  close(saved_);
}

}  // namespace mingle::cli
