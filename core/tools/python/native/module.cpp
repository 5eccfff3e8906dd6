// mingle._native: the whole of mingle, with an interpreter at hand. All of it is private.
#include <unistd.h>

#include <csignal>

#include "assembly/interpreter.hpp"
#include "cli/program.hpp"
#include "functions.hpp"
#include "input/packages.hpp"
#include "plugins.hpp"
#include "problems/blackbox/guard.hpp"
#include "report/drawing.hpp"

namespace mingle::python {
namespace {

class ThisInterpreter final : public assembly::Interpreter {
 public:
  static ThisInterpreter& get() {
    static ThisInterpreter only;
    return only;
  }

  static loader::Library open_plugin(const std::filesystem::path& file, const input::Place& place) {
    return get().load(file.string(), place, [&] {
      return library_of(invoke_python(hook("open_plugin"), nb::bytes(file.c_str())), file);
    });
  }

  std::unique_ptr<problems::Simulator> open_function(const problems::PythonFunction& function,
                                                     const problems::Declaration& model) override {
    return load(function.reference, function.place,
                [&] { return streaming_simulator(model_of(function, model)); });
  }

  std::string version_of(const std::string& package) override {
    const HoldLock lock;
    return nb::cast<std::string>(invoke_python(hook("version_of"), package));
  }

  std::unique_ptr<problems::Problem> open_suite_problem(const assembly::SuiteProblem& problem,
                                                        double equality_tolerance,
                                                        const problems::LoadOptions& options,
                                                        const input::Place& place) override {
    return load(problem.name(), place,
                [&] { return suite_problem(problem, equality_tolerance, options); });
  }

  assembly::KnownFront known_front(const assembly::SuiteProblem& problem,
                                   const input::Place& place) override {
    return load(problem.name(), place, [&] {
      const nb::object known =
          invoke_python(hook("known_front"), problem.suite->name, problem.function,
                        problem.instance, problem.dimension, problem.objectives);
      return assembly::KnownFront{nb::cast<std::vector<std::vector<double>>>(known[0]),
                                  nb::cast<bool>(known[1]),
                                  nb::cast<std::vector<double>>(known[2])};
    });
  }

  std::vector<double> true_objectives(const assembly::SuiteProblem& problem,
                                      const std::vector<std::vector<double>>& points) override {
    return load(problem.name(), {}, [&] {
      return nb::cast<std::vector<double>>(invoke_python(
          hook("true_objectives"), problem.function, problem.instance, problem.dimension, points));
    });
  }

  assembly::PublishedBest cocos_best(const std::string& suite, size_t function, size_t dimension,
                                     const std::vector<double>& targets) override {
    return load("COCO's best", {}, [&] {
      const nb::object best =
          invoke_python(hook("cocos_best"), suite, function, dimension, targets);
      return assembly::PublishedBest{nb::cast<std::string>(best[0]),
                                     nb::cast<std::vector<double>>(best[1])};
    });
  }

  [[nodiscard]] bool in_use() const override { return in_use_; }

  void interrupt() override { PyErr_SetInterruptEx(SIGINT); }

  void seed_global_generators(const std::string& seed) override {
    const HoldLock lock;
    invoke_python(hook("seed_global_generators"), python_text(seed));
  }

  pid_t fork() override {
    const HoldLock lock;
    PyOS_BeforeFork();
    const pid_t child = ::fork();
    const int cause = errno;
    child == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
    // The child's only thread must keep its state, though `lock` may have made it.
    if (child == 0) PyGILState_Ensure();
    errno = cause;
    return child;
  }

 private:
  template <class Open>
  std::invoke_result_t<Open> load(const std::string& what, const input::Place& place,
                                  const Open& open) {
    in_use_ = true;
    const HoldLock lock;
    try {
      return open();
    } catch (const nb::python_error& raised) {
      const bool ours = raised.matches(hook("InputError"));
      const std::string cause = report(raised, ours ? nullptr : Session::current());
      throw input::InputError(place, what + " cannot be loaded: " + cause);
    }
  }

  std::atomic<bool> in_use_ = false;
};

std::vector<input::Package> find_packages() {
  const HoldLock lock;
  std::vector<input::Package> packages;
  for (const nb::handle found : invoke_python(hook("installed_packages"))) {
    input::Package package{.name = nb::cast<std::string>(found.attr("name")),
                           .version = nb::cast<std::string>(found.attr("version")),
                           .fault = nb::cast<std::string>(found.attr("fault"))};
    for (const nb::handle folder : found.attr("folders"))
      package.folders.emplace_back(bytes_of(folder));
    packages.push_back(std::move(package));
  }
  return packages;
}

void raise_input_error(const std::exception_ptr& thrown, void* /*payload*/) try {
  std::rethrow_exception(thrown);
} catch (const input::InputError& refusal) {
  PyErr_SetObject(hook("InputError").ptr(), python_text(refusal.what()).ptr());
}

int run_command(const nb::list& arguments) {
  std::vector<std::string> words;
  for (const nb::handle word : arguments) words.push_back(bytes_of(word));
  std::signal(SIGINT, SIG_DFL);  // Python keeps its handler, which only `interrupt` now reaches
  const ReleaseLock unlocked;
  return cli::run_program(words);
}

}  // namespace
}  // namespace mingle::python

NB_MODULE(_native, module) {  // NOLINT: the macro's own style
  using namespace mingle::python;
  nb::set_leak_warnings(false);  // a user's global may hold a view until the very end
  mingle::assembly::interpreter = &ThisInterpreter::get();
  mingle::loader::open_python_file = ThisInterpreter::open_plugin;
  mingle::input::find_packages = find_packages;
  nb::register_exception_translator(raise_input_error);
  module.attr("version") = MINGLE_VERSION;
  module.def("run_command", run_command);
  module.def("draw_with",
             [](const nb::bytes& python) { mingle::report::drawing_python = bytes_of(python); });
  module.def("continue_under_guard", [](pid_t owner) {
    mingle::problems::become_guard(owner, [] { return ThisInterpreter::get().fork(); });
  });
  bind_host(module);
  bind_functions(module);
  bind_solve(module);
  bind_export(module);
  bind_results(module);
}
