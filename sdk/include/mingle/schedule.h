/* The host's extension for schedulers, which decide who among a recipe's members searches next.
 *
 * Each function takes the scheduler's own host, and is called on the thread of its run. */
#ifndef MINGLE_SCHEDULE_H
#define MINGLE_SCHEDULE_H

#include <mingle/abi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-*,readability-identifier-naming): this header is C */

#define MINGLE_SCHEDULE_ID "mingle.schedule/1"

/* What a member has done so far. */
typedef struct mingle_member {
  size_t size;
  const char* id;
  int32_t ready; /* 0 once its search is over, and while its `when` does not hold */
  double share;  /* as the recipe gives it, above 0; only the ratios between members matter */
  size_t epoch;  /* the iterations of a turn, for a scheduler that has no length of its own */
  size_t turns;
  size_t iterations;
  size_t evaluations; /* of the model, if the run has a budget of those */
  size_t restarts;
  /* From 0 to 1 over its part of the budget. With no budget it is 1 when the member's own
   * iterations are done, and goes on rising if the member does. */
  double progress;
  /* Of the best point that it has evaluated itself: 0 if that is feasible, and else its violation;
   * and its objective, to minimise. Both are infinite while it has none. */
  double violation;
  double objective;
} mingle_member;

/* A turn ends between two iterations, once it has met any of its three limits. It has at least one
 * iteration, unless it is the member's first population that meets the limit. */
typedef struct mingle_turn {
  size_t size;
  size_t member;
  double share;      /* of what is left of the budget: all that the member may count on from now */
  double until;      /* the member's progress; infinite for no limit */
  size_t iterations; /* SIZE_MAX for no limit */
  size_t episodes;   /* each ends at a restart of the member; SIZE_MAX for no limit */
} mingle_turn;

typedef struct mingle_schedule {
  size_t size;
  /* The members that apply to this model, in the recipe's order. Call it in `start` or later. */
  size_t (*member_count)(const mingle_host* host);
  /* Valid until the scheduler returns. NULL if there is no such member. */
  const mingle_member* (*member)(const mingle_host* host, size_t index);
  /* In `apply`, for a member that is ready. The turns of one call run side by side once it returns,
   * and their shares add up to at most 1. A call that gives none ends the search. On MINGLE_FAILED,
   * return that at once. */
  mingle_status (*give_turn)(const mingle_host* host, const mingle_turn* turn);
} mingle_schedule;

/* NOLINTEND(modernize-*,readability-identifier-naming) */

#ifdef __cplusplus
}
#endif
#endif
