#include "dependents.hpp"

#include <array>
#include <map>
#include <mingle/random.hpp>
#include <set>
#include <tuple>

namespace reduced_space {
namespace {

/// By variable: how far it can move the row, as a share of what the strongest variable can.
using Reach = std::map<size_t, double>;

constexpr double negligible = 1e-10;

Reach reach_in(const Model& model, size_t row, const std::vector<bool>& unknown,
               const std::vector<double>& gradients) {
  Reach reach;
  double largest = 0;
  for (const size_t entry : model.structure.entries(row)) {
    const size_t j = model.structure.variable(entry);
    if (!unknown[j]) continue;
    // A bound like 1e9 means "none", and must not make every other variable look negligible.
    reach[j] = gradients[entry] * std::min(model.space.range(j), 1e5);
    largest = std::max(largest, std::abs(reach[j]));
  }
  for (auto& [j, share] : reach) share /= largest;
  std::erase_if(reach, [](const auto& item) { return !(std::abs(item.second) > negligible); });
  return reach;
}

/// A dependent variable should be able to absorb what the others do, so the tightly bounded are
/// searched. So are those that a switch can pin, and those that would need Newton's method.
std::vector<size_t> by_suitability(const Model& model, const std::vector<size_t>& rows,
                                   const std::vector<Reach>& matrix,
                                   const std::vector<size_t>& switched) {
  struct Traits {
    bool switched = false, nonlinear = false;
    double reach = 0;
    double pivot = 0;  ///< its reach again, less where the coefficient can vary
    size_t rows = 0;
  };
  constexpr std::array reliability{1.0, 0.5, 0.2};  // of a linear, affine and nonlinear entry
  std::vector<Traits> traits(model.space.variables());
  for (const size_t j : switched) traits[j].switched = true;
  for (size_t r = 0; r < rows.size(); ++r) {
    for (const size_t entry : model.structure.entries(rows[r])) {
      const auto found = matrix[r].find(model.structure.variable(entry));
      if (found == matrix[r].end()) continue;
      const uint8_t dependence = model.structure.dependence(entry);
      Traits& of = traits[found->first];
      of.nonlinear = of.nonlinear || dependence == MINGLE_NONLINEAR;
      of.reach = std::max(of.reach, std::abs(found->second));
      of.pivot = std::max(of.pivot, std::abs(found->second) * reliability.at(dependence));
      ++of.rows;
    }
  }
  std::vector<size_t> order;
  for (size_t j = 0; j < traits.size(); ++j) {
    if (traits[j].rows > 0) order.push_back(j);
  }
  std::ranges::stable_sort(order, {}, [&](size_t j) {
    const Traits& of = traits[j];
    constexpr double tight = 0.02;
    return std::tuple(of.reach < tight, of.switched, -of.pivot / (of.nonlinear ? 2 : 1), of.rows);
  });
  return order;
}

/// Sparse Gaussian elimination, in which the caller picks the columns.
class Elimination {
 public:
  Elimination(std::vector<Reach> matrix, size_t variables)
      : matrix_(std::move(matrix)), rows_of_(variables) {
    for (size_t r = 0; r < matrix_.size(); ++r) {
      for (const auto& [j, share] : matrix_[r]) rows_of_[j].insert(r);
    }
  }

  /// Returns the pivot row, or nothing if the earlier columns already span this one.
  std::optional<size_t> eliminate(size_t j) {
    if (rows_of_[j].empty()) return std::nullopt;
    const size_t pivot = shortest_stable_row(j);
    const Reach pivot_row = std::exchange(matrix_[pivot], {});
    for (const auto& [k, share] : pivot_row) rows_of_[k].erase(pivot);
    for (const size_t r : std::exchange(rows_of_[j], {})) {
      const double factor = matrix_[r].extract(j).mapped() / pivot_row.at(j);
      for (const auto& [k, share] : pivot_row) {
        if (k != j) subtract(r, k, factor * share);
      }
    }
    return pivot;
  }

 private:
  [[nodiscard]] size_t shortest_stable_row(size_t j) const {
    const auto size = [&](size_t r) { return std::abs(matrix_[r].at(j)); };
    const double largest = size(std::ranges::max(rows_of_[j], {}, size));
    return std::ranges::min(rows_of_[j], {}, [&](size_t r) {
      return std::pair(size(r) < 0.1 * largest, matrix_[r].size());
    });
  }

  void subtract(size_t r, size_t j, double amount) {
    double& element = matrix_[r][j];
    element -= amount;
    if (std::abs(element) > negligible * std::max(1e-3, std::abs(amount))) {
      rows_of_[j].insert(r);
    } else {
      matrix_[r].erase(j);
      rows_of_[j].erase(r);
    }
  }

  std::vector<Reach> matrix_;
  std::vector<std::set<size_t>> rows_of_;
};

}  // namespace

std::vector<double> typical_gradients(const Model& model, const std::vector<size_t>& rows,
                                      std::optional<double> integer_share) {
  mingle::Random random(1);  // the same tear for every seed
  Candidate typical(model);
  for (size_t j = 0; j < typical.x.size(); ++j) {
    const double share = 0.4 + 0.2 * random.uniform();
    const double place = model.space.is_integer(j) ? integer_share.value_or(share) : share;
    typical.x[j] =
        typical.within_bounds(j, std::lerp(typical.x[j], model.space.start_upper[j], place));
  }
  const bool evaluated = typical.evaluate(rows);
  for (double& gradient : typical.gradients) {
    if (!evaluated || !std::isfinite(gradient)) gradient = 0.5 + random.uniform();
  }
  return std::move(typical.gradients);
}

Square choose_dependents(const Model& model, const std::vector<size_t>& rows,
                         const std::vector<bool>& unknown, const std::vector<size_t>& switched) {
  const std::vector<double> gradients = typical_gradients(model, rows);
  std::vector<Reach> matrix;
  matrix.reserve(rows.size());
  for (const size_t row : rows) matrix.push_back(reach_in(model, row, unknown, gradients));
  const std::vector<size_t> order = by_suitability(model, rows, matrix, switched);
  Elimination elimination(std::move(matrix), unknown.size());
  Square square;
  for (const size_t j : order) {
    const std::optional<size_t> pivot = elimination.eliminate(j);
    if (!pivot) continue;
    square.rows.push_back(rows[*pivot]);
    square.variables.push_back(j);
  }
  return square;
}

}  // namespace reduced_space
