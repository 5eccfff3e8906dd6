"""Optimisers that run their own loop, each in a process that sleeps between its questions."""

import importlib
import math
import os
import sys
import time
import warnings
import weakref
from abc import abstractmethod
from multiprocessing.connection import Connection
from typing import Any, ClassVar

import numpy as np

from mingle._arrays import Numbers
from mingle._component import Component
from mingle._counted import BudgetSpent, CountedProblem, ScoredPoint
from mingle._errors import users_frames
from mingle._fork import Died, Fork, flush_streams
from mingle._generators import seed_global_generators
from mingle._parameters import real
from mingle._pickling import make_picklable
from mingle._population import Batch, Population

GRACE_SECONDS = 0.2
BATCH_NUMBERS = 100_000
ASIDES = ("best", "bound")  # the questions that do not end an iteration


class Optimiser(Component):
    """A whole method with a loop of its own, such as another package's.

    `run` has a process to itself, so a crash or a hang fails only the run, and what it changes is
    not seen outside. The docstring's further lines tell a report how the method was set up.
    """

    _kind = 11
    package: ClassVar[str] = ""
    """The package on PyPI whose code it calls. A study records its version."""
    modules: ClassVar[tuple[str, ...]] = ()
    """Imported once, before the first run, so that `run` can import them at no cost."""
    is_optional: ClassVar[bool] = False
    """Whether a crash only gives a warning, so that the run's other members can go on."""

    timeout = real(60, (0, math.inf), "the seconds that it may take between two evaluations")

    _pipe: "ChildEnd | None" = None

    @abstractmethod
    def run(self, problem: CountedProblem) -> object:
        """Minimises the problem. What it returns is ignored: mingle keeps the best point."""

    def warn(self, message: str) -> None:
        self._pipe.ask("warn", message) if self._pipe else super().warn(message)

    def log(self, message: str) -> None:
        self._pipe.ask("log", message) if self._pipe else super().log(message)

    def report_bound(self, bound: float) -> bool:
        if self._pipe:
            return bool(self._pipe.ask("bound", float(bound)))
        return super().report_bound(bound)


class ChildEnd:
    """The optimiser's end of the pipe. A question names a method of `Driver`."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._is_spent = connection, False

    def tell(self, *question: object) -> None:
        flush_streams()
        self._connection.send(question)

    def ask(self, *question: object) -> Any:
        if not self._is_spent:
            self.tell(*question)
            answers, self._is_spent = self._connection.recv()
            if answers:
                return answers[0]
        raise BudgetSpent


class ParentEnd:
    """The engine's end. An answer is held back until the optimiser's next turn."""

    def __init__(self, fork: Fork) -> None:
        self.fork = fork
        self.answers: list[Any] = []  # one at most
        self.is_waiting = False

    def close(self) -> None:
        if self.is_waiting:
            self.fork.send((self.answers, True))
        self.fork.close(GRACE_SECONDS if self.is_waiting else 0)


class Driver:
    """Answers one question of the optimiser in each iteration."""

    def __init__(self, optimiser: Optimiser) -> None:
        with warnings.catch_warnings(action="ignore"):  # such as that a package cannot plot
            for module in optimiser.modules:
                importlib.import_module(module)
        self._optimiser, self._space = optimiser, optimiser.space
        self._objective_count = optimiser.objective_count if optimiser.knows_objectives else 1
        self._free = np.flatnonzero(self._space.lower < self._space.upper)
        self._capacity = max(
            1, BATCH_NUMBERS // (len(self._space) + len(self._space.row_names) + 8)
        )
        self._batch = optimiser.scratch(self._capacity)
        self._end: ParentEnd | None = None
        self._stop_child: Any = lambda: None

    def start(self, population: Population) -> None:
        self._stop_child()
        self._end = None
        self._start = population.position[0, self._free]
        self._unscored = np.empty((0, len(self._free)))
        self._scores: list[Numbers] = []

    def go_on(self, population: Population) -> bool:
        """False once the optimiser has returned."""
        self._population = population
        try:
            return self._answer()
        except BaseException:
            self._stop_child()
            raise

    def _answer(self) -> bool:
        if len(self._unscored):
            return self._score_some()
        end = self._end or self._begin()
        while True:
            if end.is_waiting:
                end.fork.send((end.answers, False))
                end.answers, end.is_waiting = [], False
            name, *arguments = self._next_question(end.fork)
            end.is_waiting = name != "wait"
            goes_on = bool(getattr(self, f"_on_{name}")(*arguments))
            if name not in ASIDES or self._optimiser.cancelled():
                return goes_on

    def _reply(self, answer: object) -> bool:
        assert self._end is not None
        self._end.answers = [answer]
        return True

    def _next_question(self, fork: Fork) -> Any:
        began, timeout = time.monotonic(), self._optimiser.timeout
        while not fork.has_news():
            if self._optimiser.cancelled():
                return ("wait",)
            if time.monotonic() - began > timeout:
                raise TimeoutError(
                    f"the optimiser has evaluated nothing for {timeout:g} s and seems to hang; "
                    "raise its `timeout` if it is only slow"
                )
        try:
            return fork.receive()
        except Died as ending:
            if self._optimiser.is_optional:
                self._optimiser.warn(f"its process {ending}, and the run goes on without it")
                return ("return",)
            raise RuntimeError(f"the optimiser's process {ending}") from None

    # ---- The optimiser's process

    def _begin(self) -> ParentEnd:
        seed = int(self._optimiser.rng.integers(2**63))
        budget = self._population.evaluations_left
        self._end = ParentEnd(Fork(lambda theirs: self._run(ChildEnd(theirs), seed, budget)))
        self._stop_child = weakref.finalize(self, self._end.close)
        return self._end

    def _run(self, pipe: ChildEnd, seed: int, budget: int | None) -> None:
        if sys.stdout is sys.stderr:
            os.dup2(2, 1)  # under the command, what compiled code prints must not spoil --json
        seed_global_generators(str(seed))
        optimiser = self._optimiser
        optimiser.rng, optimiser._pipe = np.random.default_rng(seed), pipe
        problem = CountedProblem(optimiser._host, self._space, self._objective_count, pipe.ask)
        problem.budget = budget
        if not np.isnan(self._start).all():
            drawn = optimiser.rng.uniform(problem.lower, problem.upper)
            start = np.where(np.isnan(self._start), drawn, self._start)
            problem.start = start.clip(problem.lower, problem.upper)
        try:
            optimiser.run(problem) if len(problem) > 0 else problem([])
            pipe.tell("return")
        except BudgetSpent:
            pipe.tell("return")
        except BaseException as error:  # noqa: BLE001 - the parent raises it
            error.add_note(users_frames(error))
            make_picklable(error)
            pipe.tell("raise", error if isinstance(error, Exception) else RuntimeError(repr(error)))

    # ---- Its questions. Each says whether the optimiser goes on.

    def _on_wait(self) -> bool:
        return True

    def _on_return(self) -> bool:
        self._stop_child()
        return False

    def _on_raise(self, error: Exception) -> bool:
        raise error

    def _on_warn(self, message: str) -> bool:
        self._optimiser.warn(message)
        return self._reply(None)

    def _on_log(self, message: str) -> bool:
        self._optimiser.log(message)
        return self._reply(None)

    def _on_pause(self) -> bool:
        return self._reply(None)

    def _on_bound(self, bound: float) -> bool:
        return self._reply(self._optimiser.report_bound(bound))

    def _on_best(self) -> bool:
        best = self._scored_point(self._population.memory_batch)
        return self._reply(best if best.violation < math.inf else None)

    def _on_polish(self, point: Numbers) -> bool:
        batch = self._batch
        batch.resize(1)
        batch.genes[:] = self._space.lower
        batch.genes[0, self._free] = point
        self._optimiser.evaluate(batch)
        self._optimiser._host.next(batch._handle)
        return self._reply(self._scored_point(batch))

    def _scored_point(self, batch: Batch) -> ScoredPoint:
        x = batch.point[0, self._free]
        return ScoredPoint(x, float(batch.objective[0]), float(batch.violation[0]))

    def _on_score(self, points: Numbers) -> bool:
        self._unscored, self._scores = points, []
        return self._score_some()

    def _score_some(self) -> bool:
        """What the budget has no room for waits, since a later turn may bring more."""
        batch, left = self._batch, self._population.evaluations_left
        count = min(len(self._unscored), self._capacity, self._capacity if left is None else left)
        batch.resize(count)
        genes = batch.genes
        genes[:] = self._space.lower
        genes[:, self._free], self._unscored = self._unscored[:count], self._unscored[count:]
        self._optimiser.evaluate(batch)
        self._scores.append(np.column_stack([batch.fitness, batch.rows]))
        return len(self._unscored) > 0 or self._reply(np.concatenate(self._scores))
