#include "best_replaces_worst.hpp"
#include "feasible_start.hpp"
#include "natural_selection.hpp"
#include "stagnation_stop.hpp"

MINGLE_PLUGIN("population", MINGLE_VERSION, population::FeasibleStart, population::NaturalSelection,
              population::BestReplacesWorst, population::StagnationStop)
