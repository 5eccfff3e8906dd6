#include "helpers/files.hpp"

#include <gmock/gmock.h>

#include <random>

#include "helpers/refusal.hpp"
#include "input/composed.hpp"
#include "input/limits.hpp"
#include "input/text_file.hpp"
#include "input/toml_file.hpp"

namespace mingle::input {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;
using tests::refusal;
using tests::repeated;

std::string toml_refusal(const std::string& text) {
  return refusal([&] { parse_toml(text, "m.toml"); });
}

TEST(TextFile, DecodesWhatEditorsSave) {
  for (const std::string& bytes :
       {"aé\n"s, "\uFEFFaé\r\n"s, "aé\r"s, "a\xE9\n\x1A"s, "\xFF\xFE\x61\0\xE9\0\r\0\n\0"s,
        "\xFE\xFF\0a\0\xE9\0\n"s, "a\0\xE9\0\n\0"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "aé\n");
  }
  EXPECT_EQ(decode_text("\xFF\xFE\x35\xD8\x0B\xDF", "f"), "𝜋");
  EXPECT_EQ(decode_text("π \x80", "f"), "π €");
  EXPECT_EQ(decode_text(repeated("\x80", 5000), "f"), repeated("€", 5000));
  EXPECT_EQ(decode_text("\xE9\x92s \xC9", "f"), "é’s É");
  EXPECT_EQ(decode_text("", "f"), "");
}

TEST(TextFile, ComposesTheAccentsOfAnyScript) {
  EXPECT_EQ(composed("New\u00A0York"), "New York");
  EXPECT_EQ(composed("Ko\u0308ln e\u0302\u0323 \u1112\u1161\u11AB \xFF"), "Köln ệ 한 \xFF");
}

TEST(TextFile, AsksForAWorkbookToBeSavedAsCsv) {
  for (const std::string& bytes : {"PK\3\4\x14\0\6\0"s, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0"s})
    EXPECT_THAT(refusal([&] { decode_text(bytes, "f"); }), HasSubstr("save it as CSV"));
}

TEST(TextFile, RefusesWhatIsNoText) {
  tests::TemporaryFolder folder;
  EXPECT_THAT(refusal([&] { read_text(folder.path()); }), HasSubstr("folder"));
  EXPECT_THAT(refusal([&] { read_text(folder.path() / "no"); }), HasSubstr("/no: cannot open"));
  EXPECT_THAT(refusal([] { decode_text("ab\0c"s, "f"); }), HasSubstr("not a text file"));
  EXPECT_THAT(refusal([] { decode_text("\xFF\xFEx", "f"); }), HasSubstr("cut short"));
  const std::string huge = folder.write("huge", "");
  std::filesystem::resize_file(huge, limits::file_bytes + 1);
  EXPECT_THAT(refusal([&] { read_bytes(huge); }), HasSubstr("limit of 256 MiB"));
  EXPECT_THAT(refusal([&] { read_toml(huge); }), HasSubstr("limit of 16 MiB"));
}

TEST(TomlFile, ReadsWhatPeopleType) {
  const toml::table table = parse_toml(
      "größe = −2 # it's \x01 \"odd\nb\u00A0=\u00A0{ α=−∞ }\nc = '''a # ''b'''\nd = \"\\\"#\"",
      "f");
  EXPECT_EQ(table["größe"].value_or(0), -2);
  EXPECT_EQ(place_of(*table.get("größe")).column, 9U);
  EXPECT_LT(table["b"]["α"].value_or(0.0), -1e308);
  EXPECT_EQ(table["c"].value_or(""s), "a # ''b");
  EXPECT_EQ(table["d"].value_or(""s), "\"#");
}

TEST(TomlFile, ExplainsSyntaxErrors) {
  EXPECT_THAT(toml_refusal("a = 1\nb = 0,5"), AllOf(StartsWith("m.toml:2:"), HasSubstr("comma")));
  EXPECT_THAT(toml_refusal("x = { lower = 0,5, upper = 1 }"), HasSubstr("decimal comma"));
  EXPECT_THAT(toml_refusal("x = { lower = 0,\n upper = 1 }"), HasSubstr("on one line"));
  EXPECT_THAT(toml_refusal("a = “x”"), HasSubstr("straight quotes"));
  EXPECT_THAT(toml_refusal("a = \"x\nb = 1"), HasSubstr("1:5: this string has no closing quote"));
  EXPECT_THAT(toml_refusal("a = x + y"), HasSubstr("go in quotes"));
  EXPECT_THAT(toml_refusal("a = .5"), HasSubstr("0.5"));
  EXPECT_THAT(toml_refusal("a = ['x'\n 'y']"), HasSubstr("comma"));
  EXPECT_THAT(toml_refusal("a = 1\na = 2"), HasSubstr("redefine"));
}

TEST(TomlFile, RefusesDeepNesting) {
  for (const std::string& text :
       {"a = " + repeated("[", 100'000), "a = " + repeated("{a=", 100'000),
        repeated("a.", 100'000) + "a = 1", "[" + repeated("'a'.", 100'000) + "a]"}) {
    EXPECT_THAT(toml_refusal(text), HasSubstr("limit"));
  }
  EXPECT_EQ(toml_refusal("a = [" + repeated("1.5,", 1000) + "]"), "(accepted)");
}

TEST(TomlFile, ReadsOrRefusesAnySequenceOfTokens) {
  const std::vector<std::string> tokens{
      "a = ",       "a",        "[", "]",      "{", "}", "=",  ",", ".",  "\n", "\"", "'''",
      "\"\"\"",     "\\",       "é", "1",      "-", "+", "0x", "e", " ",  ":",  "T",  "inf",
      "1979-05-27", "07:32:00", "_", "\u00A0", "#", "u", "Z",  "t", "\f", "一", "'",  "\x7F"};
  std::mt19937 random(1);
  size_t accepted = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text = trial % 2 == 0 ? "a = " : "";
    for (size_t k = random() % 8; k-- > 0;) text += tokens[random() % tokens.size()];
    accepted += toml_refusal(text) == "(accepted)" ? 1 : 0;
  }
  EXPECT_GT(accepted, 100U);
}

TEST(TomlFile, ReadsSettings) {
  const auto read = [](const std::string& text) {
    return describe(*parse_setting(text, "--set").get("value"));
  };
  EXPECT_EQ(read("64"), "64");
  EXPECT_EQ(read(".5"), "0.5");
  EXPECT_EQ(read("true"), "true");
  EXPECT_EQ(read("[1, 2]"), "a list");
  EXPECT_EQ(read("0.9 - t/T"), R"(the text "0.9 - t/T")");
  EXPECT_EQ(read("1#2"), R"(the text "1#2")");
  EXPECT_EQ(read("1\nb = 2"), "the text \"1\nb = 2\"");
  EXPECT_EQ(read(""), R"(the text "")");
  EXPECT_THAT(refusal([] { as_real(*parse_setting("0,5", "--set a").get("value"), "a"); }),
              AllOf(StartsWith("--set a: a must be a number"), HasSubstr("decimal comma")));
}

TEST(TomlFile, IsStrictAboutKeysAndTypes) {
  const toml::table table =
      parse_toml("z = 3.0\nintertia = 2\nkind = 'Integer'\nformat = 2\nodd = nan", "r.toml");
  EXPECT_EQ(entries_in_order(table)[0].key->str(), "z");
  EXPECT_EQ(as_integer(*table.get("z"), "z"), 3);
  EXPECT_EQ(as_real(*table.get("intertia"), "w"), 2);
  EXPECT_EQ(as_choice(*table.get("kind"), {"real", "integer"}, "kind"), 1U);
  EXPECT_EQ(refusal([&] {
              check_keys(table, {"z", "inertia"}, "a step");
            }),
            R"(r.toml:2:1: a step has no key "intertia"; did you mean "inertia"?)");
  EXPECT_THAT(refusal([&] { check_format(table, 1); }), HasSubstr("newer"));
  EXPECT_THAT(refusal([&] { as_real(*table.get("odd"), "odd"); }), HasSubstr("not nan"));
  EXPECT_THAT(refusal([&] { as_boolean(*table.get("z"), "z"); }), HasSubstr("true or false"));
}

}  // namespace
}  // namespace mingle::input
