// The multipliers of a local optimum are those that combine the active rows' gradients into the
// objective's, with the right signs. They form a polyhedron, which is a single point unless the
// optimum is degenerate. The rate for a rising side is then the largest that its multiplier can be,
// and for a falling side the smallest: two linear programmes.
#include "analysis/prices.hpp"

#include <mingle/reformulation.h>

#include <map>
#include <numeric>

#include "analysis/kinks.hpp"

namespace mingle::analysis {
namespace {

/// What may be left unexplained of a derivative: a share of the terms that should cancel, or what
/// would change the objective by a share of its size.
constexpr double residual_share = 1e-3, negligible_change = 1e-5;
/// Scaled multipliers below the first are noise, and those above the second stem from noise.
constexpr double least_multiplier = 1e-10, largest_multiplier = 1e10;

bool is_negligible(const Linearisation& model, size_t j, double residual) {
  return residual * size_of(model.point[j]) <= negligible_change * size_of(model.values.back());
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
          !is_negligible(model_, variables_[k], residuals[k]))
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
    if (!is_explained[j] && !is_negligible(model, j, std::max(least, -most))) return false;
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
  mark_kinks(model, smooth, allowance);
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
