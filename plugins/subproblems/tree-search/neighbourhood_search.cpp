#include "tree-search/neighbourhood_search.hpp"

#include <mingle/objectives.hpp>
#include <utility>

#include "formulation/work.hpp"

namespace subproblems {
namespace {

/// A node cannot be paused. Where nodes are long, the explorers work for several turns at once, so
/// that the wait for the end of their last is a small part.
constexpr double overruns_in_a_task = 3;
/// The stalled iterations after which neighbourhoods have their full width.
constexpr double widening_iterations = 4;
/// Where large trees are favoured, a neighbourhood gets this many times the work, and takes the
/// place of this many others, and of trees over the whole model.
constexpr double large_tree_width = 10, trees_replaced = 4;

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(double default_nodes, double default_subproblem_nodes)
    : nodes(real("nodes", default_nodes, {0, 1e9}, "the work of one iteration, in typical nodes")),
      subproblem_nodes(real("subproblem_nodes", default_subproblem_nodes, {1, 1e9},
                            "the work of one neighbourhood, whose size adapts to it")) {}

void NeighbourhoodSearch::setup() { random_ = generator(); }

void NeighbourhoodSearch::start(mingle::Population& /*population*/) { fresh_ = true; }

void NeighbourhoodSearch::make_searchers() {
  const LinearStructure& model = linear_structure();
  add_own_workspaces(workspaces_);
  side_by_side_ = !workspaces_.empty();
  if (!side_by_side_) {
    if (leaf_.abi() == nullptr) leaf_ = scratch(1);
    workspaces_.emplace_back(
        model, relaxation(),
        [this](const Box& box, Candidate& leaf, double, double incumbent,
               std::span<const double> /*neighbour*/) { score_by_host(box, leaf, incumbent); });
  }
  for (size_t k = 0; k < (side_by_side_ ? workspaces_.size() : 2); ++k)
    searchers_.emplace_back(workspaces_[side_by_side_ ? k : 0], mingle::Random(random_.bits()),
                            k == 0);
  recall_statistics();
}

void NeighbourhoodSearch::recall_statistics() {
  size_t count = 1;
  workspaces_[0].for_each_statistic([&](double /*statistic*/) { ++count; });
  statistics_ = mingle::carried_over(host(), count);
  if (statistics_.empty() || statistics_[0] == 0) return;
  for (Workspace& workspace : workspaces_) {
    size_t next = 1;
    workspace.for_each_statistic([&](double& statistic) { statistic = statistics_[next++]; });
  }
}

void NeighbourhoodSearch::score_by_host(const Box& box, Candidate& leaf, double incumbent) {
  refine(box, leaf.x, incumbent);
  const size_t count = space().variables();
  for (size_t j = 0; j < count; ++j) leaf_[j][0] = leaf.x[j];
  evaluate(leaf_);
  for (size_t j = 0; j < count; ++j) leaf.x[j] = leaf_.point[j][0];
  linear_structure().extend(leaf.x);
  leaf.objective = leaf_.objective[0];
  leaf.infeasibility = leaf_.infeasibility[0];
  relaxation().work += relaxation().leaf_work;
}

// An explorer that has stalled, or whose individual leads, takes the worst that is not taken.
void NeighbourhoodSearch::assign_explorers() {
  const size_t leader = standings_.leader;
  std::vector<size_t> untaken = standings_.ranking();
  for (const Searcher& searcher : searchers_) {
    if (!searcher.has_stalled(present_patience())) std::erase(untaken, searcher.individual);
  }
  std::erase(untaken, leader);
  if (fresh_) random_.shuffle(untaken);
  for (size_t k = 1; k < searchers_.size(); ++k) {
    Searcher& explorer = searchers_[k];
    if (!fresh_ && !explorer.has_stalled(present_patience()) && explorer.individual != leader &&
        explorer.individual < standings_.members.size())
      continue;
    explorer.take_up(untaken.empty() ? leader : untaken.back(), !fresh_);
    if (!untaken.empty()) untaken.pop_back();
  }
  fresh_ = false;
}

double NeighbourhoodSearch::present_patience() const {
  return patience / (favours_large_trees() ? trees_replaced : 1);
}

void NeighbourhoodSearch::count_stalls() {
  const Candidate& best = standings_.best();
  const double gain = record_.objective - best.objective;
  const bool improved = fresh_ || best.infeasibility < record_.infeasibility ||
                        gain > notable_gain * std::abs(best.objective);
  stalls_ = improved ? 0 : stalls_ + 1;
  if (improved)
    std::tie(record_.infeasibility, record_.objective) =
        std::pair(best.infeasibility, best.objective);
}

Searcher::Round NeighbourhoodSearch::round_on(const Standings& standings) const {
  const bool large = favours_large_trees();
  const double width = (large ? large_tree_width : 1) *
                       std::pow(widening, std::min(1.0, stalls_ / widening_iterations));
  return {.population = standings,
          .box = box_,
          .work = nodes * ramped_ * node_work() / static_cast<double>(searchers_.size()),
          .subproblem_work = subproblem_nodes * width * node_work(),
          .whole_share = whole_share / (large ? trees_replaced : 1),
          .patience = present_patience(),
          .may_pause = side_by_side_,
          .leader_gains = side_by_side_ && searchers_[0].is_gaining()};
}

void NeighbourhoodSearch::move(mingle::Population& population) {
  if (cancelled() || nodes == 0) return population.mark_unchanged();
  if (searchers_.empty()) make_searchers();
  if (cancelled()) return population.mark_unchanged();
  standings_.read(population, space().variables());
  ramped_ = ramped(population);
  count_stalls();
  Box box = linear_structure().box;
  hold_the_rest(population, standings_.best().x, box);
  if (fresh_ || (side_by_side_ && box != box_)) start_over();
  if (box != box_) box_ = std::move(box);
  found_.clear();
  side_by_side_ ? lead() : take_turns();
  if (size_t next = 0; !statistics_.empty()) {
    statistics_[next++] = 1;
    workspaces_[0].for_each_statistic([&](double statistic) { statistics_[next++] = statistic; });
  }
  std::vector<Offer> offers;
  offers.reserve(found_.size());
  for (const auto& [individual, found] : found_) offers.push_back({individual, found.x});
  place(population, offers);
}

void NeighbourhoodSearch::take_turns() {
  assign_explorers();
  for (Searcher& searcher : searchers_) searcher.search(round_on(standings_));
  for (Searcher& searcher : searchers_) collect(searcher);
}

void NeighbourhoodSearch::lead() {
  const Searcher::Round round = round_on(standings_);
  work_until_return_ -= round.work;
  if (fresh_ || work_until_return_ <= 0) {
    explorers_.wait();
    for (size_t k = 1; k < searchers_.size(); ++k) collect(searchers_[k]);
    start_explorers();
  }
  searchers_[0].search(round);
  collect(searchers_[0]);
}

/// What the explorers found belongs to another population, or to another box.
void NeighbourhoodSearch::start_over() {
  explorers_.wait();
  for (Searcher& searcher : searchers_) searcher.offer = {};
  searchers_[0].take_up(standings_.leader, false);
  fresh_ = true;
}

void NeighbourhoodSearch::collect(Searcher& searcher) {
  *closed_ += static_cast<double>(std::exchange(searcher.closed_trees, 0));
  for (; searcher.proving_trees > 0; --searcher.proving_trees) ruled_out_the_rest();
  if (searcher.offer.x.empty()) return;
  // Of two offers to one individual, the first is placed.
  const bool better = standings_.admit(searcher.offer_to, searcher.offer);
  found_.emplace(better ? found_.begin() : found_.end(), searcher.offer_to,
                 std::exchange(searcher.offer, {}));
}

void NeighbourhoodSearch::start_explorers() {
  assign_explorers();
  explorers_standings_ = standings_;
  Searcher::Round round = round_on(explorers_standings_);
  const double overrun = std::ranges::max_element(searchers_, {}, &Searcher::overrun)->overrun();
  usual_overrun_ = (usual_overrun_ + overrun) / 2;
  work_until_return_ = round.work = std::max(round.work, overruns_in_a_task * usual_overrun_);
  for (size_t k = 1; k < searchers_.size(); ++k) {
    explorers_.begin(host(), round.work * node_nanoseconds,
                     [round, &explorer = searchers_[k]] { explorer.search(round); });
  }
}

}  // namespace subproblems
