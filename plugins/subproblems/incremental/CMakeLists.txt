# Local search that evaluates only what a move changes: the components feasibility-jump and
# annealing.
mingle_add_plugin_library(incremental mingle_formulation Boost::headers)
