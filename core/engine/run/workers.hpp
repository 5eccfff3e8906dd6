// The threads of one run.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace mingle::engine {

class Workers {
 public:
  explicit Workers(size_t threads);
  ~Workers();

  /// Whether `count` tasks of roughly `cost` nanoseconds each repay waking other threads.
  [[nodiscard]] static bool would_pay(size_t count, double cost);
  /// And there are other threads.
  [[nodiscard]] bool pays(size_t count, double cost) const {
    return threads_ > 1 && would_pay(count, cost);
  }
  [[nodiscard]] size_t threads() const { return threads_; }

  void for_each(size_t count, double cost, void (*task)(void*, size_t), void* data);

  /// Tasks that spare threads take up while the caller goes on. Wait before it is destroyed.
  class Group {
   public:
    explicit Group(Workers& workers);
    ~Group();
    void run(const std::function<void()>& task);
    void wait();

   private:
    struct Tasks;
    Workers& workers_;
    std::unique_ptr<Tasks> tasks_;
  };

 private:
  struct Arena;
  Arena& arena();

  size_t threads_;
  std::unique_ptr<Arena> arena_;  // made on first use, so that a cheap run starts no thread
};

}  // namespace mingle::engine
