#include <gmock/gmock.h>

#include "assembly/assembly.hpp"
#include "helpers/files.hpp"

namespace mingle {
namespace {

using recipe::Section;
using testing::ElementsAre;
using testing::HasSubstr;

class Recipes : public testing::Test {
 protected:
  recipe::Recipe read(const std::string& text, const std::vector<std::string>& settings = {}) {
    return assembly::load_algorithm(folder.write("hybrid.toml", text), {settings}).recipe;
  }

  /// What loading and assembling the recipe is refused with, without the folder.
  std::string refusal(const std::string& text, const std::vector<std::string>& settings = {}) {
    try {
      const auto algorithm =
          assembly::load_algorithm(folder.write("hybrid.toml", text), {settings});
      const auto problem = assembly::load_model("gpso-example-1");
      assembly::solve(*problem, algorithm, {});
    } catch (const input::InputError& error) {
      const std::string message = error.what(), prefix = folder.path().string() + '/';
      return message.starts_with(prefix) ? message.substr(prefix.size()) : message;
    }
    return "accepted";
  }

  static std::vector<std::string> step_ids(const recipe::Recipe& recipe) {
    std::vector<std::string> ids;
    for (const recipe::Entry& step : recipe[Section::step]) ids.push_back(step.id);
    return ids;
  }

  tests::TemporaryFolder folder;
};

TEST_F(Recipes, AChildOverridesKeysAndAppendsPluginsAndSteps) {
  const auto child =
      read("extends = 'gpso'\npopulation = 7\nplugins = ['evolution']\n[[step]]\nuse = 'de'");
  EXPECT_EQ(child.name, "hybrid");
  EXPECT_EQ(child.run.settings.at("population").written(), "7");
  EXPECT_EQ(child.run.settings.at("iterations").written(), "100");
  EXPECT_EQ(child.plugins.back().name, "evolution");
  EXPECT_THAT(step_ids(child), ElementsAre("pso", "difference-mutation", "perturbation", "de"));
}

TEST_F(Recipes, AChildChangesReplacesRemovesAndInsertsStepsById) {
  const auto child = read(R"(extends = "gpso"
    plugins = ["evolution"]
    step = [{ id = "pso", inertia = 0.5 },
            { id = "difference-mutation", use = "perturbation" },
            { id = "perturbation", remove = true },
            { use = "de", before = "pso" }])");
  ASSERT_THAT(step_ids(child), ElementsAre("de", "pso", "difference-mutation"));
  EXPECT_EQ(child[Section::step][1].settings.at("inertia").written(), "0.5");
  EXPECT_EQ(child[Section::step][1].settings.at("social").written(), "2");
  EXPECT_EQ(child[Section::step][2].find("scale"), nullptr);
}

TEST_F(Recipes, RepeatedComponentsGetNumberedIds) {
  EXPECT_THAT(step_ids(read("step = [{use = 'de'}, {use = 'evaluate'}, {use = 'de'}]")),
              ElementsAre("de", "evaluate", "de-2"));
}

TEST_F(Recipes, SetReachesTopLevelKeysTablesAndSteps) {
  const auto changed =
      read("extends = 'gpso'", {"population=64", "step.pso.inertia=0.9 - t/T",
                                "encoding.repair=reflect", "step.perturbation.remove=true"});
  EXPECT_EQ(changed.run.settings.at("population").written(), "64");
  EXPECT_EQ(changed[Section::step][0].settings.at("inertia").written(), "\"0.9 - t/T\"");
  EXPECT_EQ(changed[Section::encoding][0].settings.at("repair").written(), "\"reflect\"");
  EXPECT_EQ(changed[Section::step].size(), 2);
}

TEST_F(Recipes, TheResolvedTextReadsBackAsItself) {
  for (const char* name : {"auto", "gpso", "de"}) {
    const std::string text = recipe::to_toml(assembly::load_algorithm(name).recipe);
    EXPECT_EQ(recipe::to_toml(read(text)), text);
  }
}

TEST_F(Recipes, MistakesNameTheFileThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"[[step]]\nuse = 'pso'\nintertia = 1",
       R"(hybrid.toml:4:1: step "pso" has no parameter "intertia"; did you mean "inertia"?)"},
      {"plugins = ['swram']",
       R"(hybrid.toml:2:12: there is no plugin "swram"; did you mean "swarm"?)"},
      {"[[step]]\nuse = 'perturbaton'",
       R"(hybrid.toml:3:7: no loaded plugin has a component "perturbaton"; did you mean "perturbation"?)"},
      {"[[step]]\nuse = 'de'",
       R"(hybrid.toml:3:7: "de" is in a plugin that is not loaded; add "evolution" to plugins)"},
      {"popluation = 3", R"(did you mean "population"?)"},
      {"population = 2.5", "hybrid.toml:2:14: population must be whole, not 2.5"},
      {"population = 3", R"(step "difference-mutation" needs a population of at least 4, not 3)"},
      {"population = 't'", "is set before the run"},
      {"[[step]]\nid = 'pso'\ninertia = 9",
       R"(hybrid.toml:4:11: "inertia" of step "pso" must be from 0 to 2, not 9)"},
      {"[[step]]\nid = 'pso'\ninertia = 't'", "must be from 0 to 2, not 3"},
      {"[[step]]\nid = 'pso'\ninertia = true", "must be a number or a formula, not true"},
      {"[[step]]\nid = 'pso'\ninertia = 'progres'",
       R"(which nothing defines; did you mean "progress"?)"},
      {"[[step]]\nid = 'psoo'\ninertia = 1",
       R"(there is no step with the id "psoo"; did you mean "pso"?)"},
      {"[[step]]\nid = 'pso'\non = 'integr'", R"(did you mean "integer"?)"},
      {"[[step]]\nid = 'pso'\non = ['z']", R"(the model has no variable "z")"},
      {"[[step]]\nid = 'pso'\nphase = 'late'", R"(phase cannot be "late")"},
      {"[[step]]\nid = 'pso'\nwhen = false\nintertia = 1", R"(has no parameter "intertia")"},
      {"[[step]]\nuse = 'feasibility-rules'", "belongs under [[constraints]]"},
      {"[step]\nuse = 'pso'", "write [[step]], not [step]"},
      {"[encoding]\npopulation = 5", "belongs above the recipe's first table"},
      {"[encoding]\nrepair = 'clmap'", R"(did you mean "clamp"?)"},
      {"[constraints]\nremove = true", "no [constraints] table"},
      {"format = 2", "format"},
      {"population = 1000000\nplugins = ['./missing']", "missing.so does not exist"}};
  for (const auto& [text, expected] : cases) {
    EXPECT_THAT(refusal("extends = 'gpso'\n" + text), HasSubstr(expected));
  }
}

TEST_F(Recipes, MistakesInSetNameTheFlag) {
  EXPECT_THAT(
      refusal("extends = 'de'", {"iteration=5"}),
      HasSubstr(
          R"(--set iteration=5: there is no setting "iteration"; did you mean "iterations"?)"));
  EXPECT_THAT(refusal("extends = 'de'", {"step.scale=1"}), HasSubstr("write step.ID.KEY=VALUE"));
  EXPECT_THAT(refusal("extends = 'de'", {"population"}), HasSubstr("write KEY=VALUE"));
  EXPECT_THAT(refusal("extends = 'de'", {"demand=1"}), HasSubstr("write model.demand"));
}

TEST_F(Recipes, ANameThatNothingReadsIsNotSetInSilence) {
  EXPECT_THAT(refusal("extends = 'auto'", {"facts.bach=8"}),
              HasSubstr("no formula of the recipe reads \"bach\"; did you mean \"batch\"?"));
  EXPECT_THAT(read("extends = 'de'", {"scalars.mark=1"}).notes, ElementsAre(HasSubstr("\"mark\"")));
  EXPECT_THAT(read("extends = 'de'", {"facts.k=2", "step.de.scale=k/4"}).notes, testing::IsEmpty());
}

TEST_F(Recipes, ANameThatIsShortOrOfAPluginGetsAHint) {
  EXPECT_THAT(refusal("extends = 'cma'"), HasSubstr(R"(did you mean "cma-es"?)"));
  EXPECT_THAT(refusal("extends = 'mine.py'"), HasSubstr("is a plugin, not a recipe"));
  EXPECT_THAT(refusal("extends = 'de'\n[[step]]\nuse = 'dither-de'"),
              HasSubstr("list its file under `plugins`"));
}

TEST_F(Recipes, CyclesAndLongChainsOfExtendsAreRefused) {
  folder.write("other.toml", "extends = 'hybrid.toml'");
  EXPECT_THAT(refusal("extends = 'other.toml'"), HasSubstr("in a cycle"));
  for (int k = 0; k < 40; ++k) {
    folder.write(std::to_string(k) + ".toml", "extends = '" + std::to_string(k + 1) + ".toml'");
  }
  EXPECT_THAT(refusal("extends = '0.toml'"), HasSubstr("nested more than 32 deep"));
}

TEST_F(Recipes, AFileThatIsNoLibraryIsRefused) {
  folder.write("text.so", std::string(200, 'x'));
  EXPECT_THAT(
      refusal("extends = 'de'\nplugins = ['text.so']"),
      testing::AllOf(HasSubstr("hybrid.toml:2:12: the library"), HasSubstr("cannot be loaded")));
}

TEST_F(Recipes, ARecipeReadsTheSameHoweverItWasSaved) {
  const std::string clean =
      "extends = 'de'\npopulation = 8 # eight\n[[step]]\nid = 'de'\nscale = 1\n";
  std::string wide = "\xff\xfe";
  for (const char letter : clean) wide += {letter, '\0'};
  const std::string expected = recipe::to_toml(read(clean));
  for (const std::string& saved :
       {"\xef\xbb\xbf" + clean, wide,
        std::string("extends = 'de'  \r\npopulation = 8.0 # f\xfcnf\r\n[[step]]\r\nid = "
                    "'de'\r\nscale = 1.0")}) {
    EXPECT_EQ(recipe::to_toml(read(saved)), expected);
  }
}

}  // namespace
}  // namespace mingle
