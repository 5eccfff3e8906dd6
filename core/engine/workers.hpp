// The threads of one run.
#pragma once

#include <cstddef>
#include <memory>

namespace mingle::engine {

class Workers {
 public:
  explicit Workers(size_t threads);
  ~Workers();

  /// Whether `count` tasks of roughly `cost` nanoseconds each repay waking other threads.
  [[nodiscard]] bool pays(size_t count, double cost) const;
  [[nodiscard]] size_t threads() const { return threads_; }

  void for_each(size_t count, double cost, void (*task)(void*, size_t), void* data);

 private:
  struct Arena;
  size_t threads_;
  std::unique_ptr<Arena> arena_;  // made on first use, so that a cheap run starts no thread
};

}  // namespace mingle::engine
