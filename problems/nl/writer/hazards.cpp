#include "problems/nl/writer/hazards.hpp"

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "problems/nl/writer/extreme_arguments.hpp"
#include "problems/nl/writer/node_facts.hpp"

namespace mingle::problems {
namespace {

// The usual ones: what counts as 0, as a reduced cost of 0, as no violation, and as infinite.
constexpr double epsilon = 1e-9, dual_tolerance = 1e-7, tolerance = 1e-6, huge = 1e20;
constexpr const char* overflow =
    "has an exponential or a power that may pass 1e20 within the variables' bounds";

class Hazards {
 public:
  explicit Hazards(const PlainForm& form)
      : form_(form),
        graph_(form.functions.view()),
        facts_(facts_of_nodes(graph_, form.variables)),
        traits_(graph_.node_count) {
    for (NodeId id = 0; id < graph_.node_count; ++id) traits_[id] = traits_of(id);
  }

  /// A huge value does no harm where it could only break a constraint or spoil the objective.
  [[nodiscard]] const char* of_function(size_t f) const {
    const NodeId root = form_.functions.roots[f];
    if (traits_[root].hazard != nullptr || !traits_[root].overflows) return traits_[root].hazard;
    const bool may_rise = facts_[root].range.upper >= huge,
               may_fall = facts_[root].range.lower <= -huge;
    const Interval sides = sides_of(f);
    const bool matters = (may_rise && may_fall) || (may_rise && sides.upper >= huge) ||
                         (may_fall && sides.lower <= -huge);
    return matters ? overflow : nullptr;
  }

 private:
  struct Traits {
    bool has_pole = false;
    bool overflows = false;  ///< from modest values
    const char* hazard = nullptr;
  };

  [[nodiscard]] Interval sides_of(size_t f) const {
    const std::vector<Row>& rows = form_.constraints;
    if (f < rows.size()) return {rows[f].lower, rows[f].upper};
    return form_.objectives[f - rows.size()].maximise ? Interval{0, infinity}
                                                      : Interval{-infinity, 0};
  }

  [[nodiscard]] Traits traits_of(NodeId id) const {
    Traits traits;
    const auto operands = operands_of(graph_, id);
    for (const NodeId operand : operands) {
      traits.has_pole = traits.has_pole || traits_[operand].has_pole;
      traits.overflows = traits.overflows || traits_[operand].overflows;
      if (traits.hazard == nullptr) traits.hazard = traits_[operand].hazard;
    }
    if (operands.empty()) return traits;
    if (graph_.nodes[id].operation != MINGLE_OP_SUM) {
      add_function(id, traits);
    } else if (has_tiny_weight(id)) {
      traits.hazard = "has a coefficient so small that it would be taken for 0";
    }
    return traits;
  }

  [[nodiscard]] bool has_tiny_weight(NodeId sum) const {
    for (size_t k = 0; k < graph_.nodes[sum].operand_count; ++k) {
      const NodeId term = operands_of(graph_, sum)[k];
      const double weight = std::abs(weights_of(graph_, sum)[k]);
      const double least = term < form_.variables.size() ? dual_tolerance : epsilon;
      if (weight <= least && weight * facts_[term].magnitude() > tolerance) return true;
    }
    return false;
  }

  void add_function(NodeId id, Traits& traits) const {
    const uint32_t operation = graph_.nodes[id].operation;
    const NodeId first = operands_of(graph_, id).front(), last = operands_of(graph_, id).back();
    const bool is_power = operation == MINGLE_OP_POWER;
    const bool grows = is_power || operation == MINGLE_OP_EXP;
    const bool inverts =
        operation == MINGLE_OP_DIVIDE || (is_power && facts_[last].range.lower < 0);
    const bool is_log = operation == MINGLE_OP_LOG || operation == MINGLE_OP_LOG10;
    const NodeId argument = is_power ? first : last;
    // Here exp(-1/x) and 1/log(x) are 0 at x = 0, where a solver takes them to be undefined.
    if ((grows && traits_[last].has_pole) || (inverts && traits_[argument].has_pole))
      traits.hazard = "may be finite where a part of it is not, as exp(-1/x) is at x = 0";
    if (traits_[argument].overflows && facts_[id].magnitude() < huge) traits.hazard = overflow;
    if ((inverts || is_log) && facts_[argument].range.holds(0)) traits.has_pole = true;
    const bool is_modest = std::max(facts_[first].magnitude(), facts_[last].magnitude()) <= 1e6;
    if (grows && is_modest && !traits.has_pole && facts_[id].magnitude() >= huge)
      traits.overflows = true;
  }

  const PlainForm& form_;
  mingle_graph graph_;
  std::vector<NodeFacts> facts_;
  std::vector<Traits> traits_;
};

}  // namespace

std::string first_hazard(const PlainForm& form) {
  for (const Variable& variable : form.variables) {
    const double width = variable.upper - variable.lower;
    if (width > 0 && width < tolerance && std::abs(variable.upper) < tolerance) {
      return fmt::format("the variable {} is so small that it would be taken for 0",
                         input::in_quotes(variable.name));
    }
  }
  const Hazards hazards(form);
  for (size_t f = 0; f < form.functions.roots.size(); ++f) {
    if (const char* hazard = hazards.of_function(f))
      return fmt::format("{} {}", function_title(form, f), hazard);
  }
  if (!needs_extreme_argument(form)) return "";
  return "the constraints may need the argument of a logarithm, root, power or quotient to pass "
         "1e20, or to lie between 0 and 1e-9";
}

}  // namespace mingle::problems
