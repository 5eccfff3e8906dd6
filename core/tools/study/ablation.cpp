#include "study/ablation.hpp"

#include <fmt/format.h>
#include <mingle/structure.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace mingle::study {
namespace {

using recipe::Section;

bool is_optional(Section section, const recipe::Entry& entry) {
  if (section == Section::encoding || section == Section::constraints ||
      section == Section::evaluation || section == Section::schedule ||
      section == Section::optimiser) {
    return false;
  }
  const recipe::Setting* use = entry.find("use");
  return use == nullptr || use->text("use") != "evaluate";
}

/// A black box's variables and constraints with a cheap objective, so that a trial never calls the
/// user's simulator. Every point is feasible.
class StandIn final : public problems::Problem {
 public:
  explicit StandIn(const problems::Problem& costly) : Problem(costly.declaration()) {}

  void evaluate(const mingle_evaluation& batch) override {
    const mingle_problem& problem = abi();
    for (size_t i = 0; i < batch.count; ++i) {
      batch.objective[i] = 0;
      for (size_t j = 0; j < problem.variable_count; ++j)
        batch.objective[i] +=
            std::sin(static_cast<double>(j + 1) * batch.point[j * batch.stride + i]);
      for (size_t k = 0; k < problem.row_count; ++k)
        batch.rows[k * batch.stride + i] =
            std::fmin(std::fmax(0, problem.row_lower[k]), problem.row_upper[k]);
    }
  }
};

/// In all its islands and members.
size_t individuals_in(const engine::Description& described) {
  size_t count = described.members.empty() ? described.population * described.islands : 0;
  for (const engine::DescribedMember& member : described.members)
    count += member.description ? individuals_in(*member.description) : 0;
  return count;
}

bool has_succeeded(const recipe::Entry* step, const engine::PopulationView& population) {
  for (size_t k = 0; k < population.tallies.size(); ++k) {
    if (&(*population.recipe)[Section::step][k] == step) return population.tallies[k].successes > 0;
  }
  return false;
}

/// Shows which variables a recipe searches, by running it. Its parts' kinds cannot tell: some
/// movements and mutations only prepare a column for another step.
class Trial {
 public:
  using Variables = std::set<size_t>;

  Trial(const problems::Problem& problem, const engine::Description& whole, engine::Options options)
      : problem_(&problem.abi()), options_(std::move(options)) {
    if (problem_->extension(problem_->self, MINGLE_STRUCTURE_ID) == nullptr)
      problem_ = &stand_in_.emplace(problem).abi();
    constexpr size_t least_iterations = 20;
    for (auto* limit : {&options_.max_evaluations, &options_.max_model_evaluations}) {
      if (*limit) *limit = std::max(**limit, least_iterations * individuals_in(whole));
    }
    options_.time_limit = options_.target = std::nullopt;
    options_.keep_tallies = true;
  }

  /// Those of the variables that no inner solver decides, and that no step moves to a better point.
  /// The run ends as soon as there are none, which is usually after one iteration.
  [[nodiscard]] Variables unsearched(Variables left, const assembly::Algorithm& algorithm) const {
    std::optional<engine::Run> run;
    std::vector<const engine::DescribedPart*> parts;
    std::atomic<bool> none_left = false;
    const auto searches = [&](const engine::DescribedPart& part) {
      if (part.section != Section::step) return part.used && part.section == Section::inner;
      return std::ranges::any_of(run->populations(), [&](const engine::PopulationView& population) {
        return has_succeeded(part.entry, population);
      });
    };
    const auto strike_off = [&](const auto&... /*standing*/) {
      for (const engine::DescribedPart* part : parts) {
        if (!searches(*part)) continue;
        for (const size_t j : part->variables) left.erase(j);
      }
      none_left = left.empty();
    };
    engine::Options options = options_;
    options.interrupt = &none_left;
    options.on_iteration = strike_off;
    const engine::Description described =
        run.emplace(*problem_, algorithm.recipe, algorithm.catalogue, options).describe();
    parts = described.all_parts();
    if (!left.empty()) run->search();
    strike_off();
    return left;
  }

  /// None if the recipe fails, which the study's own runs will report.
  [[nodiscard]] Variables searched(const assembly::Algorithm& algorithm) const try {
    Variables free;
    for (size_t j = 0; j < problem_->variable_count; ++j) {
      if (problem_->lower[j] < problem_->upper[j]) free.insert(j);
    }
    for (const size_t j : unsearched(free, algorithm)) free.erase(j);
    return free;
  } catch (const std::runtime_error&) {
    return {};
  }

 private:
  std::optional<StandIn> stand_in_;
  const mingle_problem* problem_;
  engine::Options options_;
};

/// Empty if it still searches the variables that the whole recipe does.
std::string refusal_of(const Removal& removal, const Trial& trial, const Trial::Variables& searched,
                       const mingle_problem& problem) try {
  const Trial::Variables left = trial.unsearched(searched, removal.algorithm);
  if (left.empty()) return "";
  if (left == searched) return "no other step moves the population";
  return fmt::format("no other step moves the variable \"{}\"",
                     problem.variable_names[*left.begin()]);
} catch (const std::runtime_error& error) {
  return error.what();
}

/// The parts and members that this model uses. Beside each is why the rest of its team or its
/// member cannot do without it, or nothing if that takes a trial to tell.
void add_used(const engine::Description& described, bool is_member,
              std::map<const recipe::Entry*, std::string>& used) {
  const auto moves = [](const engine::DescribedPart& part) {
    return part.section == Section::step && part.component != nullptr && takes_part(part);
  };
  // A trial would not show this, as the other members still search.
  const bool has_one_step = is_member && std::ranges::count_if(described.parts, moves) == 1;
  for (const engine::DescribedPart& part : described.parts) {
    if (takes_part(part))
      used[part.entry] = has_one_step && moves(part) ? "no other step moves the population" : "";
  }
  const auto applies = [](const engine::DescribedMember& one) {
    return one.description.has_value();
  };
  const bool is_alone = std::ranges::count_if(described.members, applies) == 1;
  for (const engine::DescribedMember& member : described.members) {
    if (!member.description) continue;
    used[&member.table->entry] = is_alone ? "no other member of its team applies to the model" : "";
    add_used(*member.description, true, used);
  }
}

/// Only one member finishes the answer, so to take a finisher from one leaves it to the next.
void refuse_replaceable_finishers(const engine::Description& whole,
                                  std::map<const recipe::Entry*, std::string>& used) {
  std::vector<const engine::DescribedPart*> finishers = whole.all_parts();
  std::erase_if(finishers, [](const engine::DescribedPart* part) {
    return part->section != Section::finish || !part->used;
  });
  for (const engine::DescribedPart* part : finishers) {
    if (std::ranges::count(finishers, part->component, &engine::DescribedPart::component) > 1)
      used[part->entry] = "another member has the same finisher";
  }
}

/// Takes each part in turn out of a copy of the recipe, and puts it back.
class Remover {
 public:
  Remover(const recipe::Recipe& whole, const assembly::Sources& sources)
      : rest_(whole), sources_{{}, sources.plugin_paths} {
    add_parts(whole, rest_, "");
  }

  std::vector<Removal> removals;

 private:
  void add_parts(const recipe::Recipe& original, recipe::Recipe& copy, const std::string& prefix) {
    for (size_t index = 0; index < recipe::section_names.size(); ++index) {
      const auto section = static_cast<Section>(index);
      const std::string name = name_of(section);
      for (size_t k = 0; k < original[section].size(); ++k) {
        const recipe::Entry& entry = original[section][k];
        if (!is_optional(section, entry)) continue;
        const bool lone = section < Section::inner && entry.id == name;
        add(copy[section], k, entry,
            lone ? prefix + name : fmt::format("{}{}.{}", prefix, name, entry.id));
      }
    }
    for (size_t k = 0; k < original.members.size(); ++k) {
      const recipe::Member& member = original.members[k];
      add(copy.members, k, member.entry, prefix + "member." + member.entry.id);
      add_parts(member.recipe, copy.members[k].recipe, prefix + prefix_of(member));
    }
  }

  template <class Table>
  void add(std::vector<Table>& tables, size_t k, const recipe::Entry& entry, std::string part) {
    std::vector<Table> all = tables;
    tables.erase(tables.begin() + static_cast<ptrdiff_t>(k));
    removals.push_back(
        {&entry, std::move(part), entry.id, assembly::algorithm_of(rest_, sources_)});
    tables = std::move(all);
  }

  recipe::Recipe rest_;
  assembly::Sources sources_;
};

}  // namespace

bool takes_part(const engine::DescribedPart& part) {
  return part.used && (part.section != Section::step || !part.variables.empty());
}

std::vector<Removal> removals_from(const assembly::Algorithm& whole,
                                   const assembly::Sources& sources) {
  std::vector<Removal> removals = Remover(whole.recipe, sources).removals;
  for (Removal& removal : removals) {
    const auto has_its_id = [&](const Removal& other) {
      return other.entry->id == removal.entry->id;
    };
    const bool is_in_a_member =
        removal.part.starts_with("member.") && std::ranges::count(removal.part, '.') > 1;
    if (is_in_a_member || std::ranges::count_if(removals, has_its_id) > 1)
      removal.short_name = removal.part;
  }
  return removals;
}

void try_removals(std::vector<Removal>& removals, const assembly::Algorithm& whole,
                  const engine::Description& described, const problems::Problem& problem,
                  const engine::Options& options) {
  const Trial trial(problem, described, options);
  std::optional<Trial::Variables> searched;
  std::map<const recipe::Entry*, std::string> used;
  add_used(described, false, used);
  if (!described.members.empty()) refuse_replaceable_finishers(described, used);
  for (Removal& removal : removals) {
    if (removal.works || !used.contains(removal.entry)) continue;
    removal.refusal = used.at(removal.entry);
    if (!removal.refusal.empty()) continue;
    if (!searched) searched = trial.searched(whole);
    removal.refusal = refusal_of(removal, trial, *searched, problem.abi());
    removal.works = removal.refusal.empty();
  }
}

}  // namespace mingle::study
