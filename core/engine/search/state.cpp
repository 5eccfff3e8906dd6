#include "engine/search/state.hpp"

#include "engine/calls/earlier_runs.hpp"
#include "engine/search/facts.hpp"
#include "engine/search/memories.hpp"
#include "input/limits.hpp"

namespace mingle::engine {
namespace {

size_t objective_count(const Context& context) {
  return context.objectives != nullptr ? context.objectives->count : 1;
}

bool tightens_bounds(const recipe::Recipe& recipe) {
  const recipe::Setting* setting = recipe.run.find("tighten_bounds");
  return setting != nullptr && setting->truth("tighten_bounds");
}

}  // namespace

void Meeting::show(size_t island, const State& state) {
  const mingle_batch& memory = state.individuals->memory;
  std::unique_ptr<detail::BatchStorage>& shown = memories[island];
  if (!shown || shown->stride < memory.count ||
      detail::depth_of(*shown) != detail::depth_of(memory))
    shown = std::make_unique<detail::BatchStorage>(state.space, memory.count);
  detail::copy_lanes(*shown, 0, memory, 0, shown->count = memory.count);
}

State::State(Context& of_run, const recipe::Recipe& recipe, Account& own, Seat at)
    : context(of_run),
      seat(std::move(at)),
      account(own),
      structure(static_cast<const mingle_structure*>(context.extension(MINGLE_STRUCTURE_ID))),
      space(context.problem, structure, tightens_bounds(recipe), options.tolerance,
            &context.implied_bounds),
      names(seat.seed),
      facts(model_facts(space, structure, objective_count(context))),
      scorer(context, space, account) {
  facts.insert(facts.end(), {{"has_limit", context.has_limit() ? 1 : 0},
                             {"evaluation_budget", seat.evaluation_budget},
                             {"islands", static_cast<double>(seat.islands())},
                             {"island", static_cast<double>(seat.island + 1)}});
  // A recipe that is older than a fact may have used its name.
  const auto add_newer_fact = [&](const std::string& name, double value) {
    if (!recipe.facts.contains(name) && !recipe.scalars.contains(name) &&
        !seat.facts.contains(name))
      facts.emplace_back(name, value);
  };
  add_newer_fact("objectives", static_cast<double>(objective_count(context)));
  add_newer_fact("noisy", account.calls->is_noisy() ? 1 : 0);
  add_newer_fact("asynchronous", account.calls->is_asynchronous() ? 1 : 0);
  add_newer_fact("laboratory", account.calls->is_laboratory() ? 1 : 0);
  add_newer_fact("known_runs", static_cast<double>(account.earlier_runs->count()));
  for (const auto& [name, value] : facts) names.add_fact(name, value);
  if (const std::string warning = space.warning(); !warning.empty())
    account.message(MINGLE_LOG_WARNING, warning);
}

void State::populate(size_t count) {
  space.points_are_genes = 0;  // until the components are known
  decodes_positions = false;
  last_points.reset();
  individuals.emplace(space, count);
  ++populations;
  least_size = 1;
  reserved = 0;
  archives.clear();
  for (ClaimedSpace* chain : {static_cast<ClaimedSpace*>(&space), &finishing_space}) {
    chain->forget_claims();
  }
  names.add_fact("population", static_cast<double>(count));
  call = {sizeof(mingle_call), &individuals->position, &individuals->memory, 0,
          individuals->improved[0]};
}

void State::find_leader() {
  const mingle_batch& memory = individuals->memory;
  call.leader = first_least(memory.level, memory.merit, memory.count, -infinity);
}

bool State::reserve(size_t count, size_t depth) {
  // Room for a few further columns and scratch batches beside the largest population.
  constexpr size_t limit = 4 * input::limits::population_times_variables;
  if (count > limit || depth > limit || reserved + count * depth > limit) return false;
  reserved += count * depth;
  return true;
}

}  // namespace mingle::engine
