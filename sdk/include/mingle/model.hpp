// A model made of a program's own functions, for mingle::solve.
#pragma once

#include <functional>
#include <mingle/operation.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace mingle {

namespace detail {
class ModelProblem;
}

/// The value of each variable, at the index that adding it returned.
using Values = std::span<const double>;

/// For each point each objective is called, and then each constraint in order, on one thread.
/// A function that returns NaN fails that point; one that throws ends the run.
class Model {
 public:
  using Function = std::function<double(Values)>;

  explicit Model(std::string name = "model") : name_(std::move(name)) {}

  // Each returns the variable's index.
  size_t add_continuous(std::string name, double lower = -infinity, double upper = infinity) {
    return add({std::move(name), Type::continuous, lower, upper, {}});
  }
  size_t add_integer(std::string name, double lower = -infinity, double upper = infinity) {
    return add({std::move(name), Type::integer, lower, upper, {}});
  }
  size_t add_binary(std::string name) { return add_integer(std::move(name), 0, 1); }
  size_t add_discrete(std::string name, std::vector<double> values) {
    return add({std::move(name), Type::discrete, 0, 0, std::move(values)});
  }
  /// `size` variables in a row, which take each of the values 1 to `size` once. Returns the index
  /// of the first.
  size_t add_permutation(std::string name, size_t size) {
    return add({std::move(name), Type::permutation, 1, static_cast<double>(size), {}}, size);
  }
  /// Its value is the place of a choice in the list, from 1.
  size_t add_category(std::string name, std::vector<std::string> choices) {
    return add({std::move(name), Type::category, 0, 0, {}, std::move(choices)});
  }

  // Each sets the one objective, in place of any before it.
  void minimise(Function objective) { objectives_ = {{"objective", false, std::move(objective)}}; }
  void maximise(Function objective) { objectives_ = {{"objective", true, std::move(objective)}}; }
  // Each adds one to those before it. With several, `solve` gives a front.
  void minimise(std::string name, Function objective) {
    objectives_.push_back({std::move(name), false, std::move(objective)});
  }
  void maximise(std::string name, Function objective) {
    objectives_.push_back({std::move(name), true, std::move(objective)});
  }

  /// lower <= body <= upper; a missing side is mingle::infinity or its negative.
  void add_constraint(std::string name, double lower, double upper, Function body) {
    constraints_.push_back({std::move(name), lower, upper, std::move(body)});
  }

  /// Says that the functions are thread-safe and together take roughly this many nanoseconds.
  void allow_threads(double cost) { cost_ = cost; }

 private:
  friend class detail::ModelProblem;

  enum class Type { continuous, integer, discrete, permutation, category };
  struct Variable {
    std::string name;
    Type type;
    double lower, upper;
    std::vector<double> values;
    std::vector<std::string> choices = {};
  };
  struct Objective {
    std::string name;
    bool maximised;
    Function value;
  };
  struct Constraint {
    std::string name;
    double lower, upper;
    Function body;
  };

  size_t add(Variable variable, size_t count = 1) {
    variables_.push_back(std::move(variable));
    return std::exchange(value_count_, value_count_ + count);
  }

  std::string name_;
  std::vector<Variable> variables_;
  size_t value_count_ = 0;
  std::vector<Constraint> constraints_;
  std::vector<Objective> objectives_;
  double cost_ = 0;
};

}  // namespace mingle
