#include "difference_mutation.hpp"
#include "perturbation.hpp"

MINGLE_PLUGIN("mutations", MINGLE_VERSION, mutations::DifferenceMutation, mutations::Perturbation)
