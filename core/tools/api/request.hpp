// What solve.cpp shares with the library's other functions.
#pragma once

#include <mingle/solve.h>

#include "answer_report/answer_report.hpp"

namespace mingle::api {

/// The request at today's size: fields that its caller predates are zero.
mingle_request read_request(const mingle_request* given);
assembly::Sources sources_for(const mingle_request& request);
assembly::Algorithm algorithm_for(const mingle_request& request);

/// One run of a sweep, as sweeping::Solve describes it.
analysis::Answer solve_with(const mingle_request& request, const std::string& setting,
                            const sweeping::Prepare& prepare);
/// For mingle_release.
const mingle_answer* new_answer(problems::Declaration model, analysis::Answer answer);

/// No exception may leave the library.
mingle_status guarded(mingle_error* error, const std::function<void()>& work);

inline bool is_given(const char* text) { return text != nullptr && *text != '\0'; }

inline void warn(const mingle_request& request, const std::string& text) {
  if (request.on_message != nullptr)
    request.on_message(request.context, MINGLE_LOG_WARNING, text.c_str());
}

inline report::AnswerFiles files_for(const mingle_request& request, const char* plot = nullptr) {
  using File = report::AnswerFiles::File;
  return {is_given(request.report) ? File(request.report) : File(),
          is_given(plot) ? File(plot) : File(), std::bind_front(warn, std::cref(request))};
}

}  // namespace mingle::api
