#include "de.hpp"

MINGLE_PLUGIN("evolution", MINGLE_VERSION, evolution::De)
