// Shares out the categories, the individuals and their tables among a recipe's components.
#pragma once

#include "engine/search/pipeline.hpp"

namespace mingle::engine {

/// Only those who know categories get them. The encoding gets those that no step then moves.
/// Throws input::InputError if that leaves one to nobody.
void share_out_categories(const Pipeline& pipeline, const Space& space);

/// Has the engine decode positions itself, if the encoding would only copy or round them. Without
/// integers, the genes and the points then become one table.
void simplify_decoding(const Pipeline& pipeline, State& state);

/// Settles who moves whom. Throws input::InputError for a step that would meet what it is not made
/// for.
void share_out_individuals(const Pipeline& pipeline, State& state);

}  // namespace mingle::engine
