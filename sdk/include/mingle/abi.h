/* The plugin boundary of mingle, in plain C. C++ authors include <mingle/plugin.hpp> instead.
 *
 * Compatibility: a struct that starts with `size` only ever grows at its end, and a reader uses a
 * field only if `size` covers it. Constants keep their values. New optional abilities are
 * extensions, looked up by a string id. No exception may cross any function declared here.
 *
 * Unless a comment says otherwise, a pointer is borrowed for the call, text is UTF-8, and a
 * function is called on the thread of its run. Several runs may use one library at once, so
 * state belongs in `self`, never in a global. */
#ifndef MINGLE_ABI_H
#define MINGLE_ABI_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-*,readability-identifier-naming): this header is C */

#define MINGLE_ABI_VERSION 1
#define MINGLE_ENTRY_NAME "mingle_entry"
#define MINGLE_EXPORT __attribute__((visibility("default")))

/* Columns start on a multiple of this many doubles (64 bytes) and are padded to one. */
#define MINGLE_LANES 8
/* How far from zero a variable is searched on a side that has no bound. */
#define MINGLE_FARTHEST 1e15

typedef int32_t mingle_status;
enum {
  MINGLE_OK = 0,
  MINGLE_FAILED = 1,    /* ends the run; the mingle_error says why */
  MINGLE_REFUSED = 2,   /* the model or parameters do not suit; the mingle_error says why */
  MINGLE_UNCHANGED = 3, /* from a step: no position moved; from a handler: its order stands */
  MINGLE_STOP = 4,      /* from a stop rule: the search is over */
  MINGLE_PARTLY = 5     /* from a step: only the individuals that are still `active` moved */
};

typedef struct mingle_error {
  char message[4096];
} mingle_error;

/* ---- Problems ------------------------------------------------------------------------------ */

/* A binary variable is an integer from 0 to 1. The last two types have whole values without an
 * order. A permutation of n is n variables in a row, each with the bounds 1 and n, which take each
 * of those values once. A category is the place of a choice in its list, from 1 to `upper`. */
enum { MINGLE_CONTINUOUS = 0, MINGLE_INTEGER = 1, MINGLE_PERMUTATION = 2, MINGLE_CATEGORY = 3 };

/* A batch of points for a problem to evaluate. Value k of point i is at [k * stride + i]. The
 * arrays are aligned, and lanes from `count` up to the next multiple of MINGLE_LANES may be read
 * and overwritten. A point that cannot be evaluated gets a NaN objective. */
typedef struct mingle_evaluation {
  size_t size;
  size_t count;
  size_t stride;
  const double* point; /* within the bounds, with whole integers and valid permutations */
  double* objective;   /* to minimise */
  double* rows;        /* the value of each constraint's body */
  void* context;
  int (*cancelled)(void* context); /* a slow problem polls this and leaves the rest NaN */
} mingle_evaluation;

enum {
  MINGLE_PROBLEM_MAXIMISES = 1,  /* the user's objective is the negative of ours */
  MINGLE_PROBLEM_THREAD_SAFE = 2 /* `evaluate` may run on several threads at once */
};

/* Minimise an objective subject to row_lower <= rows <= row_upper and the variables' bounds.
 * A variable with a list of values is searched and evaluated as an integer index into that list,
 * from 0. The arrays live as long as the problem. */
typedef struct mingle_problem {
  size_t size;
  void* self;
  const char* name;
  uint32_t flags;
  double cost; /* rough nanoseconds a point, to decide whether threads pay; 0: never split */
  size_t variable_count;
  const char* const* variable_names;
  const uint8_t* types;
  const double* lower; /* may be infinite; whole for an integer */
  const double* upper;
  const double* start;         /* NULL, or a suggested point with NaN where none is given */
  const double* const* values; /* NULL, or for each variable NULL or its upper + 1 values */
  size_t row_count;
  const char* const* row_names;
  const double* row_lower;
  const double* row_upper;
  mingle_status (*evaluate)(void* self, const mingle_evaluation* batch, mingle_error* error);
  const void* (*extension)(void* self, const char* id); /* may be NULL; see structure.h */
  const char* const* const* choices; /* NULL, or for each category NULL or its `upper` names */
} mingle_problem;

/* ---- The population ------------------------------------------------------------------------ */

/* Scored candidates, owned by the host and laid out like mingle_evaluation. A candidate that
 * could not be evaluated has infinite fitness, infeasibility, violation, level and merit. */
typedef struct mingle_batch {
  size_t size;
  size_t count; /* a scratch batch's owner may set this anywhere up to the count it asked for */
  size_t stride;
  double* genes;         /* what operators move: one column a variable */
  double* point;         /* the genes, decoded and completed by the inner solvers */
  double* rows;          /* one column a constraint */
  double* objective;     /* the problem's, to minimise */
  double* violation;     /* the largest violation of a row: feasible up to the tolerance */
  double* fitness;       /* the objective that the search sees; an inner solver may replace it */
  double* infeasibility; /* 0 if feasible, else the summed scaled violation; may be added to */
  double* level;         /* from the constraint handler: the lower level is the better, ... */
  double* merit;         /* ... then the lower merit, which also stands alone as one number */
  const void* storage;   /* the host's own: what holds these columns */
} mingle_batch;

/* What a component is given on each call. */
typedef struct mingle_call {
  size_t size;
  mingle_batch* position; /* each individual's trial */
  mingle_batch* memory;   /* the best that each individual has been */
  size_t leader;          /* whose memory is best in the constraint handler's current order */
  const double* improved; /* 1 where the last evaluated position won over its memory, else 0 */
  size_t scope_count;
  const size_t* scope; /* the variables that the component may write, ascending */
  size_t iteration;    /* from 1; 0 while the first population is made */
  double progress;     /* the share of the budget spent */
  /* 1 for each individual that this step is to move, else 0; in `observe`, for those that it moved.
   * A step clears those that it leaves alone, and then returns MINGLE_PARTLY. */
  double* active;
  size_t parents; /* for a survival rule: how many of the pool's first candidates are parents */
  size_t places;  /* and how many of the pool would keep the population at its size */
} mingle_call;

/* ---- The host ------------------------------------------------------------------------------ */

enum {
  MINGLE_SEARCHED = 0, /* the steps move it, unless a later inner solver claims it */
  MINGLE_READ = 1,     /* the steps move it, and an inner solver needs it as an input */
  MINGLE_DECIDED = 2   /* an inner solver computes it */
};

enum { MINGLE_PORTABLE = 0, MINGLE_AVX2 = 1, MINGLE_AVX512 = 2 };
enum { MINGLE_LOG_DETAIL = 0, MINGLE_LOG_WARNING = 1 };

/* The problem as a run sees it. */
typedef struct mingle_space {
  size_t size;
  size_t variable_count;
  const char* const* variable_names;
  const uint8_t* types; /* continuous or integer; a variable without an order counts as integer */
  const uint8_t* roles; /* as claimed so far; final once every component is created */
  const double* lower;  /* may be infinite */
  const double* upper;
  const double* start_lower; /* a finite box inside the bounds, for sampling and step sizes */
  const double* start_upper;
  size_t row_count;
  const char* const* row_names;
  const double* row_lower;
  const double* row_upper;
  double tolerance; /* the largest violation that counts as feasible */
  /* NULL unless there is a permutation or a category; then the types that the problem declares. A
   * scope holds all of a permutation or none of it. Its genes are keys, which the host ranks. */
  const uint8_t* declared_types;
  /* If not 0, a batch's `point` may be its `genes`. Final once every component is created. */
  int32_t points_are_genes;
} mingle_space;

/* Each component has a host of its own, valid until `destroy`, as is all that it hands out. */
typedef struct mingle_host mingle_host;
struct mingle_host {
  size_t size;
  void* context;
  const mingle_space* space;
  size_t population; /* in `create`, the most that it can be; see MINGLE_FLEXIBLE */
  int32_t instruction_set;

  /* The component's own random stream: uniform in [0, 1), and standard normal. */
  void (*uniform)(const mingle_host* host, double* out, size_t count);
  void (*normal)(const mingle_host* host, double* out, size_t count);

  /* `depth` further columns of the population, shared by name and zeroed before each `start`.
   * NULL if the name is in use with another depth. Call it in `create`. */
  double* (*column)(const mingle_host* host, const char* name, size_t depth);
  /* The same if some component has asked for it, else NULL. Call it in `start` or later. */
  double* (*find_column)(const mingle_host* host, const char* name, size_t depth);
  /* A number, first 0, shared by name with other components and the recipe's formulas. */
  double* (*scalar)(const mingle_host* host, const char* name);

  /* A new batch of `count` candidates. NULL if it would be too large. */
  mingle_batch* (*scratch)(const mingle_host* host, size_t count);
  /* For steps and initialisers: decodes, completes, evaluates and grades a scratch batch's genes.
   * Candidates past the budget come back as failed. On MINGLE_FAILED, return that at once. */
  mingle_status (*evaluate)(const mingle_host* host, mingle_batch* batch);
  /* For inner solvers: passes the batch's points down the rest of the chain, which scores them. */
  mingle_status (*next)(const mingle_host* host, mingle_batch* batch);
  /* Copies one candidate with all its scores. Any thread. */
  void (*copy)(const mingle_host* host, mingle_batch* to, size_t to_index, const mingle_batch* from,
               size_t from_index);

  /* For inner solvers, in `create`: raises a variable's role. Only a searched variable can become
   * decided; MINGLE_REFUSED otherwise. */
  mingle_status (*claim)(const mingle_host* host, size_t variable, uint8_t role);
  /* Asks to count work done on the model's structure as `count` model evaluations. Returns 0,
   * counting nothing, if the budget has no room: then finish without that work. Any thread. */
  int (*spend)(const mingle_host* host, size_t count);

  /* Calls task(data, i) for every i below `count`, perhaps on several threads. `cost` is the rough
   * nanoseconds of one task. The outcome must not depend on the order of the tasks. */
  void (*parallel_for)(const mingle_host* host, size_t count, double cost,
                       void (*task)(void* data, size_t index), void* data);
  /* Nonzero once the run is to stop: return soon, with what you have. Any thread. */
  int (*cancelled)(const mingle_host* host);
  void (*log)(const mingle_host* host, int32_t level, const char* message);
  /* NULL if the id is unknown, or names structure that the problem does not show. */
  const void* (*extension)(const mingle_host* host, const char* id);
};

/* ---- Components ---------------------------------------------------------------------------- */

enum {
  MINGLE_PARAMETER_REAL = 0, /* the only type that a formula may change during a run */
  MINGLE_PARAMETER_INTEGER = 1,
  MINGLE_PARAMETER_BOOLEAN = 2,
  MINGLE_PARAMETER_CHOICE = 3,   /* `number` is the index of the choice, `text` its name */
  MINGLE_PARAMETER_TEXT = 4,     /* in `text` */
  MINGLE_PARAMETER_VARIABLES = 5 /* written like a step's `on`; in `variables` */
};

typedef struct mingle_parameter {
  size_t size;
  const char* name;
  const char* help;
  int32_t type;
  double default_number;
  const char* default_text; /* of a choice, a text, or variables ("all", "none", ...) */
  double minimum;
  double maximum;
  const char* const* choices; /* ends with NULL */
} mingle_parameter;

/* This struct never grows. */
typedef struct mingle_value {
  double number;
  const char* text;
  size_t variable_count;
  const size_t* variables;
} mingle_value;

enum {
  MINGLE_KIND_ENCODING = 0,
  MINGLE_KIND_MOVEMENT = 1,
  MINGLE_KIND_MUTATION = 2,
  MINGLE_KIND_CONSTRAINT_HANDLER = 3,
  MINGLE_KIND_INNER_SOLVER = 4,
  MINGLE_KIND_INITIALISER = 5,
  MINGLE_KIND_SELECTION = 6,
  MINGLE_KIND_STOP_RULE = 7,
  MINGLE_KIND_PROBLEM = 8,
  MINGLE_KIND_SURVIVAL = 9,
  MINGLE_KIND_SCHEDULER = 10
};

enum {
  /* A step that keeps what belongs to an individual in columns, reads the population's size anew at
   * each call, and in `observe` heeds `active`. Only such steps may meet a population that changes
   * its size, or be given some individuals. The host's `population` then follows the size, and the
   * columns keep the stride that they had in `create`. */
  MINGLE_FLEXIBLE = 1,
  /* A constraint handler whose levels compare only within one batch, such as ranks. The host
   * gathers all the candidates that will be compared before it has them graded. */
  MINGLE_GRADES_TOGETHER = 2,
  /* It never treats a category as a number. Other movements, mutations, initialisers and inner
   * solvers find no category in their scope. An encoding with this flag varies, in `apply`, the
   * categories in its scope for the active individuals: they are those that no step moves. */
  MINGLE_KNOWS_CATEGORIES = 4,
  /* A hint for speed. An encoding with it decodes a continuous gene to itself, and repairs just
   * those that are out of bounds. The host may then keep no points apart from the genes, skip its
   * `process`, and leave variables without such a gene out of its scope. A movement or mutation
   * with it never reads the positions' points, so the host need not set them aside. */
  MINGLE_GENES_ONLY = 8,
  /* A further hint, for an encoding with MINGLE_GENES_ONLY: it decodes an ordered integer's gene to
   * the nearest whole number, and repairs it only if it is out of bounds. The host may then decode
   * by itself. */
  MINGLE_ROUNDS_GENES = 16
};

/* clang-format off */
/* Each kind sets `create`, `destroy` and the functions in its row; the rest may be NULL.
 *
 *   kind                apply                              process
 *   encoding            repairs the positions' genes       decodes a batch's genes into its points
 *   movement, mutation  writes the positions' genes
 *   constraint handler  adapts, once an iteration          writes a batch's levels and merits
 *   inner solver                                           completes a batch; must call `next`
 *   initialiser         rewrites the first, uniform genes
 *   selection           copies or rearranges individuals
 *   survival                                               chooses from the pool; must call `keep`
 *   stop rule           returns MINGLE_STOP or MINGLE_OK
 *   scheduler           gives turns; see schedule.h
 *   problem             (sets `problem` instead) */
/* clang-format on */
typedef struct mingle_component {
  size_t size;
  const char* name; /* lower case, with hyphens */
  const char* summary;
  int32_t kind;
  size_t least_population;
  const char* needs_extension; /* NULL, or the id of a host extension that it cannot do without */
  const char* needs_column;    /* NULL, or a column that another component must ask for */
  size_t parameter_count;
  const mingle_parameter* const* parameters;

  /* `values` has one entry a parameter and stays valid until `destroy`; the host updates it
   * between calls. A problem is created before any run, with a NULL host. */
  mingle_status (*create)(const mingle_host* host, const mingle_value* values, void** self,
                          mingle_error* error);
  void (*destroy)(void* self);
  /* A fresh population is about to be drawn: at the start of the run and at each restart. */
  mingle_status (*start)(void* self, const mingle_call* call, mingle_error* error);
  mingle_status (*apply)(void* self, const mingle_call* call, mingle_error* error);
  mingle_status (*process)(void* self, const mingle_call* call, mingle_batch* batch,
                           mingle_error* error);
  /* The positions that this step moved are scored and `improved` is set; the memories are not
   * yet updated. */
  mingle_status (*observe)(void* self, const mingle_call* call, mingle_error* error);
  /* Valid until `destroy`. */
  const mingle_problem* (*problem)(void* self);
  /* One line on what it made of the model, for `mingle explain`. Valid until the next call. */
  const char* (*explain)(void* self);
  const void* (*extension)(const char* id);
  uint32_t flags;
  /* NULL, or the works to cite for it: BibTeX entries, and keys of those that mingle bundles,
   * separated by commas or white space. */
  const char* references;
} mingle_component;

typedef struct mingle_plugin {
  size_t size;
  uint32_t abi_version; /* MINGLE_ABI_VERSION; the host refuses one newer than its own */
  const char* name;
  const char* version;
  size_t component_count;
  const mingle_component* const* components;
} mingle_plugin;

/* The one symbol that a plugin exports. What it returns lives until the library is unloaded. */
MINGLE_EXPORT const mingle_plugin* mingle_entry(void);

/* NOLINTEND(modernize-*,readability-identifier-naming) */

#ifdef __cplusplus
}
#endif
#endif
