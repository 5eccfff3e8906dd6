"""Solves a model file for each value of a parameter."""

import contextlib
import inspect
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mingle import _native
from mingle._answer import Answer
from mingle._arrays import Numbers, real_numbers
from mingle._recipes import FilePath, Recipe
from mingle._request import Request, optional_file
from mingle._solve import request_for, solve


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep:
    """An answer for each value of a parameter. It prints as a table."""

    parameter: str
    values: Numbers
    fun: Numbers
    """The objective at each value, or NaN where no feasible point was found."""
    structures: tuple[str, ...]
    """Feasible answers with the same integers and choices share a name, such as "A"."""
    answers: tuple[Answer, ...]
    """If the model cannot have a value, its `stop` is "refused" and its `message` says why."""
    table: str
    """What `mingle solve --sweep` prints."""

    def __repr__(self) -> str:
        return self.table.rstrip()


def sweep(
    model: FilePath,
    parameter: str,
    values: ArrayLike,
    recipe: Recipe = "auto",
    *,
    plot: FilePath | None = None,
    **options: Any,
) -> Sweep:
    """Solves a model file for each value of one of its parameters, as `mingle solve --sweep` does.

    The `options` are those of `solve`, except `journal` and `known`, and the limits hold for each
    value. `report` names an HTML page of the whole sweep, and `plot` an SVG, PDF or PNG file. If an
    exception ends the sweep, its attribute `mingle_sweep` has the answers so far.
    """
    call = inspect.signature(solve).bind(model, recipe, **options)
    call.apply_defaults()
    request = request_for(**call.arguments)
    numbers = real_numbers(values, "the values must be numbers").ravel().tolist()
    fields, error = _native.sweep(request, parameter, numbers, optional_file("plot", plot))
    found = None if fields is None else _sweep_of(fields, request)
    if error is None:
        assert found is not None
        return found
    request.reword(error)
    with contextlib.suppress(AttributeError):  # an exception may be frozen
        error.mingle_sweep = found  # type: ignore[attr-defined]
    raise error


def _sweep_of(fields: dict[str, Any], request: Request) -> Sweep:
    values, structures, answer_fields = zip(*fields["rows"], strict=True)
    answers = tuple(map(request.answer_of, answer_fields))
    return Sweep(
        parameter=fields["parameter"],
        values=np.array(values),
        fun=np.array([answer.fun if answer.success else np.nan for answer in answers]),
        structures=structures,
        answers=answers,
        table=fields["table"],
    )
