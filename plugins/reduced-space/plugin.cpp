#include "reduced_space.hpp"

MINGLE_PLUGIN("reduced-space", MINGLE_VERSION, reduced_space::ReducedSpace)
