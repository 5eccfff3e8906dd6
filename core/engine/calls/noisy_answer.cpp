#include "engine/calls/noisy_answer.hpp"

#include <bit>

namespace mingle::engine {
namespace {

constexpr size_t budget_parts = 5;  ///< of which the answer gets one
constexpr size_t least_calls = 6;
constexpr size_t most_contestants = 64;
constexpr double caution = 2;  ///< standard errors by which a mean is doubted

/// The point's means, each made worse by what luck may have added.
Numbers cautious_values(const mingle_problem& problem, const Samples& samples, size_t point) {
  const Summary& summary = *samples.of(point);
  Numbers values = summary.means;
  const double factor = caution / std::sqrt(static_cast<double>(summary.count));
  values[0] += factor * samples.deviation(0);
  for (size_t r = 0; r < problem.row_count; ++r) {
    double& value = values[r + 1];
    const bool is_nearer_to_upper = problem.row_upper[r] - value < value - problem.row_lower[r];
    value += (is_nearer_to_upper ? factor : -factor) * samples.deviation(r + 1);
  }
  return values;
}

/// The best `count` of these points that lie in the domain, from the best.
std::vector<size_t> best_of(Calls& calls, const std::vector<size_t>& points, size_t count) {
  std::vector<std::pair<std::pair<double, double>, size_t>> scored;
  for (const size_t point : points) {
    const Numbers values = cautious_values(calls.context.problem, calls.samples, point);
    if (const mingle_batch* one = calls.measured(calls.history.point(point), values))
      scored.emplace_back(Score::of(*one, 0, calls.context.options.tolerance).key(), point);
  }
  std::ranges::sort(scored);
  std::vector<size_t> best(std::min(count, scored.size()));
  for (size_t k = 0; k < best.size(); ++k) best[k] = scored[k].second;
  return best;
}

std::vector<size_t> best_of_all(Calls& calls, size_t count) {
  std::vector<size_t> all;
  for (const auto& [point, summary] : calls.samples.all()) all.push_back(point);
  return best_of(calls, all, count);
}

/// `count` calls, dealt out among the points. Returns their entries.
std::vector<size_t> sample(Calls& calls, const std::vector<size_t>& points, size_t count) {
  if (calls.context.deadline.interruption() != nullptr) return {};
  std::vector<Numbers> asked;
  for (size_t k = 0; k < count; ++k) {
    const std::span<const double> point = calls.history.point(points[k % points.size()]);
    asked.emplace_back(point.begin(), point.end());
  }
  return calls.ask(asked, calls.run);
}

/// Successive halving: each round has as many calls, for half as many points.
std::vector<size_t> race(Calls& calls, size_t budget) {
  size_t rounds = 0;
  while ((size_t{2} << rounds) <= std::min(most_contestants, budget / (rounds + 1))) ++rounds;
  std::vector<size_t> points = best_of_all(calls, size_t{1} << rounds);
  while (points.size() > 1) {
    const size_t count = budget / std::bit_width(points.size() - 1);
    sample(calls, points, count);
    budget -= count;
    points = best_of(calls, points, (points.size() + 1) / 2);
  }
  return points;
}

/// Of these calls alone, which are all at one point. That has the number 0.
Samples samples_of(const Calls& calls, const std::vector<size_t>& entries) {
  Samples own;
  for (const size_t entry : entries) {
    if (entry != Calls::no_entry && calls.history.has_value(entry))
      own.add(0, calls.history.values(entry));
  }
  return own;
}

/// A few calls often agree by chance, so the spread at other points then counts too.
double standard_error_of(const Calls& calls, const Summary& summary) {
  constexpr size_t few_calls = 10;
  const double pooled = calls.samples.deviation(0) / std::sqrt(static_cast<double>(summary.count));
  const double own = summary.standard_error();
  return summary.count < few_calls && pooled > 0 ? std::fmax(own, pooled) : own;
}

Measurement measurement_of(Calls& calls, size_t point, const Summary& summary) {
  Measurement measurement{.standard_error = standard_error_of(calls, summary)};
  measurement.candidate.read(calls.space(),
                             *calls.measured(calls.history.point(point), summary.means), 0);
  return measurement;
}

}  // namespace

void reserve_for_answer(Calls& calls) {
  Budget& budget = calls.run.budget;
  budget.reserve(0);
  const size_t left = budget.evaluations_left();
  if (budget.is_counted())
    budget.reserve(std::min(left / 2, std::max(left / budget_parts, least_calls)));
  calls.context.deadline.reserve(1.0 / budget_parts);
}

bool has_point_below(Calls& calls, double target) {
  const std::vector<size_t> best = best_of_all(calls, 1);
  const auto meets_it = [&](const Numbers& values) {
    const mingle_batch& one = *calls.measured(calls.history.point(best[0]), values);
    return one.violation[0] <= calls.context.options.tolerance && one.objective[0] <= target;
  };
  if (best.empty() || !meets_it(calls.samples.of(best[0])->means)) return false;
  const Samples fresh = samples_of(calls, sample(calls, best, least_calls));
  return fresh.of(0) != nullptr && fresh.of(0)->count == least_calls &&
         meets_it(cautious_values(calls.context.problem, fresh, 0));
}

std::optional<Measurement> measure_answer(Calls& calls) {
  Budget& budget = calls.run.budget;
  const size_t wanted = budget.exhaustion() != nullptr
                            ? SIZE_MAX
                            : std::max(budget.evaluations() / budget_parts, 2 * least_calls);
  budget.reserve(0);
  calls.context.deadline.conclude();
  const size_t all = std::min(wanted, budget.evaluations_left()), before = budget.evaluations();
  const size_t fresh = std::min(all, std::max(all / 3, least_calls / 2));
  const std::vector<size_t> winner = race(calls, all - fresh);
  if (winner.empty()) return std::nullopt;
  const Samples measured =
      samples_of(calls, sample(calls, winner, all - (budget.evaluations() - before)));
  if (measured.of(0) != nullptr) return measurement_of(calls, winner[0], *measured.of(0));
  calls.run.message(MINGLE_LOG_WARNING,
                    "no call was left to measure the answer afresh, so its values are the means of "
                    "the calls that chose it, and may be lucky");
  return estimate_answer(calls);
}

std::optional<Measurement> estimate_answer(Calls& calls) {
  const std::vector<size_t> best = best_of_all(calls, 1);
  if (best.empty()) return std::nullopt;
  return measurement_of(calls, best[0], *calls.samples.of(best[0]));
}

}  // namespace mingle::engine
