#include "chaotic_search.hpp"
#include "de.hpp"
#include "shade.hpp"

MINGLE_PLUGIN("evolution", MINGLE_VERSION, evolution::De, evolution::Shade,
              evolution::ChaoticSearch)
