// The parts of a model file that formula models and black boxes share.
#pragma once

#include "problems/toml/scope.hpp"

namespace mingle::problems {

/// The name, description and known optimum.
void read_heading(const ModelFile& file, Scope& scope, Declaration& declaration);

/// Reads [variables], and gives their symbols their shapes.
std::vector<Variable> read_variables(const ModelFile& file, Scope& scope);

/// Reads a black box's [constraints]: a name and bounds for each value that it returns.
std::vector<Row> read_output_rows(const ModelFile& file, Scope& scope);

/// Why no number lies between the bounds; empty if one does.
std::string bounds_fault(double lower, double upper);

/// The same for a variable, whose bounds it rounds inwards if it is an integer.
std::string settle_bounds(Variable& variable);

}  // namespace mingle::problems
