"""--prove: no bound may be false, and it works with the other flags or says why not."""

import csv
import json
import math
import os
import warnings
from pathlib import Path

import pytest
from enumerable_models import enumerated_model
from helpers import PLAIN, run

import mingle

WEAK = {"recipe": "random-search", "settings": {"population": 4, "iterations": 1}}
# Intervals cannot see that (x - y)^2 <= 1 and x - y >= 2 conflict.
SUBTLY_INFEASIBLE = ["x^2 - 2*x*y + y^2 <= 1", "x - y >= 2", "x + y <= 1000"]


def real(lower, upper):
    return f"{{ lower = {lower}, upper = {upper} }}"


def whole(lower, upper):
    return f'{{ type = "integer", lower = {lower}, upper = {upper} }}'


def model_of(objective, constraints=(), **variables):
    lines = [f'minimize = "{objective}"', f"constraints = {list(constraints)}", "[variables]"]
    lines += [f"{name} = {domain}" for name, domain in variables.items()]
    Path("model.toml").write_text("\n".join(lines))
    return "model.toml"


def prove(model, **options):
    """The answer, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = mingle.solve(model, **{"prove": True, "threads": 1, "time_limit": 30, **options})
    return answer, "\n".join(str(warning.message) for warning in caught)


def test_it_proves_a_model_and_stops():
    answer, warned = prove("pressure-vessel")
    assert (answer.proved, answer.stop, warned) == (True, "proved", "")
    assert answer.bound <= 6059.714335 <= answer.fun * (1 + 1e-9)
    assert answer.gap == pytest.approx(1 - answer.bound / answer.fun) and answer.gap < 1e-4


def test_scip_gives_back_a_better_point_than_a_weak_search_finds():
    answer, _ = prove("pressure-vessel", **WEAK)
    assert answer.proved and answer.fun == pytest.approx(6059.714335, rel=1e-4)


def test_bounds_hold_against_enumeration():
    """The search is weak, so that its points cannot refute a false bound."""
    proved = 0
    for seed in range(int(os.environ.get("MINGLE_ENUMERATED_MODELS", "60"))):
        model = enumerated_model(seed)
        Path("model.toml").write_text(model.text)
        answer, _ = prove("model.toml", time_limit=0.5, **WEAK)
        bound = -math.inf if answer.bound is None else model.sign * answer.bound
        assert bound <= model.best + 2e-6 * max(1, abs(model.best)), f"{seed}:\n{model.text}"
        proved += answer.proved
    assert proved > 0


@pytest.mark.parametrize(
    ("objective", "constraints", "variables", "optimum"),
    [
        ("x + 1 / x + sqrt(log(n))", [], {"n": whole(0, 4), "x": real(0, 7)}, 2),
        ("(x - 2 * n) * sin(n) + sqrt(log(n))", [], {"n": whole(0, 2), "x": real(0, 1)}, -2.8046351),
        # Only the tolerance admits n = 3.
        ("-n + (x - 1)^2", ["1e-3*n + x*(x - 2) <= -0.9970005"], {"n": whole(0, 9), "x": whole(0, 2)}, -3),
    ],
)  # fmt: skip
def test_an_optimum_at_the_edge_of_a_domain_is_proved(objective, constraints, variables, optimum):
    answer, _ = prove(model_of(objective, constraints, **variables), **WEAK)
    assert answer.proved and answer.bound <= optimum + 1e-7
    assert answer.fun == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize(
    ("objective", "x", "reason"),
    [
        ("floor(x) * sin(x)", real(0, 9), "cannot take: floor"),
        ("erf(x) * sin(x)", real(0, 9), "erf, which a .nl file cannot hold"),
        ("exp(-1 / x) * sin(x)", real(0, 9), "as exp(-1/x) is at x = 0"),
        ("sin(x) - 1e-10 * x", real(0, 1e12), "coefficient so small"),
        ("sin(1e9 * x) * (1 + 1e9 * x)", real(0, 1e-8), 'variable "x" is so small'),
        ("x + sin(x) / (1 + exp(-20 * x))", real(-5, 5), "may pass 1e20"),
        ("x^3 - exp(x)", real(0, 50), "may pass 1e20"),
    ],
)
def test_what_scip_would_misread_gets_a_reason_and_an_answer(objective, x, reason):
    answer, warned = prove(model_of(objective, x=x), **WEAK)
    assert answer.success and reason in warned


@pytest.mark.parametrize(
    ("row", "x"),
    [
        ("log10(x) + 23 * n >= 23", "{ lower = 1 }"),
        ("sqrt(x) / 1e6 + 1e6 * n >= 1e5", "{ lower = 1 }"),
        ("5 * n - log10(x) == 11", real(1e-14, 1)),
        ("5 * n - log10(x) == 11", real(0, 1)),
        ("1e-4 / x + 1e6 * n >= 1e6", real(0, 1)),
    ],
)
def test_an_optimum_that_needs_an_extreme_argument_is_not_proved_away(row, x):
    answer, warned = prove(model_of("10 * n + 1", [row], n=whole(0, 1), x=x), **WEAK)
    assert "or to lie between 0 and 1e-9" in warned and answer.bound <= 1


@pytest.mark.parametrize(
    ("rows", "x"),
    [
        (["p == -log10(x)", "p + 10 * n == 11"], real(1e-14, 1)),
        (["p <= log10(x)", "p >= 23"], "{ lower = 1 }"),
        (["p * log10(x) + 400 * n >= 460", "p <= 20"], "{ lower = 1 }"),
        (["log10(x) + 23 * (n + m[1] + m[2]) >= 23"], "{ lower = 1 }"),
    ],
)
def test_it_follows_an_extreme_argument_through_other_variables(rows, x):
    m = '{ type = "binary", size = 2 }'
    model = model_of("10 * (n + m[1] + m[2]) + 1", rows, n=whole(0, 1), m=m, p=real(1, 99), x=x)
    answer, warned = prove(model, **WEAK)
    assert "or to lie between 0 and 1e-9" in warned and answer.bound <= 1


@pytest.mark.parametrize("row", ["y >= 1 / (x + 1)", "y <= log(1 + x)", "y == log(x)"])
def test_an_argument_that_merely_has_no_bound_is_still_proved(row):
    rows = [row, "y <= 100 * n"]
    model = model_of("x + 2 * n + (y - 1)^2", rows, x="{ lower = 0 }", y=real(-50, 50), n=whole(0, 1))
    answer, warned = prove(model, **WEAK)
    assert answer.proved and not warned


def test_an_answer_at_the_limit_of_the_search_is_not_proved():
    answer, warned = prove(model_of("(log10(x) - 23)^2", x="{ lower = 1 }"), time_limit=1)
    assert "not reached" in warned and answer.bound <= 0 and not answer.proved


def test_a_variable_that_ends_next_to_a_pole_gets_no_false_bound():
    model = model_of("(n - 1) * log(x) + n * x", n=whole(0, 2), x=real(1e-12, 2))
    answer, _ = prove(model, time_limit=2, **WEAK)
    assert answer.bound is None or answer.bound <= math.log(1e-12) + 3e-12


def test_a_pole_gets_no_bound():
    answer, _ = prove(model_of("1 / x", x=real(-1, 1)), recipe="scip", time_limit=1)
    assert answer.bound is None


def test_a_huge_value_that_can_only_be_bad_is_no_obstacle():
    answer, warned = prove(model_of("exp(x) - 3 * x", x=real(-100, 100)))
    assert answer.proved and not warned


def test_infeasibility_is_proved_with_its_conflict():
    answer, _ = prove(model_of("x", SUBTLY_INFEASIBLE, x=real(-99, 99), y=real(-99, 99)))
    assert (answer.success, answer.proved) == (False, True)
    assert (answer.conflict, answer.conflict_proved) == (SUBTLY_INFEASIBLE[:2], True)


@pytest.mark.parametrize(("miss", "tolerance"), [(1.5e-6, 1e-6), (1e-3, 1e-2)])
def test_what_the_tolerance_admits_is_not_called_infeasible(miss, tolerance):
    rows = ["x * y >= 2", f"x * y <= 2 - {miss}"]
    model = model_of("x + y", rows, x=real(0, 3), y=real(0, 3))
    answer, _ = prove(model, tolerance=tolerance, time_limit=2, **WEAK)
    assert answer.success or not answer.proved
    assert answer.bound is None or answer.bound <= 2 * math.sqrt(2 - tolerance) + 1e-5


def test_threads_and_a_journal_change_nothing():
    runs = [{}, {"threads": 3}, {"journal": "calls.journal"}, {"journal": "calls.journal"}]
    answers = [prove("pressure-vessel", **options)[0] for options in runs]
    assert all(answer.proved for answer in answers)
    assert len({(answer.fun, answer.bound) for answer in answers}) == 1


@pytest.mark.parametrize("recipe", ["de", "islands", "pycma", "scip", "prove"])
def test_any_recipe_ends_with_a_proof(recipe):
    assert prove("pressure-vessel", recipe=recipe)[0].proved


def test_each_value_of_a_sweep_is_proved():
    model = Path(model_of("x * sin(a * x)", x=real(0, 9)))
    model.write_text("parameters.a = 1\n" + model.read_text())
    found = mingle.sweep(model, "a", [1, 2], prove=True, time_limit=30)
    assert [answer.proved for answer in found.answers] == [True, True]


def test_what_can_have_no_bound_is_refused():
    with pytest.raises(mingle.InputError, match="--black-box hides"):
        prove("pressure-vessel", black_box=True)
    Path("two.toml").write_text(
        f'minimize = {{ a = "x", b = "x^2 - x" }}\nvariables.x = {real(0, 1)}'
    )
    with pytest.raises(mingle.InputError, match="pick one"):
        prove("two.toml")
    assert prove("two.toml", objectives="b")[0].proved


def test_the_plain_program_says_what_it_lacks():
    assert "--prove needs Python" in run(f"{PLAIN} solve pressure-vessel --prove", 2).stderr


def test_pyomo_hears_of_a_proof():
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(-99, 99)), pyo.Var(domain=pyo.Integers, bounds=(-99, 99))
    model.near = pyo.Constraint(expr=model.x**2 - 2 * model.x * model.y + model.y**2 <= 1)
    model.cost = pyo.Objective(expr=(model.x - 0.3) ** 2 + model.y)
    solver = pyo.SolverFactory("asl:mingle")
    assert solver.solve(model, options={"prove": 1}).solver.termination_condition == "optimal"
    model.far = pyo.Constraint(expr=model.x - model.y >= 2)
    assert solver.solve(model, options={"prove": 1}).solver.termination_condition == "infeasible"


@pytest.mark.parametrize("name", ["st_test8", "sssd20-04", "batch"])
def test_library_models_that_easily_mislead_scip_get_true_bounds(name):
    folder = Path(os.environ.get("MINGLE_TEST_DATA", "nowhere"), "minlplib")
    if not folder.is_dir():
        pytest.skip("MINGLE_TEST_DATA has no minlplib")
    with (folder / "optima.csv").open() as file:
        optimum = next(float(row["optimum"]) for row in csv.DictReader(file) if row["name"] == name)
    ended = run(
        ["mingle", "solve", str(folder / f"{name}.nl"), "--prove", "--json", "--time-limit=60"]
    )
    answer = json.loads(ended.stdout)
    assert answer["proved"] and answer["bound"] <= optimum and not ended.stderr
