// The functions of <mingle/what_if.h>.
#include <mingle/what_if.h>

#include "export/export.hpp"
#include "request.hpp"

namespace mingle::api {
namespace {

void check_sweep(const mingle_request& request, const mingle_sweep_request* wanted) {
  if (wanted == nullptr || wanted->size < sizeof *wanted || wanted->parameter == nullptr ||
      wanted->on_answer == nullptr || (wanted->values == nullptr && wanted->value_count > 0)) {
    throw input::InputError("the sweep needs its size, parameter, values and on_answer");
  }
  if (request.model == nullptr) throw input::InputError("a model made in code has no parameters");
  if (is_given(request.journal)) sweeping::refuse_earlier_runs("journal");
  if (is_given(request.known)) sweeping::refuse_earlier_runs("known");
}

void answer_sweep(const mingle_request& request, const mingle_sweep_request& wanted) {
  const report::AnswerFiles files = files_for(request, wanted.plot);
  const std::string recipe = algorithm_for(request).recipe.name;
  const sweeping::Sweep sweep = sweeping::solve(
      sweeping::parameter_of(wanted.parameter, {wanted.values, wanted.values + wanted.value_count}),
      std::bind_front(solve_with, std::cref(request)));
  for (const sweeping::Row& row : sweep.rows) {
    const std::unique_ptr<const mingle_answer, decltype(&mingle_release)> answer(
        new_answer(row.model, row.answer), mingle_release);
    wanted.on_answer(wanted.context, row.value, row.structure.c_str(), answer.get());
  }
  files.finish(recipe, sweep);
}

void answer_export(const mingle_request& request, const char* file) {
  if (request.model == nullptr)
    throw input::InputError("a model made in code is a black box, which a .nl file cannot hold");
  if (!is_given(file)) throw input::InputError("the export needs the name of a file");
  exporting::export_model(request.model, sources_for(request),
                          {.warn = std::bind_front(warn, std::cref(request)),
                           .objectives = is_given(request.objectives) ? request.objectives : ""},
                          file);
}

}  // namespace
}  // namespace mingle::api

mingle_status mingle_sweep(const mingle_request* request, const mingle_sweep_request* sweep,
                           mingle_error* error) {
  return mingle::api::guarded(error, [&] {
    const mingle_request read = mingle::api::read_request(request);
    mingle::api::check_sweep(read, sweep);
    mingle::api::answer_sweep(read, *sweep);
  });
}

mingle_status mingle_export_nl(const mingle_request* request, const char* file,
                               mingle_error* error) {
  return mingle::api::guarded(
      error, [&] { mingle::api::answer_export(mingle::api::read_request(request), file); });
}
