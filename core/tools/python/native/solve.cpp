// One run, as a `_request.Request` describes it.
#include <fmt/format.h>

#include "analysis/analysis.hpp"
#include "answer_report/answer_report.hpp"
#include "answer_report/sweep_tables.hpp"
#include "assembly/installation.hpp"
#include "assembly/prover.hpp"
#include "cli/answer.hpp"
#include "functions.hpp"
#include "input/deadline.hpp"
#include "input/toml_file.hpp"
#include "interrupt.hpp"
#include "observer.hpp"
#include "plugins.hpp"
#include "problems/toml/runs_file.hpp"
#include "problems/toml/start_file.hpp"
#include "recipe/reader.hpp"

namespace mingle::python {
namespace {

nb::list member_list(const std::vector<engine::MemberReport>& members) {
  nb::list list;
  for (const engine::MemberReport& member : members) {
    nb::dict fields;
    fields["id"] = python_text(member.id);
    fields["evaluations"] = member.evaluations;
    fields["improvements"] = member.improvements;
    if (!member.members.empty()) fields["members"] = member_list(member.members);
    list.append(fields);
  }
  return list;
}

/// None unless there are several objectives.
nb::object front_fields(const problems::Declaration& model, const engine::Result& result) {
  if (model.further_objectives() == 0) return nb::none();
  const size_t count = result.front.size(), width = model.variables.size() - model.auxiliary_count;
  auto [x, next_x] = new_array<double>({count, width});
  auto [fun, next_value] = new_array<double>({count, model.objectives.size()});
  for (const engine::FrontPoint& point : result.front) {
    next_x = std::copy_n(point.x.begin(), width, next_x);
    next_value = std::ranges::copy(point.objectives, next_value).out;
  }
  nb::list names;
  for (const problems::Objective& objective : model.objectives)
    names.append(python_text(objective.name));
  nb::dict fields;
  fields["x"] = x;
  fields["fun"] = fun;
  fields["objective_names"] = nb::tuple(names);
  fields["knee"] = count > 0 ? nb::cast(result.knee) : nb::none();
  return fields;
}

std::string ending(const std::string& stop) {
  return stop.empty() ? "the search goes on" : "stopped because " + cli::stop_clause(stop);
}

/// Of values in the order of the variables, as an answer has them.
std::string start_text(const problems::Declaration& model, const std::vector<double>& x) {
  if (const size_t count = model.variables.size() - model.auxiliary_count; x.size() != count)
    throw input::InputError(fmt::format("start has {} values for {} variables", x.size(), count));
  for (size_t j = 0; j < x.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    if (!variable.choices || (x[j] >= 1 && x[j] <= variable.upper && x[j] == std::floor(x[j])))
      continue;
    throw input::InputError(
        fmt::format("start has {} for {}, whose choices are numbered from 1 to {}", x[j],
                    variable.name, variable.upper));
  }
  engine::Result point;
  point.x = x;
  return cli::point_csv(model, point);
}

nb::dict answer_fields(const problems::Declaration& model, const engine::Result& result) {
  nb::list names;
  nb::dict choices, violated, fields;
  for (size_t j = 0; j < result.x.size(); ++j) {
    const problems::Variable& variable = model.variables[j];
    names.append(python_text(variable.name));
    if (variable.choices) choices[names[j]] = python_text(variable.choice(result.x[j]));
  }
  for (const engine::Violated& row : result.violated) {
    violated[python_text(model.rows[row.row].name)] = row.violation;
  }
  std::string message = ending(result.stop);
  if (!result.message.empty()) message += "; " + result.message;
  fields["x"] = array_of(result.x.data(), result.x.size());
  fields["fun"] = result.objective;
  fields["fun_error"] = result.objective_error;
  fields["success"] = result.feasible;
  fields["message"] = python_text(message);
  fields["nfev"] = result.model_evaluations;
  fields["nit"] = result.iterations;
  fields["maxcv"] = result.violation;
  fields["names"] = nb::tuple(names);
  fields["choices"] = choices;
  fields["violated"] = violated;
  fields["stop"] = result.stop;
  fields["seconds"] = result.seconds;
  fields["seed"] = result.seed;
  fields["members"] = member_list(result.members);
  fields["front"] = front_fields(model, result);
  return fields;
}

/// Of a run that is over.
nb::dict final_fields(const problems::Declaration& model, const analysis::Answer& answer) {
  nb::dict fields = answer_fields(model, answer);
  fields["bound"] = answer.bound;
  fields["gap"] = answer.gap;
  fields["proved"] = answer.proved;
  fields["findings"] = python_text(cli::findings_json(model, answer));
  return fields;
}

nb::dict sweep_fields(const sweeping::Sweep& sweep) {
  nb::list rows;
  for (const sweeping::Row& row : sweep.rows)
    rows.append(nb::make_tuple(row.value, row.structure, final_fields(row.model, row.answer)));
  nb::dict fields;
  fields["parameter"] = python_text(sweep.parameter);
  fields["rows"] = rows;
  fields["table"] = python_text(report::sweep_text(sweep));
  return fields;
}

/// The objective of each individual's memory; infinite, as in SciPy, where it is not feasible. Of
/// several populations, it is the one with the best.
nb::object population_values(const engine::Run& run) {
  std::vector<double> values, own;
  for (const engine::PopulationView& view : run.populations()) {
    if (view.memory == nullptr) continue;
    own.clear();
    for (size_t i = 0; i < view.memory->count; ++i)
      own.push_back(view.memory->infeasibility[i] == 0 ? view.memory->objective[i] : infinity);
    if (values.empty() || std::ranges::min(own) < std::ranges::min(values)) values.swap(own);
  }
  return array_of(values.data(), values.size());
}

/// It holds the lock, apart from `load_model`'s reading and `search`.
class RequestedRun {
 public:
  explicit RequestedRun(nb::handle request) : request_(request) {}

  /// The answer's fields and an exception, either of which may be None.
  nb::tuple perform() {
    guarded([&] {
      read_options();
      load_model();
      read_earlier_runs();
      const assembly::Algorithm algorithm = load_recipe();
      report::AnswerFiles files = files_with("");
      files.follow(options_);
      search(algorithm);
      files.write(problem_->declaration(), algorithm.recipe.name, *result_);
    });
    if (!result_) return outcome(nb::none());
    return outcome(final_fields(problem_->declaration(), *result_));
  }

  /// The same for a sweep, whose fields hold those of its answers.
  nb::tuple perform_sweep(const std::string& key, std::vector<double> values,
                          const nb::bytes& plot_file) {
    std::optional<sweeping::Sweep> sweep;
    guarded([&] {
      read_options();
      if (!bytes_of(request_.attr("journal")).empty()) sweeping::refuse_earlier_runs("journal");
      if (!bytes_of(request_.attr("known_file")).empty()) sweeping::refuse_earlier_runs("known");
      const report::AnswerFiles files = files_with(bytes_of(plot_file));
      const std::string recipe = load_recipe().recipe.name;
      sweep = sweeping::solve(sweeping::parameter_of(key, std::move(values)),
                              std::bind_front(&RequestedRun::solve_with, this));
      files.finish(recipe, *sweep);
    });
    return sweep ? outcome(sweep_fields(*sweep)) : outcome(nb::none());
  }

 private:
  /// What the work throws goes to the session.
  void guarded(const std::function<void()>& work) {
    std::optional<InterruptRelay> relay;
    if (nb::cast<bool>(invoke_python(request_.attr("relays_interrupt"))))
      relay.emplace(session_.stop);
    try {
      work();
    } catch (const engine::Failure& failure) {
      result_ = {failure.so_far};
      fail(PyExc_RuntimeError, failure);
    } catch (const nb::python_error& raised) {
      session_.fail(raised.value());
    } catch (const input::OutOfTime& late) {
      fail(PyExc_TimeoutError, late);
    } catch (const input::InputError& refusal) {
      fail(hook("InputError"), refusal);
    } catch (const std::runtime_error& failure) {
      fail(PyExc_RuntimeError, failure);
    }
    attend([] {});
  }

  [[nodiscard]] nb::tuple outcome(nb::handle fields) const {
    const nb::object& exception = session_.exception();
    return nb::make_tuple(fields, exception.is_valid() ? exception : nb::object(nb::none()));
  }

  analysis::Answer solve_with(const std::string& setting, const sweeping::Prepare& prepare) {
    read_options();
    sources_.settings.push_back(setting);
    load_model();
    const assembly::Algorithm algorithm = load_recipe();
    prepare(*problem_, options_);
    if (!result_) read_earlier_runs();  // the user's start is for the first run
    search(algorithm);
    return *result_;
  }

  /// A name is empty if that file is not wanted.
  report::AnswerFiles files_with(const std::string& plot) {
    using File = report::AnswerFiles::File;
    const std::string page = bytes_of(request_.attr("report"));
    return {page.empty() ? File() : File(page), plot.empty() ? File() : File(plot),
            [this](const std::string& text) { tell(MINGLE_LOG_WARNING, text); }};
  }

  template <class Value>
  [[nodiscard]] Value get(const char* field) const {
    return nb::cast<Value>(request_.attr(field));
  }

  void fail(nb::handle type, const std::exception& cause) {
    attend([&] { session_.fail(type(python_text(cause.what()))); });
  }

  /// Lets Python handle its signals, and then runs some of its code. From any thread.
  template <class Work>
  void attend(const Work& work) {
    const HoldLock lock;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      work();
    } catch (const nb::python_error& raised) {
      session_.fail(raised.value());
    }
  }

  void read_options() {
    options_.began = attended_ = engine::Clock::now();
    options_.seed = get<uint64_t>("seed");
    options_.threads = get<size_t>("threads");
    options_.time_limit = get<std::optional<double>>("time_limit");
    options_.max_evaluations = get<std::optional<size_t>>("max_evaluations");
    options_.max_model_evaluations = get<std::optional<size_t>>("max_model_evaluations");
    options_.target = get<std::optional<double>>("target");
    options_.tolerance = get<double>("tolerance");
    options_.front_size = get<size_t>("front_size");
    options_.black_box = get<bool>("black_box");
    options_.interrupt = &session_.stop;
    options_.on_message = [this](int32_t level, const std::string& text) { tell(level, text); };
    options_.on_iteration = [this](const engine::Standing& best, double progress) {
      after_iteration(best, progress);
    };
    if (!request_.attr("on_step").is_none())
      options_.on_step = std::bind_front(&RequestedRun::after_step, this);
    sources_ = {get<std::vector<std::string>>("settings")};
    for (const nb::handle folder : request_.attr("plugin_paths")) {
      sources_.plugin_paths.emplace_back(bytes_of(folder));
    }
  }

  void tell(int32_t level, const std::string& text) {
    attend([&] {
      invoke_python(request_.attr("on_message"), level == MINGLE_LOG_WARNING, python_text(text));
    });
  }

  void after_iteration(const engine::Standing& standing, double progress) {
    constexpr std::chrono::milliseconds between_signal_checks(100);
    ++iterations_;
    const engine::Clock::time_point now = engine::Clock::now();
    if (!has_listener_ && now - attended_ < between_signal_checks) return;
    attended_ = now;
    attend([&] {
      if (!has_listener_ || session_.stop) return;
      engine::Result best{standing, run_->best_point()};
      if (best.x.empty()) return;
      best.x.resize(best.x.size() - problem_->declaration().auxiliary_count);
      best.iterations = iterations_;
      best.seconds = std::chrono::duration<double>(now - *options_.began).count();
      best.seed = options_.seed;
      run_->add_front(best);
      const nb::dict fields = answer_fields(problem_->declaration(), best);
      const nb::object stop =
          invoke_python(request_.attr("on_iteration"), fields, progress, population_values(*run_));
      if (nb::cast<bool>(stop)) session_.stop = true;
    });
  }

  void after_step(const engine::PopulationView& view, const std::string& step) {
    attend([&] {
      if (!session_.stop)
        invoke_python(request_.attr("on_step"), snapshot_fields(*problem_, view, step));
    });
  }

  void load_model() {
    const nb::object model = request_.attr("model");
    problems::LoadOptions load{.journal = bytes_of(request_.attr("journal"))};
    load.objectives = get<std::string>("objectives");
    load.warn = [this](const std::string& text) { tell(MINGLE_LOG_WARNING, text); };
    if (nb::isinstance<nb::bytes>(model)) {
      const std::string file = bytes_of(model);
      const ReleaseLock unlocked;
      const input::ReadingDeadline deadline(*options_.began, options_.time_limit, &session_.stop);
      problem_ = assembly::load_model(file, sources_, load);
    } else if (load.journal.empty() && !nb::cast<bool>(model.attr("needs_cache"))) {
      problem_ = direct_problem(model);
    } else {
      problem_ = function_problem(model, load);
    }
  }

  void read_earlier_runs() {
    const std::string file = bytes_of(request_.attr("known_file"));
    options_.known = file.empty() ? get<std::vector<std::vector<double>>>("known")
                                  : problems::read_known_runs(file, *problem_);
    const nb::object start = request_.attr("start");
    if (start.is_none()) return;
    const problems::Declaration& model = problem_->declaration();
    if (nb::isinstance<nb::bytes>(start))
      return problem_->set_start(problems::read_start_file(bytes_of(start), model));
    const std::string text = nb::isinstance<nb::str>(start)
                                 ? nb::cast<std::string>(start)
                                 : start_text(model, nb::cast<std::vector<double>>(start));
    problem_->set_start(problems::read_start(text, get<std::string>("start_label"), model));
  }

  [[nodiscard]] assembly::Algorithm load_recipe() const {
    const nb::object given = request_.attr("recipe");
    const auto from_text = [&] {
      const auto file = get<std::string>("recipe_label");
      const toml::table table = input::parse_toml(nb::cast<std::string>(given), file);
      return recipe::read(table, file, assembly::data_folder("recipes"));
    };
    const auto load_given_plugins = [&](loader::Catalogue& catalogue) {
      for (const nb::handle plugin : request_.attr("plugins")) {
        if (nb::isinstance<nb::bytes>(plugin)) {
          catalogue.load(bytes_of(plugin), {});
        } else {
          catalogue.add(library_of(plugin, {}));
        }
      }
    };
    assembly::Sources sources = sources_;
    recipe::Recipe recipe = nb::isinstance<nb::bytes>(given)
                                ? assembly::read_recipe(bytes_of(given), sources)
                                : from_text();
    // A sweep first reads the recipe alone.
    if (problem_ && get<bool>("prove")) assembly::add_prover(recipe, sources, *problem_, options_);
    return assembly::algorithm_of(std::move(recipe), sources, load_given_plugins);
  }

  void search(const assembly::Algorithm& algorithm) {
    const analysis::Request request{get<size_t>("alternatives"),
                                    [this](const engine::Run& run) { run_ = &run; }};
    iterations_ = 0;
    const ReleaseLock unlocked;
    result_ = analysis::solve(*problem_, algorithm, options_, request);
  }

  nb::handle request_;
  Session session_;
  engine::Options options_;
  assembly::Sources sources_;
  std::unique_ptr<problems::Problem> problem_;
  const bool has_listener_ = !request_.attr("on_iteration").is_none();
  const engine::Run* run_ = nullptr;  ///< during `search`
  std::optional<analysis::Answer> result_;
  engine::Clock::time_point attended_;
  size_t iterations_ = 0;
};

}  // namespace

void bind_solve(nb::module_& module) {
  module.def("ending", ending);
  module.def("solve", [](nb::handle request) { return RequestedRun(request).perform(); });
  module.def("sweep", [](nb::handle request, const std::string& key, std::vector<double> values,
                         const nb::bytes& plot) {
    return RequestedRun(request).perform_sweep(key, std::move(values), plot);
  });
}

}  // namespace mingle::python
