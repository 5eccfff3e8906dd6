#include "newton.hpp"

#include <unordered_map>

namespace reduced_space {

System::System(const Model& model, std::vector<size_t> equalities,
               const std::vector<size_t>& willing, const std::vector<size_t>& reluctant)
    : rows(std::move(equalities)), variables(willing), first_reluctant(willing.size()) {
  variables.insert(variables.end(), reluctant.begin(), reluctant.end());
  index(model);
  if (rows.size() <= 2) return;
  std::vector<size_t> ordered = sparse_order(normal);
  for (size_t& row : ordered) row = rows[row];
  rows = std::move(ordered);
  index(model);
}

void System::index(const Model& model) {
  std::unordered_map<size_t, size_t> column_of;
  for (size_t c = 0; c < variables.size(); ++c) column_of[variables[c]] = c;
  elements.clear();
  row_starts.assign(1, 0);
  elements_of_column.assign(variables.size(), {});
  normal = {};
  std::vector<size_t> seen_by(rows.size(), SIZE_MAX);
  for (size_t r = 0; r < rows.size(); ++r) {
    for (const size_t entry : model.structure.entries(rows[r])) {
      const auto column = column_of.find(model.structure.variable(entry));
      if (column == column_of.end()) continue;
      for (const size_t k : elements_of_column[column->second]) {
        const size_t other = elements[k].row;
        if (std::exchange(seen_by[other], r) != r) normal.rows.push_back(static_cast<int>(other));
      }
      elements_of_column[column->second].push_back(elements.size());
      elements.push_back({r, column->second, entry});
    }
    row_starts.push_back(elements.size());
    std::sort(normal.rows.begin() + normal.starts.back(), normal.rows.end());
    normal.rows.push_back(static_cast<int>(r));
    normal.starts.push_back(static_cast<int>(normal.rows.size()));
  }
}

Newton::Newton(const System& system)
    : system_(system),
      cholesky_(system.normal),
      jacobian_(system.elements.size()),
      row_scales_(system.rows.size()),
      multipliers_(system.rows.size()),
      sums_(system.rows.size()),
      scales_(system.variables.size()),
      origin_(scales_),
      target_(scales_),
      held_(scales_.size()) {}

bool Newton::solve(Candidate& candidate, const std::function<bool()>& cancelled) {
  if (iterate(candidate, 0.03, cancelled)) return true;
  // Sparing the reluctant variables can ask too much of the others.
  return system_.first_reluctant < system_.variables.size() && iterate(candidate, 1, cancelled);
}

bool Newton::iterate(Candidate& candidate, double mobility,
                     const std::function<bool()>& cancelled) {
  constexpr int most_steps = 40, most_slow_steps = 2;
  const auto is_met = [&](size_t row) { return candidate.meets(row); };
  if (!candidate.evaluate(system_.rows)) return false;
  for (int step = 0, slow_steps = 0; !std::ranges::all_of(system_.rows, is_met); ++step) {
    if (step == most_steps || slow_steps == most_slow_steps) return false;
    if (system_.rows.size() > 100 && cancelled()) return false;
    linearise(candidate, mobility);
    const double before = merit(candidate);
    if (!(before > 0) || !find_step(candidate)) return false;
    const std::optional<double> after = search_line(candidate, before);
    if (!after) return false;
    slow_steps = *after > 0.7 * before ? slow_steps + 1 : 0;
  }
  return true;
}

// A step is measured against each variable's range, and each row is scaled to unit length.
void Newton::linearise(const Candidate& candidate, double mobility) {
  constexpr double widest = 100;
  for (size_t c = 0; c < scales_.size(); ++c) {
    const size_t j = system_.variables[c];
    origin_[c] = target_[c] = candidate.x[j];
    held_[c] = candidate.lower[j] == candidate.upper[j] ? 1 : 0;
    const double range = candidate.upper[j] - candidate.lower[j];
    scales_[c] = std::min(range, std::max(widest, std::abs(origin_[c]))) *
                 (c < system_.first_reluctant ? 1 : mobility);
  }
  for (size_t r = 0; r < row_scales_.size(); ++r) {
    const size_t first = system_.row_starts[r], last = system_.row_starts[r + 1];
    double squares = 0;
    for (size_t k = first; k < last; ++k) {
      const System::Element& element = system_.elements[k];
      const double slope = candidate.gradients[element.entry] * scales_[element.column];
      jacobian_[k] = std::abs(slope) < 1e150 ? slope : 0;  // as at the 0 of a square root
      squares += jacobian_[k] * jacobian_[k];
    }
    row_scales_[r] = squares > 0 ? 1 / std::sqrt(squares) : 0;
    for (size_t k = first; k < last; ++k) jacobian_[k] *= row_scales_[r];
  }
}

// J J' over the free variables. A trace more on the diagonal carries it through redundant rows.
void Newton::fill_normal_matrix() {
  const std::span<double> matrix = cholesky_.elements();
  for (size_t r = 0; r < sums_.size(); ++r) {
    for (size_t k = system_.row_starts[r]; k < system_.row_starts[r + 1]; ++k) {
      const size_t column = system_.elements[k].column;
      if (held_[column] != 0) continue;
      for (const size_t other : system_.elements_of_column[column]) {
        if (other > k) break;
        sums_[system_.elements[other].row] += jacobian_[k] * jacobian_[other];
      }
    }
    sums_[r] = sums_[r] > 0 ? sums_[r] * (1 + 1e-13) : 1;
    for (int k = system_.normal.starts[r]; k < system_.normal.starts[r + 1]; ++k) {
      matrix[k] = std::exchange(sums_[system_.normal.rows[k]], 0.0);
    }
  }
}

// The shortest step that meets the linearised rows is J' m, where J J' m = -residual. A variable
// that it takes out of bounds is held there, and the step is worked out again for the others.
bool Newton::find_step(const Candidate& candidate) {
  constexpr int most_passes = 8;
  for (int pass = 0; pass < most_passes; ++pass) {
    for (size_t r = 0; r < multipliers_.size(); ++r) {
      multipliers_[r] = -candidate.residual(system_.rows[r]) * row_scales_[r];
    }
    for (size_t k = 0; k < jacobian_.size(); ++k) {
      const auto [r, c, entry] = system_.elements[k];
      if (held_[c] == 0 || target_[c] == origin_[c]) continue;
      multipliers_[r] -= jacobian_[k] * (target_[c] - origin_[c]) / scales_[c];
    }
    fill_normal_matrix();
    if (!cholesky_.solve(multipliers_)) return false;
    for (size_t c = 0; c < target_.size(); ++c) {
      if (held_[c] != 0) continue;
      double step = 0;
      for (const size_t k : system_.elements_of_column[c]) {
        step += jacobian_[k] * multipliers_[system_.elements[k].row];
      }
      target_[c] = origin_[c] + scales_[c] * step;
    }
    // Where the reluctant variables go means little until the others have been held.
    const size_t split = pass < most_passes / 2 ? system_.first_reluctant : 0;
    if (!hold_at_bounds(candidate, split) && !hold_at_bounds(candidate, target_.size())) break;
  }
  return target_ != origin_;
}

bool Newton::hold_at_bounds(const Candidate& candidate, size_t last) {
  bool any = false;
  for (size_t c = 0; c < last; ++c) {
    const double inside = candidate.within_bounds(system_.variables[c], target_[c]);
    if (inside == target_[c]) continue;
    target_[c] = inside;
    held_[c] = 1;
    any = true;
  }
  return any;
}

double Newton::merit(const Candidate& candidate) const {
  double sum = 0;
  for (size_t r = 0; r < row_scales_.size(); ++r) {
    const double scaled = candidate.residual(system_.rows[r]) * row_scales_[r];
    sum += scaled * scaled;
  }
  return sum;
}

std::optional<double> Newton::search_line(Candidate& candidate, double before) {
  const auto go = [&](double share) {
    for (size_t c = 0; c < target_.size(); ++c) {
      const size_t j = system_.variables[c];
      candidate.x[j] = candidate.within_bounds(j, std::lerp(origin_[c], target_[c], share));
    }
  };
  for (const double share : {1.0, 0.5, 0.125, 0.02}) {
    go(share);
    if (!candidate.evaluate(system_.rows)) break;
    const double after = merit(candidate);
    if (after < before) return after;
  }
  go(0);
  return std::nullopt;
}

}  // namespace reduced_space
