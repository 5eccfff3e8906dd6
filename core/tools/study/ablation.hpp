// Which parts a recipe can do without.
#pragma once

#include "assembly/assembly.hpp"

namespace mingle::study {

/// Whether it has anything to do on this model.
bool takes_part(const engine::DescribedPart& part);

/// A recipe without one of its parts.
struct Removal {
  const recipe::Entry* entry;  ///< in the whole recipe
  std::string part;            ///< as --set names it
  std::string short_name;      ///< the entry's id, unless another has it or it is inside a member
  assembly::Algorithm algorithm;
  bool works = false;   ///< on some model on which the part is used
  std::string refusal;  ///< why not, so far; empty while no model uses the part
};

/// Of each initialiser, survival rule, restart, inner solver, step that is not an evaluation,
/// phase, stop rule, finisher and member. A member's own parts follow it. None is yet known to
/// work.
std::vector<Removal> removals_from(const assembly::Algorithm& whole,
                                   const assembly::Sources& sources);

/// Tries on this model those that are not yet known to work. One works if it assembles, and
/// searches every variable that the whole recipe does. `described` is the whole recipe on this
/// model.
void try_removals(std::vector<Removal>& removals, const assembly::Algorithm& whole,
                  const engine::Description& described, const problems::Problem& problem,
                  const engine::Options& options);

}  // namespace mingle::study
