#include "report/error_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "report/findings.hpp"
#include "report/fronts.hpp"
#include "report/pooling.hpp"
#include "report/tables.hpp"

namespace mingle::report {
namespace {

const study::Membership* member_of(const ModelAnalysis& model) {
  const std::optional<study::Membership>& member = model.record->model->membership;
  return member ? &*member : nullptr;
}

/// Such as "BBOB". With each number of objectives, a suite counts as another.
std::string suite_of(const ModelAnalysis& model) {
  return member_of(model)->suite->title + objectives_in_label(*model.record->model);
}

/// The suites whose functions each come in their own dimension, as CEC 2006's do.
std::set<std::string> suites_of_mixed_sizes(const Standings& standings) {
  std::map<std::string, std::map<size_t, std::set<size_t>>> dimensions;
  for (const StandingsRow& row : standings.rows) {
    const study::Membership* member = member_of(*row.model);
    if (member != nullptr)
      dimensions[suite_of(*row.model)][member->function].insert(member->dimension);
  }
  std::set<std::string> mixed;
  for (const auto& [suite, functions] : dimensions) {
    std::set<size_t> all;
    bool one_each = true;
    for (const auto& [function, sizes] : functions) {
      all.insert(sizes.begin(), sizes.end());
      one_each = one_each && sizes.size() == 1;
    }
    if (one_each && all.size() > 1) mixed.insert(suite);
  }
  return mixed;
}

/// Such as "BBOB, 10D". Models of no suite have `others`.
Standings::Parts by_suite_and_dimension(const Standings& standings, const std::string& others) {
  const std::set<std::string> mixed = suites_of_mixed_sizes(standings);
  return standings.split([&](const ModelAnalysis& model) {
    const study::Membership* member = member_of(model);
    if (member == nullptr) return others;
    if (mixed.contains(suite_of(model))) return suite_of(model);
    return fmt::format("{}, {}D", suite_of(model), member->dimension);
  });
}

std::string row_name(const ModelAnalysis& model) {
  const study::Membership* member = member_of(model);
  if (member == nullptr) return model.label;
  if (member->suite->package.empty()) return member->title.empty() ? model.label : member->title;
  std::string name = fmt::format("f{}", member->function);
  if (!member->title.empty()) {
    const bool numbered = member->title.substr(1) == fmt::format("{:02}", member->function) ||
                          member->title == member->suite->title + std::to_string(member->function);
    name = numbered ? member->title : name + ' ' + member->title;
  }
  return is_pooled(*model.record) ? name : fmt::format("{}, instance {}", name, member->instance);
}

const char* mark_of(const Standing& standing) {
  return standing.sign() > 0 ? "+" : standing.sign() < 0 ? "−" : "=";
}

Value error_value(const Standing& standing) {
  const Summary& errors = standing.errors;
  if (errors.count == 0) {
    return {standing.series->failed == standing.series->runs() ? "failed" : "infeasible",
            errors.mean};
  }
  Value value(fmt::format("{:.2e}{}", errors.mean, standing.feasible_share() < 1 ? "†" : ""),
              errors.mean);
  if (errors.count > 1) value.aside = fmt::format("±{:.1e}", errors.deviation);
  return value;
}

void add_errors(Table& table, const StandingsRow& row, const std::vector<std::string>& names) {
  const double best = std::ranges::min(row.of, {}, &Standing::rank).rank;
  table.rows.push_back({row_name(*row.model) + (row.model->record->optimum ? "" : "*")});
  for (size_t k = 0; k < row.of.size(); ++k) {
    const Standing& standing = row.of[k];
    Value& value = table.rows.back().emplace_back(error_value(standing));
    value.bold = row.of.size() > 1 && standing.rank == best && standing.errors.count > 0;
    if (k > 0) value.mark = mark_of(standing);
    const std::array verdicts{"worse", "tie", "better"};
    table.records.push_back({row.model->label, names[k], count(standing.series->runs()),
                             percentage(standing.feasible_share()), number(standing.errors.mean),
                             number(standing.errors.deviation), number(standing.median_error),
                             number(standing.rank), number(k > 0 ? standing.test.p : NAN),
                             k > 0 ? verdicts.at(standing.sign() + 1) : "reference"});
  }
}

/// The least is in bold.
std::vector<Value> average_ranks(const Standings& standings) {
  const std::vector<double> ranks = standings.friedman_test().average_ranks;
  std::vector<Value> values;
  for (const double rank : ranks) {
    values.push_back(rounded(rank, 2));
    values.back().bold = rank == std::ranges::min(ranks);
  }
  return values;
}

void add_totals(Table& table, const Standings& standings) {
  table.rules.push_back(table.rows.size());
  for (const auto& [title, field] : {std::pair("Wins (+)", &Record::wins),
                                     {"Ties (=)", &Record::ties},
                                     {"Losses (−)", &Record::losses}}) {
    table.rows.push_back({title, ""});
    for (size_t k = 1; k < standings.names.size(); ++k)
      table.rows.back().push_back(count(standings.record(k).*field));
  }
  table.rows.push_back({"Average rank"});
  std::ranges::copy(average_ranks(standings), std::back_inserter(table.rows.back()));
}

std::string marks_note(const Standings& standings) {
  return fmt::format(
      "+ is better than {}, − is worse and = shows no difference, by a two-sided Mann–Whitney "
      "(Wilcoxon rank-sum) test of the runs at p < {}, without correction.",
      standings.names[0], significance);
}

std::string errors_note(const Standings& standings) {
  std::set<size_t> runs;
  std::set<double> floors;
  bool stopped = false, unknown = false, infeasible = false, pooled = false;
  for (const auto& [model, all] : standings.rows) {
    floors.insert(model->record->error_floor);
    stopped = stopped ||
              (model->record->limits.target && model->slack() > 1.01 * model->record->error_floor);
    unknown = unknown || !model->record->optimum;
    pooled = pooled ||
             (member_of(*model) != nullptr && member_of(*model)->instance == several_instances);
    for (const Standing& standing : all) {
      runs.insert(standing.series->runs());
      infeasible = infeasible || standing.feasible_share() < 1;
    }
  }
  std::string note =
      fmt::format("Mean ± standard deviation of {}{}{}.",
                  runs.size() > 1 ? fmt::format("{} to ", *runs.begin()) : "",
                  counted(*runs.rbegin(), "run"), pooled ? ", instances pooled" : "");
  if (*floors.rbegin() > 0)
    note += fmt::format(" An error of up to {:g} counts as 0.", *floors.rbegin());
  const auto with_fronts = std::ranges::find_if(standings.rows, [](const StandingsRow& row) {
    return row.model->record->model->has_fronts();
  });
  if (with_fronts != standings.rows.end())
    note += ' ' + indicator_note(with_fronts->model->record->indicator);
  if (stopped) note += " A run that was stopped at its target has the error 0.";
  if (standings.names.size() > 1) note += " The best mean is in bold. " + marks_note(standings);
  if (unknown) note += " * No optimum is known; errors are from the best value of any run.";
  if (infeasible) note += " † Of the feasible runs alone; a greater share of those ranks first.";
  return note;
}

Table summary_table(Table table, const Standings& whole, const Standings::Parts& parts) {
  if (parts.size() < 2 || whole.names.size() < 2) return table;
  std::ranges::copy(whole.names, std::back_inserter(table.columns));
  table.notes = {std::string("The average rank by ") + whole.criterion() +
                 ", the best in bold, and in brackets the functions with +, = "
                 "and −. Any instances are pooled. " +
                 marks_note(whole)};
  table.keys = {"set", "recipe", "functions", "average_rank", "wins", "ties", "losses"};
  for (const auto& [name, part] : parts) {
    table.rows.push_back({name, count(part.rows.size())});
    for (size_t k = 0; Value rank : average_ranks(part)) {
      const Record record = part.record(k);
      if (k > 0) rank.aside = fmt::format("({}/{}/{})", record.wins, record.ties, record.losses);
      table.rows.back().push_back(rank);
      table.records.push_back({name, whole.names[k++], count(part.rows.size()), rank,
                               count(record.wins), count(record.ties), count(record.losses)});
    }
  }
  return table;
}

Value verdict_of(bool significant, bool better) {
  if (!significant) return "not shown";
  Value verdict(better ? "better" : "worse");
  verdict.bold = true;
  return verdict;
}

}  // namespace

std::vector<Table> error_tables(const Standings& standings, const std::string& name,
                                const std::string& title) {
  const std::string others = "other models";
  const Standings::Parts parts = by_suite_and_dimension(standings, others);
  std::vector<Table> tables;
  for (const auto& [set, part] : parts) {
    Table& table = tables.emplace_back(Table{
        .name = set == others ? name : fmt::format("{} {}", name, set),
        .title = set == others && parts.size() == 1 ? title : fmt::format("{} on {}", title, set),
        .columns = {set == others ? "Model" : "Function"},
        .notes = {errors_note(part)},
        .keys = {"model", "recipe", "runs", "feasible_rate", "mean_error", "deviation",
                 "median_error", "rank", "p", "against_reference"}});
    std::ranges::copy(part.names, std::back_inserter(table.columns));
    for (const StandingsRow& row : part.rows) add_errors(table, row, part.names);
    if (part.names.size() > 1) add_totals(table, part);
  }
  return tables;
}

Table by_dimension_table(const Standings& standings) {
  return summary_table(
      {.name = "by-dimension", .title = "Results by dimension", .columns = {"Set", "Functions"}},
      standings, by_suite_and_dimension(standings, ""));
}

Table by_group_table(const Standings& standings) {
  const Standings::Parts groups = standings.split([](const ModelAnalysis& model) {
    const study::Membership* member = member_of(model);
    return member == nullptr || member->group.empty() ? ""
                                                      : member->suite->title + ", " + member->group;
  });
  Table table = summary_table({.name = "by-group",
                               .title = "Results by group of functions",
                               .columns = {"Group", "Functions"}},
                              standings, groups);
  if (!table.rows.empty()) table.notes[0] += " A function counts once in each dimension.";
  return table;
}

Table signed_rank_table(const Standings& standings) {
  Table table{
      .name = "signed-rank",
      .title = "Wilcoxon's signed-rank test against " + standings.names[0],
      .columns = {"Recipe", "+", "=", "−", "R+", "R−", "p", "Holm's p", "Verdict"},
      .notes = {fmt::format(
          "Two-sided, on the mean errors of {}. R+ sums the ranks of the differences where the "
          "recipe's is the less, and R− those where it is the greater; equal means are left out. "
          "Models with large errors weigh the most. The verdict is at Holm's p < {}. {}",
          counted(standings.rows.size(), "model"), significance, marks_note(standings))},
      .keys = {"recipe", "wins", "ties", "losses", "r_plus", "r_minus", "p", "p_holm", "verdict"}};
  if (standings.feasibility_decides()) table.notes.emplace_back(feasibility_rule);
  std::vector<SignedRank> tests;
  std::vector<double> p_values;
  for (size_t k = 1; k < standings.names.size(); ++k) {
    p_values.push_back(tests.emplace_back(standings.signed_rank_test(k)).p);
  }
  const std::vector<double> adjusted = holm(p_values);
  for (size_t k = 0; k < tests.size(); ++k) {
    const Record record = standings.record(k + 1);
    const auto [plus, minus, p] = tests[k];
    const bool better = plus > minus;
    table.rows.push_back({standings.names[k + 1], count(record.wins), count(record.ties),
                          count(record.losses), rounded(plus, 1), rounded(minus, 1), number(p, 2),
                          number(adjusted[k], 2), verdict_of(adjusted[k] < significance, better)});
  }
  return table;
}

Table friedman_table(const Standings& standings) {
  const Friedman test = standings.friedman_test();
  const size_t recipes = standings.names.size(), models = standings.rows.size();
  Table table{
      .name = "friedman",
      .title = "Friedman's test, with Holm's post-hoc test against " + standings.names[0],
      .columns = {"Recipe", "Average rank", "z", "p", "Holm's p", "Verdict"},
      .notes = {fmt::format("Recipes are ranked by {} on each model. {}{} A verdict "
                            "needs both that p and Holm's to be below {}.",
                            standings.criterion(), friedman_sentence(standings),
                            models < 10 ? " It is rough with so few models." : "", significance)},
      .keys = {"recipe", "average_rank", "z", "p", "p_holm", "verdict", "friedman_statistic",
               "friedman_p"}};
  std::vector<NormalTest> tests;
  std::vector<double> p_values;
  for (size_t k = 1; k < recipes; ++k) {
    p_values.push_back(tests.emplace_back(friedman_post_hoc(test, models, k, 0)).p);
  }
  const std::vector<double> adjusted = holm(p_values);
  const std::vector<Value> ranks = average_ranks(standings);
  const Value none = number(NAN);
  table.rows.push_back({standings.names[0], ranks[0], none, none, none, "reference"});
  for (size_t k = 0; k < tests.size(); ++k) {
    table.rows.push_back(
        {standings.names[k + 1], ranks[k + 1], rounded(tests[k].z, 2), number(tests[k].p, 2),
         number(adjusted[k], 2),
         verdict_of(std::max(test.p, adjusted[k]) < significance, tests[k].z < 0)});
  }
  std::ranges::stable_sort(table.rows, {}, [](const auto& row) { return row[1].number; });
  table.records = table.rows;
  for (std::vector<Value>& record : table.records)
    record.insert(record.end(), {number(test.statistic), number(test.p)});
  return table;
}

}  // namespace mingle::report
