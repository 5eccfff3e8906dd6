#include "engine/answer.hpp"

#include <fmt/format.h>

#include <mingle/detail/storage.hpp>
#include <mingle/population.hpp>

namespace mingle::engine {
namespace {

/// How many rows or variables a message names.
constexpr size_t most_named = 3;

std::string first_few(std::vector<std::string> items) {
  const size_t count = items.size();
  items.resize(std::min(count, most_named));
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
  if (result.evaluations == 0) return "the run was stopped before any point was evaluated";
  std::vector<std::string> worst;
  for (const Violated& row : result.violated) {
    worst.push_back(std::isfinite(row.violation)
                        ? fmt::format("{} (by {:.3g})", space.row_name(row.row), row.violation)
                        : fmt::format("{} (undefined)", space.row_name(row.row)));
  }
  const std::string named = worst.empty() ? "" : "; the worst constraints: " + first_few(worst);
  if (result.violation < infinity) return "no feasible point was found" + named;
  return fmt::format("no point that was tried gave a finite value for {}{}",
                     std::isfinite(result.objective) ? "every constraint" : "the objective", named);
}

/// A variable with no bound on the side to which it has gone.
struct Runaway {
  size_t variable;
  double limit;  ///< the search's own, on that side
  double share;  ///< of the way there
};

std::vector<Runaway> farthest_out(const Space& space, const Batch& best) {
  std::vector<Runaway> found;
  for (size_t j = 0; j < space.variables(); ++j) {
    const double x = best.point[j][0];
    if (space.lower[j] == -infinity) found.push_back({j, space.least(j), x / space.least(j)});
    if (space.upper[j] == infinity) found.push_back({j, space.most(j), x / space.most(j)});
  }
  std::ranges::stable_sort(found, std::greater(), &Runaway::share);
  found.resize(std::min<size_t>(found.size(), MINGLE_LANES));
  return found;
}

// A variable at the limit may only have drifted there, so it is tried at half its value. One that
// is short of the limit may be on its way, so it is tried there.
std::vector<std::string> unbounded_variables(const mingle_space& raw, mingle_batch best,
                                             const Probe& probe) {
  constexpr double at_limit = 0.99, endless_gain = 1e6;
  const Space space(raw);
  const std::vector<Runaway> suspects = farthest_out(space, Batch(&best));
  if (suspects.empty()) return {};
  detail::BatchStorage tried(raw, suspects.size());
  for (size_t k = 0; k < suspects.size(); ++k) {
    detail::copy_candidate(tried, k, best, 0);
    double& x = Batch(&tried).point[suspects[k].variable][k];
    x = suspects[k].share >= at_limit ? std::nearbyint(x / 2) : suspects[k].limit;
  }
  if (probe) probe(tried);
  std::vector<std::string> names;
  for (size_t k = 0; k < suspects.size(); ++k) {
    const bool feasible = probe && tried.violation[k] <= space.tolerance;
    const double gain = feasible ? best.objective[0] - tried.objective[k] : -infinity;
    const double enough = endless_gain + 1e-3 * std::abs(best.objective[0]);
    if (suspects[k].share >= at_limit ? gain >= 0 : gain < enough) continue;
    names.push_back(
        fmt::format("{} goes to {:g}", space.name(suspects[k].variable), suspects[k].limit));
  }
  return names;
}

}  // namespace

void describe_answer(const mingle_problem& problem, const mingle_space& space,
                     const mingle_batch& best, const Probe& probe, Result& result) {
  mingle_batch view = best;
  const Batch answer(&view);
  for (size_t j = 0; j < space.variable_count; ++j) {
    const double x = answer.point[j][0];
    const double* values = problem.values != nullptr ? problem.values[j] : nullptr;
    result.x.push_back(values != nullptr ? values[static_cast<size_t>(x)] : x);
  }
  if (!result.feasible) {
    if (result.evaluations > 0) result.violated = violated_rows(Space(space), answer);
    result.message = why_infeasible(Space(space), result);
    return;
  }
  const std::vector<std::string> runaways = unbounded_variables(space, best, probe);
  if (runaways.empty()) return;
  result.looks_unbounded = true;
  result.message = fmt::format(
      "the model looks unbounded: the objective improves as {}, which is only the search's own "
      "limit; add a bound or a constraint",
      first_few(runaways));
}

}  // namespace mingle::engine
