// Checks a recipe's tables for the mistakes that no model is needed to find. Everything here throws
// input::InputError.
#pragma once

#include "engine/run/context.hpp"
#include "loader/catalogue.hpp"
#include "recipe/recipe.hpp"

namespace mingle::engine {

/// The table's component, or null if the engine does its work. `scope` is for the catalogue.
const loader::Component* checked_component(recipe::Section section, const recipe::Entry& entry,
                                           const loader::Catalogue& catalogue,
                                           const std::string& scope);
/// A recipe has members, an optimiser or a population, and only the tables for that.
void check_kind(const recipe::Recipe& recipe, const std::string& scope);
/// Both, for a recipe and all its members.
void check_tables(const recipe::Recipe& recipe, const loader::Catalogue& catalogue,
                  const std::string& scope);

/// For a recipe that knows only one objective.
[[noreturn]] void refuse_several_objectives(const recipe::Recipe& recipe, const Context& context);

// These are settled before anything else is, so they cannot be formulas.
size_t island_count(const recipe::Recipe& recipe);
size_t epoch_of(const recipe::Recipe& recipe);

}  // namespace mingle::engine
