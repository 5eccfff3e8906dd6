#include "problems/structure/tightener.hpp"

#include <mingle/feasibility.hpp>
#include <numeric>

#include "problems/structure/interval.hpp"
#include "problems/structure/least_sum.hpp"

namespace mingle::problems {
namespace {

/// Bounds can creep towards a limit for ever, so the visits to a function are limited on average.
constexpr size_t visits_a_function = 12;
/// A variable's functions are visited again when it loses this share of its width.
constexpr double worthwhile_share = 0.02;

}  // namespace

/// What the function being visited asks of a node. One in a branch not taken may even be NaN.
enum class Demand : uint8_t { none, defined, narrowed };

struct TighteningScratch {
  std::vector<Interval> ranges;
  std::vector<Demand> demands;
  std::vector<uint32_t> queue;
  std::vector<uint8_t> queued;
};

/// One attempt on one box. Its functions return false on finding the box empty.
class Tightener::Pass {
 public:
  Pass(const Tightener& owner, TighteningScratch& scratch, double tolerance, double cutoff)
      : owner_(owner),
        problem_(owner.problem_),
        graph_(owner.functions_.graph),
        function_count_(owner.functions_.all.size()),
        ranges_(at_least(scratch.ranges, graph_.node_count)),
        demands_(at_least(scratch.demands, graph_.node_count)),
        queue_(at_least(scratch.queue, function_count_)),
        queued_(at_least(scratch.queued, function_count_)),
        tolerance_(tolerance),
        cutoff_(cutoff) {}

  bool run(const double* lower, const double* upper) {
    for (size_t j = 0; j < problem_.variable_count; ++j) {
      ranges_[j] = rounded_inwards(j, {lower[j], upper[j]});
      if (ranges_[j].empty()) return false;
    }
    std::iota(queue_, queue_ + function_count_, 0);
    std::fill_n(queued_, function_count_, 1);
    waiting_ = function_count_;
    for (size_t left = visits_a_function * function_count_; left > 0 && waiting_ > 0; --left) {
      const size_t f = queue_[head_];
      head_ = head_ + 1 < function_count_ ? head_ + 1 : 0;
      --waiting_;
      queued_[f] = 0;
      if (!visit(f)) return false;
    }
    return true;
  }

  /// A search can afford to lose a point that meets its rows only by a division by 0 or by the
  /// rounding of terms that cancel, but a proof cannot.
  bool run_as_proof(const double* lower, const double* upper) {
    constexpr double rounding = 1e-14;  // of a violation, which may far exceed the row's value
    is_proof_ = true;
    tolerance_ *= 1 + rounding;
    return run(lower, upper);
  }

  void write_box(double* lower, double* upper) const {
    for (size_t j = 0; j < problem_.variable_count; ++j) {
      lower[j] = ranges_[j].lower + 0.0;
      upper[j] = ranges_[j].upper + 0.0;
    }
  }

  /// The least objective in the declared box.
  double bound() {
    if (!run_as_proof(problem_.lower, problem_.upper)) return infinity;
    const Function& objective = owner_.functions_.all.back();
    if (!compute_ranges(objective)) return infinity;
    LeastSum sum(objective.constant, objective.constant_magnitude, objective.cancellation);
    for (const Term& term : objective.terms) sum.add(scaled(term.weight, ranges_[term.node]).lower);
    return sum.least(objective.terms.size());
  }

 private:
  [[nodiscard]] Interval rounded_inwards(size_t variable, Interval range) const {
    if (problem_.types[variable] == MINGLE_CONTINUOUS) return range;
    return {std::ceil(range.lower - whole_slack_) + 0.0, std::floor(range.upper + whole_slack_)};
  }

  [[nodiscard]] Interval allowed(size_t f) const {
    if (f == problem_.row_count) return {-infinity, cutoff_};
    const double lower = problem_.row_lower[f];
    const double upper = problem_.row_upper[f];
    const auto slack = [&](double side) {
      return tolerance_ / violation_weight(side, lower == upper);
    };
    return tolerance_ == 0 ? Interval{lower, upper}
                           : Interval{lower - slack(lower), upper + slack(upper)};
  }

  /// Whether an infinity may give the step a value that intervals do not foresee. One from a pole
  /// has the sign of its zero; as a term it fails the point, but not further in, as in atan(1/x).
  [[nodiscard]] bool may_hide_infinity(const Function& function, const Step& step) const {
    const bool is_power = step.operation == MINGLE_OP_POWER;
    if (!is_proof_ || (!is_power && step.operation != MINGLE_OP_DIVIDE)) return false;
    const Interval a = ranges_[step.a], b = ranges_[step.b];
    // Unlike other negative numbers, minus infinity has fractional powers.
    if (is_power && step.a >= problem_.variable_count && a.lower == -infinity &&
        b.lower != std::floor(b.upper))
      return true;
    const bool has_pole = is_power ? a.holds(0) && b.lower < 0 : b.holds(0);
    return has_pole && !std::ranges::binary_search(function.terms, step.node, {}, &Term::node);
  }

  /// False if a term is defined nowhere in the box.
  bool compute_ranges(const Function& function) {
    for (const Step& step : function.steps) {
      demands_[step.node] = Demand::none;
      if (step.operation == MINGLE_OP_VARIABLE) continue;
      ranges_[step.node] = may_hide_infinity(function, step) ? Interval{} : forward(step);
    }
    return std::ranges::all_of(function.nonlinear(),
                               [&](const Term& term) { return require(term.node); });
  }

  bool visit(size_t f) {
    const Function& function = owner_.functions_.all[f];
    // A cutoff is often just below a whole objective, and is meant to exclude it.
    whole_slack_ = f == problem_.row_count ? 0 : default_tolerance;
    if (!compute_ranges(function)) return false;
    const auto term = [&](size_t k) { return function.terms[k]; };
    const double cancellation = is_proof_ ? function.cancellation : 1;
    if (!narrow_sum(function.constant, function.constant_magnitude, cancellation,
                    function.terms.size(), term, allowed(f))) {
      return false;
    }
    for (size_t s = function.steps.size(); s-- > 0;) {
      const Step& step = function.steps[s];
      if (step.operation == MINGLE_OP_VARIABLE) break;
      if (demands_[step.node] == Demand::none || may_hide_infinity(function, step)) continue;
      if (!backward(step)) return false;
    }
    return true;
  }

  [[nodiscard]] Interval forward(const Step& step) const {
    const double value = graph_.nodes[step.node].value;
    switch (step.operation) {
      case MINGLE_OP_CONSTANT: return std::isnan(value) ? nothing : settled({value, value});
      case MINGLE_OP_SUM: return forward_sum(step.node, value);
      case MINGLE_OP_LOOKUP: return forward_lookup(step);
      case MINGLE_OP_ELEMENT: return forward_element(step);
      case MINGLE_OP_IF: {
        const Interval condition = ranges_[step.a];
        if (condition.empty()) return nothing;
        return hull(condition.lower == 0 && condition.upper == 0 ? nothing : ranges_[step.b],
                    condition.holds(0) ? ranges_[operands_of(graph_, step.node)[2]] : nothing);
      }
      default: return image(step.operation, ranges_[step.a], ranges_[step.b]);
    }
  }

  [[nodiscard]] Interval forward_sum(NodeId node, double constant) const {
    Interval sum{constant, constant};
    const double* weight = weights_of(graph_, node).data();
    for (const NodeId operand : operands_of(graph_, node)) {
      if (ranges_[operand].empty()) return nothing;
      const Interval term = scaled(*weight++, ranges_[operand]);
      sum = {sum.lower + term.lower, sum.upper + term.upper};
    }
    return settled(sum);
  }

  /// Calls visit(k, from, to) for each straight piece of a lookup that its index can reach, which
  /// runs from the value `from` at k to `to` at k + 1.
  template <class Visit>
  void for_each_piece(const Step& step, const Visit& visit_piece) const {
    const auto table = operands_of(graph_, step.node).subspan(1);
    const auto last = static_cast<double>(table.size() - 1);
    const auto first = static_cast<size_t>(std::clamp(ranges_[step.a].lower, 0.0, last));
    const auto end = static_cast<size_t>(std::ceil(std::clamp(ranges_[step.a].upper, 0.0, last)));
    for (size_t k = first; k == first || k < end; ++k) {
      visit_piece(static_cast<double>(k), graph_.nodes[table[k]].value,
                  graph_.nodes[table[std::min(k + 1, end)]].value);
    }
  }

  [[nodiscard]] Interval forward_lookup(const Step& step) const {
    Interval range = nothing;
    if (ranges_[step.a].empty()) return range;
    for_each_piece(step, [&](double, double from, double to) {
      range = hull(range, settled({std::min(from, to), std::max(from, to)}));
    });
    return range;
  }

  [[nodiscard]] Interval forward_element(const Step& step) const {
    const GraphTable table(graph_, graph_.nodes[step.node]);
    const Interval index = ranges_[step.a];
    if (index.empty()) return nothing;
    const double only = index.lower == index.upper ? table.at(index.lower) : not_a_number;
    return settled(std::isnan(only) ? Interval{table.least(), table.most()} : Interval{only, only});
  }

  bool backward_lookup(const Step& step) {
    const Interval result = ranges_[step.node];
    Interval index = nothing;
    for_each_piece(step, [&](double k, double from, double to) {
      if (std::max(from, to) < result.lower || std::min(from, to) > result.upper) return;
      const double error = 1e-14 * (std::abs(from) + std::abs(to));
      const Interval offset{result.lower - from - error, result.upper - from + error};
      const Interval share = from == to ? Interval{} : scaled(1 / (to - from), offset);
      const Interval kept = meet({0, 1}, {share.lower - 1e-9, share.upper + 1e-9});
      index = hull(index, {k + kept.lower, k + kept.upper});
    });
    const double last = graph_.nodes[step.node].operand_count - 2.0;
    if (index.lower <= 0) index.lower = -infinity;  // the ends hold beyond the table
    if (index.upper >= last) index.upper = infinity;
    return narrow(step.a, index);
  }

  bool backward_if(const Step& step) {
    const Interval result = ranges_[step.node];
    const Interval condition = ranges_[step.a];
    const NodeId otherwise = operands_of(graph_, step.node)[2];
    if (!require(step.a)) return false;
    if ((condition.lower == 0 && condition.upper == 0) || meet(ranges_[step.b], result).empty()) {
      return narrow(step.a, {0, 0}) && narrow(otherwise, result);
    }
    if (!condition.holds(0) || meet(ranges_[otherwise], result).empty())
      return narrow(step.b, result);
    return true;
  }

  bool backward(const Step& step) {
    if (step.operation == MINGLE_OP_IF) return backward_if(step);
    const auto operands = operands_of(graph_, step.node);
    for (const NodeId operand : operands) {
      if (!require(operand)) return false;
    }
    if (demands_[step.node] == Demand::defined && !has_domain(step.operation)) return true;
    if (step.operation == MINGLE_OP_LOOKUP) return backward_lookup(step);
    if (operands.empty() || step.operation == MINGLE_OP_ELEMENT) return true;
    if (step.operation == MINGLE_OP_SUM) {
      const auto term = [&](size_t k) {
        return Term{weights_of(graph_, step.node)[k], operands[k]};
      };
      return narrow_sum(graph_.nodes[step.node].value, 0, 1, operands.size(), term,
                        ranges_[step.node]);
    }
    Interval a = ranges_[step.a];
    Interval b = ranges_[step.b];
    narrow_operands(step.operation, ranges_[step.node], a, b);
    return narrow(step.a, a) && narrow(step.b, b);
  }

  /// Whether merely being defined may tell something of the operands.
  static bool has_domain(mingle_operation operation) {
    return operation == MINGLE_OP_POWER ||
           (operation > MINGLE_OP_SQUARE && operation != MINGLE_OP_EXP);
  }

  template <class TermAt>
  bool narrow_sum(double constant, double magnitude, double cancellation, size_t count,
                  const TermAt& term_at, Interval target) {
    LeastSum sum(constant, magnitude, cancellation);
    LeastSum negated(-constant, magnitude, cancellation);
    for (size_t k = 0; k < count; ++k) {
      const Term term = term_at(k);
      const Interval range = scaled(term.weight, ranges_[term.node]);
      sum.add(range.lower);
      negated.add(-range.upper);
    }
    if (!sum.limit(target.upper, count) || !negated.limit(-target.lower, count)) return false;
    if (!sum.binds() && !negated.binds()) return true;
    for (size_t k = 0; k < count; ++k) {
      const Term term = term_at(k);
      const Interval range = scaled(term.weight, ranges_[term.node]);
      const Interval left{-negated.most_for(-range.upper), sum.most_for(range.lower)};
      if ((left.lower <= range.lower && left.upper >= range.upper) || !std::isnormal(term.weight)) {
        continue;
      }
      if (!narrow(term.node, scaled(1 / term.weight, left))) return false;
    }
    return true;
  }

  bool require(NodeId node) {
    demands_[node] = std::max(demands_[node], Demand::defined);
    return !ranges_[node].empty();
  }

  bool narrow(NodeId node, Interval limits) {
    const Interval old = ranges_[node];
    if (limits.lower <= old.lower && limits.upper >= old.upper) return require(node);
    if (node < problem_.variable_count) return narrow_variable(node, limits);
    const Interval range = meet(old, limits);
    if (range.empty()) return false;
    ranges_[node] = settled(range);
    demands_[node] = Demand::narrowed;
    return true;
  }

  bool narrow_variable(NodeId variable, Interval limits) {
    const Interval old = ranges_[variable];
    Interval range = meet(old, rounded_inwards(variable, limits));
    if (range.empty()) return false;
    if (std::abs(range.lower) > MINGLE_FARTHEST) range.lower = old.lower;
    if (std::abs(range.upper) > MINGLE_FARTHEST) range.upper = old.upper;
    ranges_[variable] = range;
    if (is_worthwhile(variable, old, range)) wake_users(variable);
    return true;
  }

  [[nodiscard]] bool is_worthwhile(NodeId variable, Interval old, Interval range) const {
    const auto moved = [&](double from, double to) {
      if (from == to) return false;
      if (problem_.types[variable] != MINGLE_CONTINUOUS || std::isinf(from)) return true;
      const double size = std::max(1.0, std::abs(to));
      const double scale = std::min(old.upper - old.lower, size);
      return std::abs(to - from) > std::max(worthwhile_share * scale, 1e-9 * size);
    };
    return moved(old.lower, range.lower) || moved(old.upper, range.upper);
  }

  void wake_users(NodeId variable) {
    for (size_t k = owner_.user_starts_[variable]; k < owner_.user_starts_[variable + 1]; ++k) {
      const uint32_t f = owner_.users_[k];
      if (queued_[f] != 0) continue;
      queued_[f] = 1;
      const size_t tail = head_ + waiting_++;
      queue_[tail < function_count_ ? tail : tail - function_count_] = f;
    }
  }

  const Tightener& owner_;
  const mingle_problem& problem_;
  const mingle_graph& graph_;
  size_t function_count_;
  Interval* ranges_;  ///< of each node; the variables' are the box
  Demand* demands_;
  uint32_t* queue_;  ///< a ring of the functions that wait for a visit
  uint8_t* queued_;
  size_t head_ = 0;
  size_t waiting_ = 0;
  double tolerance_;
  double cutoff_;
  double whole_slack_ = default_tolerance;
  bool is_proof_ = false;
};

Tightener::Tightener(const Functions& functions, const mingle_problem& problem)
    : functions_(functions),
      problem_(problem),
      user_starts_(functions.variable_count + 1),
      users_(functions.variables.size()) {
  for (const size_t variable : functions.variables) ++user_starts_[variable];
  std::partial_sum(user_starts_.begin(), user_starts_.end(), user_starts_.begin());
  for (size_t f = functions.all.size(); f-- > 0;) {
    for (size_t entry = functions.starts[f]; entry < functions.starts[f + 1]; ++entry) {
      users_[--user_starts_[functions.variables[entry]]] = f;
    }
  }
}

bool Tightener::tighten(double* lower, double* upper, double cutoff) const {
  thread_local TighteningScratch scratch;
  // The exact rows go first, because they fix a variable where loosened ones would leave a sliver.
  for (const double tolerance : {0.0, default_tolerance}) {
    Pass pass(*this, scratch, tolerance, cutoff);
    if (!pass.run(lower, upper)) continue;
    pass.write_box(lower, upper);
    return true;
  }
  return false;
}

bool Tightener::tighten_rigorously(double* lower, double* upper, double tolerance) const {
  thread_local TighteningScratch scratch;
  Pass pass(*this, scratch, tolerance, infinity);
  if (!pass.run_as_proof(lower, upper)) return false;
  pass.write_box(lower, upper);
  return true;
}

double Tightener::bound(double tolerance) const {
  TighteningScratch scratch;
  return Pass(*this, scratch, tolerance, infinity).bound();
}

}  // namespace mingle::problems
