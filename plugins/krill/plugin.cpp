#include "diffusion.hpp"
#include "foraging.hpp"
#include "induced_motion.hpp"
#include "krill_move.hpp"
#include "time_varying_weight.hpp"

MINGLE_PLUGIN("krill", MINGLE_VERSION, krill::InducedMotion, krill::Foraging, krill::Diffusion,
              krill::KrillMove, krill::TimeVaryingWeight)
