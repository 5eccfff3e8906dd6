#include "lp.hpp"

MINGLE_PLUGIN("lp", MINGLE_VERSION, lp::Lp)
