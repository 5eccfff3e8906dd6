#include "report/drawing.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <memory>
#include <nlohmann/json.hpp>
#include <system_error>

#include "assembly/installation.hpp"
#include "output/file.hpp"

namespace mingle::report {
namespace {

constexpr const char* figure_script =
    R"("""Draws this report's figures again, from tables/figures. Edit it: `mingle report` keeps it."""

import sys
from pathlib import Path

sys.path.append({})  # for a Python without the mingle package
from mingle import plot

folder = Path(__file__).parent
for name in plot.names(folder):
    figure = plot.figure(folder, name, style={{"font.size": 8.5}})  # any of matplotlib's rcParams
    # Change the figure here, as in: figure.axes[0].set_ylabel("Error")
    plot.save(figure, folder / "figures" / name, ["svg", "pdf"])
)";

// The first argument takes the place of the working folder among the places to import from. So
// neither a stray file there nor another release of the package can stand in for our module.
constexpr const char* drawing_code =
    "import sys; sys.path[0] = sys.argv.pop(1); from plot._report import main; main()";

std::string last_line_of(std::FILE* file) {
  std::rewind(file);
  std::array<char, 1024> line{};
  while (std::fgets(line.data(), line.size(), file) != nullptr) continue;
  const std::string text = line.data();
  return text.substr(0, text.find('\n'));
}

/// Returns the last line that the program printed. If it fails, that line is thrown.
std::string run_to_its_end(std::vector<std::string> words) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> printed(std::tmpfile(), std::fclose);
  if (!printed) throw std::system_error(errno, std::generic_category(), "a temporary file");
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, fileno(printed.get()), stream);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category());
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  std::string line = last_line_of(printed.get());
  if (status != 0) throw std::runtime_error(line.empty() ? "it failed" : line);
  return line;
}

}  // namespace

std::string FigureList::add(const Figure& figure, const std::string& stem) {
  const std::string version = "1";  // of the figure's table, which mingle.plot reads
  list_.rows.push_back({stem, figure.kind, figure.title, figure.x.label, figure.x.scale,
                        figure.y.label, figure.y.scale, version});
  folder_.write("tables/figures/" + stem + ".csv", to_csv(figure.data));
  return "figures/" + stem;
}

std::string FigureList::draw(const std::vector<std::string>& formats) {
  folder_.write("tables/figures.csv", to_csv(list_));
  if (formats.empty() || list_.rows.empty()) return "";
  const std::filesystem::path& folder = folder_.root();
  const char* chosen = std::getenv("MINGLE_PYTHON");
  const std::string python = chosen != nullptr ? chosen : drawing_python;
  std::vector<std::string> words{
      python, "-B", "-c", drawing_code, assembly::data_folder("plotting/mingle"), folder};
  words.insert(words.end(), formats.begin(), formats.end());
  try {
    return run_to_its_end(std::move(words));
  } catch (const std::runtime_error& failure) {
    return fmt::format(
        "The figures were not drawn ({}: {}). They need Python with matplotlib: on Debian, `sudo "
        "apt install python3-matplotlib`, or name another Python in MINGLE_PYTHON. Then repeat "
        "this command{}.",
        python, failure.what(),
        exists(folder / "make_figures.py") ? ", or run make_figures.py in the report's folder"
                                           : "");
  }
}

void write_figure_script(const std::filesystem::path& folder) {
  const std::filesystem::path script = folder / "make_figures.py";
  if (exists(script)) return;
  // A string in JSON is one in Python too.
  const std::string module_folder =
      nlohmann::json(assembly::data_folder("plotting").string())
          .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  output::write_file(script, fmt::format(figure_script, module_folder));
}

}  // namespace mingle::report
