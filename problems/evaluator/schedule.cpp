#include "problems/evaluator/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "problems/graph/flatten.hpp"

namespace mingle::problems {
namespace {

constexpr Column no_column = ~Column{0};
/// A long sum is added up in parts, each with so many computed operands, to reuse their columns.
constexpr size_t operands_a_part = 12;
/// Multiplying out a larger power would cost more than a few units in the last place.
constexpr double largest_small_power = 16;

constexpr Column column_in(Area area, size_t index) { return index * area_count + area; }

/// Walks the graph depth first, so that most values are used soon after they are made.
class Scheduler {
 public:
  Scheduler(const mingle_graph& graph, std::span<const NodeId> roots)
      : graph_(graph),
        uses_(count_uses(graph, roots)),
        columns_(graph.node_count, no_column),
        ready_(graph.node_count) {
    std::ranges::copy(tables_of(graph), std::back_inserter(tape_.tables));
    for (NodeId id = 0; id < graph.node_count && operation(id) == MINGLE_OP_VARIABLE; ++id) {
      columns_[id] = column_in(point_area, id);
      ready_[id] = true;
    }
    const auto output = [&](size_t f) {
      return f + 1 < roots.size() ? column_in(row_area, f) : column_in(objective_area, 0);
    };
    for (size_t f = 0; f < roots.size(); ++f) {
      if (columns_[roots[f]] == no_column) columns_[roots[f]] = output(f);
    }
    for (size_t f = 0; f < roots.size(); ++f) {
      compute(roots[f]);
      if (columns_[roots[f]] != output(f)) copy(columns_[roots[f]], output(f));
    }
  }

  Tape take() { return std::move(tape_); }

 private:
  /// A node whose operands are being computed.
  struct Visit {
    NodeId node;
    uint32_t next = 0;      ///< the first operand that is not known to be ready
    uint32_t added = 0;     ///< how many of a sum's terms are already on the tape
    uint32_t computed = 0;  ///< how many operands were computed for the others
  };

  [[nodiscard]] uint32_t operation(NodeId id) const { return graph_.nodes[id].operation; }

  [[nodiscard]] bool is_fused(NodeId term) const {
    const bool product =
        operation(term) == MINGLE_OP_MULTIPLY || operation(term) == MINGLE_OP_SQUARE;
    return product && uses_[term] == 1 && columns_[term] == no_column;
  }

  /// Whether a node's one operand is w x + c, which nothing else needs.
  [[nodiscard]] bool owns_a_line(NodeId id) const {
    const NodeId line = operands_of(graph_, id)[0];
    return operation(line) == MINGLE_OP_SUM && uses_[line] == 1 && columns_[line] == no_column &&
           operands_of(graph_, line).size() == 1;
  }

  /// Whether a fused term is (x + c)^2.
  [[nodiscard]] bool is_shifted_square(NodeId term) const {
    return operation(term) == MINGLE_OP_SQUARE && owns_a_line(term) &&
           weights_of(graph_, operands_of(graph_, term)[0])[0] == 1;
  }

  [[nodiscard]] bool is_wave(NodeId id) const {
    return operation(id) == MINGLE_OP_SIN || operation(id) == MINGLE_OP_COS;
  }

  /// Whether it is the sine or cosine of w x.
  [[nodiscard]] bool has_frequency(NodeId id) const {
    return is_wave(id) && owns_a_line(id) && graph_.nodes[operands_of(graph_, id)[0]].value == 0;
  }

  /// What a fused term reads from columns.
  [[nodiscard]] std::span<const NodeId> factors_of(NodeId term) const {
    return operands_of(graph_, is_shifted_square(term) ? operands_of(graph_, term)[0] : term);
  }

  [[nodiscard]] bool is_small_power(NodeId id) const {
    if (operation(id) != MINGLE_OP_POWER) return false;
    const mingle_node& exponent = graph_.nodes[operands_of(graph_, id)[1]];
    return exponent.operation == MINGLE_OP_CONSTANT && exponent.value != 0 &&
           std::abs(exponent.value) <= largest_small_power &&
           2 * exponent.value == std::floor(2 * exponent.value);
  }

  /// The operands that the node's instruction reads from columns.
  [[nodiscard]] std::span<const NodeId> inputs(NodeId id) const {
    const auto operands = operands_of(graph_, id);
    if (has_frequency(id)) return operands_of(graph_, operands[0]);
    return operation(id) == MINGLE_OP_LOOKUP || is_small_power(id) ? operands.first(1) : operands;
  }

  /// A node that must be computed before the visit's next operand can be read, if there is one.
  [[nodiscard]] std::optional<NodeId> missing(const Visit& visit) const {
    const NodeId operand = inputs(visit.node)[visit.next];
    const bool fused = operation(visit.node) == MINGLE_OP_SUM && is_fused(operand);
    for (const NodeId id : fused ? factors_of(operand) : std::span(&operand, 1)) {
      if (!ready_[id]) return id;
    }
    return std::nullopt;
  }

  void compute(NodeId root) {
    if (!ready_[root]) visits_.push_back({root});
    while (!visits_.empty()) {
      Visit& visit = visits_.back();
      const bool sum = operation(visit.node) == MINGLE_OP_SUM;
      if (visit.next == inputs(visit.node).size()) {
        sum ? add_part(visit) : emit(visit.node);
        ready_[visit.node] = true;
        visits_.pop_back();
      } else if (const auto operand = missing(visit)) {
        if (sum && visit.computed >= operands_a_part) add_part(visit);
        ++visit.computed;
        visits_.push_back({*operand});
      } else {
        ++visit.next;
      }
    }
  }

  /// The node's column, which is free again after its last use.
  Column read(NodeId id) {
    if (--uses_[id] == 0 && columns_[id] % area_count == scratch_area)
      free_.push_back(columns_[id]);
    return columns_[id];
  }

  Column write(NodeId id) {
    if (columns_[id] != no_column) return columns_[id];
    if (free_.empty()) free_.push_back(column_in(scratch_area, tape_.scratch_columns++));
    columns_[id] = free_.back();
    free_.pop_back();
    return columns_[id];
  }

  TapeTerm read_term(double weight, NodeId id) {
    if (!is_fused(id)) return {weight, read(id), 0, weight == 1 ? TapeTerm::unit : TapeTerm::plain};
    const auto factors = factors_of(id);
    if (is_shifted_square(id)) {
      const auto shift = static_cast<Column>(tape_.tables.size());
      tape_.tables.push_back(graph_.nodes[operands_of(graph_, id)[0]].value);
      return {weight, read(factors[0]), shift,
              weight == 1 ? TapeTerm::unit_shifted_square : TapeTerm::shifted_square};
    }
    if (factors.size() == 1 && weight == -1)
      return {weight, read(factors[0]), 0, TapeTerm::negative_square};
    if (factors.size() == 1)
      return {weight, read(factors[0]), 0, weight == 1 ? TapeTerm::unit_square : TapeTerm::square};
    return {weight, read(factors[0]), read(factors[1]), TapeTerm::product};
  }

  void add_part(Visit& visit) {
    const NodeId id = visit.node;
    const auto first = static_cast<uint32_t>(tape_.terms.size());
    const double start = visit.added == 0 ? graph_.nodes[id].value : 0;
    if (visit.added > 0) tape_.terms.push_back({1, columns_[id], 0, TapeTerm::unit});
    for (; visit.added < visit.next; ++visit.added) {
      tape_.terms.push_back(
          read_term(weights_of(graph_, id)[visit.added], operands_of(graph_, id)[visit.added]));
    }
    const auto count = static_cast<uint32_t>(tape_.terms.size() - first);
    tape_.instructions.push_back({MINGLE_OP_SUM, write(id), first, count, 0, start});
    visit.computed = 0;
  }

  void copy(Column from, Column to) {
    tape_.instructions.push_back({MINGLE_OP_SUM, to, static_cast<uint32_t>(tape_.terms.size()), 1});
    tape_.terms.push_back({1, from, 0, TapeTerm::unit});
  }

  void emit(NodeId id) {
    Column in[3] = {};
    const std::span<const NodeId> sources = inputs(id);
    for (size_t k = 0; k < sources.size(); ++k) in[k] = read(sources[k]);
    Instruction instruction{operation(id), write(id), in[0], in[1], in[2], graph_.nodes[id].value};
    const auto operands = operands_of(graph_, id);
    if (is_small_power(id)) {
      instruction.operation = small_power_operation;
      instruction.value = graph_.nodes[operands[1]].value;
    } else if (is_wave(id)) {
      instruction.value = has_frequency(id) ? weights_of(graph_, operands[0])[0] : 1;
    } else if (operation(id) == MINGLE_OP_LOOKUP) {
      instruction.b = tape_.tables.size();
      instruction.c = operands.size() - 1;
      for (const NodeId item : operands.subspan(1))
        tape_.tables.push_back(graph_.nodes[item].value);
    }
    tape_.instructions.push_back(instruction);
  }

  const mingle_graph& graph_;
  std::vector<uint32_t> uses_;  ///< still to come
  std::vector<Column> columns_;
  std::vector<bool> ready_;
  std::vector<Column> free_;
  std::vector<Visit> visits_;
  Tape tape_;
};

}  // namespace

Tape schedule(const mingle_graph& graph, std::span<const NodeId> roots) {
  return Scheduler(graph, roots).take();
}

}  // namespace mingle::problems
