"""The next best structures, against enumeration."""

import itertools

import numpy as np
import pytest
from random_models import random_linear, solve_text

import mingle


def objectives(answer):
    return [answer.fun, *(other["objective"] for other in answer.alternatives)]


@pytest.mark.parametrize("seed", range(12))
def test_they_are_the_next_best_of_a_linear_model(seed):
    model = random_linear(seed, integers=3, feasible=True)
    answer = solve_text(model.text(), alternatives=4)
    optima = [model.optimum(structure) for structure in model.structures()]
    ranked = sorted((value for value in optima if value is not None), reverse=model.sign < 0)
    assert objectives(answer) == pytest.approx(ranked[:5])
    for other in answer.alternatives:
        x = other["x"]
        assert model.costs @ x == pytest.approx(other["objective"])
        assert other["differs"] == {f"x{j}": x[j] for j in range(3) if x[j] != answer.x[j]} != {}


MIXED = """
minimize = "price[kind] + (n - 2.3)^2 + 0.7*size + (x - 4)^2 + sum(i in 1..3, 0.11*i^2*p[i])"
constraints = ["x <= size + 0.5*n"]
parameters.price = { oak = 1.0, ash = 1.3, elm = 0.85 }
[variables]
kind = { choices = ["oak", "ash", "elm"] }
n = { type = "integer" }
size = { values = [1, 2.5, 4] }
p = { type = "permutation", size = 3 }
x = { lower = 0, upper = 9 }"""


def next_best_of_mixed(count):
    return sorted(
        price
        + (n - 2.3) ** 2
        + 0.7 * size
        + max(0, 4 - size - n / 2) ** 2
        + 0.11 * np.dot([1, 4, 9], order)
        for price, n, size, order in itertools.product(
            [1, 1.3, 0.85], range(9), [1, 2.5, 4], itertools.permutations([1, 2, 3])
        )
    )[:count]


def test_of_choices_lists_permutations_and_unbounded_integers():
    answer = solve_text(MIXED, alternatives=6)
    assert objectives(answer) == pytest.approx(next_best_of_mixed(7))
    assert {"kind": "oak"} in [other["differs"] for other in answer.alternatives]
    again = solve_text(MIXED, alternatives=6, threads=2)
    assert objectives(again) == objectives(answer)


def test_one_that_beats_a_weak_search_becomes_the_answer():
    weak = {"recipe": "random-search", "settings": {"iterations": 2}}
    answer = solve_text(MIXED, alternatives=2, **weak)
    assert objectives(answer)[:2] == pytest.approx(next_best_of_mixed(2))


def test_they_keep_to_the_budgets():
    assert solve_text(MIXED, alternatives=3, max_model_evaluations=3000).nfev <= 3000


def test_a_black_box_has_them_polished_within_its_budget():
    calls = []

    def cost(x):
        calls.append(x)
        return (x[0] - 2.3) ** 2 + (x[1] - x[0]) ** 2

    answer = mingle.minimize(cost, [(0, 5), (0, 9)], [1, 0], max_evaluations=800, alternatives=3)
    assert objectives(answer) == pytest.approx([0.09, 0.49, 1.69, 2.89], abs=1e-6)
    assert len(calls) == answer.nfev <= 800


def test_earlier_runs_are_among_them():
    points, values = [[k, 0.5] for k in range(200)], [-k for k in range(200)]
    answer = mingle.minimize(
        lambda x: 1.0,
        [(0, 199), (0, 1)],
        [1, 0],
        recipe="de",
        known=(points, values),
        max_evaluations=1,
        alternatives=30,
    )
    assert objectives(answer) == list(range(-199, -168))


def test_what_cannot_have_them_says_so():
    with pytest.warns(RuntimeWarning, match="no integers or choices"):
        assert mingle.solve("sphere", alternatives=2, max_evaluations=50).alternatives == []
    with pytest.raises(mingle.InputError, match="one objective"):
        solve_text('minimize = ["k", "-k"]\nvariables.k.type = "binary"', alternatives=1)
    with pytest.raises(mingle.InputError, match="lucky draws"):
        mingle.minimize(sum, [(0, 5)], [1], noisy=True, alternatives=1)
