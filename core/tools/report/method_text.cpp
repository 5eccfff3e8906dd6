#include "report/method_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "report/experiment_text.hpp"
#include "report/fronts.hpp"
#include "report/markup.hpp"
#include "report/tables.hpp"
#include "study/method.hpp"

namespace mingle::report {
namespace {

using study::Method;

/// In the study's order, without those that an ablation made.
std::vector<std::pair<std::string, Method>> methods_in(const study::Results& results) {
  std::vector<std::pair<std::string, Method>> methods;
  std::set<std::string> seen;
  for (const study::CellRecord& cell : results.cells) {
    if (cell.recipe->ablation || !seen.insert(cell.recipe->label).second) continue;
    methods.emplace_back(cell.recipe->label, study::read_method(cell.recipe->method));
  }
  return methods;
}

const char* between(size_t place, size_t count) {
  return place == 0 ? "" : place + 1 < count ? ", " : " and ";
}

using Parts = std::vector<const Method::Part*>;

/// The whole recipe, or one member at any depth.
struct Unit {
  std::string path;  ///< of a member: the ids that lead to it, joined by dots
  Parts parts;       ///< a member's start with its [[member]]; a team's members are not among them
};

/// The whole recipe comes first, and each team's members follow it.
std::vector<Unit> units_of(const Method& method) {
  std::vector<Unit> units(1);
  for (const Method::Part& part : method.parts) {
    if (part.section == "member") units.push_back({part.id});
    units.back().parts.push_back(&part);
  }
  return units;
}

std::string id_within(const Unit& unit, const Method::Part& part) {
  const std::string prefix = unit.path + '.';
  return !unit.path.empty() && part.id.starts_with(prefix) ? part.id.substr(prefix.size())
                                                           : part.id;
}

/// As a paper writes it: text needs no quotes.
std::string value_in_words(std::string value) {
  if (value != "\"\"") std::erase(value, '"');
  return value;
}

/// A component's name, or a member's id with its recipe if that has another name.
std::string name_in_words(const Method::Part& part) {
  if (part.section != "member") return part.component;
  const std::string id = part.id.substr(part.id.rfind('.') + 1);
  const auto recipe = std::ranges::find(part.parameters, "recipe", &Method::Parameter::name);
  const std::string source = recipe != part.parameters.end() ? value_in_words(recipe->value) : id;
  return source == id ? id : fmt::format("{} ({})", id, source);
}

/// Its components, each once and but for those `left_out`, and then its own members.
Parts named_parts(const Unit& unit, const std::vector<Unit>& units,
                  std::set<std::string> left_out) {
  left_out.insert({"", "evaluate"});
  Parts parts;
  for (const Method::Part* part : unit.parts) {
    if (left_out.insert(part->component).second) parts.push_back(part);
  }
  for (const Unit& other : units) {
    const size_t dot = other.path.rfind('.');
    const std::string team = dot != std::string::npos ? other.path.substr(0, dot) : "";
    if (!other.path.empty() && team == unit.path) parts.push_back(other.parts[0]);
  }
  return parts;
}

/// Such as "the encoding a, the constraint handler b [1] and the steps c [2] and d".
void add_parts(Prose& prose, const Parts& all, Bibliography& bibliography) {
  static const std::map<std::string, std::string> nouns{{"constraints", "constraint handler"},
                                                        {"survival", "survival rule"},
                                                        {"inner", "inner solver"},
                                                        {"stop", "stop rule"},
                                                        {"finish", "finisher"},
                                                        {"schedule", "scheduler"}};
  std::vector<Parts> sections;
  for (const Method::Part* part : all) {
    if (sections.empty() || sections.back()[0]->section != part->section) sections.emplace_back();
    sections.back().push_back(part);
  }
  for (size_t k = 0; k < sections.size(); ++k) {
    const Parts& parts = sections[k];
    const auto noun = nouns.find(parts[0]->section);
    prose.add(fmt::format("{}the {}{} ", between(k, sections.size()),
                          noun != nouns.end() ? noun->second : parts[0]->section,
                          parts.size() > 1 ? "s" : ""));
    for (size_t i = 0; i < parts.size(); ++i) {
      prose.add(between(i, parts.size()) + name_in_words(*parts[i]),
                bibliography.cite(parts[i]->references));
    }
  }
}

bool is_team(const Unit& unit) {
  return std::ranges::count(unit.parts, "schedule", &Method::Part::section) > 0;
}

/// The components that every member with a population has, if there are several such members.
Parts common_parts(const std::vector<Unit>& units) {
  std::vector<Unit> searches;
  std::ranges::remove_copy_if(units, std::back_inserter(searches), is_team);
  if (searches.size() < 2) return {};
  Parts common = named_parts(searches[0], {}, {});
  for (const Unit& search : searches) {
    std::erase_if(common, [&](const Method::Part* part) {
      return std::ranges::count(search.parts, part->component, &Method::Part::component) == 0;
    });
  }
  return common;
}

/// What follows "The method has", with a further sentence for each member.
Prose parts_in_words(const Method& method, Bibliography& bibliography) {
  const std::vector<Unit> units = units_of(method);
  Prose prose;
  add_parts(prose, named_parts(units[0], units, {}), bibliography);
  const auto add_sentence = [&](const std::string& start, const Parts& parts) {
    if (!parts.empty()) add_parts(prose.add(".").add(start), parts, bibliography);
  };
  for (const Unit& unit : std::span(units).subspan(1)) {
    if (is_team(unit))
      add_sentence(" The member " + unit.path + " has ", named_parts(unit, units, {}));
  }
  const Parts common = common_parts(units);
  add_sentence(" Each member's search has ", common);
  std::set<std::string> told;
  for (const Method::Part* part : common) told.insert(part->component);
  for (const Unit& unit : std::span(units).subspan(1)) {
    if (is_team(unit)) continue;
    add_sentence(" The member " + unit.path + (common.empty() ? " has " : " adds "),
                 named_parts(unit, units, told));
  }
  return prose;
}

/// Recipes that differ only in their parameters, as in a grid, share a sentence.
void describe_recipes(Prose& prose, const study::Results& results, Bibliography& bibliography) {
  struct Family {
    std::vector<std::string> names;
    std::vector<size_t> works;
    Prose parts;
  };
  std::vector<Family> families;
  for (const auto& [name, method] : methods_in(results)) {
    Family one{{name}, bibliography.cite(method.references), parts_in_words(method, bibliography)};
    const auto family = std::ranges::find_if(families, [&](const Family& other) {
      return other.works == one.works && other.parts.plain() == one.parts.plain();
    });
    family != families.end() ? family->names.push_back(name) : families.push_back(std::move(one));
  }
  for (const auto& [names, works, parts] : families) {
    const bool several = names.size() > 1;
    prose.add(fmt::format(" The method{} {}", several ? "s" : "", listed(names)), works);
    if (parts.phrases.empty()) {
      prose.add(several ? " were run." : " was run.");
      continue;
    }
    prose.add(several ? " have " : " has ");
    std::ranges::copy(parts.phrases, std::back_inserter(prose.phrases));
    prose.add(".");
  }
}

void describe_optimisers(Prose& prose, const study::Results& results) {
  std::set<std::string> told;
  for (const auto& [name, method] : methods_in(results)) {
    for (const Method::Part& part : method.parts) {
      if (part.setup.empty() || !told.insert(part.component).second) continue;
      prose.add(fmt::format(" The optimiser {} was set up as follows.", part.component));
      prose.add(' ' + part.setup + (part.setup.ends_with('.') ? "" : "."));
    }
  }
}

/// Such as "mingle 0.8.0 and the package mingle-levy 0.1.0".
std::string software_of(const study::Results& results) {
  std::set<std::string> packages;
  for (const study::CellRecord& cell : results.cells) {
    packages.insert(cell.recipe->packages.begin(), cell.recipe->packages.end());
    packages.insert(cell.model->packages.begin(), cell.model->packages.end());
  }
  std::string ours = "mingle " + results.cells[0].version;
  if (packages.empty()) return ours;
  return fmt::format("{} and the package{} {}", ours, packages.size() > 1 ? "s" : "",
                     listed({packages.begin(), packages.end()}));
}

void describe_tests(Prose& prose, const Standings& standings, Bibliography& bibliography) {
  if (standings.names.size() < 2 || standings.rows.empty()) return;
  prose.add(fmt::format(
      " Each method is compared with {} on each problem by a two-sided Mann–Whitney test",
      standings.names[0]));
  if (standings.rows.size() > 1) {
    prose.add(
        ", and over all problems by Wilcoxon's signed-rank test and Friedman's test on the "
        "mean errors",
        bibliography.cite("demsar2006"));
    prose.add(", these two with Holm's correction", bibliography.cite("holm1979"));
  }
  prose.add(fmt::format(", at the level {}.", significance));
  if (standings.rows.size() > 1 && standings.feasibility_decides())
    prose.add(
        " Where two methods differ in their share of feasible runs, the larger share ranks first, "
        "and counts as a larger difference than any in the errors.");
}

void describe_indicator(Prose& prose, const study::Results& results, Bibliography& bibliography) {
  const study::CellRecord* any = nullptr;
  std::set<std::string> sources, corners;
  bool is_estimated = false;
  for (const study::CellRecord& cell : results.cells) {
    if (!cell.model->has_fronts()) continue;
    any = &cell;
    const study::FrontReference& reference = cell.model->reference;
    sources.insert(reference.source.empty() ? "the non-dominated points of all runs"
                                            : "that of " + reference.source);
    corners.insert(reference.point.empty() ? "1.1 in each" : "the problem's own");
    is_estimated = is_estimated || cell.model->objectives.size() > study::most_exact_objectives;
  }
  if (any == nullptr) return;
  prose.add(fmt::format(" With several objectives, a run returned at most {} of the non-dominated "
                        "points that it had found, and was judged by their {}",
                        any->limits.front_size.value_or(0), in_words(any->indicator)),
            bibliography.cite(any->indicator == study::Indicator::igd_plus ? "ishibuchi2015"
                                                                           : "zitzler2003"));
  prose.add(
      fmt::format(". The objectives were scaled so that the reference front runs from 0 to 1; this "
                  "front is {}.",
                  fmt::join(sources, ", or ")));
  if (any->indicator != study::Indicator::hypervolume) return;
  prose.add(fmt::format(" The reference point is {}.", fmt::join(corners, ", or ")));
  if (is_estimated)
    prose.add(fmt::format(" Beyond {} objectives, the hypervolume is a quasi-Monte Carlo estimate.",
                          study::most_exact_objectives));
}

/// A member's rows start with one that names it, under a rule.
void add_parameters(Table& table, const std::string& recipe, const Unit& unit,
                    const Method::Part& part, bool first_row) {
  std::vector<std::string> settings;
  for (const Method::Parameter& parameter : part.parameters) {
    settings.push_back(parameter.name + " = " + value_in_words(parameter.value));
    table.records.push_back({recipe, part.section, part.id, part.component, parameter.name,
                             parameter.value, parameter.is_default ? "default" : "recipe",
                             parameter.help});
  }
  const bool is_member = part.section == "member";
  if (first_row || is_member) table.rules.push_back(table.rows.size());
  const std::string id = id_within(unit, part);
  std::string name = part.component.empty() ? part.section : part.component;
  if (is_member) name += ' ' + id;
  if (!is_member && id != name && id != part.section) name += " (" + id + ")";
  table.rows.push_back(
      {first_row ? recipe : "", name, fmt::format("{}", fmt::join(settings, "; "))});
}

}  // namespace

Prose& Prose::add(std::string text, std::vector<size_t> works) {
  phrases.push_back({std::move(text), std::move(works)});
  return *this;
}

std::string Prose::plain() const {
  std::string all;
  for (auto [text, works] : phrases) {
    for (size_t& place : works) ++place;
    all += works.empty() ? text : fmt::format("{} [{}]", text, fmt::join(works, ", "));
  }
  return all;
}

std::string Prose::latex(const Bibliography& bibliography) const {
  std::string all;
  for (const auto& [text, works] : phrases) {
    std::vector<std::string> keys;
    keys.reserve(works.size());
    for (const size_t place : works) keys.push_back(bibliography.works()[place].key);
    // Each sentence starts a line of the file.
    all += text.starts_with(' ') && all.ends_with('.') ? '\n' + latex_prose(text.substr(1))
                                                       : latex_prose(text);
    if (!keys.empty()) all += fmt::format("~\\cite{{{}}}", fmt::join(keys, ","));
  }
  return "\\begin{sloppypar}\n" + all + "\n\\end{sloppypar}\n";
}

Prose method_paragraph(const study::Results& results, const Standings& standings,
                       Bibliography& bibliography) {
  Prose prose;
  if (results.cells.empty()) return prose;
  prose.add(fmt::format("The runs were made with {}.", software_of(results)));
  describe_recipes(prose, results, bibliography);
  describe_optimisers(prose, results);
  for (const ProblemSet& set : problem_sets(results)) {
    prose.add(' ' + set.problems, bibliography.cite(set.citation)).add(set.details + '.');
    for (const std::string& rule : set.rules) prose.add(' ' + rule);
  }
  describe_indicator(prose, results, bibliography);
  describe_tests(prose, standings, bibliography);
  if (std::ranges::any_of(results.cells,
                          [](const auto& cell) { return cell.recipe->ablation.has_value(); })) {
    prose.add(" An ablation ran a method again, on the same seeds, without one part at a time.");
  }
  return prose;
}

Table parameters_table(const study::Results& results) {
  const bool budgeted = std::ranges::all_of(results.cells, [](const study::CellRecord& cell) {
    return cell.limits.max_evaluations || cell.limits.max_model_evaluations;
  });
  Table table{
      .name = "parameters",
      .title = "The parts of each recipe and their parameters",
      .columns = {"Recipe", "Part", "Parameters"},
      .notes =
          {"Defaults are included. In formulas, t is the iteration, T the number of iterations "
           "and progress the share of the budget spent."},
      .keys = {"recipe", "section", "id", "component", "parameter", "value", "set_by", "meaning"}};
  for (auto& [name, method] : methods_in(results)) {
    for (Method::Part& part : method.parts) {
      // A budget of evaluations takes their place.
      if (budgeted && part.section == "run")
        std::erase_if(part.parameters, [](const auto& one) { return one.name == "iterations"; });
    }
    for (const Unit& unit : units_of(method)) {
      for (const Method::Part* part : unit.parts)
        add_parameters(table, name, unit, *part, part == method.parts.data());
    }
  }
  return table;
}

std::vector<std::string> citation_warnings(const study::Results& results) {
  std::set<std::string> faults;
  for (const auto& [name, method] : methods_in(results)) {
    for (const Method::Part& part : method.parts) {
      if (!part.fault.empty()) faults.insert("Not cited, as they cannot be read: " + part.fault);
    }
  }
  return {faults.begin(), faults.end()};
}

}  // namespace mingle::report
