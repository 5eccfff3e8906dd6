// What a figure shows. mingle.plot draws it, from the tables that these become.
#pragma once

#include <cmath>

#include "report/table.hpp"

namespace mingle::report {

struct Axis {
  std::string label;
  const char* scale = "";  ///< "count" from 0, "place" from 1, "linear", "share" or "log"
};

struct Figure {
  std::string name;  ///< of its files, without the extension
  const char* kind;  ///< mingle/plot/_kinds.py has each, and the columns that it reads
  std::string title;
  Axis x, y;
  Table data;
  std::string caption;
};

struct Curve {
  struct Point {
    double x, y;                      ///< the line leaves out a y that is not finite
    double lower = NAN, upper = NAN;  ///< of the band round the line
  };
  std::string label;
  size_t style;  ///< the number of its colour, dashes and marker
  std::vector<Point> points;
};

/// For a figure of the kind "curves".
Table table_of(const std::vector<Curve>& curves);

}  // namespace mingle::report
