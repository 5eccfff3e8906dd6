// Keeps the program's two streams tidy while a long command works.
#pragma once

#include <string>
#include <vector>

#include "output/stopwatch.hpp"

namespace mingle::cli {

using TextRows = std::vector<std::vector<std::string>>;

/// A table below an empty line, with the first column to the left and the others to the right.
std::string aligned(const TextRows& rows);

/// One line on stderr that is rewritten in place, if that is a terminal, and wiped at the end.
class StatusLine {
 public:
  StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine();

  [[nodiscard]] bool visible() const { return visible_; }
  /// True at most ten times a second, and never in the first tenth.
  [[nodiscard]] bool due() const;
  void show(const std::string& text);

 private:
  bool visible_;
  bool shown_ = false;
  output::Stopwatch since_shown_;
};

/// While it lives, what plugins and their libraries print goes to stderr, not into our output.
class StdoutGuard {
 public:
  StdoutGuard();
  StdoutGuard(const StdoutGuard&) = delete;
  StdoutGuard& operator=(const StdoutGuard&) = delete;
  ~StdoutGuard();

 private:
  int saved_;
};

}  // namespace mingle::cli
