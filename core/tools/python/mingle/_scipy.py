"""Where a call that was written for SciPy's `differential_evolution` would go astray."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from mingle._errors import InputError, warn

INSTEAD = {
    "maxiter": 'give max_evaluations, or settings={"iterations": …}',
    "popsize": 'give the whole size, as settings={"population": …}',
    "strategy": 'give recipe="de" and settings={"step.de.base": …}',
    "mutation": 'give recipe="de" and settings={"step.de.scale": …}',
    "recombination": 'give recipe="de" and settings={"step.de.crossover": …}',
    "tol": "a run ends at max_evaluations, time_limit or target",
    "atol": "a run ends at max_evaluations, time_limit or target",
    "disp": "print from a callback",
    "init": "give x0, or a recipe with an initialiser",
    "polish": "the recipe decides that",
    "updating": "the recipe decides that",
}


def refuse_keywords(function: str, names: Iterable[str]) -> None:
    for name in names:
        advice = f", which is SciPy's; {INSTEAD[name]}" if name in INSTEAD else ""
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{advice}")


def check_third_argument(f: Callable[..., Any], third: object) -> None:
    """For a call without `args`: it is `integrality` here, and `args` in SciPy."""
    if not isinstance(third, tuple | list) or not _takes(f, 1 + len(third)):
        return
    advice = "the third argument is integrality here, and not args as in SciPy; write args=…"
    flags = all(
        isinstance(entry, int | float | np.number | np.bool_) and entry in (0, 1) for entry in third
    )
    if not flags or not _takes(f, 1):
        raise InputError(f"{advice} for further arguments of f")
    if isinstance(third, tuple) and not all(isinstance(e, bool | np.bool_) for e in third):
        warn(f"{advice} if {third} is for f")


def _takes(f: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(f, follow_wrapped=False).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # a built-in function need not have a signature
        return count == 1
    return True
