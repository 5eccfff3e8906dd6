// A bandit that shares out turns by how recently each member has improved the best point.
#pragma once

#include <mingle/plugin.hpp>

namespace schedulers {

/// Each member has a clock, which its turns advance by cost / (share * boost), and the one whose
/// clock is furthest behind goes next. So all keep a part of the run, and a member whose hour comes
/// late is still there for it. The boost is 1 + (favour - 1) * recency, where recency is the time
/// of the member's last gain over the time of the last gain of all.
class FavourBest : public mingle::Scheduler {
 public:
  static constexpr mingle::Info info{
      .name = "favour-best",
      .summary =
          "gives short turns, and most of them to the members that last improved the best point; "
          "sets the scalars idle_turns and idle_evaluations, since that gain"};

  const double& favour =
      real("favour", 5, {1, 1e9}, "the factor on the share of the member that made the last gain");
  const std::string_view& cost =
      choice("cost", {"evaluations", "turns"},
             "what the shares are shares of; turns suit members whose work is not in evaluations");
  const std::string_view& turn =
      choice("turn", {"epoch", "episode"},
             "a turn lasts for the member's epoch, or until it restarts, which suits methods that "
             "show their worth only once they have converged");
  const double& least_gain =
      real("least_gain", 1e-9, {0, 1},
           "the share by which the objective must fall, since less may be the same optimum again");
  const size_t& at_once =
      integer("at_once", 1, {1, 1e6},
              "the turns that are given together, and run side by side where there are threads");

  void setup() override {
    idle_turns_ = &scalar("idle_turns");
    idle_evaluations_ = &scalar("idle_evaluations");
  }

  void start(mingle::Population& /*population*/) override {
    arms_.clear();
    record_ = {mingle::infinity, mingle::infinity};
    now_ = last_gain_ = present_ = *idle_turns_ = *idle_evaluations_ = 0;
  }

  void schedule(mingle::Members& members) override {
    arms_.resize(members.size());
    for (size_t k = 0; k < arms_.size(); ++k) {
      if (arms_[k].turns > 0) learn_from(arms_[k], members[k]);
    }
    const std::vector<size_t> ready = members.ready();
    if (ready.empty()) return;
    // One that has rested does not make up for the time that it missed.
    for (const size_t k : ready) arms_[k].clock = std::max(arms_[k].clock, present_);
    const auto due = [&](size_t k) {
      const Arm& arm = arms_[k];
      return arm.clock + static_cast<double>(arm.turns) * arm.last_cost / weight(arm, members[k]);
    };
    present_ = due(*std::ranges::min_element(ready, {}, due));
    for (size_t given = 0; given < at_once; ++given)
      ++arms_[*std::ranges::min_element(ready, {}, due)].turns;
    for (const size_t k : ready) {
      if (arms_[k].turns > 0) give_turns(members, k);
    }
  }

 private:
  using Score = std::pair<double, double>;  ///< the violation, then the objective

  struct Arm {
    double clock = 0, gained_at = 0;
    double last_cost = 1;  ///< of one turn
    size_t turns = 0;      ///< that it has been given, and has yet to pay for
    size_t evaluations_before = 0;
  };

  [[nodiscard]] double weight(const Arm& arm, const mingle_member& member) const {
    const double recency = last_gain_ > 0 ? arm.gained_at / last_gain_ : 1;
    return member.share * (1 + (favour - 1) * recency);
  }

  /// Several turns of one member are one long turn.
  void give_turns(mingle::Members& members, size_t k) {
    Arm& arm = arms_[k];
    arm.evaluations_before = members[k].evaluations;
    mingle::Turn given{.member = k,
                       .share = static_cast<double>(arm.turns) / static_cast<double>(at_once)};
    if (turn == "episode") given.episodes = arm.turns;
    if (turn == "epoch") given.iterations = arm.turns * members[k].epoch;
    members.give(given);
  }

  void learn_from(Arm& arm, const mingle_member& member) {
    const auto turns = static_cast<double>(std::exchange(arm.turns, 0));
    const auto evaluations = static_cast<double>(member.evaluations - arm.evaluations_before);
    const double spent = cost == "turns" ? turns : std::max(1.0, evaluations);
    arm.last_cost = spent / turns;
    now_ += spent;
    *idle_turns_ += turns;
    *idle_evaluations_ += evaluations;
    if (const Score best{member.violation, member.objective}; is_gain(best)) {
      record_ = best;
      arm.gained_at = last_gain_ = now_;
      *idle_turns_ = *idle_evaluations_ = 0;
    }
    if (member.share > 0) arm.clock += spent / weight(arm, member);
  }

  /// A violation must halve, since it can shrink for ever without a feasible point coming nearer.
  [[nodiscard]] bool is_gain(const Score& score) const {
    if (record_.first > 0) return score.first < record_.first / 2;
    return score.first == 0 &&
           score.second < record_.second - least_gain * std::abs(record_.second);
  }

  std::vector<Arm> arms_;
  Score record_;
  double now_ = 0, last_gain_ = 0;
  double present_ = 0;  ///< the clock of the last member to be chosen first
  double *idle_turns_ = nullptr, *idle_evaluations_ = nullptr;
};

}  // namespace schedulers
