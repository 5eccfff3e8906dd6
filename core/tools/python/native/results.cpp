// A study's folder, read by the same code as `mingle report` uses, so every format opens alike.
#include "study/results.hpp"

#include "bridge.hpp"
#include "study/fronts.hpp"

namespace mingle::python {
namespace {

nb::object points_table(const study::Points& points, size_t width) {
  auto [table, numbers] = new_array<double>({points.size(), width});
  for (const study::Point& point : points) numbers = std::ranges::copy(point, numbers).out;
  return table;
}

void add_front_fields(nb::dict& fields, const study::ModelRecord& model,
                      const study::RunRecord& run) {
  nb::list names;
  for (const study::Objective& objective : model.objectives)
    names.append(python_text(objective.name));
  fields["objective_names"] = names;
  fields["front"] = points_table(run.front, model.objectives.size());
  fields["front_x"] = points_table(run.front_x, model.variables);
  for (const study::Indicator indicator : study::all_indicators)
    fields[study::name_of(indicator).c_str()] = run.indicators[indicator];
}

nb::dict run_fields(const study::CellRecord& cell, const study::RunRecord& run) {
  nb::dict fields;
  fields["recipe"] = python_text(cell.recipe->label);
  fields["model"] = python_text(cell.model->label);
  fields["seed"] = run.seed;
  fields["status"] = study::name_of(run.status);
  fields["objective"] = run.objective;
  fields["violation"] = run.violation;
  fields["evaluations"] = run.evaluations;
  fields["seconds"] = run.seconds;
  fields["model_evaluations"] = run.model_evaluations;
  fields["iterations"] = run.iterations;
  fields["stop"] = run.stop;
  fields["shifted"] = cell.shifted;
  fields["message"] = python_text(run.message);
  fields["maximise"] = cell.model->maximise;
  fields["optimum"] = cell.optimum.value_or(std::numeric_limits<double>::quiet_NaN());
  fields["x"] = array_of(run.x.data(), run.x.size());
  if (const std::optional<study::Membership>& member = cell.model->membership) {
    fields["suite"] = python_text(member->suite->name);
    fields["function"] = member->function;
    fields["instance"] = member->instance;
    fields["dimension"] = member->dimension;
    fields["group"] = python_text(member->group);
  }
  if (const std::optional<study::Ablation>& ablation = cell.recipe->ablation) {
    fields["ablation_of"] = python_text(ablation->recipe);
    fields["without"] = python_text(ablation->part);
  }
  if (cell.model->has_fronts()) add_front_fields(fields, *cell.model, run);
  return fields;
}

nb::object trace_table(const study::RunRecord& run) {
  auto [table, numbers] = new_array<double>({run.trace.size(), 3});
  for (const study::Improvement& step : run.trace) {
    for (const double x : {step.evaluations, step.model_evaluations, step.objective})
      *numbers++ = x;
  }
  return table;
}

/// The name of each of the run's series, and its readings as rows of two numbers. The
/// course of its indicator is one of them.
nb::list series_tables(const study::CellRecord& cell, const study::RunRecord& run) {
  std::vector<study::Series> all = run.series;
  if (!run.indicator_trace.empty()) all.push_back({study::name_of(cell.indicator)});
  for (const study::Improvement& step : run.indicator_trace)
    all.back().readings.push_back({step.evaluations, step.objective});
  nb::list tables;
  for (const study::Series& series : all) {
    auto [table, numbers] = new_array<double>({series.readings.size(), 2});
    for (const study::Series::Reading& reading : series.readings) {
      for (const double x : {reading.evaluations, reading.value}) *numbers++ = x;
    }
    tables.append(nb::make_tuple(python_text(series.name), table));
  }
  return tables;
}

nb::tuple read_study(nb::handle folder) {
  const auto tell = [](const std::string& text) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    PySys_WriteStderr("mingle: %s\n", text.c_str());
  };
  const study::Results results =
      study::with_fronts_measured(study::read_results(bytes_of(folder)), {.on_note = tell});
  nb::dict references;
  for (const auto& [label, cells] : study::cells_with_fronts(results)) {
    const study::ModelRecord& model = *results.cells[cells[0]].model;
    references[python_text(label)] = points_table(model.reference.front, model.objectives.size());
  }
  nb::list runs, traces, series;
  for (size_t cell = 0; cell < results.cells.size(); ++cell) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    for (const study::RunRecord& run : results.runs(cell)) {
      runs.append(run_fields(results.cells[cell], run));
      traces.append(trace_table(run));
      series.append(series_tables(results.cells[cell], run));
    }
  }
  return nb::make_tuple(python_text(results.name), runs, traces, series, references);
}

}  // namespace

void bind_results(nb::module_& module) { module.def("read_study", read_study); }

}  // namespace mingle::python
