#include "aco.hpp"
#include "leader_aco.hpp"

MINGLE_PLUGIN("ants", MINGLE_VERSION, ants::Aco, ants::LeaderAco)
