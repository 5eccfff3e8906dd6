#include "report/iohanalyzer.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/markup.hpp"
#include "study/output.hpp"

namespace mingle::report {
namespace {

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Writes the run's rows, and returns its entry for the index.
std::string export_run(const study::Run& run, bool of_model, study::OutputFile& data) {
  const size_t spent = of_model ? run.model_evaluations : run.evaluations;
  std::string rows = "evaluations raw_y\n";
  size_t improved_at = 0;
  for (const study::Improvement& step : run.trace) {
    // An inner solver may improve several times within one count of evaluations.
    const auto at = [&](const study::Improvement& one) {
      return static_cast<size_t>(of_model ? one.model_evaluations : one.evaluations);
    };
    improved_at = at(step);
    if (&step != &run.trace.back() && at(*(&step + 1)) == improved_at) continue;
    rows += fmt::format("{} {}\n", improved_at, step.objective);
  }
  if (improved_at < spent) rows += fmt::format("{} {}\n", spent, run.objective);
  data.write(rows);
  return fmt::format(
      R"({{"instance": {}, "evals": {}, "best": {{"evals": {}, "y": {}, "x": [{}]}}}})", run.seed,
      spent, improved_at, run.objective, fmt::join(run.x, ", "));
}

void export_series(const study::Results& results, const Analysis& analysis, size_t model_index,
                   const Series& series, const std::string& place, Folder& folder) {
  const ModelAnalysis& model = analysis.models[model_index];
  const size_t id = model_index + 1, dimension = model.record->model->variables;
  const std::string function = fmt::format("f{}_{}", id, file_stem(model.label));
  const std::string path =
      fmt::format("data_{}/IOHprofiler_f{}_DIM{}.dat", function, id, dimension);
  study::OutputFile data(folder.add(place + path));
  study::OutputFile index(folder.add(fmt::format("{}IOHprofiler_{}.json", place, function)));
  index.write(fmt::format(
      R"({{"version": "0.3.3", "suite": {}, "function_id": {}, "function_name": {}, "maximization": {},)"
      "\n"
      R"( "algorithm": {{"name": {}, "info": "mingle {}; {} of {} runs were not feasible and are left out"}},)"
      "\n"
      R"( "attributes": ["evaluations", "raw_y"],)"
      "\n"
      R"( "scenarios": [{{"dimension": {}, "path": "{}", "runs": [)",
      json_string(results.name), id, json_string(model.label), model.record->model->maximise,
      json_string(analysis.recipes[series.recipe]), model.record->version,
      series.runs() - series.feasible, series.runs(), dimension, path));
  const char* separator = "\n  ";
  for (const study::Run& run : results.runs(series.cell)) {
    if (!run.feasible()) continue;
    index.write(separator + export_run(run, analysis.counts_model_evaluations, data));
    separator = ",\n  ";
  }
  index.write("]}]}\n");
  data.finish();
  index.finish();
}

}  // namespace

void export_to_iohanalyzer(const study::Results& results, const Analysis& analysis,
                           Folder& folder) {
  Stems stems;
  std::vector<std::string> places;
  places.reserve(analysis.recipes.size());
  for (const std::string& recipe : analysis.recipes)
    places.push_back("iohanalyzer/" + stems.next(recipe) + '/');
  for (size_t k = 0; k < analysis.models.size(); ++k) {
    for (const Series& series : analysis.models[k].series) {
      if (series.feasible > 0)
        export_series(results, analysis, k, series, places[series.recipe], folder);
    }
  }
}

}  // namespace mingle::report
