#include "functions.hpp"

#include <fmt/format.h>
#include <nanobind/stl/map.h>

#include <mingle/feasibility.hpp>

#include "problems/blackbox/black_box.hpp"
#include "problems/blackbox/journal.hpp"
#include "problems/objectives.hpp"
#include "problems/toml/declarations.hpp"
#include "problems/toml/unordered.hpp"

namespace mingle::python {
namespace {

/// What tells the journal of a function from those of model files.
constexpr std::string_view function_source = "a Python function";

/// Python's way back to the engine during one batch.
struct Replies {
  std::function<bool()> cancelled;
  std::function<void(size_t number, std::span<const double> answer)> answer;
  size_t count = 0, width = 0;
  size_t first = 0;  ///< the number of the first point
  bool waits_for_all = true;
  size_t calls = 0;  ///< that `call_each` has made

  [[nodiscard]] bool is_cancelled() const { return !cancelled || cancelled(); }

  void give(size_t number, std::span<const double> numbers) const {
    if (!answer) throw std::runtime_error("the run no longer waits for this answer");
    if (number >= first + count || numbers.size() != width) {
      throw std::invalid_argument("the answer does not fit the question");
    }
    answer(number, numbers);
  }

  /// A loop in Python would cost more than all the rest of an evaluation. `as_answer` is asked only
  /// about a value that is not a float.
  void call_each(nb::handle function, nb::handle points, nb::handle as_answer) {
    for (const nb::handle x : points) {
      const size_t k = first + calls++;
      const nb::object value = invoke_python(function, x);
      if (PyFloat_Check(value.ptr())) {
        const double objective = PyFloat_AsDouble(value.ptr());
        give(k, {&objective, 1});
      } else {
        const auto numbers = nb::cast<Vector>(invoke_python(as_answer, value));
        give(k, {numbers.data(), numbers.size()});
      }
      if (is_cancelled()) return;
    }
  }
};

/// A model's `stream`. It needs the lock.
class Stream {
 public:
  explicit Stream(nb::handle model) : stream_(share(model.attr("stream"))) {}

  // Within a session an exception only stops the run, so the answers before it still count.
  void operator()(nb::handle points, const Replies& given) const {
    if (session_ != nullptr && session_->exception().is_valid()) return;
    const nb::object replies = nb::cast(given, nb::rv_policy::copy);
    std::string cause;
    try {
      invoke_python(*stream_, points, replies);
    } catch (const nb::python_error& raised) {
      cause = report(raised, session_);
      if (raised.matches(PyExc_KeyboardInterrupt) && given.is_cancelled()) cause.clear();
    }
    *nb::inst_ptr<Replies>(replies) = {};  // a traceback may keep them
    if (session_ == nullptr && !cause.empty()) throw std::runtime_error(cause);
  }

 private:
  Session* session_ = Session::current();
  Shared stream_;
};

class StreamingSimulator final : public problems::Simulator {
 public:
  explicit StreamingSimulator(nb::handle model)
      : stream_(model),
        variables_(nb::len(nb::handle(model.attr("variables")))),
        width_(1 + nb::len(nb::handle(model.attr("rows")))) {}

  void evaluate(const problems::Questions& questions) override {
    const HoldLock lock;
    const size_t count = questions.points.size();
    auto [points, numbers] = new_array<double>({count, variables_});
    for (const auto& point : questions.points) numbers = std::ranges::copy(point, numbers).out;
    stream_(points, {questions.cancelled, questions.answer, count, width_, questions.first,
                     questions.waits_for_all});
  }

 private:
  Stream stream_;
  size_t variables_, width_;
};

class DirectProblem final : public problems::Problem {
 public:
  DirectProblem(nb::handle model, problems::Declaration declared)
      : Problem(std::move(declared)), stream_(model) {
    if (nb::cast<bool>(model.attr("vectorized"))) together_ = share(model.attr("evaluate"));
  }

  void evaluate(const mingle_evaluation& batch) override {
    const HoldLock lock;
    for (size_t k = 0; k < width(); ++k) {
      std::fill_n(column(batch, k), batch.count, not_a_number);
    }
    together_ ? ask_together(batch) : ask_one_by_one(batch);
  }

 private:
  [[nodiscard]] size_t width() const { return 1 + declaration().rows.size(); }

  /// Of the answers' number k.
  static double* column(const mingle_evaluation& batch, size_t k) {
    return k == 0 ? batch.objective : batch.rows + (k - 1) * batch.stride;
  }

  void ask_one_by_one(const mingle_evaluation& batch) const {
    const size_t variables = declaration().variables.size();
    auto [points, next] = new_array<double>({batch.count, variables});
    for (size_t i = 0; i < batch.count; ++i) {
      for (size_t j = 0; j < variables; ++j) *next++ = batch.point[j * batch.stride + i];
    }
    const auto cancelled = [&] {
      return batch.cancelled != nullptr && batch.cancelled(batch.context) != 0;
    };
    const auto answer = [&](size_t i, std::span<const double> numbers) {
      for (size_t k = 0; k < numbers.size(); ++k) column(batch, k)[i] = numbers[k];
    };
    stream_(points, {cancelled, answer, batch.count, width()});
  }

  void ask_together(const mingle_evaluation& batch) const {
    using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
    const size_t variables = declaration().variables.size();
    const auto [points, numbers] = new_array<double>({variables, batch.count});
    for (size_t j = 0; j < variables; ++j) {
      std::copy_n(batch.point + j * batch.stride, batch.count, numbers + j * batch.count);
    }
    try {
      const auto answers = nb::cast<Table>(invoke_python(*together_, points));
      if (answers.shape(0) != width() || answers.shape(1) != batch.count) {
        throw std::runtime_error("the answers do not fit the points");
      }
      for (size_t k = 0; k < width(); ++k) {
        std::copy_n(answers.data() + k * batch.count, batch.count, column(batch, k));
      }
    } catch (const nb::python_error& raised) {
      throw std::runtime_error(report(raised, session_));
    }
  }

  Session* session_ = Session::current();
  Stream stream_;
  Shared together_;
};

problems::KnownParts known_parts_of(nb::handle model) {
  const auto bodies = [function = share(model.attr("known_values")),
                       session = Session::current()](std::span<const double> point) {
    const HoldLock lock;
    try {
      const auto values =
          nb::cast<Vector>(invoke_python(*function, array_of(point.data(), point.size())));
      return std::vector(values.data(), values.data() + values.size());
    } catch (const nb::python_error& raised) {
      if (session == nullptr) throw;
      throw std::runtime_error(report(raised, session));
    }
  };
  return {.returned = nb::cast<std::vector<size_t>>(model.attr("known_rows")), .bodies = bodies};
}

/// None if no point nearby keeps the model's known constraints.
std::optional<std::vector<double>> repaired(nb::handle model, std::vector<double> point) {
  const problems::Declaration declared = read_declaration(model);
  const problems::KnownConstraints known(declared, known_parts_of(model));
  return known.repair(point, default_tolerance) ? std::optional(point) : std::nullopt;
}

/// A journal that Python reads and writes itself.
struct OpenJournal {
  using Numbers = std::vector<double>;

  OpenJournal(nb::handle model, const nb::bytes& file) {
    journal.emplace(bytes_of(file), read_declaration(model), function_source,
                    [&](auto point, auto answer) {
                      lines.emplace_back(Numbers(point.begin(), point.end()),
                                         Numbers(answer.begin(), answer.end()));
                    });
  }

  std::vector<std::pair<Numbers, Numbers>> lines;  ///< that it held when it was opened
  std::optional<problems::Journal> journal;
};

nb::dict parameters_of(const problems::PythonFunction& function) {
  nb::dict parameters;
  for (const auto& [name, array] : function.parameters) {
    std::vector<double> numbers;
    numbers.reserve(array.elements.size());
    for (const problems::Quantity& element : array.elements) numbers.push_back(element.number);
    std::vector<problems::Labels::Indices> labels;
    labels.reserve(array.labels.size());
    for (const problems::Labels& axis : array.labels) labels.push_back(axis.indices());
    parameters[python_text(name)] = nb::make_tuple(array.rank, array.shape, numbers, labels);
  }
  return parameters;
}

}  // namespace

problems::Declaration read_declaration(nb::handle model) {
  const auto require = [](const char* what, const std::string& name, const std::string& fault) {
    if (!fault.empty()) throw input::InputError(fmt::format("{} \"{}\" {}", what, name, fault));
  };
  problems::Declaration declared;
  declared.name = nb::cast<std::string>(model.attr("name"));
  declared.maximise = nb::cast<bool>(model.attr("maximise"));
  declared.noisy = nb::cast<bool>(model.attr("noisy"));
  declared.asynchronous = nb::cast<bool>(model.attr("asynchronous"));
  declared.laboratory = nb::cast<bool>(model.attr("laboratory"));
  for (const nb::handle given : model.attr("variables")) {
    const auto number = [&](const char* field) { return nb::cast<double>(given.attr(field)); };
    problems::Variable& variable = declared.variables.emplace_back(
        problems::Variable{nb::cast<std::string>(given.attr("name")),
                           nb::cast<bool>(given.attr("integer")), number("lower"), number("upper"),
                           number("start"), nb::cast<std::vector<double>>(given.attr("values"))});
    require("variable", variable.name, problems::settle_bounds(variable));
    variable.in_permutation = nb::cast<bool>(given.attr("in_permutation"));
    if (auto choices = nb::cast<problems::Choices>(given.attr("choices")); !choices.empty()) {
      require("variable", variable.name, problems::choices_fault(choices));
      variable.choices = std::make_shared<const problems::Choices>(std::move(choices));
    }
  }
  for (const nb::handle given : model.attr("rows")) {
    const problems::Row& row = declared.rows.emplace_back(problems::Row{
        nb::cast<std::string>(given[0]), nb::cast<double>(given[1]), nb::cast<double>(given[2])});
    require("constraint", row.name, problems::bounds_fault(row.lower, row.upper));
  }
  for (const nb::handle given : model.attr("objectives"))
    declared.objectives.push_back({nb::cast<std::string>(given[0]), nb::cast<bool>(given[1])});
  if (const std::string fault = problems::objectives_fault(declared.objectives); !fault.empty())
    throw input::InputError("the model " + fault);
  if (declared.variables.empty()) throw input::InputError("there are no variables");
  return declared;
}

std::unique_ptr<problems::Simulator> streaming_simulator(nb::handle model) {
  return std::make_unique<StreamingSimulator>(model);
}

std::unique_ptr<problems::Problem> function_problem(nb::handle model,
                                                    const problems::LoadOptions& options) {
  return problems::black_box(read_declaration(model), streaming_simulator(model), function_source,
                             options, known_parts_of(model));
}

std::unique_ptr<problems::Problem> direct_problem(nb::handle model) {
  return std::make_unique<DirectProblem>(model, read_declaration(model));
}

std::unique_ptr<problems::Problem> suite_problem(const assembly::SuiteProblem& problem,
                                                 double equality_tolerance,
                                                 const problems::LoadOptions& options) {
  const assembly::Suite& suite = *problem.suite;
  const nb::object model =
      invoke_python(hook("open_suite_problem"), suite.name, problem.function, problem.instance,
                    problem.dimension, equality_tolerance, problem.objectives);
  problems::Declaration declared = read_declaration(model);
  declared.name = problem.name();
  declared.description =
      fmt::format("{}, function {}: {}", suite.title, problem.function, problem.definition().title);
  // The optima hold for the suite's own tolerance.
  if (equality_tolerance == suite.rules.equality_tolerance.value_or(0)) {
    declared.known_optimum = nb::cast<std::optional<double>>(model.attr("optimum"));
  }
  // These functions cost less than a look in a cache.
  if (options.journal.empty() && !options.shift_seed && options.objectives.empty() &&
      !declared.noisy) {
    return std::make_unique<DirectProblem>(model, std::move(declared));
  }
  const std::string identity = problem.name() + nb::cast<std::string>(model.attr("revision"));
  return problems::black_box(std::move(declared), streaming_simulator(model), identity, options);
}

nb::object model_of(const problems::PythonFunction& function,
                    const problems::Declaration& declared) {
  nb::list variables, objectives, rows;
  for (const auto& [name, maximise] : declared.objectives)
    objectives.append(nb::make_tuple(name, maximise));
  for (const problems::Variable& x : declared.variables) {
    variables.append(nb::make_tuple(x.name, x.lower, x.upper, x.integer, x.values));
  }
  for (const problems::Row& row : std::span(declared.rows).last(declared.constraint_count())) {
    rows.append(nb::make_tuple(row.name, row.lower, row.upper));
  }
  return invoke_python(hook("open_function"), function.reference,
                       nb::bytes(function.folder.c_str()), function.vectorized,
                       parameters_of(function), objectives, variables, rows);
}

void bind_functions(nb::module_& module) {
  nb::class_<Replies>(module, "Replies")
      .def("cancelled", &Replies::is_cancelled)
      .def("call_each", &Replies::call_each)
      .def_ro("calls", &Replies::calls)
      .def_ro("first", &Replies::first)
      .def_ro("waits_for_all", &Replies::waits_for_all)
      .def("give", [](const Replies& self, size_t number, const Vector& answer) {
        self.give(number, {answer.data(), answer.size()});
      });
  nb::class_<OpenJournal>(module, "Journal")
      .def(nb::init<nb::handle, const nb::bytes&>())
      .def_ro("lines", &OpenJournal::lines)
      .def("append",
           [](OpenJournal& self, const OpenJournal::Numbers& point,
              const OpenJournal::Numbers& answer) {
             if (!self.journal) throw std::runtime_error("the journal is closed");
             self.journal->append(point, answer);
           })
      .def("close", [](OpenJournal& self) { self.journal.reset(); });
  module.def("repaired", repaired);
}

}  // namespace mingle::python
