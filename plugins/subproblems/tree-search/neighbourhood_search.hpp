// Large neighbourhood search by branch and bound, on a relaxation that a subclass supplies. This
// gives each searcher its individual and its share of the work.
//
// Without `workers`, the leader's searcher and one explorer take turns, and the host scores each
// leaf through the inner solvers. With them, each searcher has a relaxation and a local solver of
// its own, and the explorers work in the background from one turn to the next. Each gets the same
// counted work and reads only a copy of the population, so the threads change nothing but the time.
#pragma once

#include <deque>
#include <mingle/background.hpp>

#include "formulation/search_step.hpp"
#include "tree-search/searcher.hpp"

namespace subproblems {

class NeighbourhoodSearch : public SearchStep {
 public:
  NeighbourhoodSearch(double default_nodes, double default_subproblem_nodes);

  const double& nodes;
  const double& subproblem_nodes;
  const double& whole_share =
      real("whole_share", 0.4, {0, 1},
           "the share of the leader's work that goes to trees with no integer fixed");
  const double& patience =
      real("patience", 12, {0, 1e9},
           "the sub-problems without a gain after which another individual is taken up");
  const double& widening = real("widening", 1, {1, 1e6},
                                "the factor by which the work of a neighbourhood grows while the "
                                "leader does not improve; above 1, linearised-search also starts "
                                "ten times as wide on a convex model with few integers");

  void setup() override;
  void start(mingle::Population& population) override;
  void move(mingle::Population& population) override;

 protected:
  /// First asked for during the search, when candidates may be evaluated.
  virtual const LinearStructure& linear_structure() = 0;
  /// The one with which searchers take turns.
  virtual Relaxation& relaxation() = 0;
  /// May improve a leaf before the host scores it. It is of interest only if it beats `incumbent`.
  virtual void refine(const Box& /*box*/, std::span<double> /*point*/, double /*incumbent*/) {}
  /// A tree over the whole model has ended, with a bound that rules out each of its nodes.
  virtual void ruled_out_the_rest() {}
  /// What one of `nodes` is worth on this model, in typical nodes.
  [[nodiscard]] virtual double node_work() const { return 1; }
  /// Whether a tree's bounds are valid and its integers few, so that a large one is likely to end.
  [[nodiscard]] virtual bool favours_large_trees() const { return false; }
  /// Adds a workspace for each searcher that needs no host. With none, the searchers take turns.
  virtual void add_own_workspaces(std::deque<Workspace>& /*workspaces*/) {}
  /// Lets go of the structure and the relaxation, and asks for them again at the next move.
  void drop_searchers() {
    searchers_.clear();
    workspaces_.clear();
  }

  mingle::Random random_;
  double* closed_ = nullptr;  ///< counts the trees over the whole model that ended

 private:
  void make_searchers();
  void recall_statistics();
  [[nodiscard]] Searcher::Round round_on(const Standings& standings) const;
  [[nodiscard]] double present_patience() const;
  void count_stalls();
  void start_over();
  void assign_explorers();
  void take_turns();
  void lead();
  void collect(Searcher& searcher);
  void start_explorers();
  void score_by_host(const Box& box, Candidate& leaf, double incumbent);

  std::deque<Workspace> workspaces_;
  std::deque<Searcher> searchers_;  ///< the first leads
  std::span<double>
      statistics_;  ///< for the next scalarisation: 1 once they are written, and then the leader's
  mingle::Batch leaf_;
  Box box_;
  Standings standings_, explorers_standings_;
  std::vector<std::pair<size_t, Candidate>> found_;  ///< in this turn, and for which individual
  mingle::Background explorers_;
  double work_until_return_ = 0;  ///< that the leader is given before the explorers are collected
  double usual_overrun_ = 0;
  double ramped_ = 1;
  double stalls_ = 0;  ///< iterations since the leader last improved
  Candidate record_;
  bool side_by_side_ = false, fresh_ = true;
};

}  // namespace subproblems
