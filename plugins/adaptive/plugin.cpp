#include "epsilon_ranking.hpp"
#include "shade.hpp"
#include "tabu.hpp"

MINGLE_PLUGIN("adaptive", MINGLE_VERSION, adaptive::Shade, adaptive::EpsilonRanking, adaptive::Tabu)
