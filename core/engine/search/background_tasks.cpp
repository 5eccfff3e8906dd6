#include "engine/search/background_tasks.hpp"

#include <utility>

#include "engine/run/critical_path.hpp"

namespace mingle::engine {
namespace {

thread_local BackgroundTasks::Task* running_task = nullptr;

}  // namespace

BackgroundTasks::BackgroundTasks(Context& context, Budget& budget)
    : mingle_background{sizeof(mingle_background), this,
                        [](void* own, double cost, void (*work)(void*), void* data) {
                          static_cast<BackgroundTasks*>(own)->add(cost, work, data);
                        },
                        [](void* own) { static_cast<BackgroundTasks*>(own)->wait_for_all(); }},
      context_(context),
      budget_(budget) {}

BackgroundTasks::Task* BackgroundTasks::current() { return running_task; }

void BackgroundTasks::add(double cost, void (*work)(void*), void* data) {
  // Tasks that draw on one budget run in order, or the threads would decide who gets the last.
  const bool spare = !context_.options.max_model_evaluations && context_.workers.pays(2, cost);
  Task& task = tasks_.emplace_back(Task{*this, work, data, spare});
  if (const CriticalPath* path = CriticalPath::current()) task.span_at_start = path->span();
  if (!spare) return;
  group_.run([&task] {
    Task* const outer = std::exchange(running_task, &task);
    if (!task.owner.cancelled_) task.work(task.data);
    running_task = outer;
  });
}

void BackgroundTasks::wait_for_all() {
  const auto run_here = [&](size_t k) {
    if (!tasks_[k].on_spare_thread) tasks_[k].work(tasks_[k].data);
  };
  if (CriticalPath* path = CriticalPath::current()) {
    path->overlap(
        tasks_.size(), [&](size_t k) { return tasks_[k].span_at_start; }, run_here);
  } else {
    for (size_t k = 0; k < tasks_.size(); ++k) run_here(k);
  }
  group_.wait();
  for (const Task& task : tasks_) budget_.spend(task.spent, 0);
  tasks_.clear();
}

void BackgroundTasks::cancel() {
  cancelled_ = true;
  group_.wait();
}

}  // namespace mingle::engine
