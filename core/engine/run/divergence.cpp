#include "engine/run/divergence.hpp"

#include <mingle/detail/storage.hpp>
#include <numbers>

#include "engine/search/memories.hpp"

namespace mingle::engine {
namespace {

/// Where nothing can be probed, an objective below this counts as falling for ever.
constexpr double extremely_low = -1e12;

/// Of the gains from two equal steps on a logarithmic scale. Those of a logarithm stay the same,
/// while those of an objective that has an infimum die away.
bool gains_persist(double first, double second) { return second >= 0.75 * first; }

double coordinate(const mingle_batch& batch, size_t j, size_t i = 0) {
  return batch.point[j * batch.stride + i];
}

/// Unlike its violation, this does not ask for a finite objective.
bool meets_rows(const Space& space, const mingle_batch& batch, size_t i) {
  for (size_t r = 0; r < space.rows(); ++r) {
    const double value = batch.rows[r * batch.stride + i];
    if (batch.rows + r * batch.stride == batch.objective) continue;
    if (!std::isfinite(value) || space.violation(r, value) > space.tolerance) return false;
  }
  return true;
}

/// Copies of the answer, to be changed and probed.
class Variations : public detail::BatchStorage {
 public:
  Variations(const mingle_space& space, const mingle_batch& best, size_t copies)
      : BatchStorage(space, copies) {
    for (size_t j = 0; j < space.variable_count; ++j)
      std::fill_n((*this)[j], copies, coordinate(best, j));
  }
  double* operator[](size_t j) const { return point + j * stride; }
};

// ---- Variables without a bound

bool is_at_limit(const Runaway& suspect, const mingle_batch& best) {
  return coordinate(best, suspect.variable) / suspect.limit >= 0.99;
}

std::vector<Runaway> farthest_out(const Space& space, const mingle_batch& best) {
  std::vector<Runaway> found;
  for (size_t j = 0; j < space.variables(); ++j) {
    if (space.lower[j] == -infinity) found.push_back({j, space.least(j)});
    if (space.upper[j] == infinity) found.push_back({j, space.most(j)});
  }
  std::ranges::stable_sort(found, std::greater(), [&](const Runaway& suspect) {
    return coordinate(best, suspect.variable) / suspect.limit;
  });
  found.resize(std::min<size_t>(found.size(), MINGLE_LANES));
  return found;
}

// A variable at the limit may only have drifted there, so it is tried at half its value. One that
// is short of the limit may be on its way, so it is tried there.
std::vector<Runaway> drawn_to_the_limit(const mingle_space& space, const mingle_batch& best,
                                        const Probe& probe) {
  std::vector<Runaway> suspects = farthest_out(Space(space), best);
  if (!probe || suspects.empty()) {
    std::erase_if(suspects, [&](const Runaway& suspect) { return !is_at_limit(suspect, best); });
    return suspects;
  }
  Variations tried(space, best, suspects.size());
  for (size_t k = 0; k < suspects.size(); ++k) {
    double& x = tried[suspects[k].variable][k];
    x = is_at_limit(suspects[k], best) ? std::nearbyint(x / 2) : suspects[k].limit;
  }
  probe(tried);
  std::vector<Runaway> drawn;
  for (size_t k = 0; k < suspects.size(); ++k) {
    const bool feasible = meets_rows(Space(space), tried, k);
    const double gain = feasible ? best.objective[0] - tried.objective[k] : -infinity;
    if (is_at_limit(suspects[k], best) ? !(gain >= 0) : gain > 0) drawn.push_back(suspects[k]);
  }
  return drawn;
}

/// Compares the gain from the variable's last doubling with that from an earlier one.
Runaway::Trend trend_of(const Runaway& runaway, const mingle_space& space, const mingle_batch& best,
                        const Probe& probe) {
  constexpr std::array shares{0x1p-11, 0x1p-10, 0.5, 1.0};
  if (probe) {
    Variations tried(space, best, shares.size());
    double* x = tried[runaway.variable];
    for (size_t k = 0; k < shares.size(); ++k) x[k] = shares.at(k) * runaway.limit;
    Space(space).keep_in_domain(runaway.variable, x, shares.size());
    probe(tried);
    const double* f = tried.objective;
    const double early = f[0] - f[1], late = f[2] - f[3];
    if (f[3] == -infinity || (late > 0 && gains_persist(early, late)))
      return Runaway::Trend::endless;
    if (early > 0 || !is_at_limit(runaway, best)) return Runaway::Trend::levels_off;
  }
  return best.objective[0] < extremely_low ? Runaway::Trend::endless : Runaway::Trend::unknown;
}

// ---- Poles

/// What counts as a large change of a variable near x.
double scale_at(const Space& space, size_t j, double x) {
  return std::max(std::abs(x), std::min(1.0, space.range(j)));
}

/// From each side, these variables approach the answer in steps, each to a hundredth of the
/// distance.
bool falls_ever_faster(std::span<const size_t> variables, const mingle_space& raw,
                       const mingle_batch& best, const Probe& probe) {
  constexpr std::array offsets{1e-4, 1e-6, 1e-8, -1e-4, -1e-6, -1e-8};
  const Space space(raw);
  Variations tried(raw, best, offsets.size());
  for (const size_t j : variables) {
    // Unequal steps also change the difference of two variables.
    const double turns = static_cast<double>(j) * std::numbers::phi;
    const double share = 1 - (turns - std::floor(turns)) / 2;
    const double step = share * scale_at(space, j, coordinate(best, j));
    for (size_t k = 0; k < offsets.size(); ++k) tried[j][k] += offsets.at(k) * step;
    space.keep_in_domain(j, tried[j], offsets.size());
  }
  probe(tried);
  const auto falls = [&](const double* f) {
    const double noise = 1e-9 * std::max(1.0, std::abs(f[0]));
    return f[0] - f[1] > noise && gains_persist(f[0] - f[1], f[1] - f[2]) &&
           gains_persist(f[1] - f[2], f[2] - best.objective[0]);
  };
  return falls(tried.objective) || falls(tried.objective + offsets.size() / 2);
}

/// Whether the answer is next to a bound at which the objective is still finite.
bool ends_at_a_bound(size_t j, const mingle_space& raw, const mingle_batch& best,
                     const Probe& probe) {
  const double x = coordinate(best, j);
  const double bound = x - raw.lower[j] < raw.upper[j] - x ? raw.lower[j] : raw.upper[j];
  if (std::abs(x - bound) > 1e-8 * scale_at(Space(raw), j, x)) return false;
  Variations tried(raw, best, 1);
  tried[j][0] = bound;
  probe(tried);
  return std::isfinite(tried.objective[0]);
}

/// All the variables are tried together, and then halved down to one.
std::optional<size_t> probe_for_pole(std::span<const size_t> variables, const mingle_space& space,
                                     const mingle_batch& best, const Probe& probe) {
  if (variables.empty() || !falls_ever_faster(variables, space, best, probe)) return {};
  if (variables.size() == 1)
    return ends_at_a_bound(variables[0], space, best, probe) ? std::nullopt
                                                             : std::optional(variables[0]);
  const size_t half = variables.size() / 2;
  const std::optional<size_t> found = probe_for_pole(variables.first(half), space, best, probe);
  return found ? found : probe_for_pole(variables.subspan(half), space, best, probe);
}

}  // namespace

void LowValues::note(const mingle_space& space, const mingle_batch& batch, size_t count) {
  // Nearly every batch has no such value, which one quick pass shows.
  if (!(least_within(batch.objective, batch.objective, count, next_record) <= next_record)) return;
  for (size_t i = 0; i < count; ++i) {
    const double objective = batch.objective[i];
    const bool infinite = objective == -infinity;
    if (infinite ? !at_minus_infinity.empty() || !meets_rows(Space(space), batch, i)
                 : !(objective < next_record) || batch.violation[i] > space.tolerance)
      continue;
    if (!infinite) {
      earlier = std::exchange(latest, {});
      next_record = 1000 * objective;
    }
    for (size_t j = 0; j < space.variable_count; ++j)
      (infinite ? at_minus_infinity : latest).push_back(coordinate(batch, j, i));
  }
}

std::vector<Runaway> find_runaways(const mingle_space& space, const mingle_batch& best,
                                   const Probe& probe) {
  std::vector<Runaway> runaways = drawn_to_the_limit(space, best, probe);
  for (Runaway& runaway : runaways) runaway.trend = trend_of(runaway, space, best, probe);
  return runaways;
}

std::optional<size_t> find_pole(const mingle_space& raw, const mingle_batch& best,
                                const Probe& probe, const LowValues& seen) {
  const Space space(raw);
  std::vector<size_t> inside;
  for (size_t j = 0; j < space.variables(); ++j) {
    const double x = coordinate(best, j);
    if (!space.is_integer(j) && x > space.least(j) && x < space.most(j)) inside.push_back(j);
  }
  if (probe) return probe_for_pole(inside, raw, best, probe);
  // Of a black box, only the way there tells: a thousandfold fall for a tiny change of a variable.
  if (seen.earlier.empty() || best.objective[0] > extremely_low) return {};
  const auto pole = std::ranges::find_if(inside, [&](size_t j) {
    const double x = coordinate(best, j), change = std::abs(x - seen.earlier[j]);
    return change > 0 && change < 1e-5 * scale_at(space, j, x);
  });
  return pole != inside.end() ? std::optional(*pole) : std::nullopt;
}

}  // namespace mingle::engine
