// A recipe with members: its scheduler gives them turns, and they pass one another their best
// points.
#pragma once

#include <deque>

#include "engine/run/scalarised.hpp"

namespace mingle::engine {

/// The turns that the scheduler gives in one call are a *round*. A lone turn goes on a step at a
/// time. Several run to their ends in one step: they share nothing that changes, so they run on any
/// number of threads, and then report as if they had run one after the other.
class Team final : public Member {
 public:
  Team(Context& context, const recipe::Recipe& of_recipe, Account& account, const Seat& seat);
  /// Islands: copies of one recipe, which show one another their populations after each round.
  Team(Context& context, const recipe::Recipe& of_island, Account& account, const Seat& seat,
       size_t islands);

  void offer(const std::shared_ptr<const Candidate>& candidate) override;
  [[nodiscard]] double progress() const override;
  [[nodiscard]] std::vector<Member*> members() const override;
  [[nodiscard]] Description describe() const override;

 private:
  struct Slot {
    Slot(const Context& context, Account& team, const std::string& of_id);

    const std::string id;
    const recipe::Member* table = nullptr;  ///< null for an island
    Expression when, share;
    Account account;
    std::unique_ptr<Member> member;
    Scalarised* scalarised = nullptr;  ///< the member, if the scheduler poses it scalarisations
  };

  /// A turn, with what its member had done before it.
  struct Turn : mingle_turn {
    size_t iterations_before, restarts_before, new_bests_before;
    std::exception_ptr failure;
  };

  void choose_members();
  void share_out_the_rest();
  void seat(Slot& slot, const recipe::Recipe& of_member, Seat own);
  void assemble_own_tables();
  void borrow_scalars();
  [[nodiscard]] double share_of(const Slot& slot) const;

  const char* begin() override;
  const char* iterate() override;
  bool plan_round();
  void step_alone(Turn& turn);
  void run_side_by_side();
  void run_to_its_end(Turn& turn);
  [[nodiscard]] bool is_over(const Turn& turn) const;
  void close(const Turn& turn);
  void read_best();
  void end_round();

  std::optional<Meeting> meeting_;
  std::deque<Slot> slots_;
  std::vector<Turn> round_;
  const char* last_ending_ = "stop-rule";
  Score leader_;  ///< the best that a member has found since the team's last restart
};

}  // namespace mingle::engine
