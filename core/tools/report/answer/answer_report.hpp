// One self-contained page about an answer or a sweep, and a sweep's plot.
#pragma once

#include <filesystem>

#include "answer_report/course.hpp"
#include "sweep/sweep.hpp"

namespace mingle::report {

/// What --report and --plot ask for, on the command line, in Python and in the library.
class AnswerFiles {
 public:
  using File = std::optional<std::filesystem::path>;
  /// Is told why figures are missing or faulty.
  using Warn = std::function<void(const std::string&)>;

  /// Make it before the search, so that a name that will not do costs no run. Throws
  /// input::InputError.
  AnswerFiles(File page, File plot, Warn warn);

  /// For the page of a single run, which this must outlive.
  void follow(engine::Options& options);

  // These throw std::runtime_error if a file cannot be written.
  void write(const problems::Declaration& model, const std::string& recipe,
             const analysis::Answer& answer) const;
  /// Then throws what cut the sweep short, if anything did.
  void finish(const std::string& recipe, const sweeping::Sweep& sweep) const;

 private:
  File page_, plot_;
  Warn warn_;
  Course course_;
};

}  // namespace mingle::report
