"""Mixed-integer nonlinear optimisation with algorithms assembled from plugins.

`minimize` takes a function, `pareto` one with several values, `solve` a model file, and `AskTell`
answers that come later. A class derived from `Movement` or another kind runs inside any recipe.
`load` reads a study's results, and `plot` draws its report's figures.
"""

import importlib as _importlib
import os as _os
import sys as _sys
import typing as _typing

from mingle import _native
from mingle._answer import Answer, Front
from mingle._ask_tell import AskTell
from mingle._component import Component
from mingle._counted import BudgetSpent, CountedProblem, NlFile, ScoredPoint
from mingle._dominance import DiversityMeasure, Ranking, sort_into_fronts
from mingle._errors import InputError, Refusal
from mingle._export import export
from mingle._kinds import (
    ConstraintHandler,
    Encoding,
    Initialiser,
    InnerSolver,
    Movement,
    Mutation,
    Scheduler,
    Selection,
    StopRule,
    Survival,
)
from mingle._members import Member, Members
from mingle._minimize import minimize, scipy_method
from mingle._observer import Snapshot
from mingle._optimiser import Optimiser
from mingle._parameters import boolean, choice, integer, real, text, variables
from mingle._pareto import pareto
from mingle._population import Batch, Population, SurvivalPool
from mingle._problem import Problem
from mingle._results import Results, load
from mingle._solve import solve
from mingle._space import Space, Structure
from mingle._sweep import Sweep, sweep
from mingle._unordered import Category, Permutation

__version__: str = _native.version

__all__ = [
    "Answer",
    "AskTell",
    "Batch",
    "BudgetSpent",
    "Category",
    "Component",
    "ConstraintHandler",
    "CountedProblem",
    "DiversityMeasure",
    "Encoding",
    "Front",
    "Initialiser",
    "InnerSolver",
    "InputError",
    "Member",
    "Members",
    "Movement",
    "Mutation",
    "NlFile",
    "Optimiser",
    "Permutation",
    "Population",
    "Problem",
    "Ranking",
    "Refusal",
    "Results",
    "Scheduler",
    "ScoredPoint",
    "Selection",
    "Snapshot",
    "Space",
    "StopRule",
    "Structure",
    "Survival",
    "SurvivalPool",
    "Sweep",
    "boolean",
    "choice",
    "export",
    "integer",
    "load",
    "minimize",
    "pareto",
    "real",
    "scipy_method",
    "solve",
    "sort_into_fronts",
    "sweep",
    "text",
    "variables",
]

# Tracebacks and pickles then name nothing private.
for _name in __all__:
    globals()[_name].__module__ = __name__

if _sys.executable:  # it has matplotlib, which the system's Python may lack
    _native.draw_with(_os.fsencode(_sys.executable))

if _typing.TYPE_CHECKING:
    from mingle import plot as plot
else:

    def __getattr__(name: str) -> object:
        """`plot` is imported at its first use, as matplotlib is slow to load."""
        if name == "plot":
            return _importlib.import_module("mingle.plot")
        raise AttributeError(f"module 'mingle' has no attribute {name!r}")
