// The value and the gradient of one function at one point, in reverse mode.
#pragma once

#include "problems/structure/functions.hpp"

namespace mingle::problems {

class Gradients {
 public:
  explicit Gradients(const Functions& functions);

  /// As in mingle_structure.
  void evaluate(const double* point, const size_t* listed, size_t count, double* values,
                double* gradients) const;

 private:
  /// A term that multiplies two variables. These are the commonest by far, and need no steps.
  struct Product {
    double weight;
    NodeId a, b;
    uint32_t a_entry, b_entry;
  };

  /// A function's nonlinear terms. In `steps`, a variable's `a` is its entry.
  struct Program {
    std::vector<Product> products;
    std::vector<Term> others;
    std::vector<Step> steps;
  };

  double run_steps(const Program& program, const double* point, double* gradients) const;

  const Functions& functions_;
  std::vector<Program> programs_;
  std::vector<double> linear_weights_;  ///< of each entry
};

}  // namespace mingle::problems
