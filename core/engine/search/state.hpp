// What the components of one recipe share.
#pragma once

#include <mingle/schedule.h>

#include <exception>
#include <mingle/detail/individuals.hpp>
#include <mingle/objectives.hpp>

#include "engine/run/scorer.hpp"
#include "engine/search/names.hpp"
#include "engine/search/search_space.hpp"

namespace mingle::engine {

using detail::Individuals;

struct State;

/// The host's extension that gives its State, for the Python bindings, which share its storage.
inline constexpr const char* state_id = "mingle.engine-state";

/// What the islands showed one another when they last met.
struct Meeting {
  void show(size_t island, const State& state);

  size_t count = 0;
  std::vector<std::unique_ptr<detail::BatchStorage>> memories;  ///< one for each island
};

/// A recipe's place in the run.
struct Seat {
  uint64_t seed = 1;
  double evaluation_budget = infinity;  ///< that it may expect
  std::string scope;                    ///< for the catalogue
  std::string lineage;  ///< for its seed: the ids above it, without those of lone members
  std::map<std::string, double> facts;  ///< that the recipes above it declare
  size_t island = 0;
  const Meeting* meeting = nullptr;  ///< null unless it is an island

  [[nodiscard]] size_t islands() const { return meeting != nullptr ? meeting->memories.size() : 1; }
};

/// What a scheduler sees of the members, and the turns that it has given in this call.
struct Roster {
  std::vector<mingle_member> members;
  std::vector<mingle_turn> turns;
  std::vector<std::optional<Scalarisation>> posed;  ///< to each member, for its next turn
  bool takes_turns = false, takes_scalarisations = false;
};

struct State {
  State(Context& of_run, const recipe::Recipe& recipe, Account& own, Seat at);

  /// Makes a population of this size, and forgets all that the former components asked for.
  void populate(size_t count);
  void find_leader();
  /// Counts more candidates or columns against the limit on memory; false if they do not fit.
  bool reserve(size_t count, size_t depth);

  Context& context;
  const Options& options = context.options;
  const Seat seat;
  Account& account;
  Budget& budget = account.budget;
  const mingle_structure* structure;
  SearchSpace space;
  /// The search's claims do not bind those who finish its answer.
  ClaimedSpace finishing_space{static_cast<const mingle_space&>(space)};
  Names names;
  std::vector<std::pair<std::string, double>> facts;
  Scorer scorer;
  Roster roster;

  std::optional<Individuals> individuals;
  /// Where the points are the genes: the positions' points, kept for the steps that may read them.
  std::optional<detail::ColumnStorage> last_points;
  /// Whether the engine knows how the encoding decodes the positions, and so does that itself.
  bool decodes_positions = false;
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
