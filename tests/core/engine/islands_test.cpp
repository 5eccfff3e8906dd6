// Several populations in one run.
#include <gmock/gmock.h>

#include "helpers/bundled.hpp"
#include "helpers/components.hpp"

namespace mingle::islands_tests {

using ::testing::ElementsAre;
using Numbers = std::vector<double>;

std::vector<Numbers> notes;

assembly::Algorithm islands(const std::vector<std::string>& settings = {}) {
  return assembly::load_algorithm("islands", {settings});
}

TEST(Islands, GiveOneRunOnAnyThreadsWithinTheWholeBudget) {
  const auto problem = assembly::load_model("gpso-example-3");
  const auto run = [&](size_t threads, Numbers& trace) {
    engine::Options options{.threads = threads, .max_evaluations = 10003};
    options.on_improvement = [&](const engine::Standing& best) {
      trace.push_back(static_cast<double>(best.evaluations));
    };
    return assembly::solve(*problem, islands(), options);
  };
  Numbers first_trace;
  const engine::Result first = run(1, first_trace);
  EXPECT_EQ(first.evaluations, 10003);
  EXPECT_TRUE(std::ranges::is_sorted(first_trace));
  for (const size_t threads : {2, 8}) {
    Numbers trace;
    EXPECT_EQ(run(threads, trace).x, first.x);
    EXPECT_EQ(trace, first_trace);
  }
}

TEST(Islands, EachHaveTheirOwnSteps) {
  const auto problem = assembly::load_model("sphere");
  const assembly::Algorithm algorithm = islands({"population=10*island", "iterations=3"});
  EXPECT_EQ(assembly::solve(*problem, algorithm, {}).evaluations, (10 + 20 + 30 + 40) * 4);
  const engine::Run run(problem->abi(), algorithm.recipe, algorithm.catalogue, {});
  for (const engine::DescribedPart& part : run.describe().parts)
    EXPECT_TRUE(part.used) << part.entry->id;
}

/// Notes the meetings so far, and the best objective of its island.
struct Lookout : Mutation {
  static constexpr Info info{.name = "lookout", .summary = ""};
  void mutate(Population& population) override {
    notes.push_back({static_cast<double>(population.meetings()),
                     population.memory.objective[population.leader]});
  }
};

TEST(Islands, LearnFromOneAnotherOnlyByMigrationAfterAMeeting) {
  tests::TemporaryFolder folder;
  const auto problem = assembly::load_model("sphere");
  const auto watch = [&](const std::string& migrates) {
    notes.clear();
    assembly::Algorithm algorithm = assembly::load_algorithm(folder.write("r.toml", R"toml(
      extends = "islands"
      islands = 2
      epoch = 50
      iterations = 51
      step = [{ id = "pso", remove = true }, { use = "lookout", when = "island == 2" },
              { id = "migration", when = )toml" + migrates + " }]"));
    tests::add_components<Lookout>(algorithm);
    assembly::solve(*problem, algorithm, {});
  };
  watch("true");
  EXPECT_THAT(Numbers(notes[49]), ElementsAre(0, notes[0][1]));
  EXPECT_EQ(notes[50][0], 1);
  EXPECT_LT(notes[50][1], notes[0][1] / 2);
  watch("false");
  EXPECT_EQ(notes[50][1], notes[0][1]);
}

TEST(Islands, StopAtATargetThatAnyOneReaches) {
  const engine::Result result =
      assembly::solve(*assembly::load_model("sphere"), islands(), {.target = 10});
  EXPECT_EQ(result.stop, "target");
  EXPECT_LE(result.objective, 10);
}

}  // namespace mingle::islands_tests
