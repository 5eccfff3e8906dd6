#include "engine/calls/earlier_runs.hpp"

#include "engine/run/scorer.hpp"

namespace mingle::engine {
namespace {

/// Adds those of `count` evenly spaced entries that are not yet chosen.
void add_evenly(std::vector<size_t>& chosen, std::span<const size_t> among, size_t count) {
  count = std::min(count, among.size());
  for (size_t k = 0; k < count; ++k) {
    const size_t entry = among[count > 1 ? k * (among.size() - 1) / (count - 1) : 0];
    if (std::ranges::count(chosen, entry) == 0) chosen.push_back(entry);
  }
}

}  // namespace

void EarlierRuns::take_known() {
  const mingle_problem& problem = calls_.context.problem;
  const std::vector<Numbers>& runs = calls_.context.options.known;
  for (const Numbers& run : runs) {
    const auto middle = run.begin() + static_cast<ptrdiff_t>(problem.variable_count);
    take({run.begin(), middle}, {middle, run.end()});
  }
  if (calls_.is_laboratory()) calls_.run.budget.charge(runs.size());
  if (!runs.empty()) rank();
}

void EarlierRuns::take(Numbers point, Numbers values) {
  for (double& x : point) x += 0.0;
  calls_.standardise(point);
  if (!calls_.is_black_box()) {
    mingle_batch* one = calls_.measured(point, values);
    if (one == nullptr) return;
    Scorer(calls_.context, calls_.space(), calls_.run).evaluate(*one, 1);
    read_values(*one, 0, values);
  }
  mingle_error error;
  if (const mingle_known_constraints* known = calls_.known;
      known != nullptr && !values.empty() && !std::isnan(values[0]) &&
      known->evaluate(known->self, point.data(), values.data() + 1, &error) != MINGLE_OK)
    calls_.context.fail(error);
  const std::optional<size_t> twin = calls_.history.find(point);
  const size_t entry = calls_.note(point, values.empty() ? nullptr : values.data());
  if (twin && !calls_.is_noisy() &&
      differ_by_noise(calls_.history.values(*twin)[0], calls_.history.values(entry)[0]))
    calls_.run.message(MINGLE_LOG_WARNING, noise_warning("one point has two values"));
}

// A journal that did not know this run's first random point gets to know it, so that it will.
void EarlierRuns::take_journal() {
  Retracing& retracing = calls_.retracing;
  const std::vector<size_t> rest = retracing.meet_the_rest();
  for (const size_t record : rest)
    calls_.note(retracing.records().point(record), retracing.records().values(record).data());
  calls_.run.budget.charge(rest.size());
  leaves_a_place_ = !calls_.is_asynchronous() && !retracing.knew_the_run();
  if (!rest.empty()) rank();
}

void EarlierRuns::rank() {
  const History& history = calls_.history;
  count_ = history.size();
  std::vector<std::pair<std::pair<double, double>, size_t>> scored;
  pending_.clear();
  for (size_t entry = 0; entry < count_; ++entry) {
    const mingle_batch* one = calls_.measured(history.point(entry), calls_.estimate(entry));
    if (one == nullptr) continue;
    const Score score = Score::of(*one, 0, calls_.context.options.tolerance);
    if (history.is_pending(entry)) pending_.push_back(entry);
    if (score.violation < infinity && history.find(history.point(entry)) == entry)
      scored.emplace_back(score.key(), entry);
    if (const auto& on_scored = calls_.context.options.on_scored) on_scored(*one, 1);
    calls_.offer_to_run(entry);
  }
  std::ranges::sort(scored);
  ranked_.clear();
  for (const auto& [key, entry] : scored) ranked_.push_back(entry);
  if (calls_.context.objectives == nullptr) return;
  const Archive front = calls_.run.front().answer(calls_.context.options.front_size);
  front_.clear();
  for (size_t i = 0; i < front.size(); ++i) {
    const auto entry = history.find({front.point(i), calls_.context.problem.variable_count});
    if (entry) front_.push_back(*entry);
  }
}

// The best alone may all be the last steps of one descent, from which no population can go on.
std::vector<size_t> EarlierRuns::choose(size_t places) const {
  if (leaves_a_place_ && places > 1) --places;
  std::vector<size_t> chosen;
  const std::span<const size_t> ranked = ranked_;
  const size_t best = std::min(ranked.size(), (places + 1) / 2);
  add_evenly(chosen, front_, places);
  add_evenly(chosen, ranked.first(best), std::min(best, places - chosen.size()));
  add_evenly(chosen, ranked.subspan(best), places - chosen.size());
  add_evenly(chosen, pending_, places - chosen.size());
  return chosen;
}

}  // namespace mingle::engine
