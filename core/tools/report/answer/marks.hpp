// Figures of points, each marked in the colour of its label.
#pragma once

#include <map>

#include "report/figure.hpp"

namespace mingle::report {

/// The table of a figure of the kinds "marks", "joined-marks" and "stepped-marks".
class Marks {
 public:
  /// A point without a label only guides the line. One without a finite `y` is a tinted band.
  void add(const std::string& label, double x, double y) {
    const bool is_coloured = !label.empty() && std::isfinite(y);
    const size_t style = is_coloured ? styles_.emplace(label, styles_.size()).first->second : 0;
    table_.rows.push_back({label, count(style), number(x), number(y)});
  }

  /// Without points.
  [[nodiscard]] Marks in_the_same_colours() const {
    Marks other;
    other.styles_ = styles_;
    return other;
  }

  [[nodiscard]] const Table& table() const { return table_; }

 private:
  Table table_{.columns = {"label", "style", "x", "y"}};
  std::map<std::string, size_t> styles_;
};

}  // namespace mingle::report
