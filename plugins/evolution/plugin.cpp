#include "chaotic_search.hpp"
#include "de.hpp"

MINGLE_PLUGIN("evolution", MINGLE_VERSION, evolution::De, evolution::ChaoticSearch)
