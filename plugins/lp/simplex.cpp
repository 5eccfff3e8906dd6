#include "simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpPackedMatrix.hpp>
#include <ClpSimplex.hpp>

namespace lp {
namespace {

// ClpSimplex::dual's options.
constexpr int keep_work_areas = 1, reuse_factorisation = 2, skip_initialisation = 4;

class Interrupter : public ClpEventHandler {
 public:
  explicit Interrupter(const std::function<bool()>& cancelled) : cancelled_(cancelled) {}
  int event(Event which) override { return which == endOfIteration && cancelled_() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Interrupter(*this); }

 private:
  const std::function<bool()>& cancelled_;
};

/// The factor that brings a largest magnitude into the range that CLP's tolerances are meant for.
double moderating_factor(double largest) {
  return largest > 1e-200 ? std::clamp(largest, 1.0, 1e3) / largest : 1;
}

/// CLP asserts on huge numbers, so a far side is opened, or drawn in if it is one that binds.
Interval moderated(Interval sides) {
  constexpr double far = 1e13;
  return {sides.lower < -far ? -COIN_DBL_MAX : std::min(sides.lower, far),
          sides.upper > far ? COIN_DBL_MAX : std::max(sides.upper, -far)};
}

/// Whether a variable or a row that is not at the side its price favours could lower the cost.
bool can_improve(int count, const double* prices, const double* values, const double* lower,
                 const double* upper) {
  constexpr double least_price = 1e-5, least_room = 1e-7;
  for (int k = 0; k < count; ++k) {
    const double room = prices[k] > 0 ? values[k] - lower[k] : upper[k] - values[k];
    if (std::abs(prices[k]) > least_price && room > least_room * (1 + std::abs(values[k])))
      return true;
  }
  return false;
}

/// With free columns, the dual simplex of CLP 1.17 can call a point optimal that is not.
bool stopped_short(const ClpSimplex& model) {
  return model.isProvenOptimal() &&
         (can_improve(model.getNumCols(), model.getReducedCost(), model.getColSolution(),
                      model.getColLower(), model.getColUpper()) ||
          can_improve(model.getNumRows(), model.getRowPrice(), model.getRowActivity(),
                      model.getRowLower(), model.getRowUpper()));
}

}  // namespace

Simplex::Simplex(const Programme& programme, Goal goal, size_t rows, size_t columns,
                 const std::function<bool()>& cancelled)
    : programme_(programme),
      goal_(goal),
      rows_(rows),
      columns_(columns),
      cancelled_(cancelled),
      row_scales_(rows),
      elements_(programme.shape.starts[rows]),
      solution_(columns) {
  for (size_t r = 0; r < rows && goal == Goal::least_violation; ++r) {
    if (programme.weights[r].lower > 0) slacks_.push_back({r, 1});
    if (programme.weights[r].upper > 0) slacks_.push_back({r, -1});
  }
}

Simplex::~Simplex() = default;

void Simplex::forget() { model_.reset(); }

bool Simplex::scale_matrix() {
  const std::vector<size_t>& starts = programme_.shape.starts;
  bool changed = false;
  for (size_t r = 0; r < rows_; ++r) {
    double largest = 0;
    for (size_t k = starts[r]; k < starts[r + 1]; ++k) {
      largest = std::max(largest, std::abs(programme_.coefficients[k]));
    }
    row_scales_[r] = moderating_factor(largest);
    for (size_t k = starts[r]; k < starts[r + 1]; ++k) {
      const double scaled = programme_.coefficients[k] * row_scales_[r];
      const double element = std::abs(scaled) < 1e-11 ? 0 : scaled;
      changed = changed || element != elements_[k];
      elements_[k] = element;
    }
  }
  return changed;
}

void Simplex::load_matrix() {
  const Shape& shape = programme_.shape;
  const auto rows = static_cast<int>(rows_), columns = static_cast<int>(columns_ + slacks_.size());
  // CLP takes ownership of these.
  auto* elements = new double[elements_.size() + slacks_.size()];
  auto* indices = new int[elements_.size() + slacks_.size()];
  auto* starts = new CoinBigIndex[columns + 1]();
  auto* lengths = new int[columns]();
  const auto for_each_element = [&](const auto& visit) {
    for (size_t r = 0; r < rows_; ++r) {
      for (size_t k = shape.starts[r]; k < shape.starts[r + 1]; ++k) {
        if (elements_[k] != 0) visit(r, shape.terms[k].column, elements_[k]);
      }
    }
    for (size_t s = 0; s < slacks_.size(); ++s)
      visit(slacks_[s].row, columns_ + s, slacks_[s].sign);
  };
  for_each_element([&](size_t, size_t column, double) { ++starts[column + 1]; });
  for (int c = 0; c < columns; ++c) starts[c + 1] += starts[c];
  for_each_element([&](size_t row, size_t column, double element) {
    const CoinBigIndex place = starts[column] + lengths[column]++;
    indices[place] = static_cast<int>(row);
    elements[place] = element;
  });
  auto matrix = std::make_unique<CoinPackedMatrix>();
  matrix->assignMatrix(true, rows, columns, starts[columns], elements, indices, starts, lengths);

  if (model_) return model_->replaceMatrix(new ClpPackedMatrix(matrix.release()), true);
  model_ = std::make_unique<ClpSimplex>();
  model_->setLogLevel(0);
  model_->loadProblem(*matrix, nullptr, nullptr, nullptr, nullptr, nullptr);
  model_->scaling(0);
  model_->setPrimalTolerance(1e-9);
  model_->setMaximumIterations(1000 + 20 * (rows + columns));
  constexpr unsigned no_refactorising_after_few_pivots = 2048;
  model_->setSpecialOptions(no_refactorising_after_few_pivots);
  const Interrupter interrupter(cancelled_);
  model_->passInEventHandler(&interrupter);
}

double Simplex::cost_of(size_t column) const {
  if (goal_ == Goal::least_cost) return programme_.cost[column];
  if (column < columns_) return 0;
  const auto [row, sign] = slacks_[column - columns_];
  const Interval& weight = programme_.weights[row];
  return (sign > 0 ? weight.lower : weight.upper) / row_scales_[row];
}

void Simplex::load_vectors(std::span<const Interval> bounds) {
  for (size_t r = 0; r < rows_; ++r) {
    const auto [lower, upper] = programme_.sides[r];
    const Interval sides = moderated({lower * row_scales_[r], upper * row_scales_[r]});
    model_->setRowBounds(static_cast<int>(r), sides.lower, sides.upper);
  }
  for (size_t c = 0; c < columns_; ++c) {
    const Interval sides = moderated(bounds[c]);
    model_->setColumnBounds(static_cast<int>(c), sides.lower, sides.upper);
  }
  const size_t all_columns = columns_ + slacks_.size();
  double largest = 0;
  for (size_t c = 0; c < all_columns; ++c) largest = std::max(largest, std::abs(cost_of(c)));
  const double factor = largest > 1e-200 ? std::clamp(largest, 1e2, 1e6) / largest : 1;
  for (size_t c = 0; c < all_columns; ++c) {
    model_->setObjectiveCoefficient(static_cast<int>(c), cost_of(c) * factor);
  }
}

Outcome Simplex::run(bool same_matrix, std::span<const Interval> bounds) {
  if (!same_matrix) {
    load_matrix();
    model_->setWhatsChanged(0);
  }
  load_vectors(bounds);
  model_->dual(0, keep_work_areas | (same_matrix ? reuse_factorisation | skip_initialisation : 0));
  if (stopped_short(*model_)) model_->primal(0, keep_work_areas);
  if (model_->isProvenPrimalInfeasible()) return Outcome::infeasible;
  if (model_->isProvenDualInfeasible()) return Outcome::unbounded;
  if (!model_->isProvenOptimal()) return Outcome::failed;
  const double* solution = model_->primalColumnSolution();
  for (size_t c = 0; c < columns_; ++c) {
    if (!std::isfinite(solution[c])) return Outcome::failed;
    solution_[c] = std::clamp(solution[c], bounds[c].lower, bounds[c].upper);
  }
  return Outcome::optimal;
}

Outcome Simplex::solve(std::span<const Interval> bounds, std::span<double> x) {
  const bool warm = model_ != nullptr;
  const bool same_matrix = warm && (programme_.shape.constant_coefficients || !scale_matrix());
  if (!warm) scale_matrix();
  const Outcome outcome = run(same_matrix, bounds);
  const bool sound = goal_ == Goal::least_violation
                         ? outcome == Outcome::optimal
                         : outcome == Outcome::infeasible ||
                               (outcome == Outcome::optimal &&
                                programme_.largest_violation(rows_, solution_) <= 1e-7);
  if (!sound) forget();
  if (!sound && warm && !cancelled_()) return solve(bounds, x);
  if (outcome == Outcome::optimal) std::ranges::copy(solution_, x.begin());
  return outcome;
}

}  // namespace lp
