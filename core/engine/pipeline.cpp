#include "engine/pipeline.hpp"

#include <fmt/format.h>

#include "engine/sharing.hpp"
#include "engine/variable_choice.hpp"

namespace mingle::engine {
namespace {

using input::InputError;
using recipe::Section;
using recipe::Setting;

std::string name_of(Section section) { return recipe::section_names[static_cast<size_t>(section)]; }

/// Where a component of each kind goes.
Section section_for(int32_t kind) {
  switch (kind) {
    case MINGLE_KIND_ENCODING: return Section::encoding;
    case MINGLE_KIND_CONSTRAINT_HANDLER: return Section::constraints;
    case MINGLE_KIND_INNER_SOLVER: return Section::inner;
    case MINGLE_KIND_INITIALISER: return Section::initialiser;
    case MINGLE_KIND_SURVIVAL: return Section::survival;
    case MINGLE_KIND_STOP_RULE: return Section::stop;
    default: return Section::step;
  }
}

/// [[finish]] takes what [[inner]] takes, and [restart] what [[stop]] does.
Section section_of_its_kind(const Stage& stage) {
  if (stage.is_solver()) return Section::inner;
  return stage.section == Section::restart ? Section::stop : stage.section;
}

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

Pipeline::Pipeline(State& state, const recipe::Recipe& recipe, const loader::Catalogue& catalogue)
    : state_(state), recipe_(recipe), catalogue_(catalogue) {
  // Inner solvers come first: the steps get only the variables that they leave.
  for (const Section section :
       {Section::inner, Section::encoding, Section::constraints, Section::initialiser,
        Section::evaluation, Section::survival, Section::step, Section::phase, Section::restart,
        Section::stop, Section::finish}) {
    add_section(section);
  }
  for (const Section section : {Section::encoding, Section::constraints}) {
    if (!(*this)[section].empty()) continue;
    throw InputError(recipe.run.place,
                     fmt::format("the recipe has no [{}] table that applies to this model; write "
                                 "one, or extend a recipe that has one",
                                 name_of(section)));
  }
  for (Stage* stage : components) {
    const ClaimedSpace& space =
        stage->section == Section::finish ? state.finishing_space : state.space;
    stage->variables = space.searched(stage->variables);
  }
  searches = !(*this)[Section::encoding][0]->variables.empty();
  if (Space(state.space).has_unordered()) share_out_categories(*this, Space(state.space));
  grader_.emplace(state, handler());
  freeze({});
  link_chains();
  check_columns();
  share_out_individuals(*this, state);
  state.names.check();
}

void Pipeline::add_section(Section section) {
  const bool one_only = section == Section::encoding || section == Section::constraints ||
                        section == Section::survival;
  const bool settled = one_only || section == Section::evaluation;
  std::vector<Stage*>& used = used_[static_cast<size_t>(section)];
  const size_t first = stages_.size();
  for (const recipe::Entry& entry : recipe_[section]) {
    const bool is_phase = section == Section::phase;
    const bool bare_restart = section == Section::restart && entry.find("use") == nullptr;
    Stage& stage = stages_.emplace_back(Stage{
        section, &entry,
        state_.names.condition(entry, is_phase ? "until" : "when", !is_phase && !bare_restart),
        phases_of(entry)});
    if (section == Section::step && !state_.tallies.empty())
      stage.tally = &state_.tallies[&entry - recipe_[section].data()];
    if (settled && stage.when.varies()) {
      throw InputError(entry.find("when")->place,
                       fmt::format("[{}] is chosen before the run, so its condition may read only "
                                   "facts about the model",
                                   name_of(section)));
    }
    if (one_only && stage.when.holds()) used.clear();
    // An empty [restart] never fires, but lets a run with a limit go on.
    const bool always = is_phase || (bare_restart && entry.find("when") == nullptr);
    if (always || stage.when.varies() || stage.when.holds()) used.push_back(&stage);
  }
  for (Stage* stage : used) stage->used = true;
  // A table that does not apply to this model is still checked for mistakes.
  for (size_t k = first; k < stages_.size(); ++k) add_stage(stages_[k]);
}

void Pipeline::add_stage(Stage& stage) {
  const recipe::Entry& entry = *stage.entry;
  const std::string owner = fmt::format("{} \"{}\"", name_of(stage.section), entry.id);
  const Setting* use = entry.find("use");
  switch (stage.section) {
    case Section::evaluation:
      check_keys(entry.settings, {"loser", "tie", "write_back", "when"}, "[evaluation]");
      stage.acceptance = read_acceptance(entry, acceptance);
      if (stage.used) acceptance = stage.acceptance;
      return;
    case Section::restart:
      if (use != nullptr) return instantiate(stage, {"phase"});
      return check_keys(entry.settings, {"when", "phase"}, "[restart]");
    case Section::phase:
      check_keys(entry.settings, {"until", "freeze"}, owner);
      if (const Setting* frozen = entry.find("freeze")) {
        stage.variables = select_variables(state_.space, *frozen, "freeze");
      }
      return;
    case Section::stop:
      if (use != nullptr || entry.find("when") == nullptr) return instantiate(stage, {"phase"});
      return check_keys(entry.settings, {"when", "phase"}, owner);
    case Section::step:
      if (use == nullptr || use->text("use") != "evaluate")
        return instantiate(stage, {"on", "phase"});
      check_keys(entry.settings, {"use", "loser", "tie", "write_back", "when", "phase"}, owner);
      stage.acceptance = read_acceptance(entry, acceptance);
      return;
    case Section::inner:
    case Section::finish: return instantiate(stage, {"phase"});
    case Section::survival:
      if (const Setting* among = entry.find("among")) {
        stage.parents_compete = chosen_index(*among, {"all", "offspring"}, "among") == 0;
      }
      return instantiate(stage, {"among"});
    case Section::initialiser: return instantiate(stage, {"on"});
    default: return instantiate(stage, {});
  }
}

void Pipeline::instantiate(Stage& stage, std::vector<std::string> keys) {
  const recipe::Entry& entry = *stage.entry;
  const std::string section = name_of(stage.section);
  const Setting* use = entry.find("use");
  if (use == nullptr) {
    throw InputError(entry.place, fmt::format("this {} table needs use = \"COMPONENT\"", section));
  }
  const loader::Component& component = catalogue_.find(use->text("use"), use->place);
  if (component.kind == MINGLE_KIND_PROBLEM) {
    throw InputError(use->place, fmt::format("\"{}\" is a problem, and belongs in a model file",
                                             component.name));
  }
  if (section_for(component.kind) != section_of_its_kind(stage)) {
    throw InputError(use->place, fmt::format("\"{}\" is of the kind {}, and belongs under [[{}]]",
                                             component.name, loader::kind_names()[component.kind],
                                             name_of(section_for(component.kind))));
  }
  keys.insert(keys.end(), {"use", "when"});
  if (component.moves_individuals()) keys.emplace_back("individuals");
  for (const std::string& name : component.parameter_names()) keys.push_back(name);
  check_keys(entry.settings, keys, fmt::format("{} \"{}\"", section, entry.id));
  if (!stage.used) return;
  const Setting* on = entry.find("on");
  stage.variables =
      on != nullptr ? select_variables(state_.space, *on, "on") : all_variables(state_.space);
  stage.instance = std::make_unique<Instance>(state_, component, entry, section);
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
  state_.evaluate = [this](mingle_batch& batch) {
    score(batch);
    grader_->grade(batch);
  };
  state_.regrade = [this](mingle_batch& batch) { grader_->grade(batch); };
  if ((*this)[Section::finish].empty()) return;
  state_.scorer.finisher = [this](mingle_batch& batch) { descend(Section::finish, 0, batch); };
  state_.budget.hold_back();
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

void Pipeline::score(mingle_batch& batch, Points points) {
  const size_t offered = std::exchange(batch.count, state_.budget.admit(batch.count));
  const size_t admitted = batch.count;
  if (points == Points::in_domain) {
    state_.scorer.score(batch, points);
  } else if (admitted > 0) {
    encoding().process(batch);
    descend(Section::inner, 0, batch);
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
