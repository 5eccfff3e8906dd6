// Under every bundled recipe, a run repeats, stops and resumes, and its loop allocates nothing.
#include "pitfalls/runs.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "helpers/allocations.hpp"
#include "helpers/program.hpp"

namespace mingle::tests {
namespace {

TEST(Repeating, CandidatesThatAllTieGiveTheSameRun) {
  const auto model = model_from(R"toml(
    minimize = "1"
    variables = { x = { lower = 0, upper = 1 }, k = { type = "integer", lower = 0, upper = 9 } })toml");
  for_each_recipe([&](const Contender& contender) {
    std::array<std::vector<double>, 2> trails;
    for (std::vector<double>& trail : trails) {
      checked_run(*model, contender, budget(1500), [&](Watched& watched) {
        watched.before_batch = [&](const mingle_evaluation& batch) {
          trail.insert(trail.end(), batch.point, batch.point + batch.count);
          trail.insert(trail.end(), batch.point + batch.stride,
                       batch.point + batch.stride + batch.count);
        };
      });
    }
    EXPECT_EQ(trails[0], trails[1]);
  });
}

TEST(Repeating, OneTwoAndEightThreadsGiveTheSameRun) {
  const auto model = model_from(mixed_model);
  const auto seem_costly = [](Watched& watched) { watched.abi.cost = 1e6; };
  for_each_recipe([&](const Contender& contender) {
    const engine::Result alone = checked_run(*model, contender, budget(700));
    for (const size_t threads : {2, 8}) {
      const engine::Options options{.threads = threads, .max_evaluations = 700};
      expect_same_run(checked_run(*model, contender, options, seem_costly), alone);
    }
  });
}

/// Interrupts the run as its `batches`-th batch is about to be evaluated.
engine::Result interrupted_run(const problems::Problem& model, const Contender& contender,
                               engine::Options options, size_t batches) {
  std::atomic<bool> interrupt = false;
  options.interrupt = &interrupt;
  return checked_run(model, contender, options, [&](Watched& watched) {
    watched.before_batch = [&](const mingle_evaluation&) {
      interrupt = interrupt || --batches == 0;
    };
  });
}

TEST(Repeating, ARunStoppedAndResumedTwiceIsTheUnbrokenRun) {
  for_each_recipe([&](const Contender& contender) {
    TemporaryFolder folder;
    const std::string file = folder.write("model.toml", mixed_model);
    const auto journalled = [&] {
      return assembly::load_model(file, {}, {.journal = folder.path() / "journal"});
    };
    for (const size_t batches : {2, 4}) {
      EXPECT_EQ(interrupted_run(*journalled(), contender, budget(1200), batches).stop,
                "interrupted");
    }
    expect_same_run(checked_run(*journalled(), contender, budget(1200)),
                    checked_run(*assembly::load_model(file), contender, budget(1200)));
  });
}

TEST(Stopping, ATimeLimitOrAnInterruptReturnsTheBestPointSoFar) {
  const auto model = model_from(mixed_model);
  for_each_recipe([&](const Contender& contender) {
    engine::Standing best;
    engine::Options options = budget(1'000'000'000);
    options.on_improvement = [&](const engine::Standing& standing) { best = standing; };
    const engine::Result interrupted = interrupted_run(*model, contender, options, 3);
    EXPECT_EQ(interrupted.stop, "interrupted");
    // Finishing gives back what the search had spent of the tolerance.
    const double spent = contender.algorithm.recipe[recipe::Section::finish].empty() ? 0 : 1e-4;
    EXPECT_NEAR(interrupted.objective, best.objective, spent);
    options.time_limit = 0;
    const engine::Result timed = checked_run(*model, contender, options);
    EXPECT_EQ(timed.stop, "time-limit");
    EXPECT_NEAR(timed.objective, best.objective, spent);
  });
}

TEST(Stopping, ABudgetSmallerThanThePopulationIsKept) {
  const auto model = model_from(mixed_model);
  for_each_recipe([&](const Contender& contender) {
    EXPECT_EQ(checked_run(*model, contender, budget(1)).evaluations, 1);
    checked_run(*model, contender, {.max_model_evaluations = 1});
  });
}

bool uses_a_third_party_solver(const recipe::Recipe& recipe) {
  return std::ranges::any_of(recipe.plugins, [](const recipe::PluginName& plugin) {
    return plugin.name == "lp" || plugin.name == "reduced-space" || plugin.name == "subproblems";
  });
}

TEST(Allocation, TheLoopMakesNoneOnceWarm) {
  const auto model = model_from(mixed_model);
  const Check check = [&](const Contender& contender) {
    // Members and islands keep a record of who found each improvement.
    const recipe::Recipe& recipe = contender.algorithm.recipe;
    if (uses_a_third_party_solver(recipe) || !recipe.members.empty() || recipe.run.find("islands"))
      return;
    // A buffer grows on its first use, which for a rare step comes after some iterations.
    constexpr size_t warming = 30;
    const size_t at_start = allocations;
    size_t iterations = 0, when_warm = 0, at_end = 0;
    engine::Options options{.seed = test_seed()};
    options.on_iteration = [&](const engine::Standing&, double) {
      (++iterations <= warming ? when_warm : at_end) = allocations;
    };
    assembly::solve(*model, contender.algorithm, options);
    EXPECT_GT(when_warm, at_start);
    EXPECT_EQ(at_end, when_warm);
  };
  // A restart at another size builds the components anew.
  for_each_recipe(check, "iterations = 300\npopulation = 40");
}

TEST(InstructionSets, EachGivesAnHonestAnswerUnderEveryRecipe) {
  TemporaryFolder folder;
  folder.write("model.toml", R"toml(
    minimize = "exp(x) + sin(3*y) + (k - 2.2)^2 + 2*u"
    constraints = ["x*y + u >= 1"]
    [variables]
    x = { lower = 0, upper = 2 }
    y = { lower = 0, upper = 2 }
    u = { lower = 0, upper = 2 }
    k = { type = "integer", lower = 0, upper = 5 })toml");
  for (const std::string set : {"portable", "avx2"}) {
    for (const std::string& recipe : quick_recipes()) {
      const std::string line = fmt::format(
          "MINGLE_INSTRUCTION_SET={} mingle solve model.toml --recipe {} --max-evaluations 1003 "
          "--threads 1 --json",
          set, recipe);
      const Outcome outcome = shell(line, folder.path());
      ASSERT_EQ(outcome.status, 0) << line << outcome.err;
      const auto answer = nlohmann::json::parse(outcome.out);
      const std::vector<double> x = answer["x"];
      const double objective =
          std::exp(x[0]) + std::sin(3 * x[1]) + std::pow(x[3] - 2.2, 2) + 2 * x[2];
      EXPECT_NEAR(answer["objective"], objective, 1e-12) << line;
      EXPECT_GE(x[0] * x[1] + x[2], 1 - 1.001e-6) << line;
    }
  }
}

}  // namespace
}  // namespace mingle::tests
