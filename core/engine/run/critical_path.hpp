// Counts, in a run on one thread, how far more threads could shorten it.
#pragma once

#include <cstddef>
#include <functional>

namespace mingle::engine {

/// It counts on the thread that made it, until it is destroyed. Its *span* is a clock of processor
/// time on which the tasks that could run side by side do so, as if there were a thread for each.
class CriticalPath {
 public:
  CriticalPath();
  ~CriticalPath();
  CriticalPath(const CriticalPath&) = delete;
  CriticalPath& operator=(const CriticalPath&) = delete;

  /// Null unless this thread is counting.
  static CriticalPath* current();

  // In seconds.
  [[nodiscard]] double work() const;
  [[nodiscard]] double span() const { return work() - saved_; }

  /// Runs `count` tasks, of which task k could have begun when the span was start(k).
  void overlap(size_t count, const std::function<double(size_t)>& start,
               const std::function<void(size_t)>& task);

 private:
  double began_, saved_ = 0;
};

}  // namespace mingle::engine
