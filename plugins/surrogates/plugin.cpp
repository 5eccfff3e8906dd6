#include "surrogate_screen.hpp"
#include "surrogate_search.hpp"

MINGLE_PLUGIN("surrogates", MINGLE_VERSION, surrogates::SurrogateSearch,
              surrogates::SurrogateScreen)
