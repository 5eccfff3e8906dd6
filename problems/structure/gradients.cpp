#include "problems/structure/gradients.hpp"

#include "problems/structure/calculus.hpp"

namespace mingle::problems {

Gradients::Gradients(const Functions& functions)
    : functions_(functions),
      programs_(functions.all.size()),
      linear_weights_(functions.variables.size()) {
  const mingle_graph& graph = functions.graph;
  StepRecorder recorder(graph);
  for (size_t f = 0; f < programs_.size(); ++f) {
    const auto entry = [&](NodeId j) { return static_cast<uint32_t>(functions.entry(f, j)); };
    Program& program = programs_[f];
    for (const Term& term : functions.all[f].linear())
      linear_weights_[entry(term.node)] = term.weight;
    for (const Term& term : functions.all[f].nonlinear()) {
      const uint32_t operation = graph.nodes[term.node].operation;
      const auto factors = operands_of(graph, term.node);
      if ((operation == MINGLE_OP_MULTIPLY || operation == MINGLE_OP_SQUARE) &&
          std::max(factors.front(), factors.back()) < functions.variable_count) {
        program.products.push_back({term.weight, factors.front(), factors.back(),
                                    entry(factors.front()), entry(factors.back())});
      } else {
        program.others.push_back(term);
      }
    }
    program.steps = recorder.record(program.others);
    for (Step& step : program.steps) {
      if (step.operation == MINGLE_OP_VARIABLE) step.a = entry(step.node);
    }
  }
}

void Gradients::evaluate(const double* point, const size_t* listed, size_t count, double* values,
                         double* gradients) const {
  if (listed == nullptr) count = programs_.size();
  for (size_t k = 0; k < count; ++k) {
    const size_t f = listed == nullptr ? k : listed[k];
    const Program& program = programs_[f];
    double value = functions_.all[f].constant;
    for (size_t entry = functions_.starts[f]; entry < functions_.starts[f + 1]; ++entry) {
      value += linear_weights_[entry] * point[functions_.variables[entry]];
      if (gradients != nullptr) gradients[entry] = linear_weights_[entry];
    }
    for (const Product& product : program.products) {
      const double a = point[product.a];
      const double b = point[product.b];
      value += product.weight * (a * b);
      if (gradients == nullptr) continue;
      gradients[product.a_entry] += product.weight * b;
      gradients[product.b_entry] += product.weight * a;
    }
    values[f] = program.others.empty() ? value : value + run_steps(program, point, gradients);
  }
}

double Gradients::run_steps(const Program& program, const double* point, double* gradients) const {
  const mingle_graph& graph = functions_.graph;
  thread_local std::vector<double> scratch;
  double* values = at_least(scratch, 2 * graph.node_count);
  double* adjoints = values + graph.node_count;
  for (const Step& step : program.steps) {
    values[step.node] = value_of(graph, step, point, values);
    adjoints[step.node] = 0;
  }
  double value = 0;
  for (const Term& term : program.others) {
    value += term.weight * values[term.node];
    adjoints[term.node] = term.weight;
  }
  if (gradients == nullptr) return value;
  for (size_t s = program.steps.size(); s-- > 0;) {
    const Step& step = program.steps[s];
    const double adjoint = adjoints[step.node];
    if (step.operation == MINGLE_OP_VARIABLE) {
      gradients[step.a] += adjoint;
    } else if (adjoint != 0) {
      for_each_partial(graph, step, values, [&](NodeId operand, double derivative) {
        adjoints[operand] += times(adjoint, derivative);
      });
    }
  }
  return value;
}

}  // namespace mingle::problems
