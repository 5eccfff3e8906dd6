// The neighbourhoods of an adaptive large neighbourhood search: which integers a sub-problem leaves
// free, while the others are fixed at a reference point's values and propagated.
//
// They are mutation, crossover, one that follows a relaxation, and four that follow the graph of
// variables and rows. Each adapts its own fixing rate.
#pragma once

#include <array>
#include <mingle/random.hpp>

#include "formulation/propagator.hpp"
#include "tree-search/branch_and_bound.hpp"
#include "tree-search/windows.hpp"

namespace subproblems {

class Neighbourhoods {
 public:
  enum Kind {
    mutation,    ///< integers at random
    rows,        ///< all the integers of some rows
    around,      ///< all the integers that share a row with some variables
    connected,   ///< a patch grown through the rows from one variable
    window,      ///< those nearest to one, with the distant continuous variables held too
    crossover,   ///< those in which another good point differs, and some more
    relaxation,  ///< those in which the relaxation differs, as in RINS
    kinds
  };

  /// `incidence` gives the variables of each row, and must outlive this.
  Neighbourhoods(const SparseRows& incidence, std::span<const uint8_t> integer);

  /// Fixes the other integers of the box at the reference's values, leaving out any that would
  /// conflict with the linear rows. `other` is the partner of a crossover, or the relaxation's
  /// point. A window that holds continuous variables returns the box in which to complete its
  /// leaves.
  std::optional<Box> narrow(Kind kind, Box& box, std::span<const double> reference,
                            std::span<const double> other, Propagator& propagator,
                            mingle::Random& random);
  /// Fixes up to `share` of the integers, chosen at random, in the same way.
  void fix_some(double share, Box& box, std::span<const double> reference, Propagator& propagator,
                mingle::Random& random);

  /// The perturbation of an iterated local search: cuts the reference's values of a few integers
  /// out of the box. False if nothing is left.
  bool exclude(Box& box, std::span<const double> reference, Propagator& propagator,
               mingle::Random& random);

  /// A neighbourhood grows when it was searched to the end in vain, and shrinks when it was not.
  /// Those that have not been tried yet follow it.
  void adapt(Kind kind, bool exhausted);
  /// As BranchAndBound::for_each_statistic.
  template <class Visit>
  void for_each_statistic(const Visit& visit) {
    for (auto& of_variant : shares_) std::ranges::for_each(of_variant, visit);
  }

  size_t variant = 0;  ///< of the relaxation; each has its own sizes

 private:
  void hold_every_integer(const Box& box, mingle::Random& random);
  void choose(Kind kind, size_t wanted, mingle::Random& random);
  [[nodiscard]] size_t draw_centre(size_t draws, mingle::Random& random) const;
  std::optional<Box> open_window(size_t wanted, const Box& box, std::span<const double> reference,
                                 mingle::Random& random);
  void release(size_t j);
  void release_row(size_t r, size_t wanted);
  void fix_the_rest(Box& box, std::span<const double> reference, Propagator& propagator);

  const SparseRows& incidence_;
  std::span<const uint8_t> integer_;
  std::vector<std::vector<uint32_t>> columns_;
  Windows windows_;
  std::array<std::array<double, kinds>, Relaxation::most_variants> shares_, adaptations_{};
  std::vector<size_t> candidates_, reached_;
  std::vector<uint8_t> held_, seen_;
  size_t released_ = 0;
  std::vector<Term> fixings_;
};

}  // namespace subproblems
