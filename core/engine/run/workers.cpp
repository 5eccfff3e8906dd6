#include "engine/run/workers.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <optional>

#include "engine/run/critical_path.hpp"

namespace mingle::engine {

struct Workers::Arena {
  explicit Arena(size_t threads) : tasks(static_cast<int>(threads)) {
    if (threads > static_cast<size_t>(tbb::info::default_concurrency())) {
      beyond_the_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
    }
  }
  std::optional<tbb::global_control> beyond_the_cores;
  tbb::task_arena tasks;
};

Workers::Workers(size_t threads) : threads_(threads) {}
Workers::~Workers() = default;

bool Workers::would_pay(size_t count, double cost) {
  constexpr double least_nanoseconds = 150e3;
  return count > 1 && static_cast<double>(count) * cost >= least_nanoseconds;
}

void Workers::for_each(size_t count, double cost, void (*task)(void*, size_t), void* data) {
  if (CriticalPath* path = would_pay(count, cost) ? CriticalPath::current() : nullptr) {
    const auto start = [now = path->span()](size_t /*task*/) { return now; };
    return path->overlap(count, start, [&](size_t i) { task(data, i); });
  }
  if (!pays(count, cost)) {
    for (size_t i = 0; i < count; ++i) task(data, i);
    return;
  }
  arena().tasks.execute(
      [&] { tbb::parallel_for(size_t{0}, count, [&](size_t i) { task(data, i); }); });
}

Workers::Arena& Workers::arena() {
  if (!arena_) arena_ = std::make_unique<Arena>(threads_);
  return *arena_;
}

struct Workers::Group::Tasks {
  tbb::task_group group;
};

Workers::Group::Group(Workers& workers) : workers_(workers) {}
Workers::Group::~Group() = default;

void Workers::Group::run(const std::function<void()>& task) {
  workers_.arena().tasks.execute([&] {
    if (!tasks_) tasks_ = std::make_unique<Tasks>();
    tasks_->group.run(task);
  });
}

void Workers::Group::wait() {
  if (tasks_) workers_.arena().tasks.execute([&] { tasks_->group.wait(); });
}

}  // namespace mingle::engine
