// One line of a large neighbourhood search: a point, and the trees that it tries around it, one
// after the other. A tree may be left in the middle and taken up again.
//
// The searcher that *leads* improves the leader, partly by restarted trees over the whole model. An
// *explorer* improves one other individual on its own until it stalls. It starts from that
// individual's point or, as in iterated local search, from a perturbation of the leader. A
// leader that has long stalled goes on *excursions* as an explorer.
#pragma once

#include "tree-search/branch_and_bound.hpp"
#include "tree-search/neighbourhoods.hpp"
#include "tree-search/standings.hpp"
#include "tree-search/work_shares.hpp"

namespace subproblems {

/// What trees are grown with, and what they learn. Searchers that take turns may share one.
struct Workspace {
  /// Completes and scores a leaf whose relaxation promised `bound`. It is of interest only if it
  /// beats `incumbent`. The neighbour is the feasible point that the tree is around, if any.
  using Scoring = std::function<void(const Box& box, Candidate& leaf, double bound,
                                     double incumbent, std::span<const double> neighbour)>;

  Workspace(const LinearStructure& of_model, Relaxation& of_relaxation, Scoring scoring)
      : model(of_model),
        relaxation(of_relaxation),
        score(std::move(scoring)),
        neighbourhoods(model.incidence, model.integer),
        tree(model.integer, model.cancelled) {
    propagator.reset(model.linear, model.integer);
  }

  template <class Visit>
  void for_each_statistic(const Visit& visit) {
    tree.for_each_statistic(visit);
    neighbourhoods.for_each_statistic(visit);
  }

  const LinearStructure& model;
  Relaxation& relaxation;
  Scoring score;
  Neighbourhoods neighbourhoods;
  WorkShares<Relaxation::most_variants> variants;
  WorkShares<Neighbourhoods::kinds> shapes;
  BranchAndBound tree;
  Propagator propagator;
  std::vector<double> root;  ///< the relaxation's last solution over the whole model, if kept
};

class Searcher {
 public:
  /// What holds for one iteration. Nothing of it changes while searchers run.
  struct Round {
    const Standings& population;
    const Box& box;  ///< the model's, with what the step may not move held
    double work;     ///< for each searcher
    double subproblem_work, whole_share, patience;
    bool may_pause;     ///< a tree that outlasts the work waits for the next round
    bool leader_gains;  ///< its neighbourhoods still pay, so the explorers search them too
  };

  Searcher(Workspace& workspace, mingle::Random random, bool leads)
      : workspace_(workspace), random_(random), is_first_(leads), leads_(leads) {}

  /// Turns to another individual, and drops any tree.
  void take_up(size_t i, bool perturbs);
  void search(const Round& round);

  [[nodiscard]] bool has_stalled(double patience) const { return stalls_ > patience; }
  [[nodiscard]] bool is_gaining() const;
  /// By how much its last node took it past the work that it was given.
  [[nodiscard]] double overrun() const { return std::max(0.0, -credit_); }

  size_t individual = 0;
  Candidate offer;  ///< the best that the last round gained; without a point if nothing
  size_t offer_to = 0;
  /// Trees over the whole model since these were last cleared: those that ended with a feasible
  /// point known, and those of them in which a bound ruled out each node.
  size_t closed_trees = 0, proving_trees = 0;

 private:
  enum class Tree { none, whole, first_point, neighbourhood, perturbation };

  void read(size_t i, std::vector<double>& x) const;
  void catch_up();
  [[nodiscard]] bool is_done_here() const;
  void move_on();
  void choose_tree();
  bool begin_perturbation();
  void start_tree(Tree kind, double work_limit);
  void end_tree(bool exhausted);
  void learn_from_neighbourhood(bool exhausted);
  void use_variant(size_t variant);
  [[nodiscard]] double subproblem_work() const;
  void choose_shape();
  bool choose_partner();
  void round_root(const Box& box);
  void adopt(size_t i);
  double score_leaf(std::span<double> point, double bound);
  void offer_if_gain();
  [[nodiscard]] bool is_held_by_another(const Candidate& point) const;
  [[nodiscard]] double cutoff() const { return best_.feasible() ? best_.objective : infinity; }

  Workspace& workspace_;
  mingle::Random random_;
  bool is_first_;  ///< it leads, but for its excursions
  bool leads_;
  const Round* round_ = nullptr;

  Tree tree_ = Tree::none;
  Neighbourhoods::Kind shape_ = Neighbourhoods::mutation;
  size_t turn_ = 0;  ///< the shape whose turn it is, for which another may stand in
  Box box_;
  std::optional<Box> window_;  ///< in which the tree's leaves are completed, if not the round's
  std::optional<Box> taboo_;  ///< what a perturbation left of the box, which the next trees keep to
  double left_at_ = infinity;  ///< the leader's objective when an excursion began
  Candidate best_, leaf_;
  std::vector<double> reference_, partner_;
  size_t unproven_before_ = 0, failed_tries_ = 0;
  bool tree_improved_ = false;
  bool is_retracing_ = false;  ///< it has come to a point that another individual holds
  bool perturbs_ = false;      ///< it is still to get its start from the leader
  double gain_rate_ = 1;       ///< a running mean of the share of its neighbourhoods that gain
  double stalls_ = 0, credit_ = 0, whole_work_ = 0, all_work_ = 0;
  double tree_started_at_ = 0;  ///< the relaxation's work when the tree began
  double costly_leaf_ = 0;      ///< the usual work of a leaf that is solved for
};

}  // namespace subproblems
