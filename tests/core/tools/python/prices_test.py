"""Binding constraints and their prices, against finite differences."""

import pytest
from random_models import random_linear, solve_text

import mingle

STEP = 1e-4


def prices(answer):
    return {row["name"]: row["price"] for row in answer.binding}


@pytest.mark.parametrize("seed", range(24))
def test_rates_of_a_linear_model_are_its_one_sided_differences(seed):
    model = random_linear(seed, integers=seed % 3, feasible=True)
    answer = solve_text(model.text())
    held = answer.x[: model.integers]
    best = model.optimum(held)
    at_a_side = abs(model.sides - (model.matrix @ answer.x)[:, None]).min(axis=1) < 2e-6
    assert list(prices(answer)) == [f"r{i}" for i in at_a_side.nonzero()[0]]
    for row in answer.binding:
        for key, step in ("rate_above", STEP), ("rate_below", -STEP):
            moved = model.moved(int(row["name"][1:]), row["side"], step).optimum(held)
            rate = None if moved is None else pytest.approx((moved - best) / step, abs=1e-5)
            assert row[key] == rate, (row, key)
        assert row["rate_above"] in (None, row["price"])


PLANT = """
{sense} = "{sign} * (x^2 + 2*y^2 + exp(z) + 3*k - 4*sqrt(w) + abs(x - 3*v))"
[parameters]
demand = 7
mix = 1
band = 0
cap = 2
[variables]
x = {{ lower = 0, upper = 9 }}
y = {{ lower = 0, upper = 9 }}
z = {{ lower = -9, upper = 9 }}
w = {{ lower = 0, upper = 9 }}
v = {{ lower = 0, upper = 9 }}
k = {{ type = "integer", lower = 1, upper = 3 }}
[constraints]
demand = "x * k + y * (1 + z^2) >= demand"
mix = "y + w == z + mix"
band = "3 >= x - z >= band + 2"
cap = "cap >= w + v^2 + 1.5"
idle = "x + y <= 100"
"""


@pytest.mark.parametrize(("sense", "sign"), [("minimize", 1), ("maximize", -1)])
def test_prices_of_a_nonlinear_model_are_its_differences(sense, sign):
    text = PLANT.format(sense=sense, sign=sign)
    answer = solve_text(text)
    assert set(prices(answer)) >= {"demand", "mix", "cap"}
    for name, value in {"demand": 7, "mix": 1, "band": 0, "cap": 2}.items():
        up, down = (solve_text(text, settings={f"model.{name}": value + h}) for h in (STEP, -STEP))
        difference = (up.fun - down.fun) / (2 * STEP)
        assert prices(answer).get(name, 0) == pytest.approx(difference, abs=1e-4), name


def test_the_side_between_two_formulas_is_the_right_one():
    text = 'minimize = "x"\nvariables = {{ x = {{}}, y = {{ lower = 1 }} }}\nconstraints.c = "{}"'
    assert prices(solve_text(text.format("x >= 2*y"))) == {"c": 1}
    assert prices(solve_text(text.format("2*y <= x"))) == {"c": -1}


def test_a_unit_that_is_switched_off_leaves_the_other_prices_alone():
    answer = solve_text("""
        minimize = "50*on + 9*q^0.6 + 2*steam"
        constraints = { heat = "q + steam == 3", switch = "q <= 10*on" }
        variables = { on = { type = "binary" }, q = { lower = 0 }, steam = { lower = 0 } }""")
    assert prices(answer) == {"heat": 2, "switch": 0}


def test_a_point_that_is_no_optimum_has_no_prices():
    text = """
        minimize = "x + 2*y"
        constraints.c = "x + y >= 1"
        variables = { x = { lower = 0, start = 0.5 }, y = { lower = 0, start = 0.5 } }"""
    assert prices(solve_text(text, recipe="de", max_evaluations=1)) == {"c": None}
    assert prices(solve_text(text)) == {"c": 1}


def test_a_black_box_is_not_called_for_prices():
    constraint = {"type": "ineq", "fun": lambda x: x[0] - 1}
    answer = mingle.minimize(sum, [(0, 2)], constraints=constraint, max_evaluations=200)
    assert (answer.binding, answer.nfev) == ([], 200)


def one_variable(objective, rows, upper=10):
    return solve_text(
        f"{objective}\nconstraints = {rows}\nvariables.x = {{ lower = 0, upper = {upper} }}"
    )


@pytest.mark.parametrize(
    ("objective", "row"),
    [
        ('minimize = "if x <= 5 then 2*x else 10 + 3*(x - 5)"', "x >= 5"),
        ('minimize = "min(3*x, 10 + x)"', "x >= 5"),
        ('maximize = "abs(x - 5) - 3*x"', "x >= 5"),
        ('minimize = "sqrt((x - 4)^2) + 0.5*x"', "x >= 4"),
        ('maximize = "sqrt(x)"', "x <= 0"),
    ],
)
def test_there_is_no_price_where_the_slope_jumps_but_there_is_one_beside_it(objective, row):
    (at_the_kink,) = one_variable(objective, [row]).binding
    assert at_the_kink["price"] is at_the_kink["rate_below"] is at_the_kink["rate_above"] is None
    beside, further = (one_variable(objective, [f"{row} + {h}"]) for h in (1, 1 + STEP))
    assert beside.binding[0]["price"] == pytest.approx((further.fun - beside.fun) / STEP, rel=1e-3)


@pytest.mark.parametrize(
    ("objective", "rows", "price"),
    [
        ('maximize = "x"', ["x <= 5e6", "x <= 5000003"], 1),
        ('minimize = "1e6 * x"', ["x >= 2e-7", "x <= 8e-7"], 1e6),
    ],
)
def test_a_limit_that_is_only_near_does_not_bind(objective, rows, price):
    assert list(prices(one_variable(objective, rows, upper=1e7)).values()) == [price]


def test_a_fixed_charge_that_is_not_paid_leaves_the_price_alone():
    answer = solve_text("""
        minimize = "sum(i in 1..3, (if x[i] > 0 then 2 else 0) + i * x[i])"
        constraints.demand = "x[1] + x[2] + x[3] >= 4"
        variables.x = { lower = 0, upper = 10, size = 3 }""")
    assert prices(answer) == {"demand": pytest.approx(1)}


def test_a_jump_in_a_slack_constraint_takes_the_price_away():
    answer = one_variable('maximize = "x"', ["x <= 4", "x >= (if x > 4 then 100 else -1)"])
    assert list(prices(answer).values()) == [None]
