// How members are read, extended and set, and what becomes of recipes for the former `auto`.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "assembly/assembly.hpp"
#include "helpers/files.hpp"
#include "helpers/refusal.hpp"

namespace mingle::recipe::members_tests {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Members : public ::testing::Test {
 protected:
  Members() {
    folder.write("pair.toml", R"(
      [[member]]
      recipe = "l-shade"
      share = 0.7
      [[member]]
      id = "finish"
      recipe = "cma-es"
      population = 16)");
  }

  Recipe read(const std::string& text, const std::vector<std::string>& settings = {}) {
    return assembly::load_algorithm(folder.write("team.toml", text), {settings}).recipe;
  }

  std::string refusal(const std::string& text, const std::vector<std::string>& settings = {}) {
    return tests::refusal([&] { read(text, settings); });
  }

  static std::vector<std::string> ids(const Recipe& recipe) {
    std::vector<std::string> all;
    all.reserve(recipe.members.size());
    for (const Member& member : recipe.members) all.push_back(member.entry.id);
    return all;
  }

  tests::TemporaryFolder folder;
};

TEST_F(Members, AreNamedAfterTheirRecipes) {
  EXPECT_THAT(ids(read("member = [{ recipe = 'de' }, { recipe = 'de' }, { recipe = './pair.toml' },"
                       "{ recipe = 'auto/large' }, { recipe = 'auto-0.5' }]")),
              ElementsAre("de", "de-2", "pair", "large", "auto-0-5"));
}

TEST_F(Members, AChildChangesReplacesRemovesAndInsertsThem) {
  const Recipe child = read(R"(extends = "pair.toml"
    member = [{ id = "finish", step = [{ id = "cma", step_size = 0.1 }] },
              { id = "l-shade", recipe = "jso" }, { recipe = "de", before = "finish" }])");
  ASSERT_THAT(ids(child), ElementsAre("l-shade", "de", "finish"));
  EXPECT_EQ(child.members[0].recipe.name, "jso");
  EXPECT_EQ(child.members[0].entry.find("share")->written(), "0.7");
  const Recipe& finish = child.members[2].recipe;
  EXPECT_EQ(finish.run.find("population")->written(), "16");
  EXPECT_EQ(finish[Section::step][0].find("step_size")->written(), "0.1");
  EXPECT_THAT(ids(read("extends = 'pair.toml'\nmember = [{ id = 'finish', remove = true }]")),
              ElementsAre("l-shade"));
}

TEST_F(Members, ASettingReachesIntoThemAtAnyDepth) {
  const Recipe recipe = read("member = [{ recipe = 'pair.toml' }, { recipe = 'de' }]",
                             {"member.pair.member.finish.step.cma.step_size=0.1",
                              "member.pair.share=0.9", "member.pair.member.l-shade.remove=true",
                              "member.de.recipe=pso", "schedule.use=favour-best"});
  const Member& pair = recipe.members[0];
  EXPECT_THAT(ids(pair.recipe), ElementsAre("finish"));
  EXPECT_EQ(pair.recipe.members[0].recipe[Section::step][0].find("step_size")->written(), "0.1");
  EXPECT_EQ(pair.entry.find("share")->written(), "0.9");
  EXPECT_EQ(recipe.members[1].recipe.name, "pso");
  EXPECT_EQ(recipe.members[1].recipe.named_as, "pso");
  EXPECT_EQ(recipe[Section::schedule][0].find("use")->text(""), "favour-best");
  EXPECT_THAT(refusal("extends = 'pair.toml'", {"member.finnish.share=1"}),
              HasSubstr("\"finish\""));
  EXPECT_THAT(refusal("extends = 'pair.toml'", {"step.cma.step_size=1"}),
              HasSubstr("made of members; write member."));
}

TEST_F(Members, AreWrittenOutAsOneFileThatReadsBackTheSame) {
  const std::string text =
      to_toml(read("extends = 'auto'\nmember = [{ recipe = 'pair.toml', share = 2 }]"));
  EXPECT_EQ(to_toml(read(text)), text);
}

TEST_F(Members, TooManyAreRefusedQuickly) {
  folder.write("0.toml", "extends = 'de'");
  for (int k = 1; k < 30; ++k) {
    folder.write(
        fmt::format("{}.toml", k),
        fmt::format("member = [{{ recipe = '{0}.toml' }}, {{ recipe = '{0}.toml' }}]", k - 1));
  }
  EXPECT_THAT(refusal("extends = '29.toml'"), HasSubstr("at most 1024 members"));
}

TEST_F(Members, WhatReachesForAPartOfTheFormerAutoGetsThatRecipeAndANote) {
  const auto is_the_former = [](const Recipe& recipe) {
    EXPECT_EQ(recipe.notes.size(), recipe.members.empty() ? 1 : 0);
    return recipe.members.empty();
  };
  for (const char* lines : {"population = 64", "step = [{ id = 'tabu', moves = 5 }]",
                            "facts.first_turn = 1", "stop = [{ when = 't > 9' }]", "islands = 2"}) {
    EXPECT_TRUE(is_the_former(read(std::string("extends = 'auto'\n") + lines))) << lines;
  }
  for (const char* lines : {"", "facts.batch = 8", "member = [{ id = 'large', remove = true }]"})
    EXPECT_FALSE(is_the_former(read(std::string("extends = 'auto'\n") + lines))) << lines;

  const Recipe recipe = read("extends = 'auto'\nfacts.batch = 4", {"step.tabu.moves=5"});
  EXPECT_EQ(recipe.name, "team");
  EXPECT_EQ(recipe.facts.at("batch").written(), "4");
  EXPECT_THAT(recipe.notes, ElementsAre(HasSubstr("auto-0.5 is used in its place")));
}

}  // namespace mingle::recipe::members_tests
