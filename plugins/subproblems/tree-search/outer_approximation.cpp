#include "tree-search/outer_approximation.hpp"

#include <utility>

#include "formulation/curvature.hpp"

namespace subproblems {
namespace {

/// A cut with a larger slope or constant has no digits left for the rest of its row.
constexpr double steepest_cut = 1e10, largest_cut_constant = 1e15;
/// Local tangents that contradict one another get a leeway, drawn on a log scale from the least.
constexpr double least_leeway = 1e-5, leeway_span = 1e3;
/// Of cutting nonconvex inequalities too. That suits those whose region is convex all the same.
constexpr double local_cut_chance = 0.5;
/// Of taking local tangents off the bounds: by a share of a random step that is drawn on a log
/// scale, from the least. A variable is on a bound within the last share of that step.
constexpr double step_off_chance = 0.3, least_step_off = 0.01, on_a_bound = 1e-4;
/// Of its size, a narrowed factor may move by a share that is drawn on a log scale from the least.
constexpr double least_factor_reach = 0.01, factor_reach_span = 30;
/// Where a term has no finite tangent, the point goes these shares of the way to the box's middle.
constexpr std::array steps_inwards{0.0, 1e-5, 1e-2, 0.3, 0.999};

// ---- Work, in typical nodes. A leaf is costly because the inner solvers complete it.
constexpr double completion_work = 25, build_work = 3, gradient_work = 0.2;
constexpr double gradient_work_of_a_part = 0.0007, work_of_a_presolved_entry = 0.0005;
/// A node takes no further round of cuts once it has cost this much, on a typical model.
constexpr double most_separation_work = 300;

// ---- Separation
/// Cuts at the root serve the whole tree, and those at an integral point may spare a leaf. At any
/// other node, branching gains more than a second round.
constexpr int gaining_root_rounds = 40, root_rounds = 10, integral_rounds = 10,
              fractional_rounds = 1;
constexpr double tailing_off = 1e-4;  ///< a round that lifts the bound by a smaller share is idle
/// The violation that earns a cut its row, over its largest slope: the nearer a point is to being
/// an answer, the less.
constexpr double fractional_efficacy = 5e-3, integral_efficacy = 1e-6, leaf_efficacy = 1e-8;
constexpr double least_cut_norm = 1e-2;  ///< or a flat tangent would pass for any violation

constexpr double both_sides = 0;  ///< in place of a sign

/// With sign 1 the side is g + linear <= upper, and with -1 it is g + linear >= lower.
bool has_side(const SeparableTerm& g, double sign) {
  return sign > 0 ? g.upper < infinity : g.lower > -infinity;
}

bool tangents_hold(const SeparableTerm& g, double sign) {
  return has_side(g, sign) && (sign > 0 ? g.convex : g.concave);
}

bool has_valid_tangents(const SeparableTerm& g) {
  return tangents_hold(g, 1) || tangents_hold(g, -1);
}

}  // namespace

OuterApproximation::OuterApproximation(const ModelView& model, ExtendedFormulation formulation,
                                       int32_t instruction_set)
    : model_(model),
      formulation_(std::move(formulation)),
      lp_(instruction_set, model.cancelled),
      has_tangents_(std::ranges::any_of(formulation_.terms, has_valid_tangents)),
      is_convex_(std::ranges::all_of(formulation_.terms, ExtendedFormulation::is_convex)) {
  x.resize(model.space.variables());
  leaf_work = completion_work * model.effort();
}

bool OuterApproximation::is_provably_convex() const {
  const std::vector<Curvature> proven = prove_curvature(model_.graph, model_.box);
  return std::ranges::all_of(formulation_.terms, [&](const SeparableTerm& g) {
    const Curvature curvature = curvature_of_sum(g.nodes, 0, proven);
    return (!has_side(g, 1) || curvature.convex) && (!has_side(g, -1) || curvature.concave);
  });
}

bool OuterApproximation::prepare(const Box& box, std::span<const double> reference,
                                 mingle::Random& random) {
  box_ = box;
  const Box& auxiliary = formulation_.auxiliary_box;
  box_.lower.insert(box_.lower.end(), auxiliary.lower.begin(), auxiliary.lower.end());
  box_.upper.insert(box_.upper.end(), auxiliary.upper.begin(), auxiliary.upper.end());
  free_.resize(box.size());
  for (size_t j = 0; j < box.size(); ++j) free_[j] = box.is_fixed(j) ? 0 : 1;
  solves_ = 0;
  local_cuts_ = !is_convex_ && random.uniform() < local_cut_chance;
  const bool local_tangents = variant == with_local_tangents || variant == narrow_tangents;
  if (variant >= wide_variants) narrow_factors(reference, random);
  leeway_ = 0;
  if (!build(reference, local_tangents, random)) return false;
  if (is_convex_) return true;
  const bool infeasible = lp_.solve(box, infinity) == infinity;
  if (local_tangents && infeasible) {
    leeway_ = least_leeway * std::pow(leeway_span, random.uniform());
  } else if (local_tangents || infeasible || !lp_.is_unbounded()) {
    return true;
  }
  work += lp_.take_work();
  return build(reference, true, random);
}

/// Keeps one continuous variable of each nonconvex product near the reference, mostly the one that
/// is in most of them. Envelopes and tangents are then close, however far the others move.
void OuterApproximation::narrow_factors(std::span<const double> reference, mingle::Random& random) {
  const auto variable = [&](size_t entry) { return model_.structure.variable(entry); };
  std::vector<double> rank(x.size());
  for (const SeparableTerm& g : formulation_.terms) {
    if (ExtendedFormulation::is_convex(g)) continue;
    for (const size_t entry : g.entries) ++rank[variable(entry)];
  }
  for (size_t j = 0; j < rank.size(); ++j)
    rank[j] *= model_.integer[j] == 0 && free_[j] != 0 ? 1 + random.uniform() : 0;
  const double reach = least_factor_reach * std::pow(factor_reach_span, random.uniform());
  const auto is_free = [&](size_t entry) { return free_[variable(entry)] != 0; };
  const auto rank_of = [&](size_t entry) { return rank[variable(entry)]; };
  const Box wide = box_;
  for (const SeparableTerm& g : formulation_.terms) {
    if (ExtendedFormulation::is_convex(g) || std::ranges::count_if(g.entries, is_free) < 2)
      continue;
    const size_t j = variable(*std::ranges::max_element(g.entries, {}, rank_of));
    if (rank[j] == 0) continue;
    const double centre = std::clamp(reference[j], wide.lower[j], wide.upper[j]);
    const double radius =
        reach * std::min(wide.upper[j] - wide.lower[j], std::max(model_.unit[j], std::abs(centre)));
    box_.lower[j] = std::max(wide.lower[j], centre - radius);
    box_.upper[j] = std::min(wide.upper[j], centre + radius);
  }
}

bool OuterApproximation::build(std::span<const double> reference, bool local_tangents,
                               mingle::Random& random) {
  work += build_work * model_.effort();
  if (!visit_near(reference)) return false;
  reference_ = visited_;
  at_reference_.clear();
  for (const SeparableTerm& g : formulation_.terms) at_reference_.push_back(g.value);
  formulation_.extend(reference_);
  if (local_tangents && random.uniform() < step_off_chance && !step_off_bounds(random))
    return false;

  building_ = true;
  presolve_.reset(box_, model_.integer, formulation_.costs, formulation_.constant);
  for (const SparseRows* rows :
       {&model_.linear, static_cast<const SparseRows*>(&formulation_.sums)}) {
    for (size_t r = 0; r < rows->size(); ++r)
      add_first_row((*rows)[r], rows->lower[r], rows->upper[r]);
  }
  for (const SeparableTerm& g : formulation_.terms) replace_term(g, local_tangents);
  building_ = false;
  return load_lp(random.bits());
}

/// A feasible reference may miss an equality by the tolerance. Among many tangents and held
/// variables, that would leave the LP with no point at all, so the row is moved to meet it.
void OuterApproximation::add_first_row(std::span<const Term> terms, double lower, double upper) {
  const double value = dot(terms, reference_.data()), nearest = std::clamp(value, lower, upper);
  if (!is_convex_ && value != nearest && std::abs(value - nearest) <= model_.space.tolerance) {
    if (lower == nearest) lower = value;
    if (upper == nearest) upper = value;
  }
  presolve_.add_row(terms, lower, upper);
}

bool OuterApproximation::load_lp(uint64_t seed) {
  presolve_.reduce();
  work += work_of_a_presolved_entry * std::exchange(presolve_.operations, 0);
  if (!lp_.reset(presolve_.box, model_.integer, presolve_.costs, presolve_.constant, seed))
    return false;
  for (const Row& row : presolve_.rows()) lp_.add_row(row.terms, row.lower, row.upper);
  lp_.end_of_model();
  return true;
}

/// Takes the slopes some way off the bounds that the reference is on. There a root is too steep
/// ever to be left, and a flow of 0 hides what it would carry.
bool OuterApproximation::step_off_bounds(mingle::Random& random) {
  std::vector<double> aside = visited_;
  const double reach = std::pow(least_step_off, random.uniform());
  for (size_t j = 0; j < aside.size(); ++j) {
    const double room = std::min(aside[j] - box_.lower[j], box_.upper[j] - aside[j]);
    const double step = model_.sample(j, box_, random.uniform()) - aside[j];
    if (room < on_a_bound * std::abs(step)) aside[j] += reach * step;
  }
  return visit_near(aside);
}

// An equality is kept as one row, which the presolve can solve for a variable.
void OuterApproximation::replace_term(const SeparableTerm& g, bool local_tangents) {
  const bool straight = model_.structure.is_affine(g.function, free_) || (g.convex && g.concave);
  const bool local = local_tangents && leeway_ == 0 && !has_valid_tangents(g);
  if (g.lower == g.upper && (straight || local))
    return add_side(g, both_sides, local_tangent(g, both_sides));
  for (const double sign : {1.0, -1.0}) {
    if (has_side(g, sign)) replace_side(g, sign, local_tangents);
  }
}

void OuterApproximation::replace_side(const SeparableTerm& g, double sign, bool local_tangents) {
  if (tangents_hold(g, sign) || model_.structure.is_affine(g.function, free_)) {
    return add_side(g, sign, tangent(g));
  }
  // Where tangents close in from the other side, one from this side would leave only a point.
  if (local_tangents && !tangents_hold(g, -sign)) return add_side(g, sign, local_tangent(g, sign));
  if (add_envelope(g, sign)) return;
  if (variant == narrow_envelopes && !tangents_hold(g, -sign))
    return add_side(g, sign, local_tangent(g, sign));
  if (g.function == model_.structure.objective()) {
    add_side(g, sign, tangent(g));
  }
}

/// The secant of a term of one variable that curves away, or McCormick's planes for a product.
bool OuterApproximation::add_envelope(const SeparableTerm& g, double sign) {
  const mingle::Structure& structure = model_.structure;
  const size_t count = g.entries.size();
  const auto affine = [&](size_t entry) { return structure.dependence(entry) == MINGLE_AFFINE; };
  const bool product = count == 2 && std::ranges::all_of(g.entries, affine);
  if (!product && (count != 1 || !(sign > 0 ? g.concave : g.convex))) return false;
  const std::array j{structure.variable(g.entries.front()), structure.variable(g.entries.back())};
  const auto corner = [&](size_t k, size_t bits) {
    return (bits >> k & 1) != 0 ? box_.upper[j[k]] : box_.lower[j[k]];
  };
  constexpr size_t corners = 4;  // of a product's box; bit k says which bound variable k is at
  std::array<double, corners> at_corner{};
  for (size_t bits = 0; bits < 2 * count; ++bits) {
    at_corner[bits] = formulation_.value_at(g, std::array{corner(0, bits), corner(1, bits)});
    if (!(std::abs(at_corner[bits]) < steepest_cut) ||
        !std::isfinite(corner(0, bits) + corner(1, bits)))
      return false;
  }
  // Each plane passes through one corner and its neighbours, and must not cut off the far corner.
  for (size_t bits = 0; bits < (product ? corners : 1); ++bits) {
    const double plane_at_far = at_corner[bits ^ 1] + at_corner[bits ^ 2] - at_corner[bits];
    if (product && sign * (plane_at_far - at_corner[bits ^ (corners - 1)]) > 0) continue;
    cut_.clear();
    double offset = at_corner[bits];
    for (size_t k = 0; k < count; ++k) {
      const size_t neighbour = bits ^ (size_t{1} << k);
      const double run = corner(k, neighbour) - corner(k, bits);
      cut_.push_back(term(j[k], run != 0 ? (at_corner[neighbour] - at_corner[bits]) / run : 0));
      offset -= cut_.back().coefficient * corner(k, bits);
    }
    add_side(g, sign, offset);
  }
  return true;
}

/// Visits the point, brought into the box, and moved off the edge of a function's domain.
bool OuterApproximation::visit_near(std::span<const double> point) {
  const auto usable = [&](const SeparableTerm& g) { return !std::isnan(tangent(g)); };
  visited_.resize(x.size());
  for (size_t j = 0; j < x.size(); ++j)
    visited_[j] = std::clamp(point[j], box_.lower[j], box_.upper[j]);
  for (const double inwards : steps_inwards) {
    for (size_t j = 0; j < x.size() && inwards > 0; ++j) {
      const auto [from, to] = mingle::start_interval(box_.lower[j], box_.upper[j]);
      const double reach = (to - from) / inwards,
                   near = std::clamp(visited_[j], from - reach, to + reach);
      visited_[j] = near + inwards * ((from + to) / 2 - near);
    }
    work += gradient_work + gradient_work_of_a_part * model_.size();
    if (!formulation_.visit(visited_)) return false;
    if (std::ranges::all_of(formulation_.terms, usable)) break;
  }
  return true;
}

double OuterApproximation::tangent(const SeparableTerm& g) {
  cut_.clear();
  double offset = g.value;
  for (const size_t entry : g.entries) {
    const size_t j = model_.structure.variable(entry);
    if (free_[j] == 0) continue;
    if (!(std::abs(formulation_.slope(entry)) < steepest_cut)) return mingle::not_a_number;
    cut_.push_back(term(j, formulation_.slope(entry)));
    offset -= formulation_.slope(entry) * visited_[j];
  }
  return std::abs(offset) < largest_cut_constant ? offset : mingle::not_a_number;
}

double OuterApproximation::local_tangent(const SeparableTerm& g, double sign) {
  if (std::isnan(tangent(g))) return mingle::not_a_number;
  double size = 1;
  for (const auto& [j, slope] : cut_) size += std::abs(slope * reference_[j]);
  return at_reference(g) - dot(cut_, reference_.data()) - sign * leeway_ * size;
}

/// Moves the tangent in cut_ outwards, as far as it must go to leave the reference point alone.
double OuterApproximation::spare_reference(const SeparableTerm& g, double sign,
                                           double offset) const {
  double excess = sign * (offset + dot(cut_, reference_.data()) - at_reference(g));
  const bool is_whole_row = g.linear.empty() || g.linear[0].variable < x.size();
  if (is_whole_row) {
    const double value = at_reference(g) + dot(g.linear, reference_.data());
    excess -= std::max(0.0, sign > 0 ? g.upper - value : value - g.lower);
  }
  return offset - sign * std::max(0.0, excess);
}

void OuterApproximation::add_side(const SeparableTerm& g, double sign, double offset) {
  if (std::isnan(offset)) return;
  row_.terms = cut_;
  row_.terms.insert(row_.terms.end(), g.linear.begin(), g.linear.end());
  row_.lower = sign > 0 ? -infinity : g.lower - offset;
  row_.upper = sign < 0 ? infinity : g.upper - offset;
  if (building_) return add_first_row(row_.terms, row_.lower, row_.upper);
  presolve_.rewrite(row_);
  lp_.add_row(row_.terms, row_.lower, row_.upper);
}

/// Adds the term's tangent at the visited point, if it cuts off the LP's point by enough.
bool OuterApproximation::separate(const SeparableTerm& g, double least_efficacy) {
  const bool local = local_cuts_ && !has_valid_tangents(g) && g.lower != g.upper;
  if (!local && !has_valid_tangents(g)) return false;
  double offset = tangent(g);
  const double rest = dot(cut_, solution_.data()) + dot(g.linear, solution_.data());
  const double sign = offset + rest - g.upper > g.lower - offset - rest ? 1 : -1;
  if (!local && !tangents_hold(g, sign)) return false;
  if (local) offset = spare_reference(g, sign, offset);
  double size = least_cut_norm;
  for (const Term& item : cut_) size = std::max(size, std::abs(item.coefficient));
  const double excess = sign > 0 ? offset + rest - g.upper : g.lower - offset - rest;
  if (!(excess > least_efficacy * size)) return false;
  add_side(g, sign, offset);
  return true;
}

bool OuterApproximation::add_cuts(std::span<const double> point, double least_efficacy, Rows rows) {
  if (!(has_tangents_ || local_cuts_) || !visit_near(point)) return false;
  bool added = false;
  for (const SeparableTerm& g : formulation_.terms) {
    if (rows == Rows::violated && formulation_.is_met(g.function)) continue;
    if (separate(g, least_efficacy)) added = true;
  }
  return added;
}

bool OuterApproximation::is_integral() const {
  for (size_t j = 0; j < x.size(); ++j) {
    if (model_.integer[j] != 0 && std::abs(x[j] - std::nearbyint(x[j])) > integer_tolerance)
      return false;
  }
  return true;
}

double OuterApproximation::solve(Box& box, double cutoff) {
  const bool at_root = solves_++ == 0;
  const double last_work = work + most_separation_work * model_.pace();
  double objective = -infinity;
  for (int round = 0;; ++round) {
    const double before = std::exchange(objective, lp_.solve(box, cutoff));
    work += lp_.take_work();
    if (!lp_.was_conclusive()) ++unproven_nodes;
    if (!(objective < cutoff)) return infinity;
    solution_.assign(lp_.solution().begin(), lp_.solution().end());
    presolve_.recover(solution_);
    std::copy_n(solution_.begin(), x.size(), x.begin());
    const bool integral = is_integral();
    const bool gains = objective - before > tailing_off * std::abs(objective);
    const int rounds = at_root ? (gains ? gaining_root_rounds : root_rounds)
                               : (integral ? integral_rounds : fractional_rounds);
    const double efficacy = integral ? integral_efficacy : fractional_efficacy;
    // The auxiliary variables of a row with room to spare lie anywhere: cuts would only chase them.
    if (round >= rounds || work > last_work || !add_cuts(x, efficacy, Rows::violated)) break;
  }
  if (cutoff < infinity) lp_.fix_by_reduced_costs(box, cutoff - objective);
  return objective;
}

bool OuterApproximation::cut_at_leaf(std::span<const double> point) {
  return add_cuts(point, leaf_efficacy, Rows::all);
}

}  // namespace subproblems
