// One member after the other.
#pragma once

#include <mingle/plugin.hpp>
#include <optional>

namespace schedulers {

/// What a member leaves unspent goes to those after it, and the last goes on for as long as it can.
/// So does an earlier one while the `when` of none after it holds.
struct InTurn : mingle::Scheduler {
  static constexpr mingle::Info info{
      .name = "in-turn", .summary = "runs the members one after the other, each on its share"};

  void start(mingle::Population& /*population*/) override { last_.reset(); }

  void schedule(mingle::Members& members) override {
    for (size_t k = last_ ? *last_ + 1 : 0; k < members.size(); ++k) {
      if (members[k].ready != 0) return begin_turn(members, k);
    }
    if (last_ && members[*last_].ready != 0)
      members.give({.member = *last_, .iterations = members[*last_].epoch});
  }

 private:
  void begin_turn(mingle::Members& members, size_t k) {
    last_ = k;
    double later = 0;
    for (size_t other = k + 1; other < members.size(); ++other) later += members[other].share;
    if (later == 0) return members.give({.member = k});
    members.give({.member = k, .share = members[k].share / (members[k].share + later), .until = 1});
  }

  std::optional<size_t> last_;  ///< whose turn it was
};

}  // namespace schedulers
