"""An observer sees each step, and changes nothing."""

import threading
from pathlib import Path

import numpy as np
import pytest
from helpers import BOX, sphere

import mingle


def test_each_step_is_shown_before_and_after_its_evaluation():
    seen = []
    answer = mingle.minimize(sphere, BOX, recipe="de", max_evaluations=120, observer=seen.append)
    assert [(now.iteration, now.step) for now in seen] == [
        (1, "start"),
        (1, "de"),
        (1, "evaluate"),
        (2, "de"),
        (2, "evaluate"),
    ]
    start, moved, scored = seen[:3]
    assert start.member == "" and start.position.shape == (40, 3)
    assert (moved.memory == start.memory).all() and (moved.position != start.position).any()
    assert (scored.fun <= start.fun).all() and (scored.fun < start.fun).any()
    np.testing.assert_allclose(scored.fun, sphere(scored.x.T))
    assert seen[-1].fun.min() == answer.fun
    assert 0 < moved.scalars["progress"] < seen[-1].scalars["progress"]


@pytest.mark.parametrize("recipe", ["auto", "ga", "islands", "l-shade-then-cma"])
def test_an_observer_cannot_change_the_run(recipe):
    threads = set()

    def vandal(now):
        threads.add(threading.get_ident())
        for array in (now.position, now.memory, now.x, now.fun, now.violation):
            array[...] = 0
        return True

    options = {"recipe": recipe, "max_evaluations": 6000, "threads": 2, "black_box": True}
    plain = mingle.solve("welded-beam", **options)
    observed = mingle.solve("welded-beam", observer=vandal, **options)
    assert (observed.x == plain.x).all()
    assert (observed.nfev, observed.nit, observed.members) == (plain.nfev, plain.nit, plain.members)
    assert threads == {threading.get_ident()}


def test_members_are_named():
    seen = []
    answer = mingle.minimize(
        sphere, BOX, recipe="l-shade-then-cma", max_evaluations=1000, observer=seen.append
    )
    assert list(dict.fromkeys(now.member for now in seen)) == [m["id"] for m in answer.members]


def test_an_optimiser_shows_the_points_that_it_asks_about():
    class Diagonal(mingle.Optimiser):
        """Three points."""

        def run(self, problem):
            for k in range(3):
                problem(np.full(3, k))

    seen = []
    mingle.minimize(sphere, BOX, recipe={"optimiser": {"use": Diagonal}}, observer=seen.append)
    assert [(now.step, now.x[0, 0], *now.fun) for now in seen] == [
        ("diagonal", 0, 3),
        ("diagonal", 1, 0),
        ("diagonal", 2, 3),
    ]


def test_points_and_objectives_are_the_models_own():
    Path("m.toml").write_text(
        'maximize = "a + d"\nconstraints = ["a <= 0.5"]\n'
        "[variables]\na = { lower = 0, upper = 1 }\nd = { values = [10, 20, 40] }\n"
    )
    seen = []
    mingle.solve("m.toml", "pso", max_evaluations=40, observer=seen.append)
    a, d = seen[0].x.T
    assert set(d) == {10, 20, 40}
    np.testing.assert_allclose(seen[0].fun, a + d)
    np.testing.assert_allclose(seen[0].violation, np.maximum(a - 0.5, 0))


@pytest.mark.parametrize("recipe", ["nsga-ii", "epsilon-constraint"])
def test_several_objectives_have_a_column_each(recipe):
    def both(x):
        return [sphere(x), sphere(-x)]

    seen = []
    mingle.pareto(both, BOX, recipe=recipe, max_evaluations=2000, observer=seen.append)
    assert len(seen) > 5
    for now in seen:
        scored = np.isfinite(now.violation)
        np.testing.assert_allclose(now.fun[scored], np.transpose(both(now.x[scored].T)))


def test_an_observers_exception_ends_the_run_and_comes_back():
    seen = []

    def observer(now):
        seen.append(now)
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine") as caught:
        mingle.minimize(sphere, BOX, recipe="pso", observer=observer)
    assert len(seen) == 1 and caught.value.mingle_answer.fun == seen[0].fun.min()
    with pytest.raises(TypeError, match="observer must be a function"):
        mingle.minimize(sphere, BOX, observer=[])
