#include "incremental/incremental_point.hpp"

#include <utility>

namespace subproblems {
namespace {

/// In a row's units: what it costs to violate it at all, so that meeting a row beats nearing two.
constexpr double cost_of_any_violation = 0.5;
/// Beside the update of a number.
constexpr double operations_of_a_node = 12, operations_of_a_row = 3;

void push_once(UnsharedVector<uint32_t>& heap, UnsharedVector<uint8_t>& is_in, uint32_t item) {
  if (std::exchange(is_in[item], 1) != 0) return;
  heap.push_back(item);
  std::ranges::push_heap(heap, std::greater());
}

uint32_t pop_earliest(UnsharedVector<uint32_t>& heap, UnsharedVector<uint8_t>& is_in) {
  std::ranges::pop_heap(heap, std::greater());
  const uint32_t item = heap.back();
  heap.pop_back();
  is_in[item] = 0;
  return item;
}

}  // namespace

IncrementalPoint::IncrementalPoint(const IncrementalModel& model)
    : model_(model),
      nodes_(model.view.graph.node_count),
      functions_(model.is_plain.size()),
      violations_(model.row_unit.size()),
      weights_(violations_.size(), 1),
      sum_changes_(nodes_.size()),
      is_touched_(functions_.size()),
      is_listed_(functions_.size()),
      is_stale_node_(nodes_.size()),
      is_stale_dependent_(model.dependents.in_order.size()) {}

bool IncrementalPoint::reset(std::span<const double> x) {
  const mingle_graph& graph = model_.view.graph;
  if (x.data() != x_.data()) x_.assign(x.begin(), x.end());
  std::ranges::copy(x_, nodes_.begin());
  for (size_t node = x_.size(); node < nodes_.size(); ++node)
    nodes_[node] = mingle::compute(graph, graph.nodes[node], nodes_.data());
  for (size_t f = 0; f < functions_.size(); ++f) functions_[f] = nodes_[graph.roots[f]];
  operations += 2 * model_.view.size();
  if (!std::ranges::all_of(functions_, [](double value) { return std::isfinite(value); }))
    return false;
  for (size_t r = 0; r < violations_.size(); ++r) judge(r);
  for (uint32_t k = 0; k < is_stale_dependent_.size(); ++k)
    push_once(stale_dependents_, is_stale_dependent_, k);
  const bool defined = settle();
  penalty_ = 0;
  commit();
  return defined;
}

inline double IncrementalPoint::violation(size_t r, double value) const {
  const mingle::Space& space = model_.view.space;
  const double excess = std::max(space.row_lower[r] - value, value - space.row_upper[r]);
  if (excess <= space.tolerance || space.violation(r, value) <= space.tolerance) return 0;
  return cost_of_any_violation + excess / model_.row_unit[r];
}

inline void IncrementalPoint::judge(size_t r) {
  const double before = violations_[r], now = violation(r, functions_[r]);
  if (now == before) return;
  assign(violations_[r], now);
  assign(penalty_, penalty_ + weights_[r] * (now - before));
  if (now == 0 || before == 0) assign(violated_count_, violated_count_ + (now == 0 ? -1 : 1));
  if (now != 0 && std::exchange(is_listed_[r], 1) == 0) violated_.push_back(r);
}

void IncrementalPoint::set(size_t j, double value) {
  const double step = value - x_[j];
  assign(x_[j], value);
  unsettled_.push_back(j);
  for (const auto& [r, a] : model_.plain_rows[j]) {
    assign(functions_[r], functions_[r] + a * step);
    judge(r);
  }
  operations += operations_of_a_row * static_cast<double>(model_.plain_rows[j].size() + 1);
}

double IncrementalPoint::plain_change(size_t j, double step) {
  double change = 0;
  for (const auto& [r, a] : model_.plain_rows[j])
    change += weights_[r] * (violation(r, functions_[r] + a * step) - violations_[r]);
  operations += 2 * static_cast<double>(model_.plain_rows[j].size() + 1);
  return change;
}

inline void IncrementalPoint::add_to_function(uint32_t function, double change) {
  if (std::exchange(is_touched_[function], 1) == 0) {
    assign(functions_[function], functions_[function]);
    touched_.push_back(function);
    for (const uint32_t k : model_.followers[function]) {
      if (k >= first_follower_) push_once(stale_dependents_, is_stale_dependent_, k);
    }
  }
  functions_[function] += change;
}

void IncrementalPoint::pass_on(uint32_t node, double value) {
  const double change = value - nodes_[node];
  if (change == 0) return;
  assign(nodes_[node], value);
  for (const auto& [function, weight] : model_.functions[node])
    add_to_function(function, weight * change);
  for (const auto& [parent, weight] : model_.parents[node]) {
    sum_changes_[parent] += weight * change;
    push_once(stale_nodes_, is_stale_node_, parent);
  }
  operations += static_cast<double>(model_.functions[node].size() + model_.parents[node].size());
  if (node >= x_.size()) return;
  // The products of one function lie together, and are summed before they are added.
  const auto products = model_.products[node];
  for (size_t k = 0; k < products.size();) {
    const uint32_t function = products[k].function;
    double slope = 0;
    for (; k < products.size() && products[k].function == function; ++k)
      slope += products[k].weight * nodes_[products[k].other];
    if (slope != 0) add_to_function(function, slope * change);
  }
  operations += static_cast<double>(products.size());
}

void IncrementalPoint::update_nodes() {
  const mingle_graph& graph = model_.view.graph;
  while (!stale_nodes_.empty()) {
    const uint32_t node = pop_earliest(stale_nodes_, is_stale_node_);
    const double updated = nodes_[node] + std::exchange(sum_changes_[node], 0);
    const bool is_sum = graph.nodes[node].operation == MINGLE_OP_SUM && std::isfinite(updated);
    pass_on(node, is_sum ? updated : mingle::compute(graph, graph.nodes[node], nodes_.data()));
    operations += operations_of_a_node;
  }
}

void IncrementalPoint::follow(const Dependent& dependent) {
  const mingle::Space& space = model_.view.space;
  const uint32_t j = dependent.variable;
  double value = dependent.preferred;
  for (const auto& [r, a] : dependent.rows) {
    const double to_lower = x_[j] + (space.row_lower[r] - functions_[r]) / a,
                 to_upper = x_[j] + (space.row_upper[r] - functions_[r]) / a;
    value = mingle::clip(value, std::min(to_lower, to_upper), std::max(to_lower, to_upper));
  }
  assign(x_[j], mingle::clip(value, model_.box.lower[j], model_.box.upper[j]));
  pass_on(j, x_[j]);
  operations += operations_of_a_node + 2 * static_cast<double>(dependent.rows.size());
}

bool IncrementalPoint::settle() {
  for (const uint32_t j : unsettled_) pass_on(j, x_[j]);
  unsettled_.clear();
  update_nodes();
  while (!stale_dependents_.empty()) {
    first_follower_ = pop_earliest(stale_dependents_, is_stale_dependent_) + 1;
    follow(model_.dependents.in_order[first_follower_ - 1]);
    update_nodes();
  }
  first_follower_ = 0;
  bool defined = true;
  for (const uint32_t function : touched_) {
    is_touched_[function] = 0;
    defined = defined && std::isfinite(functions_[function]);
    if (defined && function < violations_.size()) judge(function);
  }
  operations += operations_of_a_node + operations_of_a_row * static_cast<double>(touched_.size());
  touched_.clear();
  return defined;
}

void IncrementalPoint::undo(size_t mark) {
  unsettled_.clear();
  while (trail_size_ > mark) {
    const auto& [number, value] = trail_[--trail_size_];
    *number = value;
  }
}

size_t IncrementalPoint::draw_violated(mingle::Random& random) {
  while (true) {
    uint32_t& r = violated_[random.index(violated_.size())];
    if (violations_[r] != 0) return r;
    is_listed_[r] = 0;
    r = violated_.back();
    violated_.pop_back();
  }
}

void IncrementalPoint::raise_weights_of_violated() {
  std::erase_if(violated_, [&](uint32_t r) {
    is_listed_[r] = violations_[r] != 0 ? 1 : 0;
    weights_[r] += is_listed_[r];
    return is_listed_[r] == 0;
  });
  operations += static_cast<double>(violated_.size());
}

}  // namespace subproblems
