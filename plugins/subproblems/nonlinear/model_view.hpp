// A model with structure, as the sub-problem solvers see it.
#pragma once

#include <mingle/structure.hpp>

#include "linear/outline.hpp"

namespace subproblems {

struct ModelView : Outline {
  ModelView(const mingle::Space& of_space, const mingle::Structure& of_structure,
            std::function<bool()> is_cancelled)
      : Outline(of_space, std::move(is_cancelled)), structure(of_structure) {
    std::vector<double> origin(space.variables(), 0.0), constants(structure.functions());
    const bool known = structure.evaluate(origin, constants);
    for (size_t r = 0; r < space.rows(); ++r) {
      std::vector<Term> terms;
      for (const size_t entry : structure.entries(r)) {
        terms.push_back(term(structure.variable(entry), structure.coefficient(entry)));
      }
      add_row(r, terms, known && structure.is_linear(r) ? constants[r] : mingle::not_a_number);
    }
  }

  mingle::Structure structure;
};

}  // namespace subproblems
