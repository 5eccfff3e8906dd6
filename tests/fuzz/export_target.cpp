// Writes a model as .nl and reads that back, which must give the same values.
#include <algorithm>
#include <cmath>
#include <random>

#include "exercise.hpp"
#include "problems/extension.hpp"
#include "problems/graph/node_values.hpp"
#include "problems/nl/writer/writer.hpp"
#include "problems/toml/model_file.hpp"
#include "scratch.hpp"
#include "targets.hpp"

namespace mingle::fuzz {
namespace {

using Numbers = std::vector<double>;

const mingle_graph* graph_of(const mingle_problem& problem) {
  const auto* graph = problems::extension_of<mingle_graph>(problem, MINGLE_TABLE_GRAPH_ID);
  return graph != nullptr ? graph : problems::extension_of<mingle_graph>(problem, MINGLE_GRAPH_ID);
}

bool is_modest(double x) { return std::abs(x) <= 1e4; }
bool is_whole_number(double x) { return x == std::floor(x); }

/// The file may round otherwise. So this asks whether the values stay when each node is disturbed a
/// little, except for those that are made of whole numbers alone.
bool is_well_conditioned(const mingle_problem& problem, const mingle_graph& graph,
                         const Numbers& values, std::mt19937& random) {
  Numbers disturbed = values;
  std::vector<bool> is_exact(graph.node_count);
  for (problems::NodeId id = 0; id < graph.node_count; ++id) {
    const auto weights = problems::weights_of(graph, id);
    if (!is_modest(values[id]) || !std::ranges::all_of(weights, is_modest)) return false;
    const bool sees_sign_of_zero = graph.nodes[id].operation == MINGLE_OP_ATAN2 &&
                                   values[problems::operands_of(graph, id)[0]] == 0;
    if (sees_sign_of_zero) return false;
    const bool is_variable = id < problem.variable_count;
    is_exact[id] =
        is_variable ? problem.types[id] != MINGLE_CONTINUOUS
                    : is_whole_number(values[id]) && std::ranges::all_of(weights, is_whole_number);
    for (const size_t operand : problems::operands_of(graph, id))
      is_exact[id] = is_exact[id] && is_exact[operand];
    if (!is_variable) disturbed[id] = compute(graph, graph.nodes[id], disturbed.data());
    if (!is_exact[id]) disturbed[id] += std::normal_distribution(0.0, 1e-11)(random);
    if (!(std::abs(disturbed[id] - values[id]) <= 1e-7)) return false;
  }
  return true;
}

/// A function less its side, since the constant of a linear constraint moves there.
double excess(const mingle_problem& problem, const Numbers& values, size_t f) {
  const double value = values[graph_of(problem)->roots[f]];
  if (f == problem.row_count) return value;
  for (const double side : {problem.row_lower[f], problem.row_upper[f]}) {
    if (std::isfinite(side)) return is_modest(side / 1e4) ? value - side : 0;
  }
  return value;
}

void compare_at(const Numbers& point, const problems::Problem& model,
                const problems::NlFiles& files, const mingle_problem& copy) {
  const mingle_problem& first = model.abi();
  const Numbers was = problems::node_values(*graph_of(first), point);
  std::mt19937 random(point.size());
  for (int trial = 0; trial < 12; ++trial) {
    if (!is_well_conditioned(first, *graph_of(first), was, random)) return;
  }
  const Numbers is = problems::node_values(*graph_of(copy), columns_at(files, point));
  const size_t further = model.declaration().further_objectives();
  Numbers expected(copy.row_count + 1);  // the added constraints hold
  for (size_t f = 0; f <= first.row_count; ++f) {
    const size_t place = f == first.row_count ? copy.row_count
                         : f < further        ? f
                                              : further + files.rows[f - further];
    expected[place] = excess(first, was, f);
  }
  for (size_t f = 0; f < expected.size(); ++f) {
    const double error = excess(copy, is, f) - expected[f];
    require(std::abs(error) <= 1e-4, "an exported function has the same value");
  }
}

std::unique_ptr<problems::Problem> read_exported(const problems::NlFiles& files) {
  try {
    return problems::load(scratch_file("exported.nl", files.nl), {.objectives = "all"});
  } catch (const input::InputError& error) {
    throw std::logic_error(std::string("an exported file is refused: ") + error.what());
  }
}

}  // namespace

void use_export(const std::string& bytes) {
  const std::filesystem::path file = confined_toml(bytes);
  if (problems::open_model_file(file, {}).kind != problems::ModelFile::Kind::formulas) return;
  const auto model = problems::load(file);
  if (model->abi().variable_count > 100) return;
  const problems::NlFiles files = problems::write_nl(model->abi());
  if (files.column_count > 10'000) return;
  const auto copy = read_exported(files);
  require(copy->abi().variable_count == files.column_count &&
              copy->declaration().constraint_count() == files.row_count,
          "an exported file has its variables and constraints");
  if (graph_of(copy->abi()) == nullptr) return;
  for (size_t k = 0; k < 4; ++k)
    compare_at(modest_point(model->abi(), k), *model, files, copy->abi());
}

}  // namespace mingle::fuzz
