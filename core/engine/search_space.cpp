#include "engine/search_space.hpp"

#include <fmt/format.h>

#include <mingle/detail/storage.hpp>
#include <mingle/space.hpp>
#include <numeric>

namespace mingle::engine {
namespace {

/// Whether the name is the variable's own, or that of the array that holds it.
bool answers_to(std::string_view variable, std::string_view name) {
  return variable.starts_with(name) && (variable == name || variable[name.size()] == '[');
}

/// Takes the rest of each permutation of which a part is taken.
void complete_permutations(const Space& space, std::vector<bool>& taken) {
  space.for_each_permutation([&](const Permutation& permutation) {
    const auto first = taken.begin() + static_cast<ptrdiff_t>(permutation.first);
    const auto last = first + static_cast<ptrdiff_t>(permutation.size);
    if (std::find(first, last, true) != last) std::fill(first, last, true);
  });
}

}  // namespace

SearchSpace::SearchSpace(const mingle_problem& problem, const mingle_structure* structure,
                         bool tighten_all, double feasibility_tolerance, bool genes_only)
    : ClaimedSpace(mingle_space{.variable_count = problem.variable_count}),
      lower_(problem.lower, problem.lower + problem.variable_count),
      upper_(problem.upper, problem.upper + problem.variable_count),
      types_(detail::whole_types({problem.types, problem.variable_count})) {
  if (!std::equal(types_.begin(), types_.end(), problem.types)) declared_types = problem.types;
  if (structure != nullptr) tighten(*structure, tighten_all);
  for (size_t j = 0; j < problem.variable_count; ++j) {
    auto [from, to] = start_interval(lower_[j], upper_[j]);
    if (problem.start != nullptr && std::isfinite(problem.start[j])) {
      const double given = std::clamp(problem.start[j], lower_[j], upper_[j]);
      from = std::min(from, std::max(lower_[j], std::floor(given)));
      to = std::max(to, std::min(upper_[j], std::ceil(given)));
    }
    start_lower_.push_back(from);
    start_upper_.push_back(to);
  }
  static_cast<mingle_space&>(*this) = {
      sizeof(mingle_space), problem.variable_count, problem.variable_names, types_.data(),
      claimed.data(),       lower_.data(),          upper_.data(),          start_lower_.data(),
      start_upper_.data(),  problem.row_count,      problem.row_names,      problem.row_lower,
      problem.row_upper,    feasibility_tolerance,  declared_types};
  points_are_genes = genes_only && std::ranges::count(types_, MINGLE_INTEGER) == 0 ? 1 : 0;
  forget_claims();
}

void SearchSpace::tighten(const mingle_structure& structure, bool all) {
  const auto finite = [](double bound) { return std::isfinite(bound); };
  if (!all && std::ranges::all_of(lower_, finite) && std::ranges::all_of(upper_, finite)) return;
  std::vector<double> from = lower_, to = upper_;
  // An infeasible model keeps its box, in which the search finds the least violating point.
  if (structure.tighten(structure.self, from.data(), to.data(), infinity) == 0) return;
  // A bound that propagation only finds far out would make a uselessly wide start box.
  constexpr double far = 1e9;
  for (size_t j = 0; j < from.size(); ++j) {
    if (declared_types != nullptr && declared_types[j] > MINGLE_INTEGER) continue;
    if ((all || !finite(lower_[j])) && from[j] > -far) lower_[j] = from[j];
    if ((all || !finite(upper_[j])) && to[j] < far) upper_[j] = to[j];
  }
}

std::vector<size_t> SearchSpace::meant_by(const std::string& name, size_t reserved_words,
                                          const input::Place& place) const {
  std::vector<std::string> words{"all",        "none",    "continuous",  "integer", "binary",
                                 "non-binary", "ordered", "permutation", "category"};
  const Space space(*this);
  const auto word = std::ranges::find(words, name);
  std::vector<size_t> meant;
  for (size_t j = 0; j < variable_count; ++j) {
    if (answers_to(space.name(j), name)) meant.push_back(j);
  }
  const bool reserved = static_cast<size_t>(word - words.begin()) < reserved_words;
  if (word != words.end() && (meant.empty() || reserved)) {
    meant = all();
    std::erase_if(meant, [&](size_t j) { return !space.is_of_type(j, name); });
  } else if (meant.empty()) {
    words.insert(words.end(), variable_names, variable_names + variable_count);
    throw input::InputError(place, fmt::format("the model has no variable \"{}\"{}", name,
                                               input::suggestion(name, words)));
  }
  return meant;
}

std::vector<size_t> SearchSpace::select(const recipe::Setting& setting,
                                        const std::string& what) const {
  constexpr size_t first_words = 6;
  constexpr std::string_view denial = "not ";
  const bool alone = std::holds_alternative<std::string>(setting.value);
  const std::vector<std::string> names = setting.texts(what);
  const auto denies = [&](const std::string& name) {
    return name.starts_with(denial) &&
           std::count(variable_names, variable_names + variable_count, name) == 0;
  };
  std::vector<bool> taken(variable_count, !names.empty() && denies(names[0]));
  for (const std::string& name : names) {
    const bool denied = denies(name);
    // Recipes that name a variable "category", or "integer" in a list, are older than those words.
    const size_t reserved = denied ? SIZE_MAX : (alone ? first_words : 0);
    for (const size_t j :
         meant_by(name.substr(denied ? denial.size() : 0), reserved, setting.place))
      taken[j] = !denied;
  }
  complete_permutations(Space(*this), taken);
  std::vector<size_t> chosen = all();
  std::erase_if(chosen, [&](size_t j) { return !taken[j]; });
  return chosen;
}

// An inner solver that computed a category or one place of a permutation would take it for a
// number.
void ClaimedSpace::forget_claims() {
  for (size_t j = 0; j < claimed.size(); ++j)
    claimed[j] = Space(*this).is_ordered(j) ? MINGLE_SEARCHED : MINGLE_READ;
}

std::vector<size_t> ClaimedSpace::searched(std::vector<size_t> variables) const {
  std::erase_if(variables,
                [&](size_t j) { return lower[j] == upper[j] || claimed[j] == MINGLE_DECIDED; });
  return variables;
}

std::vector<size_t> SearchSpace::all() const {
  std::vector<size_t> variables(variable_count);
  std::iota(variables.begin(), variables.end(), 0);
  return variables;
}

std::vector<std::pair<std::string, double>> SearchSpace::facts(
    const mingle_structure* structure) const {
  const Space space(*this);
  const auto count = [](size_t among, const auto& test) {
    double found = 0;
    for (size_t k = 0; k < among; ++k) found += test(k) ? 1 : 0;
    return found;
  };
  // A black box might be nonlinear anywhere.
  std::vector<bool> curved_variable(variable_count, structure == nullptr);
  std::vector<bool> curved_function(row_count + 1, structure == nullptr);
  for (size_t f = 0; structure != nullptr && f <= row_count; ++f) {
    for (size_t entry = structure->starts[f]; entry < structure->starts[f + 1]; ++entry) {
      if (structure->dependence[entry] == MINGLE_LINEAR) continue;
      curved_function[f] = true;
      curved_variable[structure->variables[entry]] = true;
    }
  }
  const size_t n = variable_count, m = row_count;
  const auto of_type = [&](std::string_view word) {
    return count(n, [&](size_t j) { return space.is_of_type(j, word); });
  };
  double permutations = 0;
  space.for_each_permutation([&](const Permutation&) { ++permutations; });
  return {{"variables", static_cast<double>(n)},
          {"continuous", of_type("continuous")},
          {"integers", of_type("integer")},
          {"binaries", of_type("binary")},
          {"ordered", of_type("ordered")},
          {"permutations", permutations},
          {"categories", of_type("category")},
          {"constraints", static_cast<double>(m)},
          {"equalities", count(m, [&](size_t r) { return space.is_equality(r); })},
          {"has_structure", structure != nullptr ? 1 : 0},
          {"nonlinear_objective", curved_function[m] ? 1 : 0},
          {"nonlinear_constraints", count(m, [&](size_t r) { return curved_function[r]; })},
          {"nonlinear_continuous",
           count(n, [&](size_t j) { return curved_variable[j] && !space.is_integer(j); })},
          {"nonlinear_integers", count(n, [&](size_t j) {
             return curved_variable[j] && space.is_of_type(j, "integer");
           })}};
}

}  // namespace mingle::engine
