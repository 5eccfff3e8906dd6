#include "problems/blackbox/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <mingle/instruction_set.hpp>

#include "input/limits.hpp"
#include "input/unicode.hpp"
#include "problems/extension.hpp"
#include "problems/objectives.hpp"
#include "problems/toml/declarations.hpp"
#include "problems/toml/unordered.hpp"

namespace mingle::problems {
namespace {

using input::InputError;

std::string name_or_number(const char* const* names, size_t k, std::string_view stem) {
  return names != nullptr && names[k] != nullptr ? names[k] : fmt::format("{}[{}]", stem, k + 1);
}

/// Why the problem cannot be read; empty if it can.
std::string layout_fault(const mingle_problem* problem) {
  if (problem == nullptr) return "is null";
  if (problem->size < offsetof(mingle_problem, extension)) return "has too small a \"size\"";
  if (problem->evaluate == nullptr) return "has no \"evaluate\" function";
  if (problem->variable_count == 0) return "has no variables";
  if (problem->variable_count > input::limits::variables) {
    return fmt::format("passes the limit of {} variables", input::limits::variables);
  }
  if (problem->row_count > input::limits::rows) {
    return fmt::format("passes the limit of {} constraints", input::limits::rows);
  }
  if (problem->lower == nullptr || problem->upper == nullptr) return "has no bounds";
  if (problem->row_count > 0 && (problem->row_lower == nullptr || problem->row_upper == nullptr)) {
    return "has constraints without bounds";
  }
  return "";
}

/// Numbers stand in for names that it does not give.
Choices foreign_choices(const mingle_problem& problem, size_t j, size_t count) {
  const bool named = problem.size > offsetof(mingle_problem, choices) &&
                     problem.choices != nullptr && problem.choices[j] != nullptr;
  Choices choices;
  for (size_t k = 0; k < count; ++k) {
    const char* name = named ? problem.choices[j][k] : nullptr;
    choices.push_back(name != nullptr ? name : std::to_string(k + 1));
  }
  return choices;
}

Variable foreign_variable(const mingle_problem& problem, size_t j, const input::Place& place) {
  const uint8_t type = problem.types != nullptr ? problem.types[j] : uint8_t{MINGLE_CONTINUOUS};
  Variable variable{name_or_number(problem.variable_names, j, "x"), type != MINGLE_CONTINUOUS,
                    problem.lower[j], problem.upper[j]};
  const auto require = [&](const std::string& fault) {
    if (fault.empty()) return;
    throw InputError(place, fmt::format("variable {} {}", input::in_quotes(variable.name), fault));
  };
  if (type > MINGLE_CATEGORY) require("has an unknown type");
  require(settle_bounds(variable));
  if (problem.start != nullptr) variable.start = problem.start[j];
  variable.in_permutation = type == MINGLE_PERMUTATION;
  if (type == MINGLE_CATEGORY) {
    if (variable.lower != 1 || variable.upper > input::limits::elements)
      require("is a category, so its bounds must be 1 and the number of its choices");
    variable.choices = std::make_shared<const Choices>(
        foreign_choices(problem, j, static_cast<size_t>(variable.upper)));
    require(choices_fault(*variable.choices));
  }
  if (problem.values == nullptr || problem.values[j] == nullptr) return variable;
  if (type != MINGLE_INTEGER || variable.lower != 0 || variable.upper > input::limits::elements) {
    require("has a list of values, so it must be an integer index into it, from 0");
  }
  const double* values = problem.values[j];
  variable.values.assign(values, values + static_cast<size_t>(variable.upper) + 1);
  return variable;
}

/// Empty if it has only one. The declaration has all the rows.
std::vector<Objective> foreign_objectives(const mingle_problem& problem,
                                          const Declaration& declared, const input::Place& place) {
  const auto* given = extension_of<mingle_objectives>(problem, MINGLE_OBJECTIVES_ID);
  if (given == nullptr) return {};
  const auto is_free = [](const Row& row) {
    return row.lower == -infinity && row.upper == infinity;
  };
  if (given->size < sizeof *given || given->count < 2 || given->count - 1 > declared.rows.size() ||
      !std::ranges::all_of(std::span(declared.rows).first(given->count - 1), is_free)) {
    throw InputError(place,
                     "the problem has several objectives, so each but the first must be one "
                     "of its first rows, without bounds");
  }
  std::vector<Objective> objectives;
  for (size_t k = 0; k < given->count; ++k) {
    objectives.push_back({name_or_number(given->names, k, "f"),
                          given->maximised != nullptr && given->maximised[k] != 0});
  }
  objectives[0].maximise = objectives[0].maximise || declared.maximise;
  if (const std::string fault = objectives_fault(objectives); !fault.empty())
    throw InputError(place, "the problem " + fault);
  return objectives;
}

class ForeignSimulator final : public Simulator {
 public:
  ForeignSimulator(std::shared_ptr<const mingle_problem> problem, bool one_by_one)
      : problem_(std::move(problem)), one_by_one_(one_by_one) {}

  void evaluate(const Questions& questions) override {
    const size_t count = one_by_one_ ? 1 : questions.points.size();
    for (size_t first = 0; first < questions.points.size(); first += count) {
      if (first > 0 && questions.cancelled()) return;
      evaluate_some(questions, first, count);
    }
  }

  [[nodiscard]] double threaded_cost() const override {
    return (problem_->flags & MINGLE_PROBLEM_THREAD_SAFE) != 0 ? problem_->cost : 0;
  }

  [[nodiscard]] const void* extension(const char* id) override {
    return extension_of(*problem_, id);
  }

 private:
  void evaluate_some(const Questions& questions, size_t first, size_t count) const {
    const size_t width = problem_->variable_count;
    const size_t stride = padded(count);
    std::vector<double> answer(1 + problem_->row_count);
    std::vector<double> storage((width + answer.size()) * stride + MINGLE_LANES, not_a_number);
    void* start = storage.data();
    size_t room = storage.size() * sizeof(double);
    auto* points = static_cast<double*>(std::align(MINGLE_LANES * sizeof(double), 0, start, room));
    double* results = points + width * stride;
    for (size_t i = 0; i < stride; ++i) {  // the spare lanes repeat a point that is within bounds
      const std::span<const double> point = questions.points[first + std::min(i, count - 1)];
      for (size_t j = 0; j < width; ++j) points[j * stride + i] = point[j];
    }
    const auto cancelled = [](void* context) -> int {
      return static_cast<const Questions*>(context)->cancelled() ? 1 : 0;
    };
    const mingle_evaluation batch{sizeof(batch),
                                  count,
                                  stride,
                                  points,
                                  results,
                                  results + stride,
                                  const_cast<Questions*>(&questions),
                                  cancelled};
    mingle_error error{};
    if (problem_->evaluate(problem_->self, &batch, &error) != MINGLE_OK) {
      error.message[sizeof(error.message) - 1] = '\0';
      throw std::runtime_error(error.message[0] != '\0' ? error.message : "the problem failed");
    }
    const bool cut_short = questions.cancelled();  // then NaN may only mean "not reached"
    for (size_t i = 0; i < count; ++i) {
      for (size_t k = 0; k < answer.size(); ++k) answer[k] = results[k * stride + i];
      if (!cut_short || !std::isnan(answer[0]))
        questions.answer(questions.first + first + i, answer);
    }
  }

  std::shared_ptr<const mingle_problem> problem_;
  bool one_by_one_;
};

}  // namespace

Declaration declaration_of(const mingle_problem* problem, const input::Place& place) {
  if (const std::string fault = layout_fault(problem); !fault.empty()) {
    throw InputError(place, "the problem " + fault);
  }
  Declaration declaration;
  declaration.name = problem->name != nullptr ? problem->name : "problem";
  declaration.maximise = (problem->flags & MINGLE_PROBLEM_MAXIMISES) != 0;
  for (size_t j = 0; j < problem->variable_count; ++j) {
    declaration.variables.push_back(foreign_variable(*problem, j, place));
  }
  for (std::span rest(declaration.variables); !rest.empty();) {
    const Variable& first = rest[0];
    const std::string fault = first.in_permutation ? permutation_fault(rest) : "";
    if (!fault.empty())
      throw InputError(place, fmt::format("variable {} {}", input::in_quotes(first.name), fault));
    rest = rest.subspan(first.in_permutation ? static_cast<size_t>(first.upper) : 1);
  }
  for (size_t r = 0; r < problem->row_count; ++r) {
    Row row{name_or_number(problem->row_names, r, "c"), problem->row_lower[r],
            problem->row_upper[r]};
    if (const std::string fault = bounds_fault(row.lower, row.upper); !fault.empty()) {
      throw InputError(place, fmt::format("constraint {} {}", input::in_quotes(row.name), fault));
    }
    declaration.rows.push_back(std::move(row));
  }
  declaration.objectives = foreign_objectives(*problem, declaration, place);
  if (!declaration.objectives.empty()) declaration.maximise = declaration.objectives[0].maximise;
  return declaration;
}

std::unique_ptr<Simulator> as_simulator(std::shared_ptr<const mingle_problem> problem,
                                        bool one_by_one) {
  return std::make_unique<ForeignSimulator>(std::move(problem), one_by_one);
}

}  // namespace mingle::problems
