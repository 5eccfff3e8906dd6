#include "pso.hpp"

MINGLE_PLUGIN("swarm", MINGLE_VERSION, swarm::Pso)
