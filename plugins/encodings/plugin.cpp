#include "hybrid_coding.hpp"
#include "nearest_integer.hpp"
#include "random_rounding.hpp"

MINGLE_PLUGIN("encodings", MINGLE_VERSION, encodings::NearestInteger, encodings::RandomRounding,
              encodings::HybridCoding)
