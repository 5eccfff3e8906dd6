#include "robust_mean.hpp"

MINGLE_PLUGIN("robust", MINGLE_VERSION, robust::RobustMean)
