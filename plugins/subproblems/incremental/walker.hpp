// What the two local searches share: a point, and the move that best mends one of its rows.
#pragma once

#include "incremental/incremental_point.hpp"

namespace subproblems {

class alignas(unshared_alignment) Walker {
 public:
  Walker(const IncrementalModel& model, mingle::Random random)
      : model_(model), point_(model), random_(random), frozen_until_(model.box.size()) {}
  virtual ~Walker() = default;

  /// Goes on for about so many operations, and may start again from the leader's point.
  virtual void walk(std::span<const double> leader, double operations) = 0;

  [[nodiscard]] double operations() const { return point_.operations; }
  std::vector<double> found;  ///< what the last walk has to offer; empty if nothing

 protected:
  struct Move {
    size_t variable = 0;
    double value = 0;
    double score = infinity;  ///< the change of the penalty, and a little of the objective's

    explicit operator bool() const { return score < infinity; }
  };
  /// By the plain rows alone, or by trying the move. That needs a settled point.
  enum class Scoring { plain, whole };

  /// Among some of the row's variables that are not frozen, each taken to the value that meets it.
  Move best_repair(size_t r, Scoring scoring);
  /// Sets the variable, and freezes it until the clock has gone on by `tenure`.
  void make(const Move& move, uint64_t tenure);
  /// Whether a walk that is to end at this count of operations may go on.
  bool may_go_on(double last_operation);

  const IncrementalModel& model_;
  IncrementalPoint point_;
  mingle::Random random_;
  uint64_t clock_ = 1;
  bool switches_choices_ = false;  ///< setting one option of a choice clears the others

 private:
  void set(size_t j, double value);
  [[nodiscard]] double jump(size_t j, size_t r, double step) const;
  [[nodiscard]] bool is_movable(size_t j) const;
  Move best_plain_repair(size_t r, Scoring scoring);
  std::optional<size_t> draw_cause(size_t r);
  void probe(size_t j, size_t r, Move& best);
  double try_move(size_t j, double value, size_t r, Move& best);
  double tie_break(double cost);

  UnsharedVector<uint64_t> frozen_until_;
  double next_poll_ = 0;
};

}  // namespace subproblems
