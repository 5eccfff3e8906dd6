#include "plugins/completion.hpp"

namespace mingle::tests {
namespace {

engine::Result solve_with(const problems::Problem& problem, const std::string& recipe,
                          const engine::Options& options) {
  return assembly::solve(problem, assembly::load_algorithm(recipe), options);
}

const std::vector<std::string> hybrids{"gpso-lp", "kh-lp", "reduced-space-pso",
                                       "de-aco-reduced-space", "reduced-space-lp"};

// ---- The paper's results, on models whose variables and rows are shuffled

struct Parts {
  std::string objective;
  std::vector<std::string> rows, variables;
  double optimum;
};

Parts water_network() {
  const std::array load{2, 5, 30, 4};
  const std::array outlet{0.1, 0.1, 0.8, 0.8}, inlet_limit{0.0, 0.05, 0.1, 0.4};
  Parts water{"0", {}, {}, 105.403512};
  for (size_t j = 0; j < 4; ++j) {
    std::string through = fmt::format("fr{}", j), carried = "0", out = "0";
    for (size_t i = 0; i < 4; ++i) {
      through += fmt::format(" + f{}{}", i, j);
      carried += fmt::format(" + {}*f{}{}", outlet[i], i, j);
      out += fmt::format(" + f{}{}", j, i);
      water.objective += fmt::format(" + 0.3*f{0}{1}^0.6 + 0.6*f{0}{1} + 0.2*y{0}{1}", i, j);
      water.rows.push_back(fmt::format("f{0}{1} <= 100*y{0}{1}", i, j));
      water.variables.push_back(fmt::format("f{}{} 0 100", i, j));
      water.variables.push_back(fmt::format("y{}{} 0 1 integer", i, j));
    }
    water.objective += fmt::format(" + 0.3*fr{0}^0.6 + 0.96*fr{0}", j);
    water.rows.push_back(fmt::format("({})*({} - c{}) == {}", through, outlet[j], j, load[j]));
    water.rows.push_back(fmt::format("{} == ({})*c{}", carried, through, j));
    water.rows.push_back(fmt::format("{} <= {}", out, through));
    water.variables.push_back(fmt::format("fr{} 0 100", j));
    water.variables.push_back(fmt::format("c{} 0 {}", j, inlet_limit[j]));
  }
  return water;
}

Parts example_2() {
  return {"-y + 2*x1 + x2",
          {"x1 - 2*exp(-x2) == 0", "-x1 + x2 + y <= 0"},
          {"x1 0.5 1.4", "x2 0 2", "y 0 1 integer"},
          2.12446758};
}

Parts example_3() {
  return {"7.5*y1 + 5.5*y2 + 7*v1 + 6*v2 + 5*x",
          {"y1 + y2 == 1", "z1 == 0.9*(1 - exp(-0.5*v1))*x1", "z2 == 0.8*(1 - exp(-0.4*v2))*x2",
           "z1 + z2 == 10", "x1 + x2 == x", "z1*y1 + z2*y2 == 10", "v1 <= 10*y1", "v2 <= 10*y2",
           "x1 <= 20*y1", "x2 <= 20*y2"},
          {"x 0 40", "x1 0 20", "x2 0 20", "z1 0 10", "z2 0 10", "v1 0 10", "v2 0 10",
           "y1 0 1 integer", "y2 0 1 integer"},
          99.2396351};
}

int hits_when_shuffled(Parts parts, int runs) {
  Random random(11);
  int found = 0;
  for (int run = 1; run <= runs; ++run) {
    random.shuffle(parts.rows);
    random.shuffle(parts.variables);
    const double target = parts.optimum * (1 + 1e-4);
    const engine::Result result =
        solve_with(*model_from(model_text(parts.objective, parts.rows, parts.variables)),
                   "reduced-space-pso", {.seed = static_cast<uint64_t>(run), .target = target});
    EXPECT_TRUE(!result.feasible || result.objective > parts.optimum * (1 - 1e-4));
    found += result.stop == "target" ? 1 : 0;
  }
  return found;
}

TEST(ReducedSpacePso, SolvesTheWaterNetworkInAnyOrder) {
  EXPECT_GE(hits_when_shuffled(water_network(), 20), 18);
}

TEST(ReducedSpacePso, SolvesTheUnreducedExamplesInAnyOrder) {
  EXPECT_GE(hits_when_shuffled(example_2(), 20), 18);
  EXPECT_GE(hits_when_shuffled(example_3(), 20), 18);
}

// ---- Hybrids

TEST(Hybrids, DeAcoWithReducedSpaceSolvesTheProblemsWithEqualities) {
  for (const char* model : {"de-aco-problem-2", "de-aco-problem-4"}) {
    EXPECT_GE(hits(model, "de-aco-reduced-space", 10, {}, {.max_evaluations = 10000}), 9) << model;
  }
}

TEST(Hybrids, KrillHerdGainsFromAnLpOnPooling) {
  const auto pooling = assembly::load_model("pooling");
  double worst_with = infinity, best_without = 0;  // doing nothing is feasible, and earns 0
  for (uint64_t seed = 1; seed <= 5; ++seed) {
    const engine::Options options{.seed = seed, .max_evaluations = 4000};
    const engine::Result with = solve_with(*pooling, "kh-lp", options);
    const engine::Result without = solve_with(*pooling, "anrkh", options);
    ASSERT_TRUE(with.feasible);
    worst_with = std::min(worst_with, with.objective);
    if (without.feasible) best_without = std::max(best_without, without.objective);
  }
  EXPECT_GT(worst_with, best_without + 100);
}

TEST(Hybrids, BothSolversOfTheChainDecideSomething) {
  const auto problem = assembly::load_model("gpso-example-3");
  const assembly::Algorithm chain = assembly::load_algorithm("reduced-space-lp");
  engine::Run run(problem->abi(), chain.recipe, chain.catalogue, {});
  std::vector<size_t> decided;
  for (const engine::DescribedPart& part : run.describe().parts) {
    if (part.section == recipe::Section::inner) decided.push_back(part.variables.size());
  }
  EXPECT_THAT(decided, ::testing::ElementsAre(1, 5));
  EXPECT_NEAR(run.search().objective, 99.2396351, 1e-3);
}

TEST(Hybrids, GiveTheSameRunOnAnyNumberOfThreads) {
  for (const std::string& recipe : hybrids) {
    for (const char* model : {"pooling", "water-network"}) {
      const auto problem = assembly::load_model(model);
      const engine::Result one = solve_with(*problem, recipe, {.max_evaluations = 500});
      for (const size_t threads : {2, 8}) {
        const engine::Result many =
            solve_with(*problem, recipe, {.threads = threads, .max_evaluations = 500});
        EXPECT_EQ(many.x, one.x) << recipe << " on " << model;
        EXPECT_EQ(many.model_evaluations, one.model_evaluations) << recipe << " on " << model;
      }
    }
  }
}

/// The point lies in the domain, and evaluating it gives what was reported.
void expect_valid(problems::Problem& problem, const engine::Result& result) {
  const mingle::testing::TestProblem model = test_problem(problem);
  for (size_t j = 0; j < model.lower.size(); ++j) {
    ASSERT_TRUE(result.x[j] >= model.lower[j] && result.x[j] <= model.upper[j]);
  }
  for (const size_t j : model.integers) EXPECT_EQ(result.x[j], std::round(result.x[j]));
  Point rows(model.row_lower.size());
  const double sign = problem.declaration().maximise ? -1 : 1;
  EXPECT_NEAR(sign * model.evaluate(result.x, rows), result.objective, 1e-8);
  double violation = 0;
  for (size_t r = 0; r < rows.size(); ++r) {
    violation = std::max(violation, row_violation(rows[r], model.row_lower[r], model.row_upper[r]));
  }
  EXPECT_NEAR(violation, result.violation, 1e-9);
  EXPECT_EQ(result.feasible, result.violation <= 1e-6);
}

TEST(Hybrids, KeepAnyBudgetOfModelEvaluations) {
  const auto problem = assembly::load_model("gpso-example-3");
  for (const std::string& recipe : hybrids) {
    for (const size_t budget : {1, 7, 60, 333}) {
      SCOPED_TRACE(fmt::format("{} with {}", recipe, budget));
      const engine::Result result = solve_with(*problem, recipe, {.max_model_evaluations = budget});
      EXPECT_LE(result.model_evaluations, budget);
      expect_valid(*problem, result);
    }
  }
}

TEST(Hybrids, ReturnAValidPointWhenInterrupted) {
  const std::atomic<bool> interrupt = true;
  const auto problem = assembly::load_model("pooling");
  for (const std::string& recipe : hybrids) {
    const engine::Result result = solve_with(*problem, recipe, {.interrupt = &interrupt});
    EXPECT_EQ(result.stop, "interrupted");
    expect_valid(*problem, result);
  }
}

TEST(Hybrids, RefuseABlackBoxWithTheReason) {
  const auto problem = assembly::load_model("pooling");
  for (const std::string& recipe : hybrids) {
    EXPECT_THAT([&] { solve_with(*problem, recipe, {.black_box = true}); },
                ::testing::ThrowsMessage<input::InputError>(::testing::HasSubstr("black box")));
  }
}

// ---- Every combination of the installed components

class Combinations : public ::testing::Test {
 protected:
  Combinations() {
    for (const std::string& plugin : catalogue_.available()) catalogue_.load(plugin, {});
  }

  [[nodiscard]] std::vector<std::string> all(int32_t kind) const {
    std::vector<std::string> names;
    for (const loader::Library& library : catalogue_.libraries()) {
      for (const loader::Component& component : library.components) {
        if (component.kind == kind) names.emplace_back(component.name);
      }
    }
    return names;
  }

  void try_out(const std::string& movement, const std::string& handler,
               const std::vector<std::string>& chain) {
    std::string toml = fmt::format(
        "population = 8\n[encoding]\nuse = 'nearest-integer'\n[constraints]\nuse = '{}'\n"
        "[[step]]\nuse = '{}'\n",
        handler, movement);
    for (const std::string& inner : chain) toml += fmt::format("[[inner]]\nuse = '{}'\n", inner);
    SCOPED_TRACE(toml);
    const assembly::Algorithm algorithm =
        assembly::load_algorithm(folder_.write("recipe.toml", toml));
    std::optional<engine::Run> run;
    try {
      run.emplace(problem_->abi(), algorithm.recipe, catalogue_,
                  engine::Options{.max_evaluations = 40});
    } catch (const input::InputError& refusal) {
      EXPECT_THAT(refusal.what(), ::testing::ContainsRegex("needs|cannot"));
      ++refused;
      return;
    }
    const engine::Result result = run->search();
    EXPECT_LE(result.evaluations, 40);
    expect_valid(*problem_, result);
    ++answered;
  }

  size_t answered = 0, refused = 0;

 private:
  loader::Catalogue catalogue_ = assembly::make_catalogue({});
  std::unique_ptr<problems::Problem> problem_ = assembly::load_model("gpso-example-3");
  TemporaryFolder folder_;
};

TEST_F(Combinations, OfMovementHandlerAndInnerSolverAnswerOrAreRefusedBeforeTheRun) {
  for (const std::string& movement : all(MINGLE_KIND_MOVEMENT)) {
    for (const std::string& handler : all(MINGLE_KIND_CONSTRAINT_HANDLER)) {
      try_out(movement, handler, {});
      for (const std::string& inner : all(MINGLE_KIND_INNER_SOLVER)) {
        try_out(movement, handler, {inner});
      }
    }
  }
  EXPECT_GT(answered, refused);
}

TEST_F(Combinations, OfTwoInnerSolversChainInEitherOrder) {
  for (const std::string& first : all(MINGLE_KIND_INNER_SOLVER)) {
    for (const std::string& second : all(MINGLE_KIND_INNER_SOLVER)) {
      if (first != second) try_out("pso", "feasibility-rules", {first, second});
    }
  }
  EXPECT_GT(answered, refused);
}

}  // namespace
}  // namespace mingle::tests
