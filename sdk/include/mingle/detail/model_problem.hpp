// Presents a Model as a problem. Not for direct use.
#pragma once

#include <atomic>
#include <exception>
#include <mingle/model.hpp>
#include <mingle/pareto_problem.hpp>

namespace mingle::detail {

/// Carries the first exception of the caller's own code around the C boundary.
class KeptException {
 public:
  void keep_current() {
    if (!taken_.exchange(true)) exception_ = std::current_exception();
  }
  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::atomic<bool> taken_ = false;
  std::exception_ptr exception_;
};

class ModelProblem final : public ParetoProblem {
 public:
  ModelProblem(const Model& model, KeptException& thrown) : model_(model), thrown_(thrown) {}

  void setup() override {
    const char* missing = "the model has no objective; call minimise or maximise";
    if (model_.objectives_.empty()) throw Refusal(missing);
    for (const auto& [name, maximised, value] : model_.objectives_) {
      if (!value) throw Refusal(missing);
      maximised ? maximise(name) : minimise(name);
    }
    for (const Model::Variable& variable : model_.variables_) {
      const auto& [name, type, lower, upper, values, choices] = variable;
      if (type == Model::Type::continuous) add_continuous(name, lower, upper);
      if (type == Model::Type::integer) add_integer(name, lower, upper);
      if (type == Model::Type::discrete) add_discrete(name, values);
      if (type == Model::Type::permutation) add_permutation(name, static_cast<size_t>(upper));
      if (type == Model::Type::category) add_category(name, choices);
    }
    for (const Model::Constraint& row : model_.constraints_) {
      if (!row.body) throw Refusal("constraint \"" + row.name + "\" has no function");
      add_constraint(row.name, row.lower, row.upper);
    }
    if (model_.cost_ > 0) allow_threads(model_.cost_);
  }

  void evaluate_all(std::span<const double> x, std::span<double> objectives,
                    std::span<double> constraints) override {
    try {
      for (size_t k = 0; k < objectives.size(); ++k) objectives[k] = model_.objectives_[k].value(x);
      for (size_t r = 0; r < constraints.size(); ++r) {
        constraints[r] = model_.constraints_[r].body(x);
      }
    } catch (...) {
      thrown_.keep_current();
      throw;
    }
  }

  const mingle_problem& described() {
    setup();
    return abi(model_.name_.c_str());
  }

 private:
  const Model& model_;
  KeptException& thrown_;
};

}  // namespace mingle::detail
