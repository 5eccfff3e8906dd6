// The multipliers of a local optimum are those that combine the active rows' gradients into the
// objective's, with the right signs. They form a polyhedron, which is a single point unless the
// optimum is degenerate. The rate for a rising side is then the largest that its multiplier can be,
// and for a falling side the smallest: two linear programmes.
#include "analysis/prices.hpp"

#include <mingle/reformulation.h>

#include <map>
#include <numbers>
#include <numeric>

#include "analysis/kinks.hpp"
#include "analysis/linear_programme.hpp"

namespace mingle::analysis {
namespace {

using Range = LinearData::Range;

/// A side or bound is reached if moving the variables by such a share of their size would reach it.
/// The first is for a point that lies right on its limits, and the second for one that a search has
/// only brought near.
constexpr double exact_nearness = 1e-11, rough_nearness = 1e-6;
/// What may be left unexplained of a derivative: a share of the terms that should cancel, or what
/// would change the objective by a share of its size.
constexpr double residual_share = 1e-3, negligible_change = 1e-5;
/// Scaled multipliers below the first are noise, and those above the second stem from noise.
constexpr double least_multiplier = 1e-10, largest_multiplier = 1e10;

double size_of(double x) { return std::max(1.0, std::abs(x)); }

/// A model to first order at a point.
struct Linearisation {
  Linearisation(const mingle_problem& of, const mingle_structure& its_structure, Point at)
      : problem(of),
        structure(its_structure),
        point(std::move(at)),
        values(of.row_count + 1),
        gradients(structure.starts[of.row_count + 1]),
        costs(of.variable_count),
        is_held(of.variable_count),
        is_singular(of.variable_count) {
    structure.evaluate(structure.self, point.data(), nullptr, 0, values.data(), gradients.data());
    for (size_t j = 0; j < is_held.size(); ++j)
      is_held[j] = of.types[j] != MINGLE_CONTINUOUS || of.lower[j] == of.upper[j];
    for_each_entry(of.row_count, [&](size_t j, double slope) {
      is_singular[j] = (slope == -infinity && point[j] < of.upper[j]) ||
                       (slope == infinity && point[j] > of.lower[j]);
    });
    // No price would move a variable against an infinite slope, such as that of sqrt(x) at 0.
    for (size_t e = 0; e < gradients.size(); ++e) {
      if (!std::isfinite(gradients[e])) is_held[structure.variables[e]] = true;
    }
    for_each_entry(of.row_count, [&](size_t j, double slope) { costs[j] = slope; });
  }

  /// Calls visit(variable, derivative) for the variables that are not held.
  template <class Visit>
  void for_each_entry(size_t function, const Visit& visit) const {
    for (size_t e = structure.starts[function]; e < structure.starts[function + 1]; ++e) {
      if (!is_held[structure.variables[e]]) visit(structure.variables[e], gradients[e]);
    }
  }

  /// What the rows' multipliers must make up of the objective's derivative. At a bound, that
  /// bound's own multiplier takes up the rest.
  [[nodiscard]] Range to_explain(size_t j) const {
    const double x = point[j], lower = problem.lower[j], upper = problem.upper[j];
    const double reach = nearness * std::min(size_of(x), upper - lower);
    return {x - lower <= reach ? -infinity : costs[j], upper - x <= reach ? infinity : costs[j]};
  }
  [[nodiscard]] bool is_negligible(size_t j, double residual) const {
    return residual * size_of(point[j]) <= negligible_change * size_of(values.back());
  }

  [[nodiscard]] bool has_singular_variable(size_t row) const {
    return std::any_of(structure.variables + structure.starts[row],
                       structure.variables + structure.starts[row + 1],
                       [&](size_t j) { return is_singular[j]; });
  }

  const mingle_problem& problem;
  const mingle_structure& structure;
  Point point;
  double nearness = rough_nearness;
  std::vector<double> values, gradients, costs;
  std::vector<bool> is_held;
  std::vector<bool> is_singular;  ///< at a kink, or drawn on by an infinite slope
};

struct ActiveRow {
  Binding binding;   ///< of the objective to minimise
  Range signs;       ///< that its multiplier may have
  double scale = 0;  ///< its largest derivative
};

std::vector<ActiveRow> active_rows(const Linearisation& model) {
  std::vector<ActiveRow> active;
  for (size_t r = 0; r < model.problem.row_count; ++r) {
    const double value = model.values[r];
    double reach = rounding_violation * std::abs(value), scale = 0;
    model.for_each_entry(r, [&](size_t j, double slope) {
      reach += model.nearness * std::abs(slope) * size_of(model.point[j]);
      scale = std::max(scale, std::abs(slope));
    });
    if (scale == 0) reach += rounding_violation;
    const double lower = model.problem.row_lower[r], upper = model.problem.row_upper[r];
    if (value > lower + reach && value < upper - reach) continue;
    const bool is_upper = upper - value < value - lower;
    const Range signs = lower == upper ? Range{-infinity, infinity}
                                       : (is_upper ? Range{-infinity, 0} : Range{0, infinity});
    active.push_back({{.row = r, .side = is_upper ? upper : lower}, signs, scale});
  }
  return active;
}

/// Rows that share no variable, even through others, have nothing to do with each other's prices.
std::vector<std::vector<ActiveRow*>> blocks_of(const Linearisation& model,
                                               std::vector<ActiveRow>& active) {
  const size_t variables = model.problem.variable_count;
  std::vector<size_t> parent(variables + active.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](size_t k) {
    while (parent[k] != k) k = parent[k] = parent[parent[k]];
    return k;
  };
  for (size_t i = 0; i < active.size(); ++i) {
    model.for_each_entry(active[i].binding.row,
                         [&](size_t j, double) { parent[root_of(j)] = root_of(variables + i); });
  }
  std::vector<std::vector<ActiveRow*>> blocks(active.size());
  for (size_t i = 0; i < active.size(); ++i)
    blocks[root_of(variables + i) - variables].push_back(&active[i]);
  std::erase_if(blocks, [](const auto& block) { return block.empty(); });
  return blocks;
}

/// The multipliers of one block. The programme has an equation for each variable, and its columns
/// are the scaled multipliers and then two residuals of each equation.
class Multipliers {
 public:
  Multipliers(const Linearisation& model, std::vector<ActiveRow*> rows, Allowance& allowance)
      : model_(model), rows_(std::move(rows)), allowance_(allowance) {
    std::map<size_t, size_t> equation_of;
    for (size_t i = 0; i < rows_.size(); ++i) {
      data_.columns.push_back(rows_[i]->signs);
      model.for_each_entry(rows_[i]->binding.row, [&](size_t j, double slope) {
        const auto [found, is_new] = equation_of.try_emplace(j, variables_.size());
        if (is_new) variables_.push_back(j);
        if (slope != 0) data_.entries.push_back({found->second, i, slope / rows_[i]->scale});
        cost_scale_ = std::max(cost_scale_, std::abs(model.costs[j]));
      });
    }
    if (cost_scale_ == 0) cost_scale_ = 1;
    for (const size_t j : variables_) add_equation(j);
  }

  /// Writes one set of multipliers, if the point has any. Returns whether there may be others.
  bool find_duals() {
    if (variables_.empty()) {
      Binding& only = rows_[0]->binding;
      only = {only.row, only.side, 0, rows_[0]->signs.lower, rows_[0]->signs.upper, 0};
      return false;
    }
    if (allowance_.is_spent()) return false;
    programme_ = make_linear_programme(data_);
    if (!programme_) return false;
    for (size_t c = rows_.size(); c < data_.columns.size(); ++c) programme_->set_cost(c, 1);
    if (minimise() != LinearProgramme::Status::optimal || !is_stationary()) return false;
    for (size_t c = rows_.size(); c < data_.columns.size(); ++c) {
      programme_->set_cost(c, 0);
      programme_->set_bounds(c, programme_->value(c), programme_->value(c));
    }
    const bool are_unique = programme_->is_rigid();
    for (size_t i = 0; i < rows_.size(); ++i) {
      Binding& binding = rows_[i]->binding;
      binding.dual = multiplier(i);
      if (are_unique) binding.rate_below = binding.rate_above = binding.dual;
    }
    return !are_unique;
  }

  /// The rates for a rising side come first, as they are the prices.
  void find_rates() {
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i]->binding.rate_above = extreme(i, 1);
    for (size_t i = 0; i < rows_.size(); ++i) rows_[i]->binding.rate_below = extreme(i, -1);
  }

 private:
  void add_equation(size_t j) {
    for (const double sign : {1, -1}) {
      data_.entries.push_back({data_.rows.size(), data_.columns.size(), sign});
      data_.columns.push_back({0, infinity});
    }
    const auto [least, most] = model_.to_explain(j);
    data_.rows.push_back({least / cost_scale_, most / cost_scale_});
  }

  LinearProgramme::Status minimise() {
    return programme_->minimise([&](double work) { return allowance_.spend(work); });
  }

  [[nodiscard]] bool is_stationary() const {
    std::vector<double> terms(variables_.size()), residuals(variables_.size());
    for (const auto& [equation, column, entry] : data_.entries) {
      (column < rows_.size() ? terms : residuals)[equation] +=
          cost_scale_ * std::abs(entry * programme_->value(column));
    }
    for (size_t k = 0; k < variables_.size(); ++k) {
      if (residuals[k] > residual_share * terms[k] &&
          !model_.is_negligible(variables_[k], residuals[k]))
        return false;
    }
    return true;
  }

  [[nodiscard]] double multiplier(size_t i) const {
    const double scaled = programme_->value(i);
    if (std::abs(scaled) < least_multiplier || rows_[i]->scale == 0) return 0;
    if (std::abs(scaled) > largest_multiplier) return scaled * infinity;
    return scaled * cost_scale_ / rows_[i]->scale;
  }

  /// The largest multiplier of row i, or with a negative sign the smallest.
  double extreme(size_t i, double sign) {
    const double limit = sign > 0 ? rows_[i]->signs.upper : rows_[i]->signs.lower;
    if (rows_[i]->scale == 0 || (limit == 0 && rows_[i]->binding.dual == 0)) return limit;
    programme_->set_cost(i, -sign);
    const LinearProgramme::Status status = minimise();
    programme_->set_cost(i, 0);
    if (status == LinearProgramme::Status::unbounded) return sign * infinity;
    return status == LinearProgramme::Status::optimal ? multiplier(i) : not_a_number;
  }

  const Linearisation& model_;
  std::vector<ActiveRow*> rows_;
  Allowance& allowance_;
  std::vector<size_t> variables_;  ///< of each equation
  double cost_scale_ = 0;
  LinearData data_;
  std::unique_ptr<LinearProgramme> programme_;
};

/// Returns the blocks whose rates are still to be found.
std::vector<Multipliers> find_duals(const Linearisation& model, std::vector<ActiveRow>& active,
                                    Allowance& allowance) {
  const auto has_no_derivative = [&](const ActiveRow* row) {
    return model.has_singular_variable(row->binding.row);
  };
  std::vector<Multipliers> degenerate;
  for (std::vector<ActiveRow*>& rows : blocks_of(model, active)) {
    if (std::ranges::any_of(rows, has_no_derivative)) continue;
    Multipliers block(model, std::move(rows), allowance);
    if (block.find_duals()) degenerate.push_back(std::move(block));
  }
  return degenerate;
}

/// To first order: every block has multipliers, and nothing is to gain by the other variables.
bool is_local_optimum(const Linearisation& model, const std::vector<ActiveRow>& active) {
  std::vector<bool> is_explained = model.is_held;
  for (const ActiveRow& row : active) {
    if (!std::isfinite(row.binding.dual)) return false;
    model.for_each_entry(row.binding.row, [&](size_t j, double) { is_explained[j] = true; });
  }
  for (size_t j = 0; j < is_explained.size(); ++j) {
    const auto [least, most] = model.to_explain(j);
    if (!is_explained[j] && !model.is_negligible(j, std::max(least, -most))) return false;
  }
  return true;
}

size_t count_reached_limits(const Linearisation& model) {
  size_t count = active_rows(model).size();
  for (size_t j = 0; j < model.point.size(); ++j) {
    const auto [least, most] = model.to_explain(j);
    count += (least == -infinity ? 1 : 0) + (most == infinity ? 1 : 0);
  }
  return count;
}

/// A limit that is merely near would share the price of one that binds, so it is left out if the
/// point is an optimum without it.
void choose_nearness(Linearisation& model, Allowance allowance) {
  const size_t roughly_reached = count_reached_limits(model);
  model.nearness = exact_nearness;
  if (count_reached_limits(model) < roughly_reached) {
    std::vector<ActiveRow> active = active_rows(model);
    find_duals(model, active, allowance);
    if (is_local_optimum(model, active)) return;
  }
  model.nearness = rough_nearness;
}

/// A small step to one side. Its parts are unequal, so that differences of variables change too.
Point neighbour_of(const Linearisation& model, const mingle_smooth_form* smooth, double side) {
  Point point = model.point;
  for (size_t j = 0; j < point.size(); ++j) {
    if (model.is_held[j]) continue;
    const double lower = model.problem.lower[j], upper = model.problem.upper[j];
    const double share = 1 - std::fmod(static_cast<double>(j) * std::numbers::phi, 1) / 2;
    const double step = share * rough_nearness * std::min(size_of(point[j]), upper - lower);
    point[j] = std::clamp(point[j] + side * step, lower, upper);
  }
  if (smooth != nullptr) smooth->extend(smooth->self, point.data());
  return point;
}

/// Those that the smooth form has left, or has decided by a binary variable.
void mark_kinks(Linearisation& model, const mingle_smooth_form* smooth) {
  Rows functions{model.problem.row_count};
  for (const ActiveRow& row : active_rows(model)) functions.push_back(row.binding.row);
  const std::array neighbours{neighbour_of(model, smooth, 1), neighbour_of(model, smooth, -1)};
  const std::vector<bool> kinked =
      variables_at_kinks(model.problem, functions, model.point, neighbours);
  for (size_t j = 0; j < kinked.size(); ++j) {
    if (kinked[j] && !model.is_held[j]) model.is_singular[j] = true;
  }
}

/// In the model's own sense, and with its price.
Binding finished(Binding binding, double sign) {
  for (double* rate : {&binding.dual, &binding.rate_below, &binding.rate_above}) {
    *rate = sign * *rate + 0.0;
    if (std::isfinite(*rate)) binding.price = *rate;
  }
  return binding;
}

}  // namespace

void add_binding_constraints(const mingle_problem& problem, Point point, Allowance& allowance,
                             Answer& answer) {
  const auto* smooth = extension_of<mingle_smooth_form>(problem, MINGLE_SMOOTH_FORM_ID);
  const mingle_problem& form = smooth != nullptr ? *smooth->problem : problem;
  const auto* structure = extension_of<mingle_structure>(form, MINGLE_STRUCTURE_ID);
  if (structure == nullptr) return;
  point.resize(form.variable_count);
  if (smooth != nullptr) smooth->extend(smooth->self, point.data());
  Linearisation model(form, *structure, std::move(point));
  mark_kinks(model, smooth);
  choose_nearness(model, allowance);
  std::vector<ActiveRow> active = active_rows(model);
  for (Multipliers& degenerate : find_duals(model, active, allowance)) degenerate.find_rates();
  const double sign = (problem.flags & MINGLE_PROBLEM_MAXIMISES) != 0 ? -1 : 1;
  for (const ActiveRow& row : active) {
    if (row.binding.row < problem.row_count) answer.binding.push_back(finished(row.binding, sign));
  }
  if (!is_local_optimum(model, active)) return;
  answer.duals.resize(problem.row_count);
  for (const Binding& binding : answer.binding) answer.duals[binding.row] = binding.dual;
}

}  // namespace mingle::analysis
