// Evaluates points on several copies of a command at once, from one thread.
#pragma once

#include <memory>

#include "problems/blackbox/process.hpp"
#include "problems/blackbox/simulator.hpp"
#include "problems/graph/model.hpp"

namespace mingle::problems {

struct PoolSettings {
  Launch launch;
  size_t workers = 1;
  double timeout = infinity;  ///< seconds for one answer
  size_t max_failures = 20;   ///< in a row
  std::function<void(const std::string&)> warn;
};

/// Starts no process until there is a point for it.
std::unique_ptr<Simulator> make_worker_pool(Declaration model, PoolSettings settings);

}  // namespace mingle::problems
