#include "formulation/extended_formulation.hpp"

#include <map>
#include <utility>

#include "formulation/curvature.hpp"
#include "formulation/graph_sums.hpp"

namespace subproblems {
namespace {

constexpr size_t no_group = SIZE_MAX;
/// Each term costs the dense LP a variable, so a longer sum has its terms merged into this many.
constexpr size_t most_terms_of_a_function = 200;
/// Relative. A term must cross its tangent by more than rounding to count as not convex.
constexpr double curvature_noise = 1e-9;
/// Of an auxiliary variable. A larger unit would turn the LP's tolerance into a visible error.
constexpr double largest_unit = 1e6;

}  // namespace

ExtendedFormulation::ExtendedFormulation(const ModelView& model, mingle::Random random)
    : costs(model.space.variables()),
      model_(model),
      graph_(model.graph),
      group_(model.space.variables(), no_group),
      mark_(graph_.node_count),
      values_(model.structure.functions()),
      gradients_(model.structure.entry_count()),
      node_values_(graph_.node_count) {
  for (size_t r = 0; r < model.space.rows(); ++r) {
    const bool is_bounded =
        model.space.row_lower[r] > -infinity || model.space.row_upper[r] < infinity;
    if (is_bounded && model.linear_index[r] == ModelView::nonlinear) split(r);
  }
  split(model.structure.objective());
  for (SeparableTerm& g : terms) {
    g.schedule = nodes_below(g.nodes);
    std::erase_if(g.schedule, [&](uint32_t node) { return node < group_.size(); });
  }
  sample_curvature(random);
  scale_auxiliary_variables();
  bound_auxiliary_variables();
}

size_t ExtendedFormulation::group_of(size_t j) {
  while (group_[j] != j) j = group_[j] = group_[group_[j]];
  return j;
}

/// These nodes and all that they use, ascending, so with the variables first.
std::vector<uint32_t> ExtendedFormulation::nodes_below(std::span<const Term> tops) {
  std::vector<uint32_t> found;
  ++marking_;
  const auto reach = [&](uint32_t node) {
    if (std::exchange(mark_[node], marking_) != marking_) found.push_back(node);
  };
  for (const Term& top : tops) reach(top.variable);
  for (size_t next = 0; next < found.size();) {
    for (const uint32_t operand : operands_of(graph_, found[next++])) reach(operand);
  }
  std::ranges::sort(found);
  return found;
}

/// Puts all the variables below a node into one group, and returns one of them.
size_t ExtendedFormulation::join_variables(const Term& top) {
  size_t first = no_group;
  for (const uint32_t j : nodes_below({&top, 1})) {
    if (j >= group_.size()) break;
    if (group_[j] == no_group) group_[j] = j;
    if (first == no_group) first = j;
    group_[group_of(j)] = group_of(first);
  }
  return first;
}

void ExtendedFormulation::split(size_t function) {
  const mingle::Structure& structure = model_.structure;
  const FlatSum sum = flatten(graph_, graph_.roots[function]);
  std::vector<size_t> members;
  for (const Term& item : sum.nodes) {
    members.push_back(item.variable < group_.size() ? item.variable : join_variables(item));
  }
  std::map<size_t, size_t> term_of_group;
  std::vector<SeparableTerm> parts;
  const auto term_of = [&](size_t j) -> SeparableTerm& {
    const size_t fresh = term_of_group.size() % most_terms_of_a_function;
    const size_t index =
        term_of_group.try_emplace(j != no_group ? group_of(j) : j, fresh).first->second;
    return index < parts.size() ? parts[index] : parts.emplace_back(SeparableTerm{function});
  };
  std::vector<Term> linear;
  for (size_t k = 0; k < members.size(); ++k) {
    const bool alone = members[k] != no_group && group_[members[k]] == no_group;
    (alone ? linear : term_of(members[k]).nodes).push_back(sum.nodes[k]);
  }
  for (const size_t entry : structure.entries(function)) {
    if (group_[structure.variable(entry)] != no_group)
      term_of(structure.variable(entry)).entries.push_back(entry);
  }
  for (const size_t entry : structure.entries(function))
    group_[structure.variable(entry)] = no_group;
  if (!parts.empty()) functions_.push_back(function);
  add_function(function, std::move(parts), std::move(linear), sum.constant);
}

void ExtendedFormulation::add_function(size_t function, std::vector<SeparableTerm> parts,
                                       std::vector<Term> linear, double offset) {
  const bool is_objective = function == model_.structure.objective();
  const double lower = is_objective ? -infinity : model_.space.row_lower[function] - offset;
  const double upper = is_objective ? 0 : model_.space.row_upper[function] - offset;
  if (parts.size() == 1 && !is_objective) {
    terms.push_back({function, parts[0].entries, parts[0].nodes, linear, lower, upper});
    return;
  }
  for (const SeparableTerm& g : parts) {
    terms.push_back({function,
                     g.entries,
                     g.nodes,
                     {term(costs.size(), -1)},
                     lower > -infinity ? 0 : lower,
                     upper < infinity ? 0 : upper});
    linear.push_back(term(costs.size(), 1));
    costs.push_back(0);
  }
  if (!is_objective) return sums.add(linear, lower, upper);
  for (const auto& [j, a] : linear) costs[j] = a;
  constant = offset;
}

double ExtendedFormulation::compute(const SeparableTerm& g) {
  for (const uint32_t node : g.schedule) {
    node_values_[node] = mingle::compute(graph_, graph_.nodes[node], node_values_.data());
  }
  return dot(g.nodes, node_values_.data());
}

bool ExtendedFormulation::visit(std::span<const double> x) {
  if (!model_.structure.evaluate_some(functions_, x, values_, gradients_)) return false;
  std::copy_n(x.begin(), group_.size(), node_values_.begin());
  for (SeparableTerm& g : terms) g.value = compute(g);
  return true;
}

void ExtendedFormulation::extend(std::vector<double>& x) const {
  x.resize(costs.size());
  for (const SeparableTerm& g : terms) {
    if (!g.linear.empty() && g.linear[0].variable >= group_.size())
      x[g.linear[0].variable] = -g.value / g.linear[0].coefficient;
  }
}

double ExtendedFormulation::value_at(const SeparableTerm& g, std::span<const double> own) {
  for (size_t k = 0; k < g.entries.size(); ++k) {
    node_values_[model_.structure.variable(g.entries[k])] = own[k];
  }
  return compute(g);
}

// Tests the gradient inequality on pairs of points that differ in all variables, in a few, and
// slightly, by turns.
void ExtendedFormulation::sample_curvature(mingle::Random& random) {
  constexpr int pairs = 36;          // six of each kind: three differences by two distributions
  constexpr double few = 0.3;        // so that one variable's curvature cannot hide another's
  constexpr double slightly = 0.05;  // of the way, so that a long step cannot jump over a dent
  constexpr int towards_lower = 3;   // a power: logarithms and roots bend most near their bound
  const size_t n = group_.size();
  gentlest_.assign(terms.size(), infinity);
  std::vector<double> from(n), to(n);
  for (int pair = 0; pair < pairs && !terms.empty(); ++pair) {
    if (pair > 0 && model_.cancelled()) return;
    const double share = pair % 3 == 1 ? few : 1, reach = pair % 3 == 2 ? slightly : 1;
    for (size_t j = 0; j < n; ++j) {
      const auto [low, high] = mingle::start_interval(model_.box.lower[j], model_.box.upper[j]);
      from[j] = to[j] =
          low + (high - low) * std::pow(random.uniform(), pair % 2 == 0 ? 1 : towards_lower);
      if (random.uniform() < share)
        to[j] += reach * (low + (high - low) * random.uniform() - from[j]);
    }
    compare_with_tangents(from, to);
  }
}

void ExtendedFormulation::compare_with_tangents(std::span<const double> from,
                                                std::span<const double> to) {
  bool known = !model_.cancelled() && visit(from);
  std::vector<double> tangent(terms.size()), size(terms.size());
  for (size_t k = 0; k < terms.size(); ++k) {
    double steepest = 0;
    tangent[k] = terms[k].value;
    size[k] = 1 + std::abs(terms[k].value);
    for (const size_t entry : terms[k].entries) {
      const size_t j = model_.structure.variable(entry);
      tangent[k] += slope(entry) * (to[j] - from[j]);
      size[k] += std::abs(slope(entry) * (to[j] - from[j]));
      steepest = std::max(steepest, std::abs(slope(entry)));
    }
    gentlest_[k] = std::min(gentlest_[k], steepest);
  }
  known = known && visit(to);
  for (size_t k = 0; k < terms.size(); ++k) {
    const double above = terms[k].value - tangent[k];
    if (!known || above < -curvature_noise * size[k]) terms[k].convex = false;
    if (!known || above > curvature_noise * size[k]) terms[k].concave = false;
  }
}

// An auxiliary variable is measured in units of its term's slope, to keep the LP well scaled.
void ExtendedFormulation::scale_auxiliary_variables() {
  std::vector<double> unit(costs.size(), 1);
  for (size_t k = 0; k < terms.size(); ++k) {
    for (auto& [j, a] : terms[k].linear) {
      if (j >= group_.size()) a *= unit[j] = std::clamp(gentlest_[k], 1.0, largest_unit);
    }
  }
  for (size_t j = 0; j < costs.size(); ++j) costs[j] *= unit[j];
  SparseRows scaled;
  for (size_t r = 0; r < sums.size(); ++r) {
    std::vector<Term> row(sums[r].begin(), sums[r].end());
    for (auto& [j, a] : row) a *= unit[j];
    scaled.add(row, sums.lower[r], sums.upper[r]);
  }
  sums = std::move(scaled);
}

// A square is at least 0. Without that, tangents alone leave the LP far out for many rounds.
void ExtendedFormulation::bound_auxiliary_variables() {
  const size_t first = group_.size();
  auxiliary_box.lower.assign(costs.size() - first, -infinity);
  auxiliary_box.upper.assign(costs.size() - first, infinity);
  if (costs.size() == first) return;
  const std::vector<Curvature> proven = prove_curvature(graph_, model_.box);
  for (const SeparableTerm& g : terms) {
    if (g.linear.empty() || g.linear[0].variable < first) continue;
    const Curvature range = curvature_of_sum(g.nodes, 0, proven);
    const auto [j, a] = g.linear[0];
    if (std::isfinite(range.least)) auxiliary_box.lower[j - first] = range.least / -a;
    if (std::isfinite(range.most)) auxiliary_box.upper[j - first] = range.most / -a;
  }
}

}  // namespace subproblems
