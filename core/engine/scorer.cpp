#include "engine/scorer.hpp"

#include <fmt/format.h>

#include "engine/memories.hpp"

namespace mingle::engine {

Scorer::Scorer(const mingle_problem& problem, const mingle_space& space, const Options& options,
               Workers& workers, std::chrono::steady_clock::time_point began)
    : problem_(problem),
      space_(space),
      options_(options),
      workers_(workers),
      began_(began),
      sign_((problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0 ? -1 : 1),
      incumbent_(space, 1) {}

size_t Scorer::model_evaluations_left() const {
  return options_.max_model_evaluations.value_or(SIZE_MAX) - model_evaluations_;
}

size_t Scorer::admit(size_t count) {
  count = std::min({count, options_.max_evaluations.value_or(SIZE_MAX) - evaluations_,
                    model_evaluations_left()});
  evaluations_ += count;
  return count;
}

bool Scorer::spend(size_t count, size_t reserve) {
  if (model_evaluations_left() < count + reserve) return false;
  model_evaluations_.fetch_add(count, std::memory_order_relaxed);
  return true;
}

void Scorer::score(mingle_batch& batch) {
  const size_t count = std::min(batch.count, model_evaluations_left());
  model_evaluations_.fetch_add(count, std::memory_order_relaxed);
  if (count > 0) {
    keep_in_domain(batch, count);
    evaluate(batch, count);
    offer(batch, count);
  }
  for (size_t i = count; i < batch.count; ++i) detail::mark_failed(batch, i);
}

// No plugin, however faulty, can have a model evaluated outside its bounds or between integers.
void Scorer::keep_in_domain(mingle_batch& batch, size_t count) const {
  vectorised(instruction_set(), [&batch, count, space = Space(space_)] {
    for (size_t j = 0; j < space.variables(); ++j) {
      double* x = batch.point + j * batch.stride;
      const double least = space.least(j), most = space.most(j);
      if (space.is_integer(j)) {
        // Adding 0 turns -0 into 0, so that equal points are equal bit for bit.
        each(count, [&](size_t i) { x[i] = std::nearbyint(clip(x[i], least, most)) + 0.0; });
      } else {
        each(count, [&](size_t i) { x[i] = clip(x[i], least, most); });
      }
    }
  });
}

void Scorer::evaluate_lanes(mingle_batch& batch, size_t first, size_t count, mingle_error& error) {
  const auto cancelled = [](void* scorer) {
    return static_cast<Scorer*>(scorer)->interruption() != nullptr ? 1 : 0;
  };
  const mingle_evaluation lanes{
      sizeof(mingle_evaluation), count, batch.stride, batch.point + first, batch.objective + first,
      batch.rows + first,        this,  cancelled};
  error.message[0] = '\0';
  if (problem_.evaluate(problem_.self, &lanes, &error) == MINGLE_OK) return;
  throw std::runtime_error(fmt::format("model \"{}\" failed: {}", problem_.name, error.message));
}

void Scorer::evaluate(mingle_batch& batch, size_t count) {
  // Another core must first fetch each number of a point, and hand back each result.
  constexpr double nanoseconds_a_number = 4;
  const double saved =
      problem_.cost -
      nanoseconds_a_number * static_cast<double>(space_.variable_count + space_.row_count);
  if ((problem_.flags & MINGLE_PROBLEM_THREAD_SAFE) != 0 && workers_.pays(count, saved)) {
    const size_t blocks = (count + MINGLE_LANES - 1) / MINGLE_LANES;
    const size_t share = (blocks + workers_.threads() - 1) / workers_.threads() * MINGLE_LANES;
    auto task = [&](size_t part) {
      mingle_error error;
      evaluate_lanes(batch, part * share, std::min(share, count - part * share), error);
    };
    workers_.for_each((count + share - 1) / share, infinity,
                      [](void* data, size_t part) { (*static_cast<decltype(task)*>(data))(part); },
                      &task);
  } else {
    mingle_error error;
    evaluate_lanes(batch, 0, count, error);
  }
  vectorised(instruction_set(), [&] { detail::measure(space_, batch, count); });
}

void Scorer::offer(const mingle_batch& batch, size_t count) {
  // Until an inner solver sees it, fitness is the objective, with infinity in place of a failure.
  const auto key = [&](const mingle_batch& of, size_t i) {
    // A lower objective does not displace an infeasible incumbent, or rounding would walk it off
    // its bound.
    const bool feasible = of.violation[i] <= space_.tolerance;
    return feasible ? std::pair(0.0, of.fitness[i]) : std::pair(of.violation[i], 0.0);
  };
  const size_t winner = first_least(batch.violation, batch.fitness, count, space_.tolerance);
  if (has_incumbent_ && !(key(batch, winner) < key(incumbent_, 0))) return;
  detail::copy_candidate(incumbent_, 0, batch, winner);
  has_incumbent_ = true;
  reached_target_ =
      options_.target && standing().feasible && incumbent_.objective[0] <= sign_ * *options_.target;
  if (options_.on_improvement) options_.on_improvement(standing());
}

double Scorer::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

const char* Scorer::interruption() const {
  if (reached_target_) return "target";
  if (options_.interrupt != nullptr && *options_.interrupt) return "interrupted";
  return options_.time_limit && seconds() >= *options_.time_limit ? "time-limit" : nullptr;
}

const char* Scorer::stop_reason() const {
  if (const char* reason = interruption()) return reason;
  if (evaluations_ == options_.max_evaluations) return "evaluations";
  return model_evaluations_left() == 0 ? "model-evaluations" : nullptr;
}

std::optional<double> Scorer::progress() const {
  if (!options_.max_evaluations && !options_.max_model_evaluations) return std::nullopt;
  const auto share = [](size_t spent, std::optional<size_t> budget) {
    return budget ? static_cast<double>(spent) / static_cast<double>(*budget) : 0;
  };
  return std::max(share(evaluations_, options_.max_evaluations),
                  share(model_evaluations_, options_.max_model_evaluations));
}

Standing Scorer::standing() const {
  const double violation = incumbent_.violation[0];
  return {evaluations_, model_evaluations_, sign_ * incumbent_.objective[0] + 0.0, violation,
          violation <= space_.tolerance};
}

Result Scorer::result() {
  if (!has_incumbent_) keep_in_domain(incumbent_, 1);
  if (has_incumbent_ && problem_.extension != nullptr &&
      problem_.extension(problem_.self, MINGLE_STRUCTURE_ID) != nullptr) {
    evaluate(incumbent_, 1);
  }
  Result result{standing()};
  for (size_t j = 0; j < space_.variable_count; ++j) {
    const double x = incumbent_.point[j * incumbent_.stride];
    const double* values = problem_.values != nullptr ? problem_.values[j] : nullptr;
    result.x.push_back(values != nullptr ? values[static_cast<size_t>(x)] : x);
  }
  for (size_t r = 0; r < space_.row_count && has_incumbent_ && !result.feasible; ++r) {
    const double value = incumbent_.rows[r * incumbent_.stride];
    const double violation = std::isfinite(value) ? Space(space_).violation(r, value) : infinity;
    if (violation > space_.tolerance) result.violated.push_back({r, value, violation});
  }
  std::ranges::stable_sort(result.violated, std::greater(), &Violated::violation);
  if (result.violation == infinity) {
    result.message =
        fmt::format("no point that was tried gave a finite value for {}",
                    std::isfinite(result.objective) ? "every constraint" : "the objective");
  }
  result.seconds = seconds();
  result.seed = options_.seed;
  return result;
}

}  // namespace mingle::engine
