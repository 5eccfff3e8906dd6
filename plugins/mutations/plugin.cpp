#include "difference_mutation.hpp"
#include "double_mutation.hpp"
#include "gaussian_jump.hpp"
#include "krill_crossover.hpp"
#include "krill_mutation.hpp"
#include "perturbation.hpp"
#include "random_disturbance.hpp"

MINGLE_PLUGIN("mutations", MINGLE_VERSION, mutations::DifferenceMutation, mutations::Perturbation,
              mutations::DoubleMutation, mutations::GaussianJump, mutations::KrillCrossover,
              mutations::KrillMutation, mutations::RandomDisturbance)
