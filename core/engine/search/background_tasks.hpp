// One component's tasks under the extension MINGLE_BACKGROUND_ID.
#pragma once

#include <mingle/background.h>

#include <atomic>
#include <deque>

#include "engine/run/budget.hpp"
#include "engine/run/context.hpp"

namespace mingle::engine {

class BackgroundTasks : public mingle_background {
 public:
  /// One on a spare thread counts its own evaluations, so that the run's do not depend on timing.
  struct Task {
    BackgroundTasks& owner;
    void (*work)(void*);
    void* data;
    bool on_spare_thread;  ///< otherwise `wait` runs it, as a part of the component's call
    size_t spent = 0;
    double span_at_start = 0;  ///< for a CriticalPath

    [[nodiscard]] bool cancelled() const {
      return owner.cancelled_ || owner.context_.deadline.is_overdue();
    }
  };

  BackgroundTasks(Context& context, Budget& budget);
  BackgroundTasks(const BackgroundTasks&) = delete;
  BackgroundTasks& operator=(const BackgroundTasks&) = delete;

  /// The one that this thread runs as a spare thread, if any.
  static Task* current();
  /// Cancels those that were not waited for, and returns once none runs.
  void cancel();

 private:
  void add(double cost, void (*work)(void*), void* data);
  void wait_for_all();

  Context& context_;
  Budget& budget_;
  std::atomic<bool> cancelled_ = false;
  std::deque<Task> tasks_;
  Workers::Group group_{context_.workers};
};

}  // namespace mingle::engine
