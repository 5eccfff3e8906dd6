#include "engine/run/scorer.hpp"

#include "engine/search/memories.hpp"

namespace mingle::engine {

Scorer::Scorer(Context& context, const mingle_space& space, Account& account)
    : domain(space),
      low_values(context.objectives != nullptr ? context.objectives->count : 1),
      lanes(account),
      problem_(context.problem),
      space_(space),
      context_(context),
      account_(account),
      calls_(*account.calls),
      is_opaque_(Context::extension_of(context.shown, MINGLE_STRUCTURE_ID) == nullptr) {}

size_t Scorer::admit(size_t count) {
  if (!calls_.is_black_box()) return account_.budget.admit(count);
  return account_.budget.evaluations_left() > 0 ? count : 0;
}

void Scorer::score(mingle_batch& batch, Points points, Waiting waiting) {
  const size_t count =
      calls_.is_black_box() ? batch.count : account_.budget.admit_to_model(batch.count);
  for (size_t i = count; i < batch.count; ++i) detail::mark_failed(batch, i);
  if (count == 0) return;
  if (points == Points::unchecked) domain.enforce(batch, count);
  if (calls_.is_black_box()) return score_by_calls(batch, waiting);
  fill_values(batch, count);
  if (is_opaque_) refund_unreached(batch, count);
  if (calls_.is_history_wanted) add_to_history(batch, count);
  measure(batch, count);
  report(batch, count);
}

void Scorer::score_by_calls(mingle_batch& batch, Waiting waiting) {
  lanes.fill(batch, waiting);
  measure(batch, batch.count);
  if (calls_.is_noisy() && !calls_.is_asynchronous()) confirm_improvement(batch);
  report(batch, batch.count);
  lanes.restore_idle(batch);
  calls_.settle();
}

/// A draw that would be the best so far is probably a lucky one.
void Scorer::confirm_improvement(mingle_batch& batch) {
  const size_t winner = first_least(batch.violation, batch.fitness, batch.count, space_.tolerance);
  if (!Score::of(batch, winner, space_.tolerance).beats(calls_.run.best.score) ||
      context_.deadline.interruption() != nullptr)
    return;
  lanes.sample_again(batch, winner);
  measure(batch, batch.count);
}

void Scorer::add_to_history(const mingle_batch& batch, size_t count) {
  Numbers point(space_.variable_count), values(1 + calls_.context.problem.row_count);
  for (size_t i = 0; i < count; ++i) {
    read_point(batch, i, point);
    read_values(batch, i, values);
    calls_.note(point, values.data());
  }
  calls_.history.trim();
}

void Scorer::measure(mingle_batch& batch, size_t count) {
  if (context_.scalarise) context_.scalarise(batch, count);
  vectorised(instruction_set(), [&] { detail::measure(space_, batch, count); });
}

void Scorer::report(const mingle_batch& batch, size_t count) {
  for (size_t k = 0; k < low_values.size(); ++k)
    low_values[k].note(space_, with_objective(batch, k), count);
  if (context_.options.on_scored) context_.options.on_scored(batch, count);
  if (is_opaque_ && !calls_.is_noisy()) {
    const std::string warning = noise_watch_.look_at(space_, batch, count);
    if (!warning.empty()) account_.message(MINGLE_LOG_WARNING, warning);
  }
  // Once the target is reached, the answer stands while the steps unwind.
  const Deadline& deadline = context_.deadline;
  if (!deadline.finishing() && !deadline.reached_target) account_.offer(space_, batch, count);
}

void Scorer::evaluate_lanes(mingle_batch& batch, size_t first, size_t count, mingle_error& error) {
  const auto cancelled = [](void* deadline) {
    return static_cast<Deadline*>(deadline)->interruption() != nullptr ? 1 : 0;
  };
  const mingle_evaluation some{sizeof(mingle_evaluation),
                               count,
                               batch.stride,
                               batch.point + first,
                               batch.objective + first,
                               batch.rows + first,
                               &context_.deadline,
                               cancelled};
  error.message[0] = '\0';
  if (problem_.evaluate(problem_.self, &some, &error) != MINGLE_OK) context_.fail(error);
}

/// A slow problem that is cancelled leaves the points that it has not reached NaN.
void Scorer::refund_unreached(const mingle_batch& batch, size_t count) {
  const size_t without_value = std::count_if(batch.objective, batch.objective + count,
                                             [](double value) { return std::isnan(value); });
  if (without_value > 0 && context_.deadline.interruption() != nullptr)
    account_.budget.refund(without_value);
}

void Scorer::evaluate(mingle_batch& batch, size_t count) {
  fill_values(batch, count);
  measure(batch, count);
}

void Scorer::fill_values(mingle_batch& batch, size_t count) {
  // Another core must first fetch each number of a point, and hand back each result.
  constexpr double nanoseconds_a_number = 4;
  const double saved =
      problem_.cost -
      nanoseconds_a_number * static_cast<double>(space_.variable_count + space_.row_count);
  Workers& workers = context_.workers;
  if (context_.is_thread_safe() && workers.pays(count, saved)) {
    const size_t blocks = padded(count) / MINGLE_LANES;
    const size_t share = (blocks + workers.threads() - 1) / workers.threads() * MINGLE_LANES;
    auto task = [&](size_t part) {
      mingle_error error;
      evaluate_lanes(batch, part * share, std::min(share, count - part * share), error);
    };
    workers.for_each((count + share - 1) / share, infinity,
                     [](void* data, size_t part) { (*static_cast<decltype(task)*>(data))(part); },
                     &task);
  } else {
    mingle_error error;
    evaluate_lanes(batch, 0, count, error);
  }
}

}  // namespace mingle::engine
