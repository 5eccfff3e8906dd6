/* A whole plugin in plain C. */
#include <mingle/abi.h>

static const mingle_parameter value = {.size = sizeof value,
                                       .name = "value",
                                       .help = "the value",
                                       .type = MINGLE_PARAMETER_REAL,
                                       .default_number = 0.25,
                                       .minimum = -1,
                                       .maximum = 1};
static const mingle_parameter* const parameters[] = {&value};

static mingle_status create(const mingle_host* host, const mingle_value* values, void** self,
                            mingle_error* error) {
  (void)host, (void)error;
  *self = (void*)values;
  return MINGLE_OK;
}

static void destroy(void* self) { (void)self; }

static mingle_status apply(void* self, const mingle_call* call, mingle_error* error) {
  (void)error;
  const mingle_value* values = self;
  for (size_t k = 0; k < call->scope_count; ++k) {
    double* genes = call->position->genes + call->scope[k] * call->position->stride;
    for (size_t i = 0; i < call->position->count; ++i) genes[i] = values[0].number;
  }
  return MINGLE_OK;
}

static const mingle_component pin = {.size = sizeof pin,
                                     .name = "pin",
                                     .summary = "sets every gene to one value",
                                     .kind = MINGLE_KIND_MUTATION,
                                     .parameter_count = 1,
                                     .parameters = parameters,
                                     .create = create,
                                     .destroy = destroy,
                                     .apply = apply};

const mingle_plugin* mingle_entry(void) {
  static const mingle_component* const components[] = {&pin};
  static const mingle_plugin plugin = {sizeof plugin, MINGLE_ABI_VERSION, "plain", "1.0.0", 1,
                                       components};
  return &plugin;
}
