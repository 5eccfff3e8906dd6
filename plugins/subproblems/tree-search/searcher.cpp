#include "tree-search/searcher.hpp"

#include <utility>

#include "formulation/rounding.hpp"

namespace subproblems {
namespace {

/// Each tree over the whole model gets this share of the work of all before it, so that the
/// restarts grow geometrically and waste little.
constexpr double restart_growth = 0.7;
/// Of each perturbation, and so that some explorers owe nothing to the leader.
constexpr double own_start_chance = 0.3;
/// Of the others: from another good individual, since the best basin need not be near the leader's.
constexpr double other_base_chance = 0.5;
/// A perturbation that the rows refute is tried again, but not for ever: there may be no other.
constexpr double perturb_again_chance = 0.9;
/// Guided dives stay near the reference and find leaves soon; the others find different ones.
constexpr double guided_dive_chance = 0.5;
/// A leaf must lower the objective by this share, or noise would keep a stalled explorer going.
constexpr double least_gain = 1e-7;
/// Likewise, an infeasible leaf must come below this share of the infeasibility.
constexpr double infeasibility_to_beat = 0.99;
/// Of a neighbourhood's limit on work. Trees that end at once would else crowd out all others.
constexpr double least_counted_share = 0.15;
constexpr double least_leaves = 5;  ///< that a neighbourhood can afford to complete
constexpr double leaf_weight =
    0.2;  ///< the most that one leaf has in the running mean of their work
constexpr size_t tries_at_a_point = 3;
constexpr size_t tournament_size = 2;  ///< for a crossover's partner: a mild bias keeps variety
/// Neighbourhoods pay while more than this share of the last ten or so gain.
constexpr double paying_rate = 0.1, gain_rate_memory = 0.9;
/// In shares of an explorer's patience: the stalls after which a perturbation may be undone, those
/// after which the leader goes on excursions, and its trees between two.
constexpr double taboo_patience = 0.5, leader_patience = 4, patience_at_home = 0.33;
constexpr double same_optimum = 1e-5;  ///< relative: as close as a local solver comes to one
/// A neighbourhood that took this many times its limit was too large, even if it gained.
constexpr double long_overtime = 3;
/// In typical nodes: choosing a neighbourhood, for each variable, and propagating, for each entry.
constexpr double choosing_work = 0.004, propagating_work = 0.0004;

bool gains_on(const Candidate& found, const Candidate& best) {
  if (!best.feasible()) return found.infeasibility < infeasibility_to_beat * best.infeasibility;
  return found.feasible() &&
         found.objective < best.objective - least_gain * std::max(1.0, std::abs(best.objective));
}

bool is_well_below(double objective, double other) {
  return objective < other - same_optimum * std::abs(objective);
}

}  // namespace

void Searcher::take_up(size_t i, bool perturbs) {
  individual = i;
  perturbs_ = perturbs;
  leads_ = is_first_ && !perturbs;
  stalls_ = 0;
  is_retracing_ = false;
  taboo_.reset();
  tree_ = Tree::none;
  best_.x.clear();
}

void Searcher::read(size_t i, std::vector<double>& x) const {
  x = round_->population.members[i].x;
  workspace_.model.extend(x);
}

void Searcher::adopt(size_t i) {
  best_ = round_->population.members[i];
  workspace_.model.extend(best_.x);
}

bool Searcher::is_gaining() const { return gain_rate_ > paying_rate; }

// Other steps may have improved the individual. An explorer that can pause keeps to its own line.
void Searcher::catch_up() {
  const Standings& population = round_->population;
  const Candidate& leader = population.best();
  if (is_first_ && !leads_ && (!leader.feasible() || is_well_below(leader.objective, left_at_)))
    take_up(population.leader, false);
  if (leads_) individual = population.leader;
  if (leads_ && is_well_below(leader.objective, best_.objective)) stalls_ = 0;
  if (round_->may_pause && !best_.x.empty() && !leads_) return;
  if (tree_ != Tree::none && !gains_on(population.members[individual], best_)) return;
  adopt(individual);
  if (tree_ != Tree::none) workspace_.tree.beat(cutoff());
}

bool Searcher::is_done_here() const {
  if (!leads_) return has_stalled(round_->patience);
  return round_->may_pause && tree_ == Tree::none && best_.feasible() &&
         has_stalled(leader_patience * round_->patience);
}

/// An explorer takes the worst individual, and an excursion the next worst.
void Searcher::move_on() {
  const Standings& population = round_->population;
  if (is_first_ && !leads_) {
    take_up(population.leader, false);
    stalls_ = (leader_patience - patience_at_home) * round_->patience;
  } else {
    std::vector<size_t> ranking = population.ranking();
    if (is_first_ && ranking.size() > 1) ranking.pop_back();
    left_at_ = std::min(population.best().objective, best_.objective);
    take_up(ranking.back(), true);
  }
  catch_up();
}

void Searcher::search(const Round& round) {
  round_ = &round;
  offer = {};
  credit_ = std::min(credit_, round.may_pause ? 0 : 2 * round.work) + round.work;
  catch_up();
  double& work = workspace_.relaxation.work;
  while (credit_ > 0 && !workspace_.model.cancelled()) {
    if (is_done_here()) {
      if (!round.may_pause) break;
      move_on();
    }
    const double before = work;
    if (tree_ == Tree::none) choose_tree();
    const bool whole = tree_ == Tree::whole;
    if (tree_ != Tree::none) {
      const auto end = workspace_.tree.advance(round.may_pause ? before + credit_ : infinity);
      if (end != BranchAndBound::paused) end_tree(end == BranchAndBound::exhausted);
    }
    work += propagating_work * std::exchange(workspace_.propagator.operations, 0);
    const double spent = std::max(1.0, work - before);
    credit_ -= spent;
    all_work_ += spent;
    whole_work_ += whole ? spent : 0;
  }
}

void Searcher::choose_tree() {
  Neighbourhoods& neighbourhoods = workspace_.neighbourhoods;
  const Standings& population = round_->population;
  if (!leads_ && round_->leader_gains && population.best().feasible()) {
    if (gains_on(population.best(), best_)) adopt(population.leader);
    perturbs_ = false;
    taboo_.reset();
  }
  if (perturbs_ || has_stalled(taboo_patience * round_->patience)) taboo_.reset();
  tree_improved_ = false;
  reference_ = best_.x;
  box_ = taboo_ ? *taboo_ : round_->box;
  window_.reset();
  workspace_.relaxation.work += choosing_work * static_cast<double>(box_.size());
  if (workspace_.relaxation.has_variants()) use_variant(random_.index(Relaxation::wide_variants));
  if (leads_ && whole_work_ <= round_->whole_share * all_work_ && round_->whole_share > 0)
    return start_tree(Tree::whole, std::max(round_->subproblem_work, restart_growth * whole_work_));
  if (perturbs_ && begin_perturbation()) return;
  if (!best_.feasible()) {
    const double u = random_.uniform();
    neighbourhoods.fix_some(u * u, box_, reference_, workspace_.propagator, random_);
    return start_tree(Tree::first_point, round_->subproblem_work);
  }
  if (workspace_.relaxation.has_variants()) use_variant(workspace_.variants.next());
  choose_shape();
  window_ =
      neighbourhoods.narrow(shape_, box_, reference_, partner_, workspace_.propagator, random_);
  start_tree(Tree::neighbourhood, subproblem_work());
}

void Searcher::use_variant(size_t variant) {
  workspace_.relaxation.variant = workspace_.neighbourhoods.variant = variant;
}

/// Where leaves are costly, a tree that could afford only one would never be searched to its end,
/// and its neighbourhoods would shrink to nothing.
double Searcher::subproblem_work() const {
  if (!round_->may_pause) return round_->subproblem_work;
  return std::max(round_->subproblem_work, least_leaves * costly_leaf_);
}

void Searcher::choose_shape() {
  turn_ = workspace_.shapes.next();
  shape_ = static_cast<Neighbourhoods::Kind>(turn_);
  if (shape_ == Neighbourhoods::relaxation) partner_ = workspace_.root;
  if ((shape_ == Neighbourhoods::relaxation && partner_.empty()) ||
      (shape_ == Neighbourhoods::crossover && !choose_partner()))
    shape_ = Neighbourhoods::around;
}

/// The relaxation rounded: the integers that are nearest to whole are fixed and propagated first.
void Searcher::round_root(const Box& box) {
  std::vector<double> x = workspace_.root = workspace_.relaxation.x;
  std::vector<Term> fixings;
  for (size_t j = 0; j < x.size(); ++j) {
    if (workspace_.model.integer[j] != 0) fixings.push_back(term(j, std::nearbyint(x[j])));
  }
  if (fixings.empty()) return;
  std::ranges::stable_sort(fixings, {}, [&](const Term& fixing) {
    return std::abs(x[fixing.variable] - fixing.coefficient);
  });
  Box fixed = box;
  fix_and_propagate(fixings, workspace_.propagator, fixed);
  for (const Term& fixing : fixings) x[fixing.variable] = fixed.lower[fixing.variable];
  workspace_.tree.beat(score_leaf(x, -infinity));
}

/// Starts again from a neighbour of the leader in which one integer must differ. False if the
/// leader has nothing to offer.
bool Searcher::begin_perturbation() {
  const Standings& population = round_->population;
  perturbs_ = random_.uniform() < perturb_again_chance;
  if (!population.best().feasible() || random_.uniform() < own_start_chance)
    return perturbs_ = false;
  if (round_->may_pause && random_.uniform() < other_base_chance && choose_partner()) {
    reference_ = partner_;
  } else {
    read(population.leader, reference_);
  }
  if (!workspace_.neighbourhoods.exclude(box_, reference_, workspace_.propagator, random_)) {
    ++stalls_;
    return true;
  }
  if (round_->may_pause) taboo_ = box_;
  const auto shape = static_cast<Neighbourhoods::Kind>(random_.index(Neighbourhoods::window));
  workspace_.neighbourhoods.narrow(shape, box_, reference_, partner_, workspace_.propagator,
                                   random_);
  best_.infeasibility = infinity;
  start_tree(Tree::perturbation, subproblem_work());
  return true;
}

void Searcher::start_tree(Tree kind, double work_limit) {
  Relaxation& relaxation = workspace_.relaxation;
  tree_ = kind;
  tree_started_at_ = relaxation.work;
  unproven_before_ = relaxation.unproven_nodes;
  if (!relaxation.prepare(box_, reference_, random_)) {
    relaxation.work += work_limit;
    return end_tree(false);
  }
  const bool guided = best_.feasible() && random_.uniform() < guided_dive_chance;
  std::function<void(const Box&)> on_root;
  if (kind == Tree::whole && round_->may_pause)
    on_root = [this](const Box& box) { round_root(box); };
  workspace_.tree.begin(
      {.box = &box_,
       .guide = guided ? reference_ : std::span<const double>(),
       .incumbent = cutoff(),
       .work_limit = work_limit,
       .first_solution = kind == Tree::first_point,
       .leaf = [this](std::span<double> point, double bound) { return score_leaf(point, bound); },
       .on_root = std::move(on_root)},
      relaxation, workspace_.propagator, random_);
}

void Searcher::end_tree(bool exhausted) {
  const Tree kind = std::exchange(tree_, Tree::none);
  if (window_ && tree_improved_) {  // what it held may now gain too
    leaf_ = best_;
    workspace_.score(round_->box, leaf_, -infinity, cutoff(), {});
    offer_if_gain();
  }
  stalls_ = tree_improved_ ? 0 : stalls_ + 1;
  if (is_retracing_) stalls_ = infinity;
  // Beside a feasible leader, an explorer gets few tries at a first point of its own.
  if (round_->may_pause && !best_.feasible() && kind == Tree::first_point &&
      round_->population.best().feasible() && ++failed_tries_ % tries_at_a_point == 0)
    stalls_ = infinity;
  if (kind == Tree::neighbourhood) learn_from_neighbourhood(exhausted);
  if (kind == Tree::perturbation) perturbs_ = !best_.feasible();
  if (kind != Tree::whole || !exhausted || !best_.feasible()) return;
  ++closed_trees;
  if (box_ == workspace_.model.box && workspace_.relaxation.unproven_nodes == unproven_before_)
    ++proving_trees;
}

void Searcher::learn_from_neighbourhood(bool exhausted) {
  const double limit = subproblem_work();
  const double work =
      std::max(workspace_.relaxation.work - tree_started_at_, least_counted_share * limit);
  if (!tree_improved_ || (!exhausted && work > long_overtime * limit))
    workspace_.neighbourhoods.adapt(shape_, exhausted);
  workspace_.variants.record(workspace_.relaxation.variant, work, tree_improved_);
  workspace_.shapes.record(turn_, work, tree_improved_);
  if (leads_) gain_rate_ = std::lerp(tree_improved_ ? 1.0 : 0.0, gain_rate_, gain_rate_memory);
}

/// The better of two feasible individuals, other than its own and the leader, whose pull would soon
/// make all alike.
bool Searcher::choose_partner() {
  const std::vector<Candidate>& members = round_->population.members;
  std::optional<size_t> partner;
  for (size_t tries = 0, found = 0;
       tries < tournament_size * members.size() && found < tournament_size; ++tries) {
    const size_t k = random_.index(members.size());
    if (k == individual || k == round_->population.leader || !members[k].feasible()) continue;
    if (!partner || members[k].beats(members[*partner])) partner = k;
    ++found;
  }
  if (partner) read(*partner, partner_);
  return partner.has_value();
}

double Searcher::score_leaf(std::span<double> point, double bound) {
  leaf_.x.assign(point.begin(), point.end());
  std::span<const double> neighbour;
  if (best_.feasible() || tree_ == Tree::perturbation)
    neighbour = best_.feasible() ? best_.x : reference_;
  const double before = workspace_.relaxation.work;
  workspace_.score(window_ ? *window_ : round_->box, leaf_, bound, cutoff(), neighbour);
  // Each leaf counts by its work, so that those which need no solve leave the mean alone.
  if (const double work = workspace_.relaxation.work - before; work > 0)
    costly_leaf_ = std::lerp(costly_leaf_, work, leaf_weight * work / (work + costly_leaf_));
  std::ranges::copy(leaf_.x, point.begin());
  offer_if_gain();
  return leaf_.feasible() ? leaf_.objective : infinity;
}

// Copies of one point would soon fill the population, and leave crossover nothing to work with.
void Searcher::offer_if_gain() {
  if (!gains_on(leaf_, best_)) return;
  best_ = leaf_;
  tree_improved_ = true;
  is_retracing_ = !leads_ && round_->may_pause && leaf_.feasible() &&
                  !gains_on(leaf_, round_->population.best()) && is_held_by_another(leaf_);
  if (!is_retracing_ && leaf_.beats(offer)) std::tie(offer, offer_to) = std::tie(leaf_, individual);
}

bool Searcher::is_held_by_another(const Candidate& point) const {
  const std::vector<Candidate>& members = round_->population.members;
  return std::ranges::any_of(members, [&](const Candidate& member) {
    if (&member == &members[individual] || !member.feasible() ||
        is_well_below(point.objective, member.objective) ||
        is_well_below(member.objective, point.objective))
      return false;
    for (size_t j = 0; j < member.x.size(); ++j) {
      if (workspace_.model.integer[j] != 0 && member.x[j] != point.x[j]) return false;
    }
    return true;
  });
}

}  // namespace subproblems
