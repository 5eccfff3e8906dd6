#include "report/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

namespace mingle::report {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

double real(size_t count) { return static_cast<double>(count); }

double normal_above(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

std::vector<size_t> ascending_order(Sample sample) {
  std::vector<size_t> order(sample.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t k) { return sample[k]; });
  return order;
}

struct Ranking {
  std::vector<double> ranks;
  double ties = 0;  ///< the sum of t^3 - t over the groups of t equal values
};

Ranking rank_with_ties(Sample sample) {
  const std::vector<size_t> order = ascending_order(sample);
  Ranking ranking{std::vector<double>(sample.size())};
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    end = first + 1;
    while (end < order.size() && sample[order[end]] == sample[order[first]]) ++end;
    for (size_t k = first; k < end; ++k) ranking.ranks[order[k]] = real(first + end + 1) / 2;
    const double t = real(end - first);
    ranking.ties += t * t * t - t;
  }
  return ranking;
}

/// The chance that U <= u without ties. The counts of U are the coefficients of the product of
/// (1 - q^(large + i)) / (1 - q^i) for i from 1 to small.
double exact_u_at_most(double u, size_t small, size_t large) {
  std::vector<double> ways(static_cast<size_t>(u) + 1);
  ways[0] = 1;
  double all = 1;
  for (size_t i = 1; i <= small; ++i) {
    for (size_t k = ways.size(); k-- > large + i;) ways[k] -= ways[k - large - i];
    for (size_t k = i; k < ways.size(); ++k) ways[k] += ways[k - i];
    all *= real(large + i) / real(i);
  }
  return std::min(1.0, std::accumulate(ways.begin(), ways.end(), 0.0) / all);
}

/// The chance that the ranks which a fair coin picks sum to at most `sum`. They are whole or
/// halves.
double exact_rank_sum_at_most(double sum, Sample ranks) {
  std::vector<double> ways(static_cast<size_t>(2 * sum) + 1);
  ways[0] = 1;
  for (const double rank : ranks) {
    const auto halves = static_cast<size_t>(2 * rank);
    for (size_t k = ways.size(); k-- > halves;) ways[k] += ways[k - halves];
  }
  return std::accumulate(ways.begin(), ways.end(), 0.0) / std::pow(2, real(ranks.size()));
}

NormalTest normal_test(double excess, double variance) {
  const double z = variance > 0 ? excess / std::sqrt(variance) : 0;
  return {z, 2 * normal_above(std::abs(z))};
}

/// The chance that the range of k standard normal values is below q, by the trapezium rule.
double normal_range_below(double q, size_t k) {
  constexpr double step = 0.05;
  double sum = 0;
  for (int i = -200; i <= 200; ++i) {
    const double z = i * step;
    sum += std::exp(-z * z / 2) * std::pow(normal_above(z) - normal_above(z + q), real(k - 1));
  }
  return real(k) * sum * step / std::sqrt(2 * std::numbers::pi);
}

double log_choose(size_t n, size_t k) {
  return boost::math::lgamma(real(n + 1)) - boost::math::lgamma(real(k + 1)) -
         boost::math::lgamma(real(n - k + 1));
}

}  // namespace

double quantile(Sample sorted, double share) {
  if (sorted.empty()) return undefined;
  const double position = share * real(sorted.size() - 1);
  const double below = sorted[static_cast<size_t>(position)];
  const double above = sorted[static_cast<size_t>(std::ceil(position))];
  return std::isinf(above) ? above : std::lerp(below, above, position - std::floor(position));
}

Summary summarise(Sample sample) {
  if (sample.empty()) return {0, undefined, undefined, undefined, undefined, undefined};
  std::vector<double> sorted(sample.begin(), sample.end());
  std::ranges::sort(sorted);
  // Sums are taken about the median, so that equal values have their own mean and no deviation.
  // The wider type keeps the squares of 1e-200 and 1e200.
  const double median = quantile(sorted, 0.5);
  long double offset = 0, squares = 0;
  for (const long double value : sorted) offset += value - median;
  offset /= real(sorted.size());
  for (const long double value : sorted) squares += std::pow(value - median - offset, 2);
  const auto deviation = static_cast<double>(std::sqrt(squares / real(sorted.size() - 1)));
  return {sorted.size(),
          sorted.front(),
          median,
          sorted.back(),
          static_cast<double>(median + offset),
          sorted.size() > 1 ? deviation : undefined};
}

MannWhitney mann_whitney(Sample a, Sample b) {
  constexpr size_t most_for_exact = 8;
  std::vector<double> pooled(a.begin(), a.end());
  pooled.insert(pooled.end(), b.begin(), b.end());
  const Ranking ranking = rank_with_ties(pooled);
  const double m = real(a.size()), pairs = m * real(b.size()), n = real(pooled.size());
  const Sample own = Sample(ranking.ranks).first(a.size());
  const double u = std::accumulate(own.begin(), own.end(), 0.0) - m * (m + 1) / 2;
  const size_t small = std::min(a.size(), b.size());
  const double variance = pairs / 12 * (n + 1 - ranking.ties / (n * (n - 1)));
  const auto at_least = [&](double bound) {
    if (ranking.ties == 0 && small <= most_for_exact) {
      return exact_u_at_most(pairs - bound, small, pooled.size() - small);
    }
    return variance > 0 ? normal_above((bound - pairs / 2 - 0.5) / std::sqrt(variance)) : 1;
  };
  return {u,
          std::min(1.0, 2 * at_least(std::max(u, pairs - u))),
          at_least(u),
          1 - u / pairs,
          (u - pairs / 2) / (n + 1),
          variance / std::pow(n + 1, 2)};
}

NormalTest van_elteren(std::span<const MannWhitney> strata) {
  double excess = 0, variance = 0;
  for (const MannWhitney& stratum : strata) {
    excess += stratum.excess;
    variance += stratum.variance;
  }
  return normal_test(excess, variance);
}

SignedRank signed_rank(Sample differences) {
  constexpr size_t most_for_exact = 50, most_for_exact_with_ties = 13;
  std::vector<double> nonzero, sizes;
  std::ranges::copy_if(differences, std::back_inserter(nonzero), [](double d) { return d != 0; });
  std::ranges::transform(nonzero, std::back_inserter(sizes), [](double d) { return std::abs(d); });
  const Ranking ranking = rank_with_ties(sizes);
  SignedRank test{};
  for (size_t k = 0; k < nonzero.size(); ++k)
    (nonzero[k] > 0 ? test.plus : test.minus) += ranking.ranks[k];
  const bool tied = ranking.ties > 0 || nonzero.size() < differences.size();
  const double n = real(nonzero.size());
  test.p = differences.size() <= (tied ? most_for_exact_with_ties : most_for_exact)
               ? std::min(1.0, 2 * exact_rank_sum_at_most(std::min(test.plus, test.minus),
                                                          ranking.ranks))
               : normal_test(test.plus - n * (n + 1) / 4,
                             n * (n + 1) * (2 * n + 1) / 24 - ranking.ties / 48)
                     .p;
  return test;
}

std::vector<double> holm(Sample p_values) {
  std::vector<double> adjusted(p_values.size());
  double floor = 0;
  size_t remaining = p_values.size();
  for (const size_t k : ascending_order(p_values)) {
    adjusted[k] = floor = std::clamp(real(remaining--) * p_values[k], floor, 1.0);
  }
  return adjusted;
}

Friedman friedman(const std::vector<std::vector<double>>& blocks) {
  const double n = real(blocks.size()), k = real(blocks.at(0).size());
  Friedman test{std::vector<double>(blocks[0].size()), 0, 1};
  double ties = 0, spread = 0;
  for (const std::vector<double>& block : blocks) {
    const Ranking ranking = rank_with_ties(block);
    for (size_t j = 0; j < block.size(); ++j) test.average_ranks[j] += ranking.ranks[j];
    ties += ranking.ties;
  }
  for (double& rank : test.average_ranks) {
    rank /= n;
    spread += std::pow(rank - (k + 1) / 2, 2);
  }
  if (spread == 0) return test;
  test.statistic = 12 * n / (k * (k + 1)) * spread / (1 - ties / (n * k * (k * k - 1)));
  test.p = cdf(complement(boost::math::chi_squared(k - 1), test.statistic));
  return test;
}

NormalTest friedman_post_hoc(const Friedman& test, size_t blocks, size_t a, size_t b) {
  const double k = real(test.average_ranks.size());
  return normal_test(test.average_ranks[a] - test.average_ranks[b], k * (k + 1) / real(6 * blocks));
}

double critical_difference(size_t treatments, size_t blocks, double level) {
  double low = 0, high = 20;
  while (high - low > 1e-10) {
    const double middle = (low + high) / 2;
    (normal_range_below(middle, treatments) < 1 - level ? low : high) = middle;
  }
  return low * std::sqrt(real(treatments * (treatments + 1)) / real(12 * blocks));
}

std::vector<std::pair<size_t, size_t>> cliques_of(Sample sorted_ranks, double difference) {
  std::vector<std::pair<size_t, size_t>> cliques;
  for (size_t first = 0, last = 0; first < sorted_ranks.size(); ++first) {
    const size_t reached = last = std::max(last, first);
    while (last + 1 < sorted_ranks.size() &&
           sorted_ranks[last + 1] - sorted_ranks[first] < difference)
      ++last;
    if (last > reached) cliques.emplace_back(first, last);
  }
  return cliques;
}

Welch welch(const Summary& a, const Summary& b) {
  const double error_a = a.deviation / std::sqrt(real(a.count));
  const double error_b = b.deviation / std::sqrt(real(b.count));
  const double error = std::hypot(error_a, error_b), difference = a.mean - b.mean;
  if (a.count < 2 || b.count < 2 || !std::isfinite(error + difference)) {
    return {undefined, undefined, undefined, undefined};
  }
  const double t = difference == 0 ? 0 : difference / error;
  if (error == 0 || std::isinf(t)) return {t, undefined, t == 0 ? 1.0 : 0.0, t > 0 ? 0.0 : 1.0};
  const double freedom = 1 / (std::pow(error_a / error, 4) / real(a.count - 1) +
                              std::pow(error_b / error, 4) / real(b.count - 1));
  const boost::math::students_t distribution(freedom);
  return {t, freedom, 2 * cdf(distribution, -std::abs(t)), cdf(distribution, -t)};
}

double fisher_less(size_t hits_a, size_t runs_a, size_t hits_b, size_t runs_b) {
  const size_t hits = hits_a + hits_b;
  const double all = log_choose(runs_a + runs_b, hits);
  double p = 0;
  for (size_t k = hits > runs_b ? hits - runs_b : 0; k <= hits_a; ++k) {
    p += std::exp(log_choose(runs_a, k) + log_choose(runs_b, hits - k) - all);
  }
  return std::min(p, 1.0);
}

}  // namespace mingle::report
