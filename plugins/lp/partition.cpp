#include "partition.hpp"

#include <mingle/component.hpp>

namespace lp {
namespace {

/// How the whole model depends on one variable.
struct Usage {
  bool strongly_nonlinear = false;
  std::vector<size_t> products;  ///< the functions in which its coefficient varies
  size_t partners = 0;           ///< how many other candidates it multiplies
  size_t equalities = 0;
};

std::vector<Usage> usage_of(const mingle::Space& space, const mingle::Structure& structure) {
  std::vector<Usage> usage(space.variables());
  for (size_t f = 0; f < structure.functions(); ++f) {
    for (const size_t entry : structure.entries(f)) {
      Usage& of = usage[structure.variable(entry)];
      if (structure.dependence(entry) == MINGLE_NONLINEAR) of.strongly_nonlinear = true;
      if (structure.dependence(entry) == MINGLE_AFFINE) of.products.push_back(f);
      if (f < space.rows() && space.is_equality(f)) ++of.equalities;
    }
  }
  return usage;
}

void count_partners(const mingle::Structure& structure, const std::vector<uint8_t>& candidate,
                    std::vector<Usage>& usage) {
  const auto pattern = structure.hessian_pattern();
  for (size_t k = 0; pattern && k < pattern->first.size(); ++k) {
    const size_t a = pattern->first[k], b = pattern->second[k];
    if (candidate[a] == 0 || candidate[b] == 0) continue;
    ++usage[a].partners;
    ++usage[b].partners;
  }
}

size_t first_nonlinear_function(const mingle::Structure& structure,
                                const std::vector<uint8_t>& chosen) {
  size_t f = 0;
  while (f < structure.functions() && structure.is_affine(f, chosen)) ++f;
  return f;
}

/// Names the chosen variables through which function f is not linear.
std::string culprits(const mingle::Space& space, const mingle::Structure& structure, size_t f,
                     const std::vector<uint8_t>& chosen) {
  std::vector<uint8_t> so_far(chosen.size(), 0);
  std::vector<size_t> earlier;
  for (const size_t entry : structure.entries(f)) {
    const size_t j = structure.variable(entry);
    if (chosen[j] == 0) continue;
    if (structure.dependence(entry) == MINGLE_NONLINEAR) return space.name(j);
    so_far[j] = 1;
    if (structure.is_affine(f, so_far)) {
      earlier.push_back(j);
      continue;
    }
    for (const size_t other : earlier) {
      so_far[other] = 0;
      if (!structure.is_affine(f, so_far)) continue;
      return std::string(space.name(other)) + " and " + space.name(j) + " together";
    }
  }
  return "them";
}

}  // namespace

std::vector<size_t> linear_variables(const mingle::Space& space,
                                     const mingle::Structure& structure) {
  std::vector<Usage> usage = usage_of(space, structure);
  std::vector<uint8_t> chosen(space.variables(), 0);
  std::vector<size_t> candidates;
  for (size_t j = 0; j < space.variables(); ++j) {
    if (space.is_integer(j) || space.is_fixed(j) || usage[j].strongly_nonlinear) continue;
    if (space.role(j) != MINGLE_SEARCHED) continue;
    chosen[j] = 1;
    candidates.push_back(j);
  }
  if (first_nonlinear_function(structure, chosen) == structure.functions()) return candidates;

  // A variable with few partners shuts few others out, so it is taken first. Among equals, the one
  // in more equalities is: a search is poor at meeting those.
  count_partners(structure, chosen, usage);
  std::ranges::stable_sort(candidates, [&](size_t a, size_t b) {
    return std::pair(usage[a].partners, usage[b].equalities) <
           std::pair(usage[b].partners, usage[a].equalities);
  });
  std::ranges::fill(chosen, 0);
  for (const size_t j : candidates) {
    chosen[j] = 1;
    const auto stays_linear = [&](size_t f) { return structure.is_affine(f, chosen); };
    if (!std::ranges::all_of(usage[j].products, stays_linear)) chosen[j] = 0;
  }
  std::erase_if(candidates, [&](size_t j) { return chosen[j] == 0; });
  std::ranges::sort(candidates);
  return candidates;
}

std::vector<size_t> checked_variables(const mingle::Space& space,
                                      const mingle::Structure& structure,
                                      std::span<const size_t> wanted) {
  std::vector<uint8_t> chosen(space.variables(), 0);
  std::vector<size_t> variables;
  for (const size_t j : wanted) {
    if (space.is_fixed(j)) continue;
    if (space.is_integer(j)) {
      throw mingle::Refusal(std::string("cannot decide ") + space.name(j) +
                            ": a linear programme takes only continuous variables");
    }
    chosen[j] = 1;
    variables.push_back(j);
  }
  const size_t f = first_nonlinear_function(structure, chosen);
  if (f == structure.functions()) return variables;
  const std::string function = f == structure.objective()
                                   ? "the objective"
                                   : std::string("constraint \"") + space.row_name(f) + '"';
  throw mingle::Refusal("cannot decide these variables: " + function + " is not linear in " +
                        culprits(space, structure, f, chosen));
}

}  // namespace lp
