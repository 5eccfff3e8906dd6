// Branch and bound on the integers of one box, as a primal heuristic under a limit on its work.
//
// It branches by pseudocosts and LP penalties with the product score, propagates domains at each
// node, and dives from each node that it selects: depth first until there is an incumbent, and then
// by the best estimate. Dives are guided, fractional or by pseudocosts. A leaf is a node with whole
// integers, whose point the caller completes and scores.
#pragma once

#include <array>
#include <functional>
#include <mingle/random.hpp>
#include <optional>

#include "formulation/propagator.hpp"

namespace subproblems {

/// What the tree solves at each node. Its bound need not be valid: the tree is a heuristic.
class Relaxation {
 public:
  /// The first few suit any box, and the others only the neighbourhood of a feasible point.
  static constexpr size_t most_variants = 4, wide_variants = 2;

  virtual ~Relaxation() = default;

  /// Whether it can stand in for the model in several ways, of which `prepare` takes `variant`.
  [[nodiscard]] virtual bool has_variants() const { return false; }
  /// Readies it for a tree over a box. False if it cannot be.
  virtual bool prepare(const Box& box, std::span<const double> reference,
                       mingle::Random& random) = 0;
  /// Returns the objective and leaves the point in `x`; infinity if the node is not worth going on
  /// with. It may shrink the box.
  virtual double solve(Box& box, double cutoff) = 0;
  /// The least that the objective rises for a unit step of variable j down, and up.
  [[nodiscard]] virtual std::pair<double, double> penalties(size_t /*j*/) const { return {0, 0}; }
  /// Adds cuts at the point that a leaf was completed to. True if the node is worth solving again.
  virtual bool cut_at_leaf(std::span<const double> /*point*/) { return false; }

  size_t variant = 0;
  std::vector<double> x;
  double work = 0;  ///< so far, in typical nodes: a count that stands in for time
  /// Counts the nodes that were given up without a bound that rules them out.
  size_t unproven_nodes = 0;
  double integer_tolerance = 1e-6;  ///< well above the noise of a simplex method
  double leaf_work = 1;             ///< of having the host score a leaf
};

class BranchAndBound {
 public:
  /// Scores a point with whole integers, whose relaxation gave `bound`, and replaces it by the
  /// point that it was completed to. Returns its objective, or infinity if it is not feasible.
  using Leaf = std::function<double(std::span<double> point, double bound)>;

  /// The box and the guide must stay as they are until the tree has ended.
  struct Task {
    const Box* box = nullptr;
    std::span<const double> guide;  ///< dives lean towards this point, if there is one
    double incumbent = infinity;    ///< only what beats this is of interest
    double work_limit = 0;
    bool first_solution = false;  ///< stop at it
    Leaf leaf;
    /// If set, it is called once the relaxation holds the root's solution.
    std::function<void(const Box&)> on_root;
  };
  enum End { exhausted, given_up, paused };

  BranchAndBound(std::span<const uint8_t> integer, std::function<bool()> cancelled);

  void begin(Task task, Relaxation& relaxation, Propagator& propagator, mingle::Random& random);
  /// Searches on, and pauses once the relaxation's work has reached `until`.
  End advance(double until);
  /// A point with this objective has been found elsewhere.
  void beat(double incumbent);

  /// Calls visit(number) for each number that it has learnt, which serves a model like this one
  /// too.
  template <class Visit>
  void for_each_statistic(const Visit& visit) {
    const auto visit_both = [&](Pseudocost& cost) {
      visit(cost.sum);
      visit(cost.count);
    };
    visit_both(mean_pseudocost_);
    for (auto& both_ways : pseudocosts_) std::ranges::for_each(both_ways, visit_both);
  }

 private:
  struct Node {
    uint32_t parent;
    uint32_t variable;
    bool up;
    double limit;     ///< the new bound of the variable
    double distance;  ///< from the parent's solution to that bound; 0 if it teaches nothing
    double parent_objective;
    double bound;
    double priority;  ///< the lower, the sooner
  };

  /// The average rise of the objective for a unit of branching.
  struct Pseudocost {
    double sum = 0, count = 0;
    [[nodiscard]] double value_or(double fallback) const {
      return count > 0 ? sum / count : fallback;
    }
  };

  struct Branch {
    size_t variable;
    double value;
    std::array<double, 2> expected;  ///< rises, down and up
    std::array<double, 2> certain;   ///< the least rises, from the penalties
    double estimate;                 ///< of the further rise down to a leaf
  };

  [[nodiscard]] auto later() const {
    return [this](uint32_t a, uint32_t b) { return nodes_[a].priority > nodes_[b].priority; };
  }
  uint32_t backtrack();
  uint32_t next_node();
  void restore(uint32_t node);
  void impose(const Node& node);
  uint32_t visit(uint32_t node);
  double solve_node(uint32_t index);
  [[nodiscard]] std::optional<Branch> choose_fractional();
  [[nodiscard]] std::optional<Branch> choose_integral();
  std::optional<Branch> visit_leaf(double& objective);
  uint32_t split(uint32_t node, const Branch& branch, double objective);
  [[nodiscard]] bool out_of_work() const;

  std::vector<size_t> integers_;
  std::function<bool()> cancelled_;
  std::vector<std::array<Pseudocost, 2>> pseudocosts_;
  Pseudocost mean_pseudocost_;

  Task task_;
  Relaxation* relaxation_ = nullptr;
  Propagator* propagator_ = nullptr;
  mingle::Random* random_ = nullptr;
  std::vector<Node> nodes_;
  std::vector<uint32_t> open_;
  std::vector<uint32_t> nearby_;  ///< left open since the last choice by estimate, deepest last
  size_t backtracks_ = 0;         ///< since then
  Box box_;
  std::vector<double> point_;
  double cutoff_ = infinity, work_limit_ = 0;
  uint32_t diving_to_ = 0;  ///< the node that the dive visits next, if there is one
  size_t overtime_ = 0;     ///< the nodes visited past the limit
  bool best_first_ = false;
  bool pseudocost_diving_ = false;  ///< dives take the cheaper child, not the nearer
};

}  // namespace subproblems
