#include "feasibility_rules.hpp"

MINGLE_PLUGIN("constraints", MINGLE_VERSION, constraints::FeasibilityRules)
