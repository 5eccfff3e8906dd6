#include "nearest_integer.hpp"

MINGLE_PLUGIN("encodings", MINGLE_VERSION, encodings::NearestInteger)
