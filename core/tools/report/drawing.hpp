// Has mingle.plot draw a report's figures, in a Python process of its own.
#pragma once

#include "report/figure.hpp"
#include "report/folder.hpp"

namespace mingle::report {

/// It draws unless MINGLE_PYTHON names another. The Python package puts its own interpreter here.
/// Debian's matplotlib belongs to this one, whichever comes first on the path.
inline std::string drawing_python = "/usr/bin/python3";

/// The figures of one folder, which must outlive this.
class FigureList {
 public:
  explicit FigureList(Folder& folder) : folder_(folder) {}

  /// Saves its table. Returns where it will be drawn, without an extension.
  std::string add(const Figure& figure, const std::string& stem);
  /// Saves the list, and draws it in formats such as "svg". Returns what the user must be told,
  /// such as how to get the figures if there is no Python; or else nothing.
  std::string draw(const std::vector<std::string>& formats);

 private:
  Folder& folder_;
  Table list_{
      .columns = {"name", "kind", "title", "x_label", "x_scale", "y_label", "y_scale", "version"}};
};

/// Writes make_figures.py, unless it is there: the user may have edited it.
void write_figure_script(const std::filesystem::path& folder);

}  // namespace mingle::report
