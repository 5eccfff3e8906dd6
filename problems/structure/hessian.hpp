// The sparse, exact Hessian of a weighted sum of the functions.
#pragma once

#include "problems/structure/calculus.hpp"

namespace mingle::problems {

/// The Hessian is the sum, over the steps that bend, of the step's adjoint times its second
/// derivatives times the outer products of its operands' gradients. Those gradients are sparse,
/// and where each product belongs is worked out once, so the time goes with the products' number.
class Hessian {
 public:
  /// Throws std::length_error if there are too many products to hold.
  explicit Hessian(const Functions& functions);

  [[nodiscard]] const std::vector<size_t>& first() const { return first_; }
  [[nodiscard]] const std::vector<size_t>& second() const { return second_; }

  /// As in mingle_structure.
  void evaluate(const double* point, const double* weights, double* entries) const;

 private:
  /// What is known in advance about a node.
  struct Plan {
    bool has_gradient = false;
    Second<bool> bends;
    uint32_t start = 0;  ///< of its gradient, in `supports_`
    uint32_t size = 0;
    uint32_t first_target = 0;
    uint32_t first_place = 0;
  };

  void plan_gradient(const Step& step);
  void plan_products();
  void mark_needed(const double* weights, uint8_t* needed, double* adjoints) const;
  void carry_gradient(const Step& step, const double* values, double* gradients) const;
  void add_products(const Step& step, double adjoint, const double* values, const double* gradients,
                    double* entries) const;
  template <class Visit>
  void for_each_product(const Step& step, const Second<double>& factors, const Visit& visit) const;

  const Functions& functions_;
  std::vector<Step> steps_;
  std::vector<Plan> plans_;
  std::vector<NodeId> supports_;   ///< the variable of each component of each gradient
  std::vector<uint32_t> targets_;  ///< where each component of an operand goes in its step's
  std::vector<uint32_t> places_;   ///< the entry of each product
  std::vector<size_t> first_, second_;
};

}  // namespace mingle::problems
