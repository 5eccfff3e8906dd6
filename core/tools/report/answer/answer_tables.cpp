#include "answer_report/answer_tables.hpp"

#include <fmt/format.h>

#include "answer_report/marks.hpp"

namespace mingle::report {
namespace {

using analysis::Answer;
using problems::Declaration;

Value in_full(double x, int digits = 8) {
  const bool is_whole = std::abs(x) < 0x1p53 && x == std::floor(x);
  return is_whole ? Value(fmt::format("{:.0f}", x + 0.0), x) : number(x, digits);
}

Page::Card status_card(const Answer& answer) {
  if (answer.was_cut_short())
    return {"status", "Cut short",
            answer.feasible ? "this point is feasible" : "nothing feasible yet"};
  if (answer.feasible)
    return {"status", "Feasible", answer.proved ? "proved optimal" : "not proved optimal", "good"};
  if (answer.proved) return {"status", "Infeasible", "proved", "bad"};
  return {"status", "Nothing feasible found", "not proved infeasible", "bad"};
}

Page::Card objective_card(const Declaration& model, const Answer& answer) {
  if (!answer.feasible) return {"largest violation", number(answer.violation, 4).text};
  if (!answer.front.empty())
    return {"front", count(answer.front.size()).text, "points, of which none beats another"};
  Page::Card card{objective_title(model), in_full(answer.objective, 9).text};
  if (model.known_optimum)
    card.remark = "the model states an optimum of " + in_full(*model.known_optimum, 9).text;
  if (answer.objective_error)
    card.remark = "with a standard error of " + number(*answer.objective_error, 3).text;
  return card;
}

Page::Card bound_card(const Answer& answer) {
  if (!answer.bound || !answer.gap)
    return {"bound", "none known", "--prove looks for one, given formulas"};
  return {"bound", in_full(*answer.bound, 9).text,
          fmt::format("no point is better; the gap is {:.3g} %", 100 * *answer.gap)};
}

std::string type_in_words(const problems::Variable& variable) {
  if (!variable.is_ordered()) return variable.choices ? "category" : "permutation";
  if (!variable.values.empty()) return "from a list";
  if (!variable.integer) return "real";
  return variable.lower == 0 && variable.upper == 1 ? "binary" : "integer";
}

/// The bounds with the value's place between them, and whether it has run into one.
void add_range(const problems::Variable& variable, double x, std::vector<Value>& row) {
  const bool is_listed = !variable.values.empty();
  const double lower = is_listed ? variable.values.front() : variable.lower;
  const double upper = is_listed ? variable.values.back() : variable.upper;
  Value place;
  if (upper > lower && std::isfinite(upper - lower))
    place.gauge = std::clamp((x - lower) / (upper - lower), 0.0, 1.0);
  row.insert(row.end(), {in_full(lower), place, in_full(upper)});
  if (variable.upper - variable.lower <= (variable.integer ? 1 : 0)) return;  // it always is at one
  const double nearness = 1e-9 * std::max(1.0, std::abs(x));
  if (x - lower <= nearness) row.emplace_back("at its lower bound");
  if (upper - x <= nearness) row.emplace_back("at its upper bound");
}

/// Whether the constraint's value must be "at most" the side, and so on.
const char* relation_to(const problems::Row& row, double side) {
  if (row.lower == row.upper) return "=";
  return side == row.upper ? "≤" : "≥";
}

Value side_of(const problems::Row& row, double side) {
  return {fmt::format("{} {}", relation_to(row, side), in_full(side).text), side};
}

/// Of a side that moves by a unit up, or down.
std::string effect_in_words(double rate, double direction) {
  if (std::isnan(rate)) return "has an unknown effect";
  if (std::isinf(rate)) return "is infeasible";
  if (rate == 0) return "changes nothing";
  return fmt::format("{} the objective by {:.6g}", rate * direction > 0 ? "raises" : "lowers",
                     std::abs(rate));
}

std::string price_in_words(const analysis::Binding& binding) {
  if (!binding.has_two_rates()) return "A unit more " + effect_in_words(binding.price, 1) + '.';
  return fmt::format("A unit more {}. A unit less {}.", effect_in_words(binding.rate_above, 1),
                     effect_in_words(binding.rate_below, -1));
}

}  // namespace

Value value_of(const problems::Variable& variable, double x, int digits) {
  return variable.choices ? Value(variable.choice(x)) : in_full(x, digits);
}

std::string objective_title(const Declaration& model, size_t k) {
  constexpr size_t longest_name = 24;
  problems::Objective objective{"objective", model.maximise};
  // A lone objective's name may be its whole formula.
  if (model.further_objectives() > 0 ||
      (!model.objectives.empty() && model.objectives[0].name.size() <= longest_name))
    objective = model.objectives[k];
  return fmt::format("{} ({})", objective.name, objective.maximise ? "maximised" : "minimised");
}

std::vector<Page::Card> summary_cards(const Declaration& model, const Answer& answer) {
  std::vector<Page::Card> cards{status_card(answer), objective_card(model, answer)};
  if (answer.feasible && answer.front.empty()) cards.push_back(bound_card(answer));
  cards.push_back({"search", fmt::format("{:.2f} s", answer.seconds),
                   fmt::format("{} evaluations{}", answer.evaluations,
                               answer.stop == "time-limit" ? ", up to the time limit" : "")});
  return cards;
}

Table variables_table(const Declaration& model, const Answer& answer) {
  Table table{.columns = {"Variable", "Value", "Type", "Lower", "", "Upper", ""}};
  for (size_t j = 0; j < answer.x.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    std::vector<Value> row{variable.name, value_of(variable, answer.x[j]), type_in_words(variable)};
    row[1].bold = true;
    if (variable.is_ordered()) add_range(variable, answer.x[j], row);
    row.resize(table.columns.size());
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table definitions_table(const Answer& answer) {
  Table table{.columns = {"Definition", "Value"}};
  for (const analysis::Definition& definition : answer.definitions)
    table.rows.push_back({definition.name, in_full(definition.value)});
  return table;
}

Table binding_table(const Declaration& model, const Answer& answer) {
  Table table{.columns = {"Constraint", "Side", "Price", "Meaning"},
              .notes = {"Prices are rates at this point, with the integers and choices held, so "
                        "they hold only for small changes."}};
  std::vector<analysis::Binding> dearest_first = answer.binding;
  std::ranges::stable_sort(dearest_first, {}, [](const analysis::Binding& binding) {
    return std::isnan(binding.price) ? 1 : -std::abs(binding.price);
  });
  for (const analysis::Binding& binding : dearest_first) {
    const problems::Row& row = model.rows[binding.row];
    table.rows.push_back(
        {row.name, side_of(row, binding.side), number(binding.price), price_in_words(binding)});
  }
  return table;
}

Table violated_table(const Declaration& model, const Answer& answer) {
  Table table{.columns = {"Constraint", "Is", "Must be", "Violation"}};
  for (const auto& [r, value, violation] : answer.violated) {
    const problems::Row& row = model.rows[r];
    table.rows.push_back({row.name, in_full(value),
                          side_of(row, value < row.lower ? row.lower : row.upper),
                          number(violation, 4)});
  }
  return table;
}

Table conflict_table(const Declaration& model, const Answer& answer) {
  const analysis::Conflict& conflict = answer.conflict;
  Table table{
      .columns = {"Constraint", "Side", "Would have to move by", "To", "That would settle"}};
  for (const auto& [r, side, move, suffices] : conflict.rows) {
    std::vector<Value>& row = table.rows.emplace_back(1, model.rows[r].name);
    if (!std::isnan(move)) {
      row.insert(row.end(), {side_of(model.rows[r], side), number(move), number(side + move),
                             suffices ? "the whole model" : "this conflict"});
    }
    row.resize(table.columns.size());
  }
  table.notes = {fmt::format(
      "{}{} Each move is of that side alone, and is shown if one was found.",
      conflict.proved ? "It is proved that these cannot hold together within the variables' bounds."
                      : "No point was found that meets them all, but that is not a proof.",
      conflict.irreducible ? " Without any one of them, the rest can hold." : "")};
  return table;
}

Table alternatives_table(const Declaration& model, const Answer& answer) {
  Table table{.columns = {"Rank", "Objective", "Worse by", "What differs from the answer"}};
  for (const auto& [objective, x, differs] : answer.alternatives) {
    std::vector<std::string> changes;
    for (const size_t j : differs) {
      if (j >= x.size()) continue;
      const problems::Variable& variable = model.variables[j];
      changes.push_back(fmt::format("{}: {} → {}", variable.name,
                                    value_of(variable, answer.x[j]).text,
                                    value_of(variable, x[j]).text));
    }
    const double loss = (objective - answer.objective) * (model.maximise ? -1 : 1);
    const bool is_a_tie = std::abs(loss) <= 1e-12 * std::abs(objective);
    table.rows.push_back({count(table.rows.size() + 2), in_full(objective),
                          number(is_a_tie ? 0 : loss),
                          fmt::format("{}", fmt::join(changes, ", "))});
  }
  return table;
}

Table front_table(const Declaration& model, const Answer& answer) {
  constexpr size_t most_variables = 40;
  Table table{.columns = {"Point"}};
  for (size_t k = 0; k < model.objectives.size(); ++k)
    table.columns.push_back(objective_title(model, k));
  const size_t shown = std::min(answer.x.size(), most_variables);
  for (size_t j = 0; j < shown; ++j) table.columns.push_back(model.variables[j].name);
  for (const engine::FrontPoint& point : answer.front) {
    std::vector<Value>& row = table.rows.emplace_back(1, count(table.rows.size() + 1));
    for (const double value : point.objectives) row.push_back(in_full(value, 7));
    for (size_t j = 0; j < shown; ++j) row.push_back(value_of(model.variables[j], point.x[j], 7));
    if (table.rows.size() != answer.knee + 1) continue;
    row[0].text += " (knee)";
    for (Value& value : row) value.bold = true;
  }
  if (shown < answer.x.size())
    table.notes = {fmt::format("These are the first {} variables. --out writes them all.", shown)};
  return table;
}

Figure figure_of_front(const Declaration& model, const Answer& answer) {
  const size_t objectives = model.objectives.size();
  if (objectives == 2) {
    Marks marks;
    for (const engine::FrontPoint& point : answer.front)
      marks.add("front", point.objectives[0], point.objectives[1]);
    const std::vector<double>& knee = answer.front[answer.knee].objectives;
    if (answer.front.size() > 2) marks.add("knee", knee[0], knee[1]);
    return {"front",
            "marks",
            "The front",
            {objective_title(model, 0), "linear"},
            {objective_title(model, 1), "linear"},
            marks.table(),
            "No point is better than another in both objectives."};
  }
  Table table{.columns = {"label", "style", "point", "objective", "value"}};
  for (size_t i = 0; i < answer.front.size(); ++i) {
    for (size_t k = 0; k < objectives; ++k) {
      table.rows.push_back(
          {"", "", count(i + 1), objective_title(model, k), number(answer.front[i].objectives[k])});
    }
  }
  if (objectives == 3) return {"front", "fronts-3d", "The front", {}, {}, table, ""};
  return {"front",
          "parallel-coordinates",
          "The front",
          {},
          {},
          table,
          "Each line is a point. Each objective runs from its least value, 0, to its greatest, 1."};
}

}  // namespace mingle::report
