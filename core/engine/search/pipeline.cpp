#include "engine/search/pipeline.hpp"

#include <fmt/format.h>

#include "engine/search/sharing.hpp"
#include "engine/search/tables.hpp"
#include "engine/search/variable_choice.hpp"

namespace mingle::engine {
namespace {

using input::InputError;
using recipe::Section;
using recipe::Setting;

Acceptance read_acceptance(const recipe::Entry& entry, Acceptance acceptance) {
  if (const Setting* loser = entry.find("loser")) {
    acceptance.restore_loser = chosen_index(*loser, {"keep", "restore"}, "loser") == 1;
  }
  if (const Setting* tie = entry.find("tie")) {
    acceptance.position_wins_tie = chosen_index(*tie, {"memory", "position"}, "tie") == 1;
  }
  if (const Setting* write_back = entry.find("write_back")) {
    acceptance.write_back = write_back->truth("write_back");
  }
  return acceptance;
}

}  // namespace

Pipeline::Pipeline(State& state, const recipe::Recipe& recipe) : state_(state), recipe_(recipe) {
  // Inner solvers come first: the steps get only the variables that they leave.
  for (const Section section :
       {Section::inner, Section::encoding, Section::constraints, Section::initialiser,
        Section::evaluation, Section::survival, Section::step, Section::phase, Section::restart,
        Section::stop, Section::finish, Section::schedule, Section::optimiser}) {
    add_section(section);
  }
  for (Stage* stage : components) {
    const ClaimedSpace& space =
        stage->section == Section::finish ? state.finishing_space : state.space;
    stage->variables = space.searched(stage->variables);
  }
  if (recipe[Section::schedule].empty() && recipe[Section::optimiser].empty()) prepare_population();
  freeze({});
  link_chains();
  check_columns();
}

void Pipeline::prepare_population() {
  for (const Section section : {Section::encoding, Section::constraints}) {
    if (!(*this)[section].empty()) continue;
    throw InputError(recipe_.run.place,
                     fmt::format("the recipe has no [{}] table that applies to this model; write "
                                 "one, or extend a recipe that has one",
                                 name_of(section)));
  }
  searches = !(*this)[Section::encoding][0]->variables.empty();
  if (Space(state_.space).has_unordered()) share_out_categories(*this, Space(state_.space));
  simplify_decoding(*this, state_);
  share_out_individuals(*this, state_);
  grader_.emplace(state_, handler());
  state_.evaluate = [this](mingle_batch& batch) {
    score(batch);
    grader_->grade(batch);
  };
  state_.regrade = [this](mingle_batch& batch) { grader_->grade(batch); };
}

void Pipeline::add_section(Section section) {
  const bool one_only = section == Section::encoding || section == Section::constraints ||
                        section == Section::survival || section == Section::schedule ||
                        section == Section::optimiser;
  const bool settled = one_only || section == Section::evaluation;
  std::vector<Stage*>& used = used_[static_cast<size_t>(section)];
  const size_t first = stages_.size();
  for (const recipe::Entry& entry : recipe_[section]) {
    Stage& stage = stages_.emplace_back(stage_for(section, entry));
    if (settled && stage.when.varies()) {
      throw InputError(entry.find("when")->place,
                       fmt::format("[{}] is chosen before the run, so its condition may read only "
                                   "facts about the model",
                                   name_of(section)));
    }
    if (one_only && stage.when.holds()) used.clear();
    // An empty [restart] never fires, but lets a run with a limit go on.
    const bool is_empty_restart =
        section == Section::restart && stage.component == nullptr && entry.find("when") == nullptr;
    if (section == Section::phase || is_empty_restart || stage.when.varies() || stage.when.holds())
      used.push_back(&stage);
  }
  for (Stage* stage : used) stage->used = true;
  // A table that does not apply to this model is still checked for mistakes.
  for (size_t k = first; k < stages_.size(); ++k) configure(stages_[k]);
}

Stage Pipeline::stage_for(Section section, const recipe::Entry& entry) {
  const loader::Component* component =
      checked_component(section, entry, state_.context.catalogue, state_.seat.scope);
  // A component's own parameter of that name is older than the key.
  const bool owns_every =
      component != nullptr && std::ranges::count(component->parameter_names(), "every") > 0;
  const bool is_phase = section == Section::phase;
  const bool waits = is_phase || (section == Section::restart && component == nullptr);
  Stage stage{section, &entry, component,
              state_.names.condition(entry, is_phase ? "until" : "when", !waits,
                                     owns_every ? nullptr : entry.find("every")),
              phases_of(entry)};
  if (section == Section::step && !state_.tallies.empty())
    stage.tally = &state_.tallies[&entry - recipe_[section].data()];
  return stage;
}

void Pipeline::configure(Stage& stage) {
  const recipe::Entry& entry = *stage.entry;
  if (stage.component == nullptr) {
    stage.acceptance = read_acceptance(entry, acceptance);
    if (stage.section == Section::evaluation && stage.used) acceptance = stage.acceptance;
    if (const Setting* frozen = entry.find("freeze"))
      stage.variables = select_variables(state_.space, *frozen, "freeze");
    return;
  }
  if (const Setting* among = entry.find("among"); among && stage.section == Section::survival)
    stage.parents_compete = chosen_index(*among, {"all", "offspring"}, "among") == 0;
  if (!stage.used) return;
  const Setting* on = entry.find("on");
  stage.variables =
      on != nullptr ? select_variables(state_.space, *on, "on") : all_variables(state_.space);
  stage.instance =
      std::make_unique<Instance>(state_, *stage.component, entry, name_of(stage.section));
  components.push_back(&stage);
}

std::vector<bool> Pipeline::phases_of(const recipe::Entry& entry) const {
  std::vector<std::string> ids;
  for (const recipe::Entry& phase : recipe_[Section::phase]) ids.push_back(phase.id);
  const Setting* setting = entry.find("phase");
  std::vector<bool> member(std::max<size_t>(1, ids.size()), setting == nullptr);
  if (setting == nullptr) return member;
  for (const std::string& id : setting->texts("phase")) {
    member[chosen_index({id, setting->key_place, setting->place}, ids, "phase")] = true;
  }
  return member;
}

void Pipeline::check_columns() const {
  for (const Stage* stage : components) {
    const char* column = stage->instance->component.needs_column;
    if (column == nullptr || state_.individuals->columns.contains(column)) continue;
    throw InputError(
        stage->entry->place,
        fmt::format("{} needs the column \"{}\", which no component of the recipe keeps",
                    stage->instance->label, column));
  }
}

void Pipeline::freeze(const std::vector<size_t>& frozen) {
  for (Stage* stage : components) {
    stage->instance->scope.clear();
    std::ranges::set_difference(stage->variables, frozen,
                                std::back_inserter(stage->instance->scope));
  }
}

void Pipeline::link_chains() {
  for (const Section section : {Section::inner, Section::finish}) {
    const std::vector<Stage*>& chain = (*this)[section];
    for (size_t depth = 0; depth < chain.size(); ++depth) {
      chain[depth]->instance->next = [this, section, depth](mingle_batch& batch) {
        descend(section, depth + 1, batch);
      };
    }
  }
}

void Pipeline::descend(Section section, size_t depth, mingle_batch& batch) {
  const std::vector<Stage*>& chain = (*this)[section];
  while (depth < chain.size() && !chain[depth]->active) ++depth;
  if (depth == chain.size()) {
    ++batches_scored_;
    return state_.scorer.score(batch);
  }
  const size_t before = batches_scored_;
  chain[depth]->instance->process(batch);
  if (batches_scored_ > before) return;
  throw std::runtime_error(chain[depth]->instance->label +
                           " returned without calling next, so nothing was scored");
}

void Pipeline::score(mingle_batch& batch, Points points, Waiting waiting) {
  const size_t offered = std::exchange(batch.count, state_.scorer.admit(batch.count));
  const size_t admitted = batch.count;
  if (points == Points::in_domain) {
    state_.scorer.score(batch, points, waiting);
  } else if (admitted > 0) {
    encoding().process(batch);
    // An inner solver waits for the answers to its own questions.
    if (std::ranges::any_of((*this)[Section::inner], &Stage::active)) {
      descend(Section::inner, 0, batch);
    } else {
      state_.scorer.score(batch, points, waiting);
    }
  }
  batch.count = offered;
  for (size_t i = admitted; i < offered; ++i) detail::mark_failed(batch, i);
}

std::vector<DescribedPart> Pipeline::describe() const {
  std::vector<DescribedPart> parts;
  for (const Stage& stage : stages_) {
    DescribedPart part{stage.section, stage.entry, stage.used, nullptr, stage.variables};
    if (stage.instance) {
      part.component = &stage.instance->component;
      part.explanation = stage.instance->explain();
      if (stage.section == Section::inner) part.variables = stage.instance->decided;
    }
    parts.push_back(std::move(part));
  }
  std::ranges::stable_sort(parts, {}, &DescribedPart::section);
  return parts;
}

}  // namespace mingle::engine
