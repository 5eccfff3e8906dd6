#include <gmock/gmock.h>

#include <mingle/testing/scheduler.hpp>

#include "helpers/bundled.hpp"

namespace mingle::tests {
namespace {

using ::testing::DoubleEq;
using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::IsEmpty;
using testing::SchedulerHarness;

auto is_turn(size_t member, double share, double until, size_t iterations = SIZE_MAX,
             size_t episodes = SIZE_MAX) {
  return FieldsAre(member, DoubleEq(share), DoubleEq(until), iterations, episodes);
}

/// Who gets each of `count` turns. `play` does what the member would in it.
template <class Play>
std::string order_of_turns(SchedulerHarness& harness, size_t count, const Play& play) {
  std::string order;
  while (order.size() < count) {
    mingle_member& member = harness.members[harness.schedule().at(0).member];
    order += member.id;
    ++member.turns;
    play(member);
  }
  return order;
}

void spend_one(mingle_member& member) { ++member.evaluations; }

TEST(InTurn, GivesEachItsPartOfWhatIsLeft) {
  SchedulerHarness harness(component("schedulers", "in-turn"), {5, 3, 2});
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 5.0 / 10, 1)));
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(1, 3.0 / 5, 1)));
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(2, 1, infinity)));
  harness.members[2].ready = 0;
  EXPECT_THAT(harness.schedule(), IsEmpty());
}

TEST(InTurn, PassesOverAMemberThatRests) {
  SchedulerHarness harness(component("schedulers", "in-turn"), {5, 3, 2});
  harness.members[1].ready = 0;
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 5.0 / 10, 1)));
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(2, 1, infinity)));
}

TEST(InTurn, LetsAMemberGoOnUntilALaterOneIsReady) {
  SchedulerHarness harness(component("schedulers", "in-turn"), {7, 3});
  harness.members[1].ready = 0;
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 7.0 / 10, 1)));
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 1, infinity, harness.members[0].epoch)));
  harness.members[1].ready = 1;
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(1, 1, infinity)));
}

TEST(SideBySide, SharesOutWhatEachHasLeftUntilTheSlowestMeetsTheOthers) {
  SchedulerHarness harness(component("schedulers", "side-by-side"), {3, 1});
  harness.set("meetings", 4);
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 0.75, 0.25), is_turn(1, 0.25, 0.25)));
  // They have 3 * 1/2 and 1 * 3/4 left.
  harness.members[0].progress = 0.5;
  harness.members[1].progress = 0.25;
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 2.0 / 3, 0.5), is_turn(1, 1.0 / 3, 0.5)));
  harness.members[1].ready = 0;
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 1, 0.75)));
  harness.members[0].ready = 0;
  EXPECT_THAT(harness.schedule(), IsEmpty());
}

TEST(SideBySide, WithoutMeetingsEachRunsForItsEpoch) {
  SchedulerHarness harness(component("schedulers", "side-by-side"), {1, 1});
  harness.set("meetings", 0);
  harness.members[1].epoch = 3;
  EXPECT_THAT(harness.schedule(),
              ElementsAre(is_turn(0, 0.5, infinity, 10), is_turn(1, 0.5, infinity, 3)));
}

TEST(FavourBest, WithoutGainsItSpendsByTheShares) {
  const auto order = [](const char* cost, size_t cost_of_first) {
    SchedulerHarness harness(component("schedulers", "favour-best"), {2, 1});
    harness.set("cost", cost).set("favour", 4);
    return order_of_turns(harness, 9, [&](mingle_member& member) {
      member.evaluations += &member == harness.members.data() ? cost_of_first : 10;
    });
  };
  // The clocks advance by 10/8 and 10/4 a turn, and a tie goes to the first.
  EXPECT_EQ(order("evaluations", 10), "121121121");
  EXPECT_EQ(order("evaluations", 40), "122122122");
  EXPECT_EQ(order("turns", 40), "121121121");
}

TEST(FavourBest, TheMemberWithTheLastGainHasFavourTimesItsShare) {
  SchedulerHarness harness(component("schedulers", "favour-best"), {1, 1});
  harness.set("favour", 4);
  // The first has no point, so its turns cost 1/4 before any gain and 1 after the second's. That
  // one gains in its first turn, and from then on pays 1/4.
  const std::string order = order_of_turns(harness, 13, [&](mingle_member& member) {
    spend_one(member);
    harness.members[1].violation = harness.members[1].objective = 0;
  });
  EXPECT_EQ(order, "1212222122221");
  EXPECT_EQ(harness.scalar("idle_turns"), 10);
  EXPECT_EQ(harness.scalar("idle_evaluations"), 10);
}

TEST(FavourBest, AGainHalvesTheViolationOrLowersAFeasibleObjective) {
  SchedulerHarness harness(component("schedulers", "favour-best"), {1});
  harness.set("least_gain", 0.1);
  harness.schedule();
  const auto gains = [&](double violation, double objective) {
    harness.members[0].violation = violation;
    harness.members[0].objective = objective;
    harness.schedule();
    return harness.scalar("idle_turns") == 0;
  };
  EXPECT_TRUE(gains(8, 0));
  EXPECT_FALSE(gains(5, 0));
  EXPECT_TRUE(gains(3, 0));
  EXPECT_TRUE(gains(0, 100));
  EXPECT_FALSE(gains(0, 91));
  EXPECT_TRUE(gains(0, 89));
}

TEST(FavourBest, OneThatHasRestedDoesNotMakeUpForIt) {
  SchedulerHarness harness(component("schedulers", "favour-best"), {1, 1});
  harness.set("favour", 1);
  harness.members[1].ready = 0;
  EXPECT_EQ(order_of_turns(harness, 5, spend_one), "11111");
  harness.members[1].ready = 1;
  EXPECT_EQ(order_of_turns(harness, 4, spend_one), "2121");
}

TEST(FavourBest, TurnsThatAreGivenAtOnceGoByTheSharesToo) {
  SchedulerHarness harness(component("schedulers", "favour-best"), {4, 1, 1});
  harness.set("cost", "turns").set("favour", 1).set("at_once", 4);
  // The clocks go from 0, 0, 0 to 1/2, 1, 1, and then to 5/4, 2, 1.
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 0.5, infinity, 20, SIZE_MAX),
                                              is_turn(1, 0.25, infinity, 10, SIZE_MAX),
                                              is_turn(2, 0.25, infinity, 10, SIZE_MAX)));
  EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 0.75, infinity, 30, SIZE_MAX),
                                              is_turn(1, 0.25, infinity, 10, SIZE_MAX)));
  EXPECT_EQ(harness.scalar("idle_turns"), 4);
}

TEST(FavourBest, ATurnIsAnEpochOrAnEpisode) {
  for (const auto& [turn, iterations, episodes] :
       {std::tuple<const char*, size_t, size_t>("epoch", 10, SIZE_MAX), {"episode", SIZE_MAX, 1}}) {
    SchedulerHarness harness(component("schedulers", "favour-best"), {1});
    harness.set("turn", turn);
    EXPECT_THAT(harness.schedule(), ElementsAre(is_turn(0, 1, infinity, iterations, episodes)));
  }
}

}  // namespace
}  // namespace mingle::tests
