// Several equalities at once, by Newton steps of least length that keep within the bounds.
#pragma once

#include <functional>

#include "candidate.hpp"
#include "cholesky.hpp"

namespace reduced_space {

/// Equalities, and the variables that may move to meet them. There may be more of either.
struct System {
  /// The `reluctant` variables move little unless the others are stuck.
  System(const Model& model, std::vector<size_t> equalities, const std::vector<size_t>& willing,
         const std::vector<size_t>& reluctant);

  struct Element {
    size_t row, column;
    size_t entry;  ///< of the model's structure
  };

  std::vector<size_t> rows, variables;
  size_t first_reluctant;
  std::vector<Element> elements;  ///< of the Jacobian J, by rows
  std::vector<size_t> row_starts;
  std::vector<std::vector<size_t>> elements_of_column;
  Triangle normal;  ///< the pattern of J J'

 private:
  void index(const Model& model);
};

class Newton {
 public:
  explicit Newton(const System& system);

  /// Returns whether the rows are met. If they are not, the variables end as near as they came.
  bool solve(Candidate& candidate, const std::function<bool()>& cancelled);

 private:
  /// `mobility` scales the steps of the reluctant variables.
  bool iterate(Candidate& candidate, double mobility, const std::function<bool()>& cancelled);
  void linearise(const Candidate& candidate, double mobility);
  void fill_normal_matrix();
  bool find_step(const Candidate& candidate);
  bool hold_at_bounds(const Candidate& candidate, size_t last);
  [[nodiscard]] double merit(const Candidate& candidate) const;
  /// Returns the merit reached, or nothing if no point along the step is better.
  std::optional<double> search_line(Candidate& candidate, double before);

  const System& system_;
  Cholesky cholesky_;
  std::vector<double> jacobian_;                         ///< scaled by rows and columns
  std::vector<double> row_scales_, multipliers_, sums_;  ///< by row
  std::vector<double> scales_, origin_, target_;         ///< by column
  std::vector<uint8_t> held_;
};

}  // namespace reduced_space
