#include "adaptive_choice.hpp"
#include "best_replaces_worst.hpp"
#include "feasible_start.hpp"
#include "latin_hypercube.hpp"
#include "migration.hpp"
#include "natural_selection.hpp"
#include "outclassed.hpp"
#include "portfolio.hpp"
#include "size_reduction.hpp"
#include "stagnation_stop.hpp"
#include "truncation.hpp"

MINGLE_PLUGIN("population", MINGLE_VERSION, population::FeasibleStart, population::NaturalSelection,
              population::BestReplacesWorst, population::StagnationStop, population::Truncation,
              population::SizeReduction, population::Migration, population::AdaptiveChoice,
              population::Portfolio, population::Outclassed, population::LatinHypercube)
