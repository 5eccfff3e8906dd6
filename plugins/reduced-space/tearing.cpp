#include "tearing.hpp"

#include <map>

#include "blocks.hpp"

namespace reduced_space {
namespace {

std::vector<bool> movable_variables(const mingle::Space& space) {
  std::vector<bool> movable(space.variables());
  for (size_t j = 0; j < movable.size(); ++j) {
    movable[j] = space.role(j) == MINGLE_SEARCHED && !space.is_fixed(j);
  }
  return movable;
}

std::vector<bool> continuous_among(const mingle::Space& space, std::vector<bool> variables) {
  for (size_t j = 0; j < variables.size(); ++j) variables[j] = variables[j] && !space.is_integer(j);
  return variables;
}

std::vector<bool> linear_among(const Model& model, const std::vector<bool>& variables) {
  std::vector<bool> linear = continuous_among(model.space, variables);
  for (size_t entry = 0; entry < model.structure.entry_count(); ++entry) {
    if (model.structure.dependence(entry) != MINGLE_NONLINEAR) continue;
    linear[model.structure.variable(entry)] = false;
  }
  return linear;
}

bool holds_any(const Model& model, size_t row, const std::vector<bool>& variables) {
  for (const size_t entry : model.structure.entries(row)) {
    if (variables[model.structure.variable(entry)]) return true;
  }
  return false;
}

/// The variables of the rows that may be adjusted. One in very many rows would make J J' dense.
std::vector<size_t> adjustable_in(const Model& model, const std::vector<size_t>& rows,
                                  const std::vector<bool>& independent) {
  constexpr size_t most_rows = 200;
  std::map<size_t, size_t> rows_of;
  for (const size_t row : rows) {
    for (const size_t entry : model.structure.entries(row))
      ++rows_of[model.structure.variable(entry)];
  }
  std::vector<size_t> adjustable;
  for (const auto& [j, count] : rows_of) {
    if (independent[j] && count <= most_rows) adjustable.push_back(j);
  }
  return adjustable;
}

void sort_and_merge(std::vector<size_t>& list) {
  std::ranges::sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace

Tearing::Tearing(const Model& model, bool leave_linear)
    : movable_(movable_variables(model.space)),
      left_(leave_linear ? linear_among(model, movable_) : std::vector<bool>(movable_.size())),
      switches(model, movable_, left_) {
  const std::vector<bool> continuous = continuous_among(model.space, movable_);
  std::vector<size_t> continuous_rows, other_rows;
  for (size_t row = 0; row < model.space.rows(); ++row) {
    if (!model.space.is_equality(row)) continue;
    ++equalities_;
    if (holds_any(model, row, left_)) continue;
    (holds_any(model, row, continuous) ? continuous_rows : other_rows).push_back(row);
  }
  integer_rows = order_integer_rows(model, other_rows, movable_);
  for (const IntegerRow& equality : integer_rows) decided.push_back(equality.dependent.variable);
  if (!continuous_rows.empty()) tear(model, continuous_rows);
  list_variables(model);
}

void Tearing::tear(const Model& model, const std::vector<size_t>& rows) {
  std::vector<bool> independent = continuous_among(model.space, movable_);
  const std::vector<size_t> numbers = connected_groups(model, rows, independent);
  const Square whole = choose_dependents(model, rows, independent, switches.variables);
  for (const size_t j : whole.variables) independent[j] = false;

  groups.resize(std::ranges::max(numbers) + 1);
  std::vector<Square> members(groups.size());
  std::vector<size_t> group_of(model.space.rows());
  for (size_t r = 0; r < rows.size(); ++r) {
    group_of[rows[r]] = numbers[r];
    members[numbers[r]].rows.push_back(rows[r]);
  }
  std::vector<uint8_t> marks(model.space.variables());
  for (const Square& block : triangular_blocks(model, whole)) {
    const size_t g = group_of[block.rows[0]];
    groups[g].blocks.push_back(make_block(model, block.rows, block.variables, marks));
    std::ranges::copy(block.variables, std::back_inserter(members[g].variables));
  }
  for (size_t g = 0; g < groups.size(); ++g) {
    const auto& [its_rows, dependents] = members[g];
    groups[g].redundant = its_rows.size() > dependents.size();
    groups[g].system = systems.size();
    systems.emplace_back(model, its_rows, dependents, adjustable_in(model, its_rows, independent));
  }
  decided.insert(decided.end(), whole.variables.begin(), whole.variables.end());
  search_where_pivots_vanish(model, rows);
}

Block Tearing::make_block(const Model& model, const std::vector<size_t>& rows,
                          const std::vector<size_t>& variables, std::vector<uint8_t>& marks) {
  Block block;
  for (const size_t j : variables) marks[j] = 1;
  block.affine =
      std::ranges::all_of(rows, [&](size_t row) { return model.structure.is_affine(row, marks); });
  for (const size_t j : variables) marks[j] = 0;
  if (rows.size() > 1) {
    block.system = systems.size();
    systems.emplace_back(model, rows, variables, std::vector<size_t>());
    return block;
  }
  block.row = rows[0];
  for (const size_t entry : model.structure.entries(block.row)) {
    if (model.structure.variable(entry) == variables[0]) block.unknown = {variables[0], entry};
  }
  return block;
}

// In y*x = y*z, nothing determines x while y is 0. Unless a switch pins x then, its gene must.
void Tearing::search_where_pivots_vanish(const Model& model, const std::vector<size_t>& rows) {
  std::vector<Term> pivots;
  for (const Group& group : groups) {
    for (const Block& block : group.blocks) {
      if (block.system != Block::single) continue;
      if (model.structure.dependence(block.unknown.entry) == MINGLE_LINEAR) continue;
      if (std::ranges::binary_search(switches.variables, block.unknown.variable)) continue;
      pivots.push_back(block.unknown);
    }
  }
  if (pivots.empty()) return;
  std::vector<bool> undetermined(model.space.variables());
  for (const double end : {0.0, 1.0}) {
    const std::vector<double> gradients = typical_gradients(model, rows, end);
    for (const Term& pivot : pivots) {
      if (gradients[pivot.entry] == 0) undetermined[pivot.variable] = true;
    }
  }
  std::erase_if(decided, [&](size_t j) { return undetermined[j]; });
}

void Tearing::list_variables(const Model& model) {
  const auto add_variables_of = [&](size_t row, std::vector<size_t>& list) {
    for (const size_t entry : model.structure.entries(row)) {
      list.push_back(model.structure.variable(entry));
    }
  };
  for (const IntegerRow& equality : integer_rows) add_variables_of(equality.row, needed);
  for (const Group& group : groups) {
    for (const size_t row : systems[group.system].rows) add_variables_of(row, needed);
  }
  for (const size_t row : switches.rows) add_variables_of(row, read);
  // A later solver may set a switched variable, but not the integer that switches it.
  std::ranges::copy_if(read, std::back_inserter(needed),
                       [&](size_t j) { return model.space.is_integer(j); });
  read.insert(read.end(), needed.begin(), needed.end());
  for (std::vector<size_t>* list : {&decided, &needed, &read}) sort_and_merge(*list);
  std::ranges::copy_if(read, std::back_inserter(written), [&](size_t j) { return movable_[j]; });
}

std::string Tearing::describe() const {
  size_t affine = 0, nonlinear = 0, largest = 0, in_blocks = 0, in_groups = 0;
  for (const Group& group : groups) {
    in_groups += systems[group.system].rows.size();
    for (const Block& block : group.blocks) {
      const size_t size = block.system == Block::single ? 1 : systems[block.system].rows.size();
      ++(block.affine ? affine : nonlinear);
      largest = std::max(largest, size);
      in_blocks += size;
    }
  }
  std::string text;
  const auto say = [&](size_t count, const char* one, const char* many) {
    if (count == 0) return;
    text += (text.empty() ? "" : ", ") + std::to_string(count) + ' ' + (count == 1 ? one : many);
  };
  say(integer_rows.size(), "dependent integer", "dependent integers");
  say(affine, "block in closed form", "blocks in closed form");
  say(nonlinear, "block by Newton's method", "blocks by Newton's method");
  if (largest > 1) text += " (the largest has " + std::to_string(largest) + " rows)";
  say(in_groups - in_blocks, "redundant equality", "redundant equalities");
  say(switches.rows.size(), "on/off row as a bound", "on/off rows as bounds");
  say(equalities_ - in_groups - integer_rows.size(), "equality left alone",
      "equalities left alone");
  return text.empty() ? "the model has no equality and no on/off row, so it does nothing" : text;
}

}  // namespace reduced_space
