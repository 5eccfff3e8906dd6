#include "targets.hpp"

#include <sstream>

#include "exercise.hpp"
#include "input/checksum.hpp"
#include "input/scalar_formula.hpp"
#include "input/text_file.hpp"
#include "problems/blackbox/journal.hpp"
#include "problems/nl/reader.hpp"
#include "problems/toml/model_file.hpp"
#include "recipe/reader.hpp"
#include "recipe/settings.hpp"
#include "scratch.hpp"

namespace mingle::fuzz {
namespace {

namespace fs = std::filesystem;

void use_formula(const std::string& bytes) {
  static constexpr double value = 3;
  const input::ScalarFormula formula(input::decode_text(bytes, "input"), {"input"},
                                     [](const std::string&) { return &value; });
  formula.evaluate([] { return 0.25; });
}

void use_model(const std::string& bytes) {
  static const fs::path base = scratch_file("base-model.toml", R"toml(
    minimize = "sum(i in 1..n, w[1] * x[i]^p)"
    constraints = ["x[i] <= x[i + 1] for i in 1..n - 1"]
    parameters = { n = 3, p = 2, w = [1, 2] }
    variables.x = { lower = 0, upper = "p", size = "n" })toml");
  static const fs::path data = scratch_file("data.csv", "a,b,c\n0,1,2\n3,0,4\n5,6,0\n");
  const fs::path file = confined_toml(bytes);
  if (problems::open_model_file(file, {}).kind != problems::ModelFile::Kind::formulas) return;
  exercise(*problems::load(file));
}

/// The text of --objectives.
void use_objectives(const std::string& bytes) {
  static const fs::path file = scratch_file("several.toml", R"toml(
    minimize = { cost = "x", load = "i * x - j for i in 1..2, j in 2..3" }
    maximize = ["max(x, 0.5)"]
    constraints = ["x^2 <= 0.9"]
    variables.x = { lower = 0, upper = 1 })toml");
  const auto problem = problems::load(file, {.objectives = bytes});
  require(problem->declaration().constraint_count() == 1, "a choice keeps the constraints");
  exercise(*problem);
}

/// Each line is a --set for a recipe that has members and a fallback.
void use_settings(const std::string& bytes) {
  static const fs::path search = scratch_file("search.toml", R"toml(
    facts.batch = 1
    encoding.use = "nearest-integer"
    step = [{ use = "de", scale = "1 / batch" }, { use = "evaluate" }])toml");
  static const fs::path team = scratch_file("team.toml", R"toml(
    fallback = "search"
    facts.small = "variables < 9"
    member = [{ recipe = "search", when = "small" },
              { id = "pair", member = [{ recipe = "search" }, { recipe = "search" }] }])toml");
  if (bytes.find_first_of("/~\\") != std::string::npos) throw input::InputError("a path");
  std::vector<recipe::Override> overrides;
  std::istringstream lines(bytes);
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);)
    overrides.push_back({key, value, {"--set"}});
  const fs::path folder = team.parent_path();
  recipe::Recipe changed = recipe::read(team, folder);
  recipe::set(changed, overrides, folder, folder);
  require(changed.name == "team", "a recipe keeps its name");
  recipe::to_toml(changed);
}

void use_recipe(const std::string& bytes) {
  static const fs::path base = scratch_file("base-recipe.toml", R"toml(
    plugins = ["swarm"]
    population = 10
    constraints = { use = "penalty", weight = 3 }
    inner = [{ use = "lp" }]
    step = [{ use = "pso", on = "all" }, { use = "evaluate" }, { use = "de", id = "last" }])toml");
  const std::string text = recipe::to_toml(recipe::read(confined_toml(bytes), {}));
  // Only a recipe that the engine accepts is ever written out, so this reading may be refused.
  recipe::read(scratch_file("written.toml", text), {});
}

/// The first byte of a .nl file gives its form, and each target keeps to one.
void use_nl(const std::string& bytes, bool binary) {
  if (bytes.starts_with('b') != binary) throw input::InputError("the other form");
  const fs::path file = scratch_file("input.nl", bytes);
  problems::read_nl_echo(file);
  exercise(*problems::load(file));
  exercise(*problems::load(file, {.objectives = "all"}));
}

/// A fuzzer cannot guess a hash, so "@" stands for the header, and "#" for its line's checksum.
std::string with_checksums(const std::string& bytes, const std::string& header) {
  std::string text;
  for (const char byte : bytes) {
    if (byte == '@') {
      text += header;
    } else if (byte == '#') {
      text += input::checksum(std::string_view(text).substr(text.rfind('\n') + 1));
    } else {
      text += byte;
    }
  }
  return text;
}

/// Opens the journal, appends a record, and gives the number of those that it held before.
size_t replay_and_append(const fs::path& file) {
  static const problems::Declaration model{.variables = {{"x"}, {"y"}}, .rows = {{"row"}}};
  size_t count = 0;
  problems::Journal journal(file, model, "source", [&](auto point, auto answer) {
    require(point.size() == 2 && (answer.empty() || answer.size() == 2), "a record is whole");
    ++count;
  });
  journal.append(std::array{0.1, 2.0}, std::array{not_a_number, -infinity});
  return count;
}

std::string new_journal_header() {
  const fs::path file = scratch_file("journal", "");
  replay_and_append(file);
  const std::string text = input::read_bytes(file);
  return text.substr(0, text.find('\n') + 1);
}

void use_journal(const std::string& bytes) {
  static const std::string header = new_journal_header();
  const std::string text = with_checksums(bytes, header);
  const fs::path file = scratch_file("journal", text);
  size_t count = 0;
  try {
    count = replay_and_append(file);
  } catch (const input::InputError&) {
    require(input::read_bytes(file) == text, "a refused journal is left as it was");
    throw;
  }
  try {
    require(replay_and_append(file) == count + 1, "a journal keeps every record");
  } catch (const input::InputError&) {
    require(false, "a journal that was accepted can be opened again");
  }
}

}  // namespace

const std::map<std::string_view, Target>& targets() {
  static const std::map<std::string_view, Target> all{
      {"formula", use_formula},
      {"model", use_model},
      {"black-box", use_black_box},
      {"export", use_export},
      {"objectives", use_objectives},
      {"recipe", use_recipe},
      {"settings", use_settings},
      {"text-nl", [](const std::string& bytes) { use_nl(bytes, false); }},
      {"binary-nl", [](const std::string& bytes) { use_nl(bytes, true); }},
      {"journal", use_journal},
      {"csv", use_csv},
      {"start", use_start},
      {"answer", use_answer},
      {"optima", use_optima},
      {"runs", use_runs},
      {"front", use_front},
      {"tuning", use_tuning},
      {"irace", use_irace_line},
      {"verdict", use_verdict},
      {"bibtex", use_bibtex},
      {"study", use_study},
      {"method", use_method},
      {"paper", use_paper},
      {"reply", use_reply},
      {"sweep", use_sweep},
      {"ampl-options", use_ampl_options}};
  return all;
}

bool accepts(std::string_view target, const std::string& bytes) {
  require(targets().contains(target), "--target names a target");
  try {
    targets().at(target)(bytes);
    return true;
  } catch (const input::InputError&) {
    return false;
  }
}

}  // namespace mingle::fuzz
