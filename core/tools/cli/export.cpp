// mingle export
#include "export/export.hpp"

#include <fmt/format.h>

#include "input/error.hpp"
#include "report/tables.hpp"
#include "run_flags.hpp"

namespace mingle::cli {
namespace {

using report::counted;

int run_export(const CommandLine& line) {
  const std::optional<std::string> file = line.text("out");
  if (!file || file->empty()) throw input::InputError("export needs --out FILE.nl");
  for (const std::string& setting : line.all("set")) {
    if (!setting.starts_with("model."))
      throw input::InputError({"--set " + setting}, "export takes only model.NAME=VALUE");
  }
  const exporting::Exported written = exporting::export_model(
      line.operands[0], sources_of(line),
      {.warn = print_warning, .objectives = line.text("objectives").value_or("")}, *file);
  fmt::print("Wrote {} with its .col and .row: {}, {}, {}.\n", *file,
             counted(written.variables, "variable"), counted(written.constraints, "constraint"),
             counted(written.objectives, "objective"));
  if (written.added_binaries > 0) {
    fmt::print("Discrete choices added {} and {}.\n",
               counted(written.added_binaries, "binary variable"),
               counted(written.added_constraints, "constraint"));
  }
  if (!written.rare_operator.empty())
    fmt::print("Not every solver can take this operator: {}.\n", written.rare_operator);
  return exit_success;
}

const Registration export_command{
    {15,
     "export",
     "MODEL",
     "Write a model of formulas as an AMPL .nl file, for other solvers",
     {{"out", "FILE.nl", "the file to write; the names go beside it, in FILE.col and FILE.row"},
      {"set", "KEY=VALUE", "change a parameter of the model: model.n=10 (repeatable)"},
      {"objectives", "LIST",
       "the objectives to write, by name or by number from 1; by default, all"},
      plugin_path_flag},
     run_export}};

}  // namespace
}  // namespace mingle::cli
