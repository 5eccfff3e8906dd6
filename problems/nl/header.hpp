// The ten lines that open a .nl file.
#pragma once

#include "problems/nl/reader.hpp"
#include "problems/nl/scanner.hpp"

namespace mingle::problems {

struct NlHeader : NlEcho {
  size_t objectives = 0;
  size_t logical_constraints = 0;
  size_t complementarities = 0;
  size_t imported_functions = 0;
  size_t defined_variables = 0;
  size_t jacobian_entries = 0;
  size_t gradient_entries = 0;
  bool has_names = false;

  /// The variables that are nonlinear in both constraints and objectives come first, then those
  /// that are so in constraints, then in objectives. Each group ends with its integers.
  struct Group {
    size_t end = 0;
    size_t integers = 0;
  };
  Group both, constraints, objective;
  size_t linear_binaries = 0;  ///< the last variables but for ...
  size_t linear_integers = 0;  ///< ... these
};

/// Leaves the scanner at the first segment, in the form that the file has.
NlHeader read_nl_header(NlScanner& scanner);

}  // namespace mingle::problems
