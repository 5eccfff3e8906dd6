#include "report/standings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mingle/operation.hpp>
#include <tuple>

#include "report/comparisons.hpp"

namespace mingle::report {
namespace {

/// How far a run overshot the target that stopped it is chance, so its error is 0.
Standing standing_of(const Series& series, const ModelAnalysis& model) {
  std::vector<double> scores;
  scores.reserve(series.runs());
  for (const Outcome& outcome : series.outcomes) scores.push_back(outcome.score);
  for (double& score : std::span(scores).first(series.feasible))
    score = score <= model.good_enough() ? 0 : model.gap({study::Status::feasible, score});
  const Sample ended = Sample(scores).first(series.runs() - series.failed);
  const double violation = summarise(ended.subspan(series.feasible)).mean;
  const Summary errors = summarise(ended.first(series.feasible));
  std::ranges::fill(std::span(scores).subspan(series.feasible), infinity);
  return {&series, errors, quantile(scores, 0.5),
          series.feasible == series.runs() ? 0 : std::fmin(violation, infinity)};
}

/// The less is the better.
auto merit_of(const Standing& standing) {
  return std::tuple(-standing.feasible_share(), std::fmin(standing.errors.mean, infinity),
                    standing.mean_violation);
}

}  // namespace

StandingsRow row_of(const ModelAnalysis& model, const std::vector<const Series*>& all) {
  StandingsRow row{&model};
  for (const Series* series : all) {
    const auto ranks = on_one_scale({series, all[0]}, model.good_enough());
    row.of.emplace_back(standing_of(*series, model)).test = mann_whitney(ranks[0], ranks[1]);
  }
  for (Standing& one : row.of) {
    one.rank = 0.5;
    for (const Standing& other : row.of) {
      if (merit_of(other) <= merit_of(one)) one.rank += merit_of(other) < merit_of(one) ? 1 : 0.5;
    }
  }
  return row;
}

double Standing::feasible_share() const {
  return static_cast<double>(series->feasible) / static_cast<double>(series->runs());
}

int Standing::sign() const {
  if (test.p >= significance) return 0;
  return test.effect > 0.5 ? 1 : -1;
}

bool Standings::feasibility_decides() const {
  return std::ranges::any_of(rows, [](const StandingsRow& row) {
    return std::ranges::adjacent_find(row.of, std::not_equal_to(), &Standing::feasible_share) !=
           row.of.end();
  });
}

Record Standings::record(size_t column) const {
  Record record;
  for (const StandingsRow& row : rows) {
    const int sign = row.of[column].sign();
    ++(sign > 0 ? record.wins : sign < 0 ? record.losses : record.ties);
    record.average_rank += row.of[column].rank;
  }
  record.average_rank /= static_cast<double>(rows.size());
  return record;
}

Friedman Standings::friedman_test() const {
  std::vector<std::vector<double>> blocks;
  for (const StandingsRow& row : rows) {
    blocks.emplace_back();
    for (const Standing& standing : row.of) blocks.back().push_back(standing.rank);
  }
  return friedman(blocks);
}

SignedRank Standings::signed_rank_test(size_t column) const {
  std::vector<double> differences;
  for (const StandingsRow& row : rows) {
    const Standing &reference = row.of[0], &other = row.of[column];
    const double more_feasible = other.feasible_share() - reference.feasible_share();
    const double less_error = reference.errors.mean - other.errors.mean;
    differences.push_back(more_feasible != 0       ? more_feasible * infinity
                          : std::isnan(less_error) ? 0
                                                   : less_error);
  }
  return signed_rank(differences);
}

NormalTest Standings::stratified_test(size_t column) const {
  std::vector<MannWhitney> strata;
  strata.reserve(rows.size());
  for (const StandingsRow& row : rows) strata.push_back(row.of[column].test);
  return van_elteren(strata);
}

Standings::Parts Standings::split(
    const std::function<std::string(const ModelAnalysis&)>& name_of) const {
  Parts parts;
  std::map<std::string, size_t> places;
  for (const StandingsRow& row : rows) {
    const std::string name = name_of(*row.model);
    if (name.empty()) continue;
    const auto [place, is_new] = places.emplace(name, parts.size());
    if (is_new) parts.emplace_back(name, Standings{recipes, names});
    parts[place->second].second.rows.push_back(row);
  }
  return parts;
}

Standings standings_of(const Analysis& analysis, const std::vector<size_t>& recipes) {
  Standings standings{recipes};
  for (const size_t recipe : recipes) standings.names.push_back(analysis.recipes[recipe]);
  for (const ModelAnalysis& model : analysis.models) {
    std::vector<const Series*> all;
    for (const size_t recipe : recipes) {
      const auto series = std::ranges::find(model.series, recipe, &Series::recipe);
      if (series != model.series.end()) all.push_back(&*series);
    }
    if (model.record->shifted || all.empty() || all.size() < recipes.size()) continue;
    standings.rows.push_back(row_of(model, all));
  }
  return standings;
}

Standings main_standings(const Analysis& analysis, const std::string& reference) {
  std::vector<size_t> recipes;
  for (size_t k = 0; k < analysis.recipes.size(); ++k) {
    if (analysis.recipe_records[k]->ablation) continue;
    recipes.insert(analysis.recipes[k] == reference ? recipes.begin() : recipes.end(), k);
  }
  return standings_of(analysis, recipes);
}

}  // namespace mingle::report
