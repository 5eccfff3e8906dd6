// Monotonic basin hopping (Leary, 2000), with hops that adapt to the size and shape of the basins.
#pragma once

#include "descent.hpp"
#include "leader_search.hpp"

namespace derivative_free {

/// A hop descends from a random point near the best local minimum. It suits a funnel of many smooth
/// basins, whose last few a population no longer tells apart. It leaves a function alone whose
/// basins are too narrow to be worth a descent each.
class BasinHopping : public LeaderSearch {
 public:
  static constexpr mingle::Info info{
      .name = "basin-hopping",
      .summary = "hops from the leader to the basins around it, and descends in each by BFGS",
      .flexible = true,
      .references = "leary2000"};

  const double& patience =
      real("patience", 10, {0, 1e6}, "the hops without a gain that end it, for each variable");
  const size_t& samples =
      integer("samples", 5, {1, 1024}, "a hop descends from the best of this many points");
  const double& return_share = real(
      "return_share", 0.2, {0, 1},
      "the share of hops that should fall back into the best basin; their length adapts to it");
  const double& precision = real("precision", 0.15, {0, 1},
                                 "a descent ends once a step gains less than this share of its "
                                 "distance from the best");
  const double& least_width =
      real("least_width", 2e-3, {1e-9, 1},
           "it does nothing if the leader's basin is narrower, as a share of the ranges");
  const size_t& batch =
      integer("batch", 1, {1, 1024},
              "how many lengths of a step it tries at once, to keep as many workers busy");

 private:
  [[nodiscard]] size_t least_batch() const override {
    return std::max<size_t>({samples, batch, 2});
  }

  void search(const mingle::Population& population) override;
  /// Sets the width, and the first curvature.
  void measure_basin(const Sampler& sampler);
  /// Whether it has found a better basin.
  bool hop(const Sampler& sampler);
  MatrixXd random_steps(const Sampler& sampler);
  /// `share` is the precision, or 0 for a whole descent.
  Sample descend(const Sampler& sampler, Sample start, double share);
  [[nodiscard]] bool is_home(const Sampler& sampler, const VectorXd& x) const;
  VectorXd random_direction(Index size);

  Sample home_;        ///< the best local minimum
  double width_ = 0;   ///< of the first basin, as a share of the ranges
  double length_ = 0;  ///< of a hop, likewise
  MatrixXd hessian_;   ///< a running mean over the basins, with which each descent begins
  mingle::Random random_;
};

}  // namespace derivative_free
