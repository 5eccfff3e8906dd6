#include "problems/definitions.hpp"

#include "problems/extension.hpp"
#include "problems/graph/node_values.hpp"

namespace mingle::problems {

const Definitions* Definitions::of(const Problem& problem) {
  return extension_of<Definitions>(problem.abi(), id);
}

std::vector<std::pair<std::string, double>> Definitions::values_at(
    std::span<const double> point) const {
  const std::vector<double> values = node_values(graph.view(), point);
  std::vector<std::pair<std::string, double>> named;
  for (const auto& [name, array] : arrays) {
    for (size_t k = 0; k < array.elements.size(); ++k) {
      const Quantity& element = array.elements[k];
      named.emplace_back(element_name(name, array, k),
                         (element.is_constant() ? element.number : values[element.node]) + 0.0);
    }
  }
  return named;
}

}  // namespace mingle::problems
