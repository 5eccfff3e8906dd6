"""Outside optimisers: what the engine does for any of them, and the bundled ones."""

import json
import multiprocessing
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from helpers import BOX, PLAIN, Recorded, run, sphere
from scipy.optimize import NonlinearConstraint

import mingle

BUNDLED = [
    "pycma",
    "scipy-de",
    "cobyqa",
    "minion-l-srtde",
    "minion-rdex",
    "nomad",
    "optuna",
    "pymoo",
]
SLOW = {"nomad": 120, "optuna": 120, "cobyqa": 120}


def recipe_of(body, **keys):
    """An optimiser whose `run` is `body`."""
    return {"optimiser": {"use": type("Own", (mingle.Optimiser,), {"run": body}), **keys}}


def sample_for_ever(self, problem):
    while True:
        problem(self.rng.uniform(problem.lower, problem.upper, (7, len(problem))))


def test_the_budget_stops_it_within_a_batch_and_the_best_call_is_the_answer():
    f = Recorded()
    answer = mingle.minimize(f, BOX, recipe=recipe_of(sample_for_ever), max_evaluations=100)
    assert len(f.points) == answer.nfev == 100
    assert answer.fun == min(map(sphere, f.points))


def test_the_last_call_returns_and_the_next_raises(tmp_path):
    def body(self, problem):
        values = []
        try:
            while True:
                values.append(problem(self.rng.uniform(problem.lower, problem.upper)))
        except mingle.BudgetSpent:
            (tmp_path / "told").write_text(f"{len(values)} of {problem.budget}")

    mingle.minimize(sphere, BOX, recipe=recipe_of(body), max_evaluations=25)
    assert (tmp_path / "told").read_text() == "25 of 25"


def test_it_sees_free_variables_and_constraints_in_standard_form(tmp_path):
    def body(self, problem):
        x = [2.6, 9.0]
        seen = [problem.lower, problem.upper, problem.integrality, problem.start]
        seen += [problem.inequalities(x), problem.equalities(x), problem(x)]
        seen += [problem.penalised(x, 10)]
        (tmp_path / "seen").write_text(json.dumps([np.asarray(one).tolist() for one in seen]))

    constraints = [
        NonlinearConstraint(lambda x: x[0] + x[1], 1, 4),
        NonlinearConstraint(lambda x: x[2], 3, 3),
    ]
    f = Recorded(sum)
    answer = mingle.minimize(
        f,
        [(0, 5), (2, 2), (-1, 4)],
        x0=[1, 2, 0.5],
        integrality=[1, 0, 0],
        constraints=constraints,
        recipe=recipe_of(body),
        tolerance=0,
    )
    # The point is rounded and clipped to (3, 2, 4), which passes two constraints by 1 each.
    expected = [[0, -1], [5, 4], [True, False], [1, 0.5], [1, -4], [1], 9, 29]
    assert json.loads((tmp_path / "seen").read_text()) == expected
    assert (len(f.points), answer.stop, answer.success) == (1, "optimiser", False)


def test_one_that_only_repeats_itself_ends():
    def body(self, problem):
        while True:
            problem(np.zeros((100, 3)))

    recipe = recipe_of(body) | {"restart": {}}
    f = Recorded()
    mingle.minimize(f, BOX, integrality=[1, 1, 1], recipe=recipe, max_evaluations=50)
    assert len(f.points) == 1


def test_global_generators_follow_the_seed():
    def body(self, problem):
        problem(np.random.uniform(-5, 5, (20, 3)))

    first, again, other = (
        mingle.minimize(sphere, BOX, recipe=recipe_of(body), seed=seed).fun for seed in (1, 1, 2)
    )
    assert first == again != other


def test_its_exception_reaches_the_caller_with_its_place():
    def body(self, problem):
        problem([1, 2])

    with pytest.raises(ValueError, match="expected a point of 3 numbers") as raised:
        mingle.minimize(sphere, BOX, recipe=recipe_of(body))
    assert "problem([1, 2])" in raised.value.__notes__[0]
    assert not multiprocessing.active_children()


def test_a_time_limit_ends_one_that_hangs():
    def body(self, problem):
        problem([1, 1, 2])
        time.sleep(1000)

    answer = mingle.minimize(sphere, BOX, recipe=recipe_of(body), time_limit=1)
    assert (answer.fun, answer.stop) == (1, "time-limit")
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("schedule", ["in-turn", "side-by-side", "favour-best"])
def test_as_a_member_it_waits_between_turns_and_loses_no_point(schedule):
    def body(self, problem):
        for first in range(0, 1000, 7):
            problem([[k / 1000, 5, 5] for k in range(first, first + 7)])

    recipe = {"schedule": {"use": schedule}, "member": [{"recipe": "de"}, recipe_of(body)]}
    recipe["member"][1]["id"] = "own"
    f = Recorded()
    answer = mingle.minimize(f, BOX, recipe=recipe, max_evaluations=900)
    own = [x[0] for x in f.points if (x[1:] == 5).all()]
    assert len(f.points) == 900
    assert own == [k / 1000 for k in range(answer.members[1]["evaluations"])] != []


def test_it_starts_from_an_earlier_members_best():
    def body(self, problem):
        problem(problem.start + 1e-9)

    f = Recorded()
    members = [{"recipe": "gpso"}, {"id": "own", **recipe_of(body)}]
    mingle.minimize(f, BOX, recipe={"member": members}, max_evaluations=400)
    assert f.points[-1] == pytest.approx(min(f.points[:-1], key=sphere), abs=2e-9)


FAULTY = """
import os, time
import mingle

class Faulty(mingle.Optimiser):
    '''Fails on purpose.

    It takes 100% of the box & nothing else.
    '''
    fault = mingle.choice(["crash", "hang", "raise"], "how")

    def run(self, problem):
        problem(problem.upper)
        {"crash": os.abort, "hang": lambda: time.sleep(1000), "raise": lambda: 1 / 0}[self.fault]()
"""


@pytest.mark.parametrize("threads", [1, 2])
def test_a_fault_fails_its_run_and_the_report_tells_of_each_set_up(threads):
    Path("faulty.py").write_text(FAULTY)
    for fault, keys in {"crash": "", "hang": "timeout = 2", "raise": ""}.items():
        Path(f"{fault}.toml").write_text(
            f"plugins = ['faulty.py']\n[optimiser]\nuse = 'faulty'\nfault = '{fault}'\n{keys}"
        )
    Path("s.toml").write_text(
        "recipes = ['crash.toml', 'hang.toml', 'raise.toml', 'pycma']\nmodels = ['sphere']\n"
        "runs = 1\nmax_evaluations = 50"
    )
    run(f"mingle study s.toml --out out --threads {threads}")
    runs = mingle.load("out").runs.set_index("recipe")
    assert list(runs.status) == ["failed"] * 3 + ["feasible"]
    assert "killed by signal 6" in runs.message["crash"]
    assert "seems to hang" in runs.message["hang"]
    assert "ZeroDivisionError" in runs.message["raise"]
    assert 'faulty.py", line 14' in runs.message["raise"]
    if threads == 1:
        run("mingle report out")
        method = next(Path("out").rglob("method.tex")).read_text()
        assert "Its code is the package cma 4." in method
        assert "hansen2019pycma" in method
        assert r"It takes 100\% of the box \& nothing else." in method


def test_a_run_outlives_an_optional_optimiser():
    class Crashing(mingle.Optimiser):
        is_optional = True

        def run(self, problem):
            os.kill(os.getpid(), signal.SIGKILL)

    members = [{"id": "crashing", "optimiser": {"use": Crashing}}, {"recipe": "de"}]
    with pytest.warns(Warning, match="goes on without it"):
        answer = mingle.solve("pressure-vessel", recipe={"member": members}, max_evaluations=500)
    assert answer.nfev == 500


def test_what_does_not_apply_is_refused_before_the_run():
    with pytest.raises(mingle.InputError, match='its own loop, so "population" does not apply'):
        mingle.minimize(sphere, BOX, recipe="pycma", settings={"population": 9})
    with pytest.raises(mingle.InputError, match="searches for one objective"):
        mingle.pareto(lambda x: x[:2], BOX, recipe="pycma")
    Path("own.py").write_text(FAULTY.replace("    fault =", "    package = 'no-such'\n    fault ="))
    Path("own.toml").write_text("plugins = ['own.py']\n[optimiser]\nuse = 'faulty'")
    assert "pip install no-such" in run("mingle solve sphere --recipe own.toml", 2).stderr
    assert "written in Python" in run(f"{PLAIN} solve sphere --recipe pycma", 2).stderr
    assert run(f"{PLAIN} list plugins").stderr == ""


def solve_in_a_pool(seed):
    return mingle.minimize(sphere, BOX, recipe="pycma", max_evaluations=30, seed=seed).nfev


def test_it_runs_in_a_pools_worker():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(solve_in_a_pool, [1]) == [30]


@pytest.mark.parametrize("name", BUNDLED)
def test_each_bundled_one_repeats_and_beats_chance_under_constraints(name):
    def solve(recipe):
        return mingle.minimize(
            sphere,
            [(-5, 5), (-5, 5), (1, 1), (-5, 5)],
            integrality=[0, 0, 0, name != "cobyqa"],
            constraints=NonlinearConstraint(lambda x: x[0] + x[1], -np.inf, 0),
            recipe=recipe,
            max_evaluations=SLOW.get(name, 1500),
        )

    answer = solve(name)
    assert answer.success
    assert 2 - 1e-5 < answer.fun < solve("random-search").fun
    assert solve(name).x.tolist() == answer.x.tolist()


@pytest.mark.parametrize("name", BUNDLED)
def test_each_bundled_one_starts_where_it_is_told_with_one_variable(name):
    f = Recorded()
    mingle.minimize(f, [(-5, 5)], x0=[3.25], recipe=name, max_evaluations=40)
    assert len(f.points) == 40
    assert np.min(np.abs(np.array(f.points) - 3.25)) < (1 if name in ("pycma", "cobyqa") else 1e-9)


@pytest.mark.parametrize("name", ["pymoo", "optuna"])
def test_those_for_several_objectives_give_a_front(name):
    front = mingle.pareto(
        lambda x: [x[0] + x[1], 1 - x[0] + x[1]],
        [(0, 1), (0, 3)],
        integrality=[0, 1],
        recipe=name,
        max_evaluations=SLOW.get(name, 300),
    )
    assert len(front.fun) > 10
    assert np.median(front.fun.sum(axis=1)) == pytest.approx(1)


def test_one_that_only_returns_its_answer_is_told_that_this_does_not_count():
    class Guess(mingle.Optimiser):
        def run(self, problem):
            return problem.lower

    with pytest.warns(RuntimeWarning, match="ended without evaluating a point"):
        assert not mingle.solve("sphere", {"optimiser": {"use": Guess}}).success
