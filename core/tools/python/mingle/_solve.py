"""Solves a model file."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from mingle._answer import Answer
from mingle._arrays import described
from mingle._known import Start, read_start
from mingle._observer import Observer
from mingle._recipes import FilePath, Plugins, Recipe
from mingle._request import FRONT_SIZE, Callback, Picks, Request, Seed, listener_for, usable_cores


def solve(
    model: FilePath,
    recipe: Recipe = "auto",
    *,
    seed: Seed = 1,
    max_evaluations: int | None = None,
    max_model_evaluations: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    tolerance: float = 1e-6,
    black_box: bool = False,
    threads: int | None = None,
    callback: Callback | None = None,
    observer: Observer | None = None,
    journal: FilePath | None = None,
    settings: Mapping[str, Any] | None = None,
    plugins: Plugins = (),
    plugin_paths: Sequence[FilePath] = (),
    objectives: Picks = (),
    front_size: int = FRONT_SIZE,
    start: Start | None = None,
    known: FilePath | None = None,
    alternatives: int = 0,
    report: FilePath | None = None,
    prove: bool = False,
) -> Answer:
    """Solves a TOML or .nl model, or a bundled one, and gets the answer of `mingle solve`.

    The arguments are that command's flags. `settings` stands for --set, as in
    `{"population": 64, "model.n": 10}`; `recipe`, `callback`, `observer` and `plugins` are as in
    `minimize`. A model with several objectives gets a `Front` in the answer's `front`. `start` is a
    file, an earlier answer's `x`, or some values by name, as in `{"flow": 2.5}`. `alternatives`
    asks for that many of the next best points with other integers or choices. `report` names an
    HTML page to write about the answer. `prove` also spends time on the answer's `bound`, and needs
    the package PySCIPOpt.
    """
    return request_for(**locals()).perform()


def request_for(
    model: FilePath,
    threads: int | None,
    callback: Callback | None,
    start: Start | None,
    known: FilePath | None,
    prove: bool,
    **others: Any,
) -> Request:
    """Of all the arguments of `solve`."""
    request = Request(
        os.fsencode(model),
        threads=usable_cores() if threads is None else threads,
        listener=listener_for(callback),
        start=read_start(start.x if isinstance(start, Answer) else start),
        **others,
    )
    request.prove = bool(prove)
    if known is not None:
        if not isinstance(known, str | bytes | os.PathLike):
            raise TypeError(f"known must be the path of a CSV file, not {described(known)}")
        request.known_file = os.fsencode(known)
    return request
