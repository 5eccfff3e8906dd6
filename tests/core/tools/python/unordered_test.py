"""Categories and permutations, in functions, components and model files."""

import itertools

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint

import mingle

ORDER, WAY = mingle.Permutation(5), mingle.Category([np.sum, np.max, np.min])
BOUNDS = [(0, 1), ORDER, WAY]
COSTS = np.random.default_rng(1).random((5, 5))


def cost(x):
    assert sorted(x[1:6]) == [1, 2, 3, 4, 5]
    return x[0] - WAY.pick(x[6])(COSTS[range(5), ORDER.indices(x[1:6])])


@pytest.mark.parametrize("recipe", ["auto", "de"])
def test_finds_the_best_assignment_and_choice(recipe):
    late = NonlinearConstraint(lambda x: list(x[1:6]).index(1), 2, np.inf)
    answer = mingle.minimize(cost, BOUNDS, constraints=late, recipe=recipe, max_evaluations=20000)
    allowed = [order for order in itertools.permutations(range(5)) if order.index(0) >= 2]
    assert answer.fun == pytest.approx(-max(COSTS[range(5), p].sum() for p in allowed), abs=1e-4)
    assert answer.choices == {"x[6]": "sum"} and "x[6]: sum" in repr(answer)


def test_a_start_and_ask_and_tell_hold_valid_permutations():
    start = [0.5, 3, 1, 2, 5, 4, 2]
    with mingle.AskTell(BOUNDS, x0=start) as search:
        points = search.ask()
    assert start in points.tolist() and (np.sort(points[:, 1:6]) == [1, 2, 3, 4, 5]).all()


def test_only_a_component_that_knows_categories_is_given_them():
    scopes = []

    class Plain(mingle.Mutation):
        def mutate(self, population):
            assert self.space.permutations == [slice(1, 6)]
            assert self.space.sample([[0.3], [0.4], [0.7]])[:, 6].tolist() == [1, 2, 3]
            scopes.append(self.space.is_category[population.scope].sum())

    class Knowing(Plain):
        knows_categories = True

    steps = [{"use": Plain}, {"use": Knowing}]
    mingle.minimize(cost, BOUNDS, recipe={"extends": "de", "iterations": 1, "step": steps})
    assert scopes == [0, 1]


def test_model_files_and_problem_classes(tmp_path):
    (tmp_path / "trip.py").write_text("""
import mingle

def hours(x, speed):
    return abs(x[:3] - [3, 1, 2]).sum() + 1 / speed[["bicycle", "van"][int(x[3]) - 1]]

class Trip(mingle.Problem):
    def setup(self):
        self.add_permutation("stop", 3)
        self.add_category("vehicle", ["bicycle", "van"])

    def evaluate(self, x):
        return hours(x, {"van": 40, "bicycle": 15})
""")
    (tmp_path / "class.toml").write_text('plugin = "trip.py"\nuse = "trip"\n')
    (tmp_path / "function.toml").write_text("""
python = "trip.py:hours"
minimize = "hours"
[parameters]
speed = { van = 40, bicycle = 15 }
[variables]
stop = { type = "permutation", size = 3 }
vehicle = { choices = ["bicycle", "van"] }
""")
    for model in ("class.toml", "function.toml"):
        answer = mingle.solve(tmp_path / model, max_evaluations=500)
        assert answer.x.tolist() == [3, 1, 2, 2] and answer.choices == {"vehicle": "van"}
        assert answer.fun == 1 / 40


def test_a_function_gets_a_set_of_names_in_its_order(tmp_path):
    (tmp_path / "f.py").write_text("def f(x, towns):\n    return towns.index('Bath') + x.sum()\n")
    (tmp_path / "m.toml").write_text("""
python = "f.py:f"
minimize = "f"
parameters.towns = ["York", "Ely", "Bath"]
variables.x = { type = "binary", size = "towns" }
""")
    assert mingle.solve(tmp_path / "m.toml", max_evaluations=200).fun == 2


def test_bad_declarations_are_refused():
    with pytest.raises(mingle.InputError, match="list of choices"):
        mingle.Category("abc")
    with pytest.raises(mingle.InputError, match="size"):
        mingle.Permutation(0)
    with pytest.raises(mingle.InputError, match="twice"):
        mingle.minimize(sum, [mingle.Category(["a", "a"])])


def test_any_objects_are_choices_and_a_journal_knows_them_again():
    def choices():
        return [object(), object(), 1, "1", "", "\t", "é" * 300, np.ones((40, 40)), len, lambda: 0]

    def solve(given):
        return mingle.minimize(
            lambda x: abs(x[0] - 2), [mingle.Category(given)], journal="j", max_evaluations=99
        )

    first, second = choices(), choices()
    assert solve(first).choices == {"x[0]": "<object object> (2)"}
    assert solve(second).nfev == 0
