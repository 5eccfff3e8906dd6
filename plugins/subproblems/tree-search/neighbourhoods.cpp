#include "tree-search/neighbourhoods.hpp"

#include <tuple>
#include <utility>

namespace subproblems {
namespace {

/// The share of the integers that is free at first. Crossover frees it on top of those that differ.
constexpr double first_free_share = 0.4, first_crossover_share = 0.1;
/// These balance where about three in five fruitless sub-problems are searched to the end.
constexpr double share_growth = 1.08, share_shrinkage = 0.88;
constexpr double first_haste = 4;        ///< the first changes are this many steps longer
constexpr double untried_haste = 2;      ///< the steps of those that follow another
constexpr double most_first_free = 100;  ///< integers, however many there are
constexpr double agreement = 0.01;       ///< a relaxation's value this near is the same
/// Outside these a sub-problem is trivial, or the whole model, which has trees of its own.
constexpr double least_free_share = 0.002, most_free_share = 0.95;
/// Each size is drawn within a fifth of its mean, so that a settled share still varies.
constexpr double least_size_factor = 0.8, size_factor_spread = 0.4;
/// A variable in many rows, such as a department's position, ties together all that is decided
/// about one thing. So many neighbourhoods are around such hubs, each the best of this many draws.
constexpr double hub_chance = 0.7;
constexpr size_t hub_draws = 6;
constexpr size_t fewest_free = 2;    ///< it takes two to swap
constexpr size_t most_excluded = 3;  ///< more would often conflict, or lose what was good
constexpr size_t short_row = 8;      ///< one this short belongs together, however few are wanted
/// For each variable. A patch may fill its component of the graph, and is then seeded anew; rows
/// may never reach enough integers, and the rest are then drawn at random.
constexpr size_t growing_turns = 2, most_turns = 4;
/// A window's continuous variables reach up to this many times as far as its integers, so that they
/// can make up for a change. One that would hold less than this share of the model holds nothing.
constexpr double widest_margin = 3, least_held_share = 0.3;

/// Fix-and-propagate: all at once if that works, and else by halves, skipping those that conflict.
void fix_what_holds(std::span<const Term> fixings, Box& box, Propagator& propagator) {
  if (propagator.try_fixing(box, fixings) || fixings.size() <= 1) return;
  fix_what_holds(fixings.first(fixings.size() / 2), box, propagator);
  fix_what_holds(fixings.subspan(fixings.size() / 2), box, propagator);
}

}  // namespace

Neighbourhoods::Neighbourhoods(const SparseRows& incidence, std::span<const uint8_t> integer)
    : incidence_(incidence), integer_(integer), windows_(incidence, integer.size()) {
  index_columns(incidence, integer.size(), columns_);
  const auto count = static_cast<double>(std::ranges::count(integer, 1));
  for (auto& share : shares_) {
    share.fill(std::min(first_free_share, most_first_free / count));
    share[crossover] = share[mutation] * first_crossover_share / first_free_share;
  }
}

void Neighbourhoods::adapt(Kind kind, bool exhausted) {
  const auto step = [&](double& share, double haste) {
    share = std::clamp(share * std::pow(exhausted ? share_growth : share_shrinkage, haste),
                       least_free_share, most_free_share);
  };
  step(shares_[variant][kind], 1 + first_haste / ++adaptations_[variant][kind]);
  for (size_t v = 0; v < shares_.size(); ++v) {
    for (size_t k = 0; k < kinds; ++k) {
      if (adaptations_[v][k] == 0) step(shares_[v][k], untried_haste);
    }
  }
}

std::optional<Box> Neighbourhoods::narrow(Kind kind, Box& box, std::span<const double> reference,
                                          std::span<const double> other, Propagator& propagator,
                                          mingle::Random& random) {
  hold_every_integer(box, random);
  const double size = shares_[variant][kind] * static_cast<double>(candidates_.size()) *
                      (least_size_factor + size_factor_spread * random.uniform());
  const size_t wanted = std::max(fewest_free, static_cast<size_t>(size));
  const bool compares = kind == crossover || kind == relaxation;
  for (size_t k = 0; compares && k < candidates_.size(); ++k) {
    const size_t j = candidates_[k];
    if (std::abs(reference[j] - other[j]) > agreement && (kind == crossover || released_ < wanted))
      release(j);
  }
  if (kind == crossover) released_ = 0;
  std::optional<Box> held;
  if (kind == window) {
    held = open_window(wanted, box, reference, random);
  } else {
    choose(compares ? around : kind, std::min(wanted, candidates_.size()), random);
  }
  // The continuous variables are held last, since the reference meets its rows only to a tolerance.
  fix_the_rest(box, reference, propagator);
  for (size_t j = 0; held && j < box.size(); ++j) {
    if (held->is_fixed(j)) box.fix(j, held->lower[j]);
  }
  return held;
}

std::optional<Box> Neighbourhoods::open_window(size_t wanted, const Box& box,
                                               std::span<const double> reference,
                                               mingle::Random& random) {
  if (candidates_.empty()) return std::nullopt;
  const std::vector<uint32_t> order = windows_.nearest(candidates_[0], box, random);
  size_t count = 0;
  while (count < order.size() && released_ < wanted) release(order[count++]);
  const double reach = static_cast<double>(count) * std::lerp(1, widest_margin, random.uniform());
  if (reach > (1 - least_held_share) * static_cast<double>(order.size())) return std::nullopt;
  return windows_.hold_outside(std::span(order).first(static_cast<size_t>(reach)), box, integer_,
                               reference);
}

void Neighbourhoods::fix_some(double share, Box& box, std::span<const double> reference,
                              Propagator& propagator, mingle::Random& random) {
  hold_every_integer(box, random);
  choose(mutation,
         static_cast<size_t>(std::ceil((1 - share) * static_cast<double>(candidates_.size()))),
         random);
  fix_the_rest(box, reference, propagator);
}

bool Neighbourhoods::exclude(Box& box, std::span<const double> reference, Propagator& propagator,
                             mingle::Random& random) {
  hold_every_integer(box, random);
  const size_t count = std::min(1 + random.index(most_excluded), candidates_.size());
  for (const size_t j : std::span(candidates_).first(count)) {
    const double value = std::clamp(reference[j], box.lower[j], box.upper[j]);
    if (value < box.upper[j] && (value == box.lower[j] || random.uniform() < 0.5)) {
      box.lower[j] = value + 1;
    } else {
      box.upper[j] = value - 1;
    }
    propagator.touch(j);
  }
  return count > 0 && propagator.propagate(box);
}

void Neighbourhoods::hold_every_integer(const Box& box, mingle::Random& random) {
  candidates_.clear();
  reached_.clear();
  held_.assign(box.size(), 0);
  seen_.assign(box.size(), 0);
  released_ = 0;
  for (size_t j = 0; j < box.size(); ++j) {
    if (integer_[j] == 0 || box.is_fixed(j)) continue;
    candidates_.push_back(j);
    held_[j] = 1;
  }
  random.shuffle(candidates_);
}

void Neighbourhoods::release(size_t j) {
  released_ += std::exchange(held_[j], 0);
  if (std::exchange(seen_[j], 1) == 0) reached_.push_back(j);
}

void Neighbourhoods::release_row(size_t r, size_t wanted) {
  // A row that holds most of the model says nothing about which variables belong together.
  const size_t half_as_many_again = wanted + wanted / 2;
  if (incidence_[r].size() > std::max(short_row, half_as_many_again)) return;
  for (const Term& item : incidence_[r]) release(item.variable);
}

/// Of some variables drawn at random, the one with the most rows. Continuous ones come first.
size_t Neighbourhoods::draw_centre(size_t draws, mingle::Random& random) const {
  const auto rank = [&](size_t j) {
    return std::tuple(seen_[j] == 0, integer_[j] == 0, columns_[j].size());
  };
  size_t centre = random.index(held_.size());
  while (--draws > 0)
    centre = std::max(centre, random.index(held_.size()),
                      [&](size_t a, size_t b) { return rank(a) < rank(b); });
  return centre;
}

void Neighbourhoods::choose(Kind kind, size_t wanted, mingle::Random& random) {
  const bool follows_rows = kind != mutation && incidence_.size() > 0;
  const size_t draws = kind == around && random.uniform() < hub_chance ? hub_draws : 1;
  for (size_t turn = 0; follows_rows && released_ < wanted && turn < most_turns * held_.size();
       ++turn) {
    if (kind == rows) {
      release_row(random.index(incidence_.size()), wanted);
      continue;
    }
    const bool grows =
        kind == connected && !reached_.empty() && turn < growing_turns * held_.size();
    const size_t j = grows ? reached_[random.index(reached_.size())] : draw_centre(draws, random);
    release(j);
    for (const uint32_t r : columns_[j]) release_row(r, wanted);
  }
  for (size_t k = 0; k < candidates_.size() && released_ < wanted; ++k) release(candidates_[k]);
}

void Neighbourhoods::fix_the_rest(Box& box, std::span<const double> reference,
                                  Propagator& propagator) {
  fixings_.clear();
  for (const size_t j : candidates_) {
    if (held_[j] != 0) fixings_.push_back(term(j, std::nearbyint(reference[j])));
  }
  fix_what_holds(fixings_, box, propagator);
}

}  // namespace subproblems
