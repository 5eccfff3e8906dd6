// The expressions of a .nl file, which are written operator first.
#pragma once

#include <optional>
#include <vector>

#include "problems/graph/graph.hpp"
#include "problems/nl/scanner.hpp"

namespace mingle::problems {

/// The node of each variable, then of each defined variable once it has been read.
using NlVariables = std::vector<std::optional<NodeId>>;

/// Reads a variable's number.
NodeId read_nl_variable(NlScanner& scanner, const NlVariables& variables);

/// Reads an expression of any depth.
NodeId read_nl_expression(NlScanner& scanner, Graph& graph, const NlVariables& variables);

}  // namespace mingle::problems
