// What the components of one population share.
#pragma once

#include <exception>
#include <mingle/detail/individuals.hpp>

#include "engine/names.hpp"
#include "engine/scorer.hpp"
#include "engine/search_space.hpp"

namespace mingle::engine {

using detail::Individuals;

/// What the islands showed one another when they last met.
struct Meeting {
  size_t count = 0;
  std::vector<std::unique_ptr<detail::BatchStorage>> memories;  ///< one for each island
};

/// A population's place among the islands. A run without them has one.
struct Neighbourhood {
  size_t island;
  const Meeting* meeting;
};

struct State {
  State(const mingle_problem& of, const recipe::Recipe& recipe, const loader::Catalogue& catalogue,
        Options with, Neighbourhood among);

  /// Makes a population of this size, and forgets all that the former components asked for.
  void populate(size_t count);
  void find_leader();
  /// Null for an extension that the problem lacks or the run hides.
  [[nodiscard]] const void* extension(const char* id) const;
  /// Counts more candidates or columns against the limit on memory; false if they do not fit.
  bool reserve(size_t count, size_t depth);
  void message(int32_t level, const std::string& text) const;

  const mingle_problem& problem;
  const Options options;
  const Neighbourhood neighbourhood;
  Budget budget;
  const mingle_structure* structure;
  SearchSpace space;
  /// The search's claims do not bind those who finish its answer.
  ClaimedSpace finishing_space{static_cast<const mingle_space&>(space)};
  Names names;
  std::vector<std::pair<std::string, double>> facts;
  Workers workers;
  Scorer scorer;

  std::optional<Individuals> individuals;
  size_t populations = 0;  ///< how many have been made
  size_t least_size = 1;
  size_t reserved = 0;
  std::vector<mingle_batch*> archives;
  std::vector<Tally> tallies;  ///< of each [[step]]; empty unless the options ask for them
  mingle_call call{};          ///< without what is a component's own

  /// Decodes, completes, scores and grades a batch.
  std::function<void(mingle_batch&)> evaluate;
  std::function<void(mingle_batch&)> regrade;
  /// What went wrong in a call from a plugin, kept while the plugin unwinds.
  std::exception_ptr failure;
};

}  // namespace mingle::engine
