// Restates a problem with what a .nl file has: real and integer variables, and no tables.
#pragma once

#include "problems/graph/flatten.hpp"
#include "problems/graph/model.hpp"

namespace mingle::problems {

/// The problem's own variables and constraints come first, in their order. A variable with a list
/// of values holds the value and not its index. Then come binaries that say which value an integer
/// has, and the constraints that tie them to it.
struct PlainForm {
  std::vector<Variable> variables;
  std::vector<Row> constraints;
  std::vector<Objective> objectives;
  /// Its roots are the constraints and then the objectives, each in its own sense.
  FlatGraph functions;
  /// Over the problem's own variables. Its roots are the values of `variables`.
  FlatGraph meanings;
};

/// Throws input::InputError for a black box, and std::length_error if the result is too large.
PlainForm plain_form(const mingle_problem& problem, const std::string& objective_name);

/// How a message names the root `f` of its functions.
std::string function_title(const PlainForm& form, size_t f);

}  // namespace mingle::problems
