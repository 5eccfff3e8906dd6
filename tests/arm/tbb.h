// Stands in for oneTBB in the build for aarch64, with the plain threads of tests/sanitize.
#pragma once

#include <cstddef>
#include <thread>

namespace tbb {

struct simple_partitioner {};

struct global_control {
  enum parameter { max_allowed_parallelism };
  global_control(parameter /*unused*/, size_t /*unused*/) {}
};

namespace info {
inline int default_concurrency() { return static_cast<int>(std::thread::hardware_concurrency()); }
}  // namespace info

}  // namespace tbb
