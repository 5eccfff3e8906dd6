"""Finds the front of a Python function with several values."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from mingle._answer import Answer, Front
from mingle._arrays import Numbers, real_numbers
from mingle._domain import (
    Constraint,
    allowed_point,
    read_constraints,
    read_objectives,
    read_variables,
)
from mingle._errors import InputError
from mingle._functions import Functions, perform, stays_vectorized, with_arguments
from mingle._known import Known, known_parts, read_known
from mingle._map import Map
from mingle._models import Variable
from mingle._observer import Observer
from mingle._recipes import FilePath, Plugins, Recipe
from mingle._request import FRONT_SIZE, Request, Rng, Seed, seed_or_rng, whole
from mingle._scipy import check_third_argument, refuse_keywords

MOST_PROBES = 20
FOR_ONE_OBJECTIVE = {
    "target": "a target is a value of one objective; stop by max_evaluations or time_limit",
    "noisy": "a front of noisy values would consist of lucky draws; have f average its samples",
}


def pareto(
    f: Callable[..., Any],
    bounds: Any,
    integrality: ArrayLike | None = None,
    constraints: Any = (),
    recipe: Recipe = "auto",
    seed: Seed = 1,
    max_evaluations: int | None = None,
    *,
    objectives: int | Sequence[str] | None = None,
    front_size: int = FRONT_SIZE,
    x0: ArrayLike | None = None,
    time_limit: float | None = None,
    tolerance: float = 1e-6,
    vectorized: bool = False,
    args: tuple[Any, ...] | None = (),
    callback: Callable[[Front], Any] | None = None,
    observer: Observer | None = None,
    workers: int | Map = 1,
    journal: FilePath | None = None,
    settings: Mapping[str, Any] | None = None,
    plugins: Plugins = (),
    rng: Rng = ...,
    known: Known | None = None,
    asynchronous: bool = False,
    **unknown: Never,
) -> Front:
    """Searches for the feasible points at which no value of `f(x, *args)` can fall unless another
    rises.

    The arguments that are not listed here are as in `minimize`. An exception comes back with the
    front so far in its `mingle_answer.front`. There is no `noisy`, since a front of noisy values
    would consist of lucky draws; have `f` average its samples.

    Args:
        f: returns the values to minimise. If it is `vectorized`, it returns objectives × points.
        objectives: their number or their names. Without it, `f` is called once more to count them,
            which is part of `max_evaluations`.
        front_size: the most points that the front has.
        callback: gets the `Front` after each iteration, and stops the run by returning True.
    """
    for name, reason in FOR_ONE_OBJECTIVE.items():
        if name in unknown:
            raise TypeError(f"pareto() takes no {name}: {reason}")
    refuse_keywords("pareto", unknown)
    values = with_arguments(f, args)
    if values is f:
        check_third_argument(f, integrality)
    vectorized = stays_vectorized(vectorized, workers)
    variables = read_variables(bounds, integrality, x0)
    rows = read_constraints(constraints, variables, vectorized)
    budget = None if max_evaluations is None else whole("max_evaluations", max_evaluations, 1)
    probes = 0
    if objectives is None and known is not None and np.ndim(known_parts(known)[1]) == 2:
        objectives = np.shape(known[1])[1]
    if objectives is None:
        most = MOST_PROBES if budget is None else min(MOST_PROBES, budget - 1)
        objectives, probes = count_objectives(values, variables, rows, vectorized, most)
    model = Functions(values, variables, rows, vectorized, read_objectives(objectives))
    if model.objective_count < 2:
        raise InputError("f has one objective, and so no front; mingle.minimize finds its least")
    model.points_asked = probes
    left = None if budget is None else budget - probes
    request = Request(
        model,
        recipe=recipe,
        seed=seed_or_rng(seed, rng),
        max_evaluations=left,
        max_model_evaluations=left,
        time_limit=time_limit,
        target=None,
        tolerance=tolerance,
        journal=journal,
        settings=settings,
        plugins=plugins,
        listener=None if callback is None else lambda best: bool(callback(_front_of(best))),
        observer=observer,
        front_size=front_size,
    )
    request.known = read_known(known, model)
    return _front_of(perform(model, request, workers, asynchronous))


def _front_of(answer: Answer) -> Front:
    assert answer.front is not None
    return answer.front


def count_objectives(
    f: Callable[[Numbers], Any],
    variables: list[Variable],
    constraints: list[Constraint],
    vectorized: bool,
    most: int = MOST_PROBES,
) -> tuple[int, int]:
    """Their number, and the calls that it took: a point that fails with a lone NaN tells nothing."""
    rng = np.random.default_rng(0)
    for calls in range(1, most + 1):
        x = allowed_point(variables, constraints, vectorized, rng if calls > 1 else None)
        given = f(x[:, np.newaxis] if vectorized else x)
        values = real_numbers(given, "f must return a number for each objective")
        if values.size != 1 or not np.isnan(values).all():
            return values.size, calls
    raise InputError(
        f"{most} calls of f did not show how many objectives it has; say so, as in objectives=2"
    )
