// Turns the constraints of a model file into rows.
#pragma once

#include "problems/toml/scope.hpp"

namespace mingle::problems {

/// Adds them, in the file's order, to the model that the scope is attached to.
void read_constraints(const ModelFile& file, Scope& scope);

}  // namespace mingle::problems
