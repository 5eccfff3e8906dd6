#include "tree-search/windows.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

namespace subproblems {
namespace {

/// Of a row's other variables. It is above 1, so that a chain of short rows beats one long row.
constexpr double row_length_power = 1.5;

}  // namespace

Windows::Windows(const SparseRows& incidence, size_t variables) : incidence_(incidence) {
  index_columns(incidence, variables, columns_);
  std::vector<size_t> rows_left;
  std::vector<uint32_t> ready;
  for (uint32_t j = 0; j < variables; ++j) {
    rows_left.push_back(columns_[j].size());
    if (columns_[j].size() == 1) ready.push_back(j);
  }
  std::vector<bool> taken(incidence.size());
  for (size_t next = 0; next < ready.size(); ++next) {
    const uint32_t j = ready[next];
    const auto row = std::ranges::find_if(columns_[j], [&](uint32_t r) { return !taken[r]; });
    if (row == columns_[j].end()) continue;
    taken[*row] = true;
    results_.emplace_back(j, *row);
    for (const Term& item : incidence[*row]) {
      if (--rows_left[item.variable] == 1) ready.push_back(item.variable);
    }
  }
}

// Dijkstra's method, with the rows in the queue.
std::vector<uint32_t> Windows::nearest(uint32_t centre, const Box& box,
                                       mingle::Random& random) const {
  using Step = std::pair<double, uint32_t>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  std::vector<bool> reached(box.size()), queued(incidence_.size());
  std::vector<uint32_t> order;
  const auto reach = [&](uint32_t j, double distance) {
    if (reached[j] || box.is_fixed(j)) return;
    reached[j] = true;
    order.push_back(j);
    for (const uint32_t r : columns_[j]) {
      if (queued[r]) continue;
      queued[r] = true;
      const auto length = std::pow(static_cast<double>(incidence_[r].size() - 1), row_length_power);
      steps.emplace(distance + length * (1 + random.uniform()), r);
    }
  };
  reach(centre, 0);
  while (!steps.empty()) {
    const auto [distance, r] = steps.top();
    steps.pop();
    for (const Term& item : incidence_[r]) reach(item.variable, distance);
  }
  return order;
}

Box Windows::hold_outside(std::span<const uint32_t> inside, Box box,
                          std::span<const uint8_t> integer,
                          std::span<const double> reference) const {
  std::vector<bool> moves(box.size());
  for (const uint32_t j : inside) moves[j] = true;
  for (size_t k = results_.size(); k-- > 0;) {
    const auto [j, r] = results_[k];
    moves[j] = std::ranges::any_of(incidence_[r],
                                   [&](const Term& item) -> bool { return moves[item.variable]; });
  }
  for (size_t j = 0; j < box.size(); ++j) {
    if (!moves[j] && integer[j] == 0)
      box.fix(j, std::clamp(reference[j], box.lower[j], box.upper[j]));
  }
  return box;
}

}  // namespace subproblems
