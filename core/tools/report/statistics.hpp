// Descriptive statistics and tests. Samples hold no NaN.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace mingle::report {

using Sample = std::span<const double>;

/// What a sample is too small to give is NaN.
struct Summary {
  size_t count;
  double least, median, greatest, mean;
  double deviation;  ///< with n - 1 in the denominator
};
Summary summarise(Sample sample);

/// Interpolates linearly between the values, which may be infinite.
double quantile(Sample sorted, double share);

struct MannWhitney {
  double u;          ///< the pairs in which a's value is the greater, and half the ties
  double p;          ///< two-sided
  double p_greater;  ///< one-sided, for "a tends to be greater"
  double effect;     ///< Vargha and Delaney's A: the chance that a's value is the less, ties halved
  /// U less its mean if there is no difference, and its variance then; both as if U were divided by
  /// one more than the number of values.
  double excess, variance;
};
/// Exact if there are no ties and a sample has at most 8 values. Otherwise it is the normal
/// approximation, corrected for ties and continuity. Neither sample may be empty.
MannWhitney mann_whitney(Sample a, Sample b);

struct NormalTest {
  double z;
  double p;  ///< two-sided
};
/// Van Elteren's: Mann-Whitney tests within strata, combined. z is positive if a tends to be
/// greater.
NormalTest van_elteren(std::span<const MannWhitney> strata);

struct SignedRank {
  double plus, minus;  ///< the sums of the ranks of the positive and the negative differences
  double p;            ///< two-sided
};
/// Wilcoxon's, with zeros left out. It is exact for up to 13 differences, and up to 50 if none is
/// zero or tied. Otherwise it is the normal approximation, corrected for ties.
SignedRank signed_rank(Sample differences);

/// Holm's adjusted p-values, in the order given.
std::vector<double> holm(Sample p_values);

struct Friedman {
  std::vector<double> average_ranks;
  double statistic;  ///< corrected for ties
  double p;
};
/// Each block holds one value for each of two or more treatments, and the least ranks first.
Friedman friedman(const std::vector<std::vector<double>>& blocks);

/// Of two treatments' average ranks. z is positive if a's is the greater.
NormalTest friedman_post_hoc(const Friedman& test, size_t blocks, size_t a, size_t b);

/// Nemenyi's least significant difference between two average ranks.
double critical_difference(size_t treatments, size_t blocks, double level);

/// The longest runs of two or more ascending ranks that span less than the difference, each by its
/// first and last place.
std::vector<std::pair<size_t, size_t>> cliques_of(Sample sorted_ranks, double difference);

struct Welch {
  double t, degrees_of_freedom;
  double p;          ///< two-sided
  double p_greater;  ///< one-sided, for "a's mean is the greater"
};
/// Reads count, mean and deviation alone, so that one side can be a published row. Two samples
/// without spread give 0 or 1; a count below 2 gives NaN.
Welch welch(const Summary& a, const Summary& b);

/// Fisher's exact test: the one-sided p-value for "a's rate of hits is the lower".
double fisher_less(size_t hits_a, size_t runs_a, size_t hits_b, size_t runs_b);

}  // namespace mingle::report
