#include "engine/run/critical_path.hpp"

#include <algorithm>
#include <ctime>

namespace mingle::engine {
namespace {

thread_local CriticalPath* counting = nullptr;

double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

CriticalPath::CriticalPath() : began_(processor_seconds()) { counting = this; }
CriticalPath::~CriticalPath() { counting = nullptr; }
CriticalPath* CriticalPath::current() { return counting; }

double CriticalPath::work() const { return processor_seconds() - began_; }

void CriticalPath::overlap(size_t count, const std::function<double(size_t)>& start,
                           const std::function<void(size_t)>& task) {
  double end = span();
  for (size_t k = 0; k < count; ++k) {
    saved_ = work() - start(k);
    task(k);
    end = std::max(end, span());
  }
  saved_ = work() - end;
}

}  // namespace mingle::engine
