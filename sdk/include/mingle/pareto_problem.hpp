// A model written as code that has several objectives.
#pragma once

#include <mingle/objectives.h>

#include <mingle/problem.hpp>
#include <string_view>

namespace mingle {

class ParetoProblem : public Problem {
 public:
  /// Writes each objective, in its own sense, and the value of each constraint. NaN fails the
  /// candidate; an exception ends the run.
  virtual void evaluate_all(std::span<const double> x, std::span<double> objectives,
                            std::span<double> constraints) = 0;

  /// As Problem::abi.
  const mingle_problem& abi(const char* name) {
    if (names_.empty()) throw Refusal("the problem has no objective; call minimise or maximise");
    name_pointers_.clear();
    for (const std::string& objective : names_) name_pointers_.push_back(objective.c_str());
    objectives_ = {sizeof objectives_, names_.size(), name_pointers_.data(), maximised_.data()};
    abi_ = Problem::abi(name);
    abi_.extension = [](void* self, const char* id) -> const void* {
      const auto& problem = static_cast<const ParetoProblem&>(*static_cast<Problem*>(self));
      const bool offered =
          problem.names_.size() > 1 && std::string_view(id) == MINGLE_OBJECTIVES_ID;
      return offered ? &problem.objectives_ : nullptr;
    };
    return abi_;
  }

 protected:
  // Each adds an objective. They come before the constraints.
  void minimise(std::string name) { add_objective(std::move(name), false); }
  void maximise(std::string name) { add_objective(std::move(name), true); }

 private:
  void add_objective(std::string name, bool maximised) {
    if (Problem::abi("").row_count + 1 > std::max<size_t>(names_.size(), 1))
      throw Refusal("the objective \"" + name + "\" must be added before the constraints");
    if (names_.empty() && maximised) Problem::maximise();
    if (!names_.empty()) add_constraint(name, -infinity, infinity);
    names_.push_back(std::move(name));
    maximised_.push_back(maximised ? 1 : 0);
  }

  /// The objectives after the first are the first rows, to minimise.
  double evaluate(std::span<const double> x, std::span<double> rows) final {
    if (double only = not_a_number; names_.size() == 1) {
      evaluate_all(x, {&only, 1}, rows);
      return only;
    }
    std::vector<double> objectives(names_.size(), not_a_number);
    evaluate_all(x, objectives, rows.subspan(names_.size() - 1));
    for (size_t k = 1; k < objectives.size(); ++k)
      rows[k - 1] = maximised_[k] != 0 ? -objectives[k] : objectives[k];
    return objectives[0];
  }

  std::vector<std::string> names_;
  std::vector<const char*> name_pointers_;
  std::vector<uint8_t> maximised_;
  mingle_objectives objectives_{};
  mingle_problem abi_{};
};

}  // namespace mingle
