#include "engine/run/answer.hpp"

#include <fmt/format.h>

#include <mingle/operation.hpp>
#include <mingle/population.hpp>
#include <mingle/space.hpp>

namespace mingle::engine {
namespace {

/// How many rows or variables a message names.
constexpr size_t most_named = 3;

/// `text_of(k)` describes item k of `count`.
std::string first_few(size_t count, const std::function<std::string(size_t)>& text_of) {
  std::vector<std::string> items(std::min(count, most_named));
  for (size_t k = 0; k < items.size(); ++k) items[k] = text_of(k);
  return fmt::format("{}{}", fmt::join(items, ", "),
                     count > most_named ? fmt::format(" and {} more", count - most_named) : "");
}

std::vector<Violated> violated_rows(const Space& space, const Batch& best) {
  std::vector<Violated> violated;
  for (size_t r = 0; r < space.rows(); ++r) {
    const double value = best.rows[r][0];
    const double violation = std::isfinite(value) ? space.violation(r, value) : infinity;
    if (violation > space.tolerance) violated.push_back({r, value, violation});
  }
  std::ranges::stable_sort(violated, std::greater(), &Violated::violation);
  return violated;
}

std::string why_infeasible(const Space& space, const Result& result) {
  if (result.evaluations == 0 && result.violated.empty())
    return "the run was stopped before any point was evaluated";
  const std::string worst = first_few(result.violated.size(), [&](size_t k) {
    const Violated& row = result.violated[k];
    return std::isfinite(row.violation)
               ? fmt::format("{} (by {:.3g})", space.row_name(row.row), row.violation)
               : fmt::format("{} (undefined)", space.row_name(row.row));
  });
  const std::string named = worst.empty() ? "" : "; the worst constraints: " + worst;
  if (result.violation < infinity) return "no feasible point was found" + named;
  return fmt::format("no point that was tried gave a finite value for {}{}",
                     std::isfinite(result.objective) ? "every constraint" : "the objective", named);
}

/// A discrete variable's value, in place of its index.
double value_of(const mingle_problem& problem, size_t j, double x) {
  const double* values = problem.values != nullptr ? problem.values[j] : nullptr;
  return values != nullptr ? values[static_cast<size_t>(x)] : x;
}

std::string assignment(const mingle_problem& problem, size_t j, double x) {
  const char* name = problem.variable_names[j];
  if (problem.types[j] == MINGLE_CATEGORY && problem.choices != nullptr)
    return fmt::format("{} = {}", name, problem.choices[j][static_cast<size_t>(x) - 1]);
  return fmt::format("{} = {:.10g}", name, value_of(problem, j, x));
}

/// Empty if no runaway has that trend.
std::string ways_of(const std::vector<Runaway>& runaways, Runaway::Trend trend,
                    const Space& space) {
  std::vector<std::string> ways;
  for (const Runaway& runaway : runaways) {
    if (runaway.trend != trend) continue;
    ways.push_back(fmt::format("{} goes to {:g}", space.name(runaway.variable), runaway.limit));
  }
  const std::string listed = first_few(ways.size(), [&](size_t k) { return ways[k]; });
  return ways.empty() ? "" : listed + ", which is only the search's own limit";
}

constexpr std::string_view advice_at_limit =
    "add a bound or a constraint, or rescale a variable that must be so large";

std::string where_infinite(const mingle_problem& problem, const std::vector<double>& point) {
  const auto value = [&](size_t j) { return assignment(problem, j, point[j]); };
  return fmt::format("the objective is {}inf at {}, which counts as a failed point",
                     (problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0 ? "" : "-",
                     first_few(point.size(), value));
}

/// Empty if there is no sign of that.
std::string why_unbounded(const mingle_problem& problem, const mingle_space& space,
                          const mingle_batch& best, const Probe& probe, const LowValues& seen,
                          const std::vector<Runaway>& runaways) {
  const std::string ways = ways_of(runaways, Runaway::Trend::endless, Space(space));
  if (!ways.empty()) return fmt::format("the objective improves as {}; {}", ways, advice_at_limit);
  if (!seen.at_minus_infinity.empty()) {
    return where_infinite(problem, seen.at_minus_infinity) +
           "; keep away from it by a bound or a constraint";
  }
  const std::optional<size_t> pole = find_pole(space, best, probe, seen);
  if (!pole) return "";
  return fmt::format("the objective has a pole at {}; keep away from it by a bound or a constraint",
                     assignment(problem, *pole, best.point[*pole * best.stride]));
}

/// Empty if the answer owes nothing to the search's limit.
std::string why_not_attained(const std::vector<Runaway>& runaways, const Space& space) {
  if (const auto ways = ways_of(runaways, Runaway::Trend::levels_off, space); !ways.empty()) {
    return fmt::format(
        "the objective is bounded, but its best value is not reached: it levels off as {}; {}",
        ways, advice_at_limit);
  }
  const std::string ways = ways_of(runaways, Runaway::Trend::unknown, space);
  if (ways.empty()) return "";
  return fmt::format("the best value of the objective may not be reached: {}; {}", ways,
                     advice_at_limit);
}

/// Empty unless a point of the front has a huge value, far out where the model has no bound.
std::string where_front_runs_away(const mingle_problem& problem, const Result& result) {
  const auto is_huge = [](double value) { return std::abs(value) > 1e9; };
  for (const FrontPoint& point : result.front) {
    if (std::ranges::none_of(point.objectives, is_huge)) continue;
    for (size_t j = 0; j < point.x.size(); ++j) {
      const double bound = point.x[j] > 0 ? problem.upper[j] : problem.lower[j];
      if (std::abs(point.x[j]) < MINGLE_FARTHEST / 2 || std::isfinite(bound)) continue;
      return fmt::format("the model looks unbounded: the front goes on to {} = {:g}; {}",
                         problem.variable_names[j], point.x[j], advice_at_limit);
    }
  }
  return "";
}

}  // namespace

void describe_answer(const mingle_problem& problem, const mingle_space& space,
                     const mingle_batch& best, const Probe& probe, const LowValues& seen,
                     Result& result) {
  mingle_batch view = best;
  const Batch answer(&view);
  for (size_t j = 0; j < space.variable_count; ++j)
    result.x.push_back(value_of(problem, j, answer.point[j][0]));
  if (!result.feasible) {
    if (result.evaluations > 0 || result.violation < infinity)
      result.violated = violated_rows(Space(space), answer);
    result.message = why_infeasible(Space(space), result);
    if (!seen.at_minus_infinity.empty())
      result.message += "; " + where_infinite(problem, seen.at_minus_infinity);
    return;
  }
  const std::vector<Runaway> runaways = find_runaways(space, best, probe);
  const std::string cause = why_unbounded(problem, space, best, probe, seen, runaways);
  result.looks_unbounded = !cause.empty();
  result.message = result.looks_unbounded ? "the model looks unbounded: " + cause
                                          : why_not_attained(runaways, Space(space));
  if (!result.message.empty()) return;
  result.message = where_front_runs_away(problem, result);
  result.looks_unbounded = !result.message.empty();
}

void describe_end_of_front(const Context& context, const mingle_space& space, const Archive& front,
                           size_t k, const Probe& probe, const LowValues& seen, Result& result) {
  if (front.size() == 0) return;
  size_t end = 0;
  for (size_t i = 1; i < front.size(); ++i)
    end = front.objectives()[i][k] < front.objectives()[end][k] ? i : end;
  detail::BatchStorage point(space, 1);
  front.candidate(end).write(point, 0);
  const mingle_batch best = with_objective(point, k);
  const Probe probe_of_k = !probe ? probe : [&](mingle_batch& batch) {
    probe(batch);
    std::copy_n(with_objective(batch, k).objective, batch.count, batch.objective);
  };
  mingle_problem problem = context.problem;
  problem.flags = context.objectives->maximised[k] != 0 ? uint32_t{MINGLE_PROBLEM_MAXIMISES} : 0;
  const std::string cause =
      why_unbounded(problem, space, best, probe_of_k, seen, find_runaways(space, best, probe_of_k));
  if (cause.empty()) return;
  result.looks_unbounded = true;
  result.message =
      fmt::format("the model looks unbounded in {}: {}", context.objectives->names[k], cause);
}

std::vector<double> as_values(const mingle_problem& problem, std::span<const double> point) {
  std::vector<double> x(point.size());
  for (size_t j = 0; j < x.size(); ++j) x[j] = value_of(problem, j, point[j]);
  return x;
}

std::vector<FrontPoint> describe_front(const Context& context, const Archive& front) {
  std::vector<FrontPoint> points(front.size());
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t k = 0; k < context.objectives->count; ++k) {
      const double sign = context.objectives->maximised[k] != 0 ? -1 : 1;
      points[i].objectives.push_back(sign * front.objectives()[i][k] + 0.0);
    }
    points[i].x = as_values(context.problem, {front.point(i), context.problem.variable_count});
    points[i].violation = front.violation(i);
  }
  return points;
}

}  // namespace mingle::engine
