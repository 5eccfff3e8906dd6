"""The parts for several objectives in whole runs, the bundled ones and those written in Python."""

import itertools
import re
import sys
from pathlib import Path

import moocore
import numpy as np
import pytest
from helpers import run
from scipy.optimize import NonlinearConstraint

import mingle

RECIPES = ["nsga-ii", "nsga-iii", "moea-d", "sms-emoa", "gde3"]
BOX = [(-2, 2)] * 3
RIGHT_OF_A_HALF = NonlinearConstraint(lambda x: x[0], 0.5, np.inf)


def two_bowls(x):
    """The front is the diagonal from 0 to 1. It fails in a corner of the box."""
    return np.where(x[1] < -1.5, np.nan, [(x**2).sum(axis=0), ((x - 1) ** 2).sum(axis=0)])


def front_of(recipe, constraints=RIGHT_OF_A_HALF, budget=3000, **options):
    return mingle.pareto(
        two_bowls, BOX, None, constraints, recipe, 1, budget, vectorized=True, **options
    )


def share_of_the_true_volume(front):
    along = np.linspace(0, 1, 1000)
    true_front = two_bowls(np.array([np.maximum(along, 0.5), along, along])).T
    return moocore.hypervolume(front.fun, [3.3, 2.5]) / moocore.hypervolume(true_front, [3.3, 2.5])


class Fronts(mingle.Ranking):
    def rank(self, points):
        return mingle.sort_into_fronts(points)


class Gaps(mingle.DiversityMeasure):
    """The crowding distance."""

    def measure(self, front):
        worth = np.zeros(len(front))
        for values in front.T:
            order = np.argsort(values)
            scaled = (values[order] - values.min()) / (np.ptp(values) or 1)
            worth[order[1:-1]] += scaled[2:] - scaled[:-2]
            worth[order[[0, -1]]] = np.inf
        return worth


@pytest.mark.parametrize("objectives", [2, 3, 6])
def test_the_fronts_are_those_of_moocore(objectives):
    points = np.random.default_rng(1).random((300, objectives))
    ranks = moocore.pareto_rank(points)
    assert (mingle.sort_into_fronts(points) == ranks - ranks.min()).all()
    assert mingle.sort_into_fronts([[1, 1], [1, 1]]).tolist() == [1, 0]
    assert len(mingle.sort_into_fronts(np.empty((0, objectives)))) == 0


@pytest.mark.parametrize("points", [[1, 2], [[1, np.nan]], [[]]])
def test_only_a_table_is_sorted(points):
    with pytest.raises(ValueError, match="points × objectives"):
        mingle.sort_into_fronts(points)


@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize(
    "handlers", [(Fronts, "non-dominated-sorting"), ("penalty",) * 2, ("epsilon-ranking",) * 2]
)
def test_parts_in_python_repeat_the_bundled_ones(handlers, paired):
    ours, bundled = (
        front_of(
            {
                "extends": "nsga-ii",
                "population": 20,
                "constraints": {"use": handler},
                "survival": {"use": measure, "paired": paired},
            },
            budget=600,
        )
        for handler, measure in zip(handlers, (Gaps, "crowding"), strict=True)
    )
    assert len(ours.fun) > 20 and np.array_equal(ours.fun, bundled.fun)


@pytest.mark.parametrize(
    ("worth", "message"), [([1], "a number for each of"), (None, "not None"), (np.nan, "NaN")]
)
def test_a_measure_that_returns_something_else_is_named(worth, message):
    class Wrong(mingle.DiversityMeasure):
        def measure(self, front):
            return np.full(len(front), worth) if isinstance(worth, float) else worth

    with pytest.raises((TypeError, ValueError), match=f"Wrong.measure.*{message}"):
        front_of({"extends": "nsga-ii", "survival": {"use": Wrong}})


def test_a_component_that_says_so_sees_the_objectives_and_the_front():
    seen = {}

    class Watch(mingle.StopRule):
        def should_stop(self, population):
            seen.update(genes=population.memory.copy(), count=self.objective_count)
            seen.update(objectives=population.memory_batch.objectives, front=self.front())
            return True

    recipe = {"extends": "de", "stop": [{"use": Watch}]}
    with pytest.raises(mingle.InputError, match="objectives"):
        front_of(recipe)
    Watch.knows_objectives = True
    answer = front_of(recipe, ())
    sound = seen["genes"][:, 1] >= -1.5
    assert seen["count"] == 2
    assert np.allclose(seen["objectives"][sound], two_bowls(seen["genes"][sound].T).T)
    assert np.array_equal(seen["front"][0], answer.fun)
    assert np.array_equal(seen["front"][1], answer.x)


def test_a_scheduler_poses_a_scalarisation():
    class Capped(mingle.Scheduler):
        knows_objectives = True

        def schedule(self, members):
            if members[0].turns == 0:
                with pytest.raises(ValueError, match="one number for each objective"):
                    members.pose(0, [1])
                members.pose(0, [1, 0], [np.inf, 0.75])
                members.give(0)

    front = front_of({"schedule": {"use": Capped}, "member": [{"recipe": "l-shade"}]}, (), 6000)
    assert front.fun[front.fun[:, 1] <= 0.75, 0].min() == pytest.approx(0.75, abs=1e-2)


def test_check_plugin_tries_a_part_on_several_objectives(tmp_path):
    file = tmp_path / "flat.py"
    file.write_text(
        "import mingle\n"
        "class Flat(mingle.DiversityMeasure):\n"
        '    """It cannot cope with a third objective."""\n'
        "    def setup(self):\n"
        "        if self.objective_count == 1: raise mingle.Refusal('needs several')\n"
        "    def measure(self, front):\n"
        "        return front @ [1, 1]\n"
    )
    assert 'on the model "objectives"' in run(["mingle", "check-plugin", str(file)], 1).stdout


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.parametrize("handler", [None, "feasibility-rules", "epsilon-ranking", "penalty"])
def test_each_recipe_finds_a_constrained_front_under_each_handler(recipe, handler):
    settings = {"population": 40} | ({"constraints.use": handler} if handler else {})
    assert share_of_the_true_volume(front_of(recipe, settings=settings)) > 0.98


@pytest.mark.parametrize("recipe", [*RECIPES, "auto"])
def test_each_recipe_finds_the_front_of_a_permutation_a_category_and_an_integer(recipe):
    times, fees = np.array([4, 1, 3, 2]), {"slow": 0, "poor": 40, "fast": 9}

    def schedule(order, machine, shifts):
        speed = shifts * (2 if machine == 3 else 1)
        ends = np.cumsum(times[np.array(order, dtype=int) - 1])
        return ends.sum() / speed, list(fees.values())[int(machine) - 1] + 5 * shifts + order[0]

    everything = itertools.product(itertools.permutations(range(1, 5)), (1, 2, 3), (1, 2, 3))
    true_front = moocore.filter_dominated(np.array([schedule(*x) for x in everything]))
    front = mingle.pareto(
        lambda x: schedule(x[:4], x[4], x[5]),
        [mingle.Permutation(4), mingle.Category(list(fees)), (1, 3)],
        True,
        recipe=recipe,
        max_evaluations=3000,
    )
    assert sorted(map(tuple, front.fun)) == sorted(map(tuple, true_front))


def test_auto_follows_an_equality_and_ends_by_itself():
    on_a_plane = NonlinearConstraint(lambda x: x[0] - x[1], 0, 0)
    front = front_of("auto", on_a_plane, None)
    along = np.linspace(0, 1, 1000)
    true_front = two_bowls(np.array([along] * 3)).T
    assert moocore.igd_plus(front.fun, ref=true_front) < 0.05
    assert np.allclose(front.x[:, 0], front.x[:, 1], atol=1e-6)


def test_the_recipes_keep_up_with_pymoo(tmp_path):
    script = Path(__file__).parents[3] / "bench/fronts.py"
    small = ["--problems", "zdt1", "--evaluations", "1500", "--seeds", "1", "--our-seeds", "3"]
    table = run([sys.executable, "-B", str(script), "--cache", str(tmp_path), *small]).stdout
    ratios = dict(re.findall(r"\| (\S+) \| all \| \| (\S+)", table))
    assert list(ratios) == RECIPES
    assert max(map(float, ratios.values())) < 1.6, table


def test_a_front_of_integers_keeps_points_that_differ_by_tiny_values():
    front = mingle.pareto(lambda k: (k[0], 0.01 ** k[0]), [(1, 8)], [True], max_evaluations=200)
    assert front.x.ravel().tolist() == list(range(1, 9))


def test_a_pole_or_minus_infinity_in_a_later_objective_is_warned_of():
    Path("m.toml").write_text(
        'minimize = { a = "x^2", b = "-1/(x - 1)^2" }\nvariables.x = { lower = 0, upper = 3 }'
    )
    with pytest.warns(RuntimeWarning, match="unbounded in b: the objective has a pole at x = 1"):
        mingle.solve("m.toml", max_evaluations=3000)
    with pytest.warns(RuntimeWarning, match=r"unbounded in f\[1\]: the objective is -inf"):
        mingle.pareto(lambda x: (x[0], -np.inf if x[0] > 2 else -x[0]), [(0, 3)], rng=2, max_evaluations=200)


def test_what_suits_only_one_objective_is_refused_with_the_reason():
    with pytest.raises(TypeError, match="a target is a value of one objective"):
        front_of("auto", target=1)
    with pytest.raises(mingle.InputError, match='recipe = "l-shade-then-cma"'):
        front_of("l-shade-then-cma")
