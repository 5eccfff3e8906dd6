"""Minimises a Python function."""

from collections.abc import Callable, Mapping
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from mingle._answer import Answer
from mingle._domain import read_constraints, read_variables
from mingle._functions import Functions, perform, stays_vectorized, with_arguments
from mingle._known import Known, read_known
from mingle._map import Map
from mingle._observer import Observer
from mingle._recipes import FilePath, Plugins, Recipe
from mingle._request import Callback, Request, Rng, Seed, listener_for, seed_or_rng
from mingle._scipy import check_third_argument, refuse_keywords


def minimize(
    f: Callable[..., Any],
    bounds: Any,
    integrality: ArrayLike | None = None,
    constraints: Any = (),
    x0: ArrayLike | None = None,
    recipe: Recipe = "auto",
    seed: Seed = 1,
    max_evaluations: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    tolerance: float = 1e-6,
    vectorized: bool = False,
    *,
    args: tuple[Any, ...] | None = (),
    callback: Callback | None = None,
    observer: Observer | None = None,
    workers: int | Map = 1,
    journal: FilePath | None = None,
    settings: Mapping[str, Any] | None = None,
    plugins: Plugins = (),
    rng: Rng = ...,
    known: Known | None = None,
    noisy: bool = False,
    asynchronous: bool = False,
    alternatives: int = 0,
    **unknown: Never,
) -> Answer:
    """Searches for the least feasible value of `f(x, *args)`.

    An exception of your code, or Ctrl-C, comes back as itself, with the best `Answer` so far, or
    None, in its attribute `mingle_answer`.

    Args:
        f: returns one number. NaN or a masked value fails the point.
        bounds: a (lower, upper) for each variable, with None for no bound, or SciPy's `Bounds`.
            An entry may also be a `Category` or a `Permutation`.
        integrality: for each variable, whether it is an integer.
        constraints: SciPy's `NonlinearConstraint`, `LinearConstraint`, `Bounds` or dict, or a list.
            `f` is never called at a point that breaks one with `keep_feasible=True`.
        x0: a point to put into the first population.
        recipe: a bundled name, a path, or a dict with a file's keys, where `use` may be a class.
        seed: fixes the run. With None it is drawn, and the answer tells it.
        max_evaluations: the most calls of `f`.
        time_limit: in seconds.
        target: stop at a feasible point this good.
        tolerance: the largest violation that is feasible.
        vectorized: `f` and the constraints take an array of variables × points.
        args: further arguments of `f`.
        callback: `callback(intermediate_result)` gets the best `Answer` after each iteration, and
            `callback(x)` its point. It stops the run by returning True or raising StopIteration.
        observer: gets a `Snapshot` of the population after each step of the recipe. It cannot
            change the run, and what it returns is ignored.
        workers: how many processes evaluate, -1 for one a core, or a function like `map`.
        journal: a file that records every answer, so that the same call resumes after a kill.
        settings: changes to the recipe, with the keys of --set: `{"population": 64}`.
        plugins: further plugins for the recipe: names, paths, or the classes of components.
        rng: SciPy's name for `seed`.
        known: earlier runs, which are not charged: `(points, values)` with a point in each row, or
            those and the constraints' values. They may lie outside the bounds, or be NaN.
        noisy: `f` differs from call to call. The answer's `fun` is then a mean of fresh calls, and
            `fun_error` its standard error.
        asynchronous: a free worker gets a point at once. The run then depends on the calls' times.
        alternatives: how many of the next best points with other integers or choices to return.
            They are among those that the search saw, and a quarter of each limit improves them.
    """
    refuse_keywords("minimize", unknown)
    objective = with_arguments(f, args)
    vectorized = stays_vectorized(vectorized, workers)
    if isinstance(integrality, tuple) and not integrality:  # SciPy's empty args
        integrality = None
    if objective is f:
        check_third_argument(f, integrality)
    variables = read_variables(bounds, integrality, x0)
    rows = read_constraints(constraints, variables, vectorized)
    model = Functions(objective, variables, rows, vectorized)
    model.noisy = bool(noisy)
    request = Request(
        model,
        recipe=recipe,
        seed=seed_or_rng(seed, rng),
        max_evaluations=max_evaluations,
        max_model_evaluations=max_evaluations,
        time_limit=time_limit,
        target=target,
        tolerance=tolerance,
        journal=journal,
        settings=settings,
        plugins=plugins,
        listener=listener_for(callback),
        alternatives=alternatives,
        observer=observer,
    )
    request.known = read_known(known, model)
    return perform(model, request, workers, asynchronous)


def scipy_method(fun: Callable[..., Any], x0: ArrayLike, **options: Any) -> Any:
    """For `scipy.optimize.minimize(fun, x0, method=mingle.scipy_method)`.

    SciPy's `options` are `maxiter` and further arguments of `minimize`. Derivatives, `tol` and
    `disp` are not used. The result is an `OptimizeResult` with the fields of an `Answer`.
    """
    from scipy.optimize import OptimizeResult

    for unused in ("jac", "hess", "hessp", "tol", "disp"):
        options.pop(unused, None)
    if "maxiter" in options:
        options["settings"] = {"iterations": options.pop("maxiter"), **options.get("settings", {})}
    bounds = options.pop("bounds", None)
    if bounds is None:
        bounds = [(None, None)] * np.size(x0)
    variables = read_variables(bounds, None, None)
    # SciPy's own methods move a start that is outside the bounds.
    start = np.clip(x0, [x.lower for x in variables], [x.upper for x in variables])
    answer = minimize(fun, bounds, x0=start, **options)
    return OptimizeResult(answer, status=0 if answer.success else 1)
