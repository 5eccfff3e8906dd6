#include "engine/search/sharing.hpp"

#include <fmt/format.h>

namespace mingle::engine {
namespace {

[[noreturn]] void refuse_as_inflexible(const Instance& step, const std::string& demand) {
  throw input::InputError(
      step.place,
      fmt::format(
          "{}, and {} is not declared to cope with that. If \"{}\" keeps what belongs to an "
          "individual in columns, set .flexible = true in its Info and build the plugin \"{}\" "
          "again",
          demand, step.label, step.component.name, step.component.plugin));
}

}  // namespace

void share_out_categories(const Pipeline& pipeline, const Space& space) {
  Stage& encoder = *pipeline[recipe::Section::encoding][0];
  std::vector<bool> moved(space.variables());
  for (Stage* stage : pipeline.components) {
    const loader::Component& component = stage->instance->component;
    if (stage != &encoder && !detail::is_given_categories(component))
      std::erase_if(stage->variables, [&](size_t j) { return space.is_category(j); });
    if (!component.moves_individuals()) continue;
    for (const size_t j : stage->variables) moved[j] = space.is_category(j) || moved[j];
  }
  std::erase_if(encoder.variables, [&](size_t j) { return moved[j]; });
  for (const size_t j : encoder.variables) {
    if (!space.is_category(j) || detail::is_given_categories(encoder.instance->component)) continue;
    throw input::InputError(
        encoder.entry->place,
        fmt::format(
            "no step moves the category \"{}\", and {} does not know categories; add a step "
            "that does, or use an encoding with .knows_categories = true in its Info",
            space.name(j), encoder.instance->label));
  }
}

void simplify_decoding(const Pipeline& pipeline, State& state) {
  const std::span types(state.space.types, state.space.variable_count);
  // A scratch batch may be scored, which happens without a repair of its genes.
  const auto needs_both = [](const Stage* stage) {
    return stage->is_solver() ||
           (stage->instance->has_scratch() && !stage->instance->is_genes_only());
  };
  const Instance& encoding = pipeline.encoding();
  if (!encoding.is_genes_only() || std::ranges::any_of(pipeline.components, needs_both)) return;
  if (std::ranges::count(types, MINGLE_INTEGER) > 0) {
    state.decodes_positions = encoding.rounds_genes() && !Space(state.space).has_unordered();
    return;
  }
  state.decodes_positions = true;
  state.space.points_are_genes = 1;
  Individuals& individuals = *state.individuals;
  individuals.position.lay_out_again(state.space);
  individuals.memory.lay_out_again(state.space);
  const auto reads_last_points = [](const Stage* stage) {
    return !stage->variables.empty() && stage->instance->may_read_last_points();
  };
  if (std::ranges::any_of(pipeline.components, reads_last_points))
    state.last_points.emplace(individuals.capacity, state.space.variable_count);
}

void share_out_individuals(const Pipeline& pipeline, State& state) {
  const std::vector<Stage*>& components = pipeline.components;
  if (pipeline.survival() != nullptr) state.individuals->enable_survival();
  const auto resizer =
      std::ranges::find_if(components, [](const Stage* stage) { return stage->instance->resizes; });
  for (Stage* stage : components) {
    const Instance& step = *stage->instance;
    if (stage->section != recipe::Section::step) continue;
    state.least_size = std::max(state.least_size, step.component.least_population);
    if (resizer != components.end() && !step.is_flexible() && !step.resizes) {
      refuse_as_inflexible(step,
                           (*resizer)->instance->label + " changes the size of the population");
    }
    // A component's own parameter of that name is older than the key.
    const recipe::Setting* condition = stage->entry->find("individuals");
    if (condition == nullptr ||
        std::ranges::count(step.component.parameter_names(), "individuals") > 0)
      continue;
    if (!step.is_flexible())
      refuse_as_inflexible(step, "\"individuals\" has a step move only some");
    stage->individuals =
        std::make_unique<IndividualCondition>(*condition, state.names, *state.individuals);
  }
}

}  // namespace mingle::engine
