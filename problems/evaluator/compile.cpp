#include <mingle/instruction_set.hpp>
#include <string_view>

#include "problems/evaluator/evaluator.hpp"
#include "problems/graph/flatten.hpp"
#include "problems/problem.hpp"

namespace mingle::problems {
namespace {

class CompiledProblem final : public Problem {
 public:
  CompiledProblem(Declaration declaration, FlatGraph graph)
      : Problem(std::move(declaration)),
        graph_(std::move(graph)),
        view_(graph_.view()),
        evaluator_(view_, graph_.roots, instruction_set()) {
    allow_threads(evaluator_.cost());
  }

  void evaluate(const mingle_evaluation& batch) override { evaluator_.evaluate(batch); }

  const void* extension(const char* id) override {
    if (std::string_view(id) == MINGLE_GRAPH_ID) return &view_;
    return nullptr;
  }

 private:
  FlatGraph graph_;
  mingle_graph view_;
  Evaluator evaluator_;
};

}  // namespace

std::unique_ptr<Problem> compile(Model model) {
  std::vector<NodeId> roots = std::move(model.bodies);
  roots.push_back(model.maximise ? model.graph.negate(model.objective) : model.objective);
  FlatGraph graph = flatten(model.graph.view(), roots);
  return std::make_unique<CompiledProblem>(std::move(static_cast<Declaration&>(model)),
                                           std::move(graph));
}

}  // namespace mingle::problems
