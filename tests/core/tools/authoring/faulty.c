/* Components that each break one rule, for `mingle check-plugin` to catch. */
#include <math.h>
#include <mingle/structure.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static mingle_status create(const mingle_host* host, const mingle_value* values, void** self,
                            mingle_error* error) {
  (void)values, (void)error;
  *self = (void*)host;
  return MINGLE_OK;
}

static void destroy(void* self) { (void)self; }

/* A component made of one function, which sees `host`, `call` and, to process, `batch`. */
#define DESCRIBE(id, its_kind, ...)                       \
  static const mingle_component id = {.size = sizeof id,  \
                                      .name = #id,        \
                                      .summary = #id,     \
                                      .kind = (its_kind), \
                                      .create = create,   \
                                      .destroy = destroy, \
                                      __VA_ARGS__}
#define UNUSED __attribute__((unused))
#define APPLYING(id, kind, ...)                                            \
  static void id##_body(const mingle_host* host, const mingle_call* call); \
  static mingle_status id##_apply(void* self, const mingle_call* call,     \
                                  UNUSED mingle_error* error) {            \
    id##_body(self, call);                                                 \
    return MINGLE_OK;                                                      \
  }                                                                        \
  DESCRIBE(id, kind, .apply = id##_apply, __VA_ARGS__);                    \
  static void id##_body(UNUSED const mingle_host* host, UNUSED const mingle_call* call)
#define MUTATION(id, ...) APPLYING(id, MINGLE_KIND_MUTATION, __VA_ARGS__)
#define PROCESSING(id, kind)                                                           \
  static void id##_body(const mingle_host* host, mingle_batch* batch);                 \
  static mingle_status id##_process(void* self, UNUSED const mingle_call* call,        \
                                    mingle_batch* batch, UNUSED mingle_error* error) { \
    id##_body(self, batch);                                                            \
    return MINGLE_OK;                                                                  \
  }                                                                                    \
  DESCRIBE(id, kind, .process = id##_process);                                         \
  static void id##_body(UNUSED const mingle_host* host, UNUSED mingle_batch* batch)

/* The first individual's gene of variable j, and of the first variable in scope. */
static double* gene(const mingle_call* call, size_t j) {
  return call->position->genes + j * call->position->stride;
}
static double* own_gene(const mingle_call* call) { return gene(call, call->scope[0]); }

MUTATION(sound) { *own_gene(call) += 0.125; }
MUTATION(idle) {}

/* ---- Declarations */

static const mingle_parameter on = {sizeof on, "on", "help", MINGLE_PARAMETER_REAL, 0, "", 0, 1};
static const mingle_parameter rate = {sizeof rate, "rate", "help", MINGLE_PARAMETER_REAL,
                                      2,           "",     0,      1};
static const mingle_parameter* const declared[] = {&on, &rate};
MUTATION(clashing, .parameter_count = 1, .parameters = declared) { sound_body(host, call); }
MUTATION(overflowing, .parameter_count = 1, .parameters = declared + 1) { sound_body(host, call); }

/* ---- Running at all */

MUTATION(crashing) {
  fputs("my last words\n", stderr);
  raise(SIGABRT);
}
MUTATION(exiting) { exit(0); }
MUTATION(hanging) { pause(); }
MUTATION(unsuited, .needs_extension = "faulty.oracle/1") { sound_body(host, call); }
PROCESSING(unscoring, MINGLE_KIND_INNER_SOLVER) {}

/* ---- Determinism */

MUTATION(remembering) {
  static int calls = 0;
  *own_gene(call) += 1e-6 * ++calls;
}
MUTATION(clocked) { *own_gene(call) += 1e-3 * (double)(time(NULL) % 1000); }

static void append_digit(void* number, size_t digit) {
  *(double*)number = *(double*)number / 10 + (double)digit;
}
MUTATION(ordered) { host->parallel_for(host, 3, 1, append_digit, own_gene(call)); }
/* It goes back halfway to the points, which are those of before the move. */
MUTATION(pointed, .flags = MINGLE_GENES_ONLY) {
  const double* point = call->position->point + call->scope[0] * call->position->stride;
  double* x = own_gene(call);
  for (size_t i = 0; i < call->position->count; ++i) x[i] = (x[i] + point[i]) / 2;
}

/* ---- Scope; the second and third offend only once they have what they need */

MUTATION(trespassing) {
  if (host->space->declared_types != NULL) return; /* there every check would catch it */
  for (size_t j = 0; j < host->space->variable_count; ++j) {
    if (host->space->lower[j] < host->space->upper[j]) *gene(call, j) += 0.125;
  }
}
MUTATION(structural, .needs_extension = MINGLE_STRUCTURE_ID) {
  if (host->space->row_count > 0) trespassing_body(host, call);
}
MUTATION(columnar, .needs_column = "charge") {
  if (host->find_column(host, "charge", 2)[0] != 0) trespassing_body(host, call);
}
APPLYING(forging, MINGLE_KIND_STOP_RULE) { call->memory->objective[0] -= 1; }
PROCESSING(overreaching, MINGLE_KIND_INNER_SOLVER) {
  batch->point[0] = host->space->start_upper[0];
  host->next(host, batch);
}

/* ---- NaN */

MUTATION(trusting) {
  const double* merit = call->memory->merit;
  *own_gene(call) += merit[0] / (1 + fabs(merit[0])); /* inf / inf for a failed candidate */
}
MUTATION(spoiling, .needs_column = "spin") { host->find_column(host, "spin", 1)[0] = NAN; }
PROCESSING(forgetful, MINGLE_KIND_ENCODING) {
  for (size_t k = 0; k < host->space->variable_count * batch->stride; ++k) {
    if (host->space->types[k / batch->stride] == MINGLE_CONTINUOUS)
      batch->point[k] = batch->genes[k];
  }
}
PROCESSING(dividing, MINGLE_KIND_CONSTRAINT_HANDLER) {
  for (size_t i = 0; i < batch->count; ++i) {
    batch->level[i] = 0;
    batch->merit[i] = batch->infeasibility[i] / batch->violation[i];
  }
}

/* ---- Fixed variables, the smallest population and time */

MUTATION(normalising) {
  double inverse_widths = 0;
  for (size_t j = 0; j < host->space->variable_count; ++j) {
    inverse_widths += 1 / (host->space->start_upper[j] - host->space->start_lower[j]);
  }
  *own_gene(call) += inverse_widths;
}
MUTATION(gregarious, .least_population = 2) {
  *own_gene(call) += 1 / ((double)host->population - 2);
}
MUTATION(sluggish) { usleep(150000); }

/* ---- A population that changes */

MUTATION(presuming, .flags = MINGLE_FLEXIBLE) {
  *own_gene(call) += call->position->count == 9 ? NAN : 0.125;
}
static mingle_status understate(UNUSED void* self, const mingle_call* call,
                                UNUSED mingle_error* error) {
  *own_gene(call) += 0.125;
  call->active[0] = 0;
  return MINGLE_PARTLY;
}
DESCRIBE(understating, MINGLE_KIND_MUTATION, .apply = understate);
PROCESSING(relative, MINGLE_KIND_CONSTRAINT_HANDLER) {
  for (size_t i = 0; i < batch->count; ++i) {
    batch->level[i] = (double)batch->count;
    batch->merit[i] = batch->fitness[i];
  }
}

/* ---- A problem that counts its calls, rounds its input in place, and forgets its constraint */

static mingle_status evaluate(UNUSED void* self, const mingle_evaluation* batch,
                              UNUSED mingle_error* error) {
  static int calls = 0;
  for (size_t i = 0; i < batch->count; ++i) {
    batch->objective[i] = ++calls;
    ((double*)batch->point)[i] = 0;
  }
  return MINGLE_OK;
}

static const mingle_problem* describe(UNUSED void* self) {
  static const double lower[] = {0}, upper[] = {1};
  static const mingle_problem problem = {.size = sizeof problem,
                                         .variable_count = 1,
                                         .lower = lower,
                                         .upper = upper,
                                         .row_count = 1,
                                         .row_lower = lower,
                                         .row_upper = upper,
                                         .evaluate = evaluate};
  return &problem;
}
DESCRIBE(careless, MINGLE_KIND_PROBLEM, .problem = describe);

/* The hanging component is listed only on request, so that the other tests need no short time-out.
 */
const mingle_plugin* mingle_entry(void) {
  static const mingle_component* const components[] = {
      &sound,        &idle,      &clashing,    &overflowing,  &crashing, &exiting,
      &unsuited,     &unscoring, &remembering, &clocked,      &ordered,  &trespassing,
      &structural,   &columnar,  &forging,     &overreaching, &trusting, &spoiling,
      &forgetful,    &dividing,  &normalising, &gregarious,   &sluggish, &presuming,
      &understating, &relative,  &careless,    &pointed,      &hanging};
  static mingle_plugin plugin = {sizeof plugin, MINGLE_ABI_VERSION, "faulty", "1.0.0", 0,
                                 components};
  plugin.component_count = sizeof components / sizeof(void*) - (getenv("FAULTY_HANGS") ? 0 : 1);
  return &plugin;
}
