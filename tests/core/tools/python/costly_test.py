"""Budgets of calls, earlier runs, known constraints, noise and asynchronous workers."""

import json
import math
import multiprocessing
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from helpers import BOX, Recorded, run, sphere
from scipy.optimize import LinearConstraint, NonlinearConstraint

import mingle

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def rugged(x):
    return sphere(x) + 4 * np.sin(3 * x).sum()


def solve(*flags, status=0):
    return json.loads(run(["mingle", "solve", "--json", *map(str, flags)], status).stdout)


# ---- Every call counts


@pytest.mark.parametrize("recipe", ["auto", "ga", "islands", "l-shade-then-cma"])
def test_a_budget_is_spent_on_different_points(recipe):
    f = Recorded(rugged)
    answer = mingle.minimize(f, BOX, [True, True, False], recipe=recipe, max_evaluations=400)
    assert len(f.distinct) == len(f.points) == answer.nfev == 400


@pytest.mark.parametrize("recipe", ["auto", "de", "islands"])
def test_a_run_ends_when_its_space_is_smaller_than_its_budget(recipe):
    f = Recorded()
    answer = mingle.minimize(f, [(0, 3)] * 2, True, recipe=recipe, max_evaluations=10**9)
    assert (answer.stop, answer.fun) == ("nothing-new", 0)
    assert len(f.points) == len(f.distinct) <= 16


def test_a_descent_does_not_linger_at_the_edge_of_failure():
    f = Recorded(lambda x: math.nan if x.sum() > 1 else sphere(x))
    steps = {"extends": "de", "plugins": ["derivative-free"], "population": 4, "iterations": 1}
    mingle.minimize(f, BOX, x0=[0, 0, 0], recipe=steps | {"step": [{"use": "quasi-newton"}]})
    assert 0 < sum(sum(x) > 1 for x in f.points) <= 15


@pytest.mark.parametrize(("recipe", "short", "long"), [("auto", 100, 900), ("l-shade", 600, 700)])
def test_a_longer_run_pays_the_difference_and_its_repeat_nothing(recipe, short, long):
    f = Recorded(rugged)
    options = {"recipe": recipe, "journal": "journal"}
    first = mingle.minimize(f, BOX, max_evaluations=short, **options)
    longer = mingle.minimize(f, BOX, max_evaluations=long, **options)
    assert len(f.points) == len(f.distinct) == long and longer.fun <= first.fun
    assert mingle.minimize(f, BOX, max_evaluations=long, **options).fun == longer.fun
    assert len(f.points) == long


def test_another_seed_shares_a_journal_and_makes_its_own_run():
    mingle.minimize(rugged, BOX, max_evaluations=300, journal="journal")
    shared = mingle.minimize(rugged, BOX, max_evaluations=300, seed=2, journal="journal")
    assert shared.x.tolist() == mingle.minimize(rugged, BOX, max_evaluations=300, seed=2).x.tolist()


# ---- Earlier runs


@pytest.mark.parametrize("recipe", ["auto", "de", "pso", "cma-es"])
def test_a_search_goes_on_from_earlier_runs_without_calling_them(recipe):
    box = [(-50, 50)] * 6
    points = 1 + np.random.default_rng(0).normal(size=(60, 6))
    f = Recorded()
    known = (points, sphere(points.T))
    answer = mingle.minimize(f, box, recipe=recipe, max_evaluations=40, known=known)
    assert len(f.points) == 40 and not f.distinct & set(map(tuple, points.tolist()))
    assert answer.fun <= known[1].min()
    assert min(map(sphere, f.points)) < 500  # 5000 on average in the box


def test_a_run_outside_the_domain_or_one_that_failed_is_never_the_answer():
    known = ([[9, 0], [1.5, 0], [2, 2], [1, 1]], [-9, -9, math.nan, 0.5], [0, 0, 0, 7])
    f = Recorded(lambda x: 1 + x.sum())
    limit = NonlinearConstraint(np.sum, -np.inf, 5)
    answer = mingle.minimize(f, [(0, 2)] * 2, True, limit, max_evaluations=50, known=known)
    assert answer.x.tolist() == [0, 0] and len(f.points) == 7 and (2, 2) not in f.distinct


def test_earlier_runs_join_a_front():
    both = {"objectives": 2, "recipe": "nsga-ii", "max_evaluations": 20}
    known = ([[0.5], [3]], [[-1, 9], [-5, -5]])
    front = mingle.pareto(lambda x: (x[0], 1 - x[0]), [(0, 1)], known=known, **both)
    assert front.fun[0].tolist() == [-1, 9] and len(front.x) > 1 and front.x.max() <= 1


@pytest.mark.parametrize(
    ("known", "told"),
    [
        (np.zeros((2, 3)), r"must be \(points, values\)"),
        ((np.zeros((3, 2)), [1, 2, 3]), "a row of 3 finite numbers"),
        ((np.zeros((2, 3)), [1]), "for each of 2 points"),
    ],
)
def test_wrong_earlier_runs_are_refused(known, told):
    with pytest.raises((TypeError, ValueError), match=told):
        mingle.minimize(sphere, BOX, known=known)


@pytest.mark.parametrize("start", [[2, 3], {"x": 2, "kind": "c"}, "start.csv"])
def test_solve_takes_a_start(start):
    Path("start.csv").write_text("variable,value\nx,2\nkind,c\n")
    Path("m.toml").write_text(
        'minimize = "x"\n[variables]\nx = { values = [1, 2, 4] }\nkind.choices = ["a", "b", "c"]'
    )
    assert mingle.solve("m.toml", "de", start=start, max_evaluations=1).x.tolist() == [2, 3]
    with pytest.raises(mingle.InputError, match='^<start>: .* no variable "y"'):
        mingle.solve("m.toml", start={"y": 1})


# ---- Known constraints and conditional variables

SIMULATOR = """
import random, sys
random.seed(1)
for line in sys.stdin:
    request, kind, length, x, n = line.split()
    print(kind, length, x, n, file=open("calls", "a"))
    gain = float(x) + float(n) + (float(length) - 3 if kind == "2" else 0)
    print(request, gain + random.gauss(0, float(sys.argv[1])), float(x) - float(n), flush=True)
"""
MODEL = """
maximize = "gain"
[variables]
kind = { choices = ["plain", "long"] }
length = { lower = 1, upper = 5, when = "kind == 'long'" }
x = { lower = 0, upper = 10 }
n = { type = "integer", lower = 0, upper = 10 }
[constraints]
room = "x + 2 * n <= 9"
lead = { upper = 3 }
"""


def write_model(keys="", noise=0):
    Path("simulator.py").write_text(SIMULATOR)
    command = json.dumps([sys.executable, "-S", "simulator.py", str(noise)])
    Path("m.toml").write_text(f"command = {command}\n{keys}{MODEL}")


@pytest.mark.parametrize("keys", ["", "workers = 3\nasynchronous = true"])
def test_a_simulator_sees_no_broken_formula_and_no_idle_difference(keys):
    write_model(keys)
    answer = solve("m.toml", "--max-evaluations", 600)
    kind, length, x, n = (calls := np.loadtxt("calls")).T
    assert len(np.unique(calls, axis=0)) == len(calls) == answer["evaluations"]
    assert (x + 2 * n <= 9).all() and set(length[kind == 1]) == {1}
    assert answer["objective"] == pytest.approx(9, abs=0.2)


def test_a_formula_that_rules_out_an_idle_variable_is_warned_of():
    for formula, warns in ("length", True), ("(if kind == 'long' then length else 2)", False):
        write_model()
        Path("m.toml").write_text(Path("m.toml").read_text() + f'enough = "{formula} >= 2"')
        told = run("mingle solve m.toml --max-evaluations 20").stderr
        assert ('cannot hold while "length" is idle' in told) == warns


def test_out_replaces_neither_earlier_runs_nor_a_journal():
    write_model()
    Path("runs.csv").write_text(runs := "kind,length,x,n,gain,lead\nlong,2,1,1,5,0\n")
    for flag, file in ("--known", "runs.csv"), ("--journal", "new.csv"):
        told = run(f"mingle solve m.toml {flag} {file} --out ./{file}", 2).stderr
        assert f"would replace the file of {flag}" in told
    assert Path("runs.csv").read_text() == runs


def test_a_file_of_earlier_runs_is_read_as_a_spreadsheet_saves_it():
    write_model()
    Path("runs.csv").write_text(
        "\ufeffNote;Gain;lead;n;x;length;kind\r\nours;99,5;0;1;1,5;;plain\r\n"
        "broke;fail;;2;2;2;long\r\ntoo big;500;0;9;9;2;long\r\n"
    )
    answer = solve("m.toml", "--known", "runs.csv", "--max-evaluations", 10)
    assert (answer["objective"], answer["x"], answer["evaluations"]) == (99.5, [1, 1, 1.5, 1], 10)
    Path("runs.csv").write_text("kind,length,x,n,gain,lead\nlong,,1,1,5,0\n")
    with pytest.raises(mingle.InputError, match='row 2, column 2: "length" needs'):
        mingle.solve("m.toml", known="runs.csv")
    Path("runs.csv").write_text("kind,length,x,n,gain,lead\nlong,2,1,1,5,\n")
    with pytest.raises(mingle.InputError, match='row 2, column 6: "lead" is empty'):
        mingle.solve("m.toml", known="runs.csv")


@pytest.mark.parametrize("vectorized", [False, True])
def test_keep_feasible_holds_for_the_objective_and_the_other_constraints(vectorized):
    def inside(x):
        assert np.all(((x - 3) ** 2).sum(axis=0) <= 1)
        return x[0] + x[1]

    disc = NonlinearConstraint(lambda x: ((x - 3) ** 2).sum(axis=0), 0, 1, keep_feasible=True)
    constraints = [NonlinearConstraint(inside, 0, 99), disc]
    answer = mingle.minimize(
        inside, BOX[:2], None, constraints, max_evaluations=500, vectorized=vectorized
    )
    assert answer.fun == pytest.approx(6 - math.sqrt(2), abs=1e-2)


@pytest.mark.parametrize("whole", [False, True])
def test_points_are_proposed_on_a_known_equality(whole):
    f = Recorded()
    mixture = LinearConstraint(np.ones(4), 12, 12, keep_feasible=True)
    answer = mingle.minimize(f, [(0, 12)] * 4, whole, mixture, max_evaluations=300)
    assert np.sum(f.points, axis=1) == pytest.approx(12, abs=1e-6)
    assert answer.fun == pytest.approx(16, abs=0.1)


def test_known_constraints_that_nothing_keeps_are_said_to_be_the_cause():
    never = LinearConstraint(np.ones(3), 99, np.inf, keep_feasible=True)
    answer = mingle.minimize(sphere, BOX, None, never, recipe="de", max_evaluations=50)
    assert answer.nfev == 0 and "keeps the known constraints" in answer.message


# ---- Noise


def noisy_sphere(seed, deviation=3):
    rng = np.random.default_rng(seed)
    return Recorded(lambda x: sphere(x) + rng.normal(0, deviation))


@pytest.mark.parametrize("whole", [False, [True, False, False], True])
def test_a_noisy_answer_is_measured_without_bias(whole):
    scores, losses = [], []
    for seed in range(12):
        f = noisy_sphere(seed)
        answer = mingle.minimize(f, BOX, whole, seed=seed, max_evaluations=400, noisy=True)
        assert len(f.points) == 400 and np.all(f.points[-20:] == answer.x)
        scores.append((answer.fun - sphere(answer.x)) / answer.fun_error)
        losses.append(sphere(answer.x))
    assert abs(np.mean(scores)) < 1.2 and 0.3 < np.std(scores) < 2  # four standard errors
    assert np.median(losses) < 1.5


def test_a_few_fresh_calls_do_not_understate_the_error():
    for seed in range(30):
        answer = mingle.minimize(noisy_sphere(seed), BOX, recipe="de", seed=seed, max_evaluations=50, noisy=True)
        assert abs(answer.fun - sphere(answer.x)) < 5 * answer.fun_error


@pytest.mark.parametrize(("target", "is_reached"), [(-3, False), (8, True)])
def test_a_noisy_target_is_not_reached_by_a_lucky_draw(target, is_reached):
    for seed in range(5):
        f = noisy_sphere(seed)
        answer = mingle.minimize(f, BOX, seed=seed, max_evaluations=400, target=target, noisy=True)
        assert (answer.stop == "target") == is_reached == (len(f.points) < 400)


def test_a_lucky_earlier_run_does_not_hide_a_noisy_target():
    options = {"known": ([[4, 4, 4]], [-50]), "max_evaluations": 3000, "recipe": "de"}
    assert mingle.minimize(noisy_sphere(1), BOX, target=8, noisy=True, **options).nfev < 1500


def test_a_noisy_run_resumes_as_the_unbroken_one():
    def broken(x):
        if len(f.points) == 95:
            raise OSError
        return f(x)

    whole = mingle.minimize(noisy_sphere(1), BOX, max_evaluations=100, noisy=True)
    f = noisy_sphere(1)
    with pytest.raises(OSError):
        mingle.minimize(broken, BOX, max_evaluations=100, noisy=True, journal="journal")
    resumed = mingle.minimize(f, BOX, max_evaluations=100, noisy=True, journal="journal")
    assert (resumed.fun, resumed.fun_error, len(f.points)) == (whole.fun, whole.fun_error, 100)


def test_a_model_file_says_that_it_is_noisy():
    write_model("noisy = true", noise=0.5)
    assert 0.03 < solve("m.toml", "--max-evaluations", 300)["objective_error"] < 0.3
    Path("m.toml").write_text(Path("m.toml").read_text().replace('"gain"', '["gain", "more"]'))
    assert "lucky draws" in run("mingle solve m.toml", 2).stderr


def test_noise_that_was_not_declared_is_warned_of_but_a_jump_is_not():
    with pytest.warns(RuntimeWarning, match="noisy=True"):
        mingle.minimize(noisy_sphere(1), BOX, max_evaluations=2000)
    with pytest.warns(RuntimeWarning, match="one point has two values"):
        mingle.minimize(sphere, BOX, max_evaluations=5, known=([[0, 0, 0]] * 2, [3, 4]))
    with warnings.catch_warnings(action="error"):
        mingle.minimize(lambda x: sphere(x) + 9 * (x[0] > 0), BOX, max_evaluations=2000)


# ---- Asynchronous workers


@pytest.mark.parametrize("recipe", ["auto", "de", "cma-es"])
def test_the_search_goes_on_while_one_call_hangs_and_its_answer_still_counts(recipe):
    calls, released = multiprocessing.Value("i", 0), multiprocessing.Event()

    def f(x):
        with calls.get_lock():
            calls.value = number = calls.value + 1
        if number == 250:
            released.set()
        if number == 2:
            return -1.0 if released.wait(60) else math.nan
        return sphere(x)

    answer = mingle.minimize(
        f, BOX, recipe=recipe, max_evaluations=250, workers=3, asynchronous=True
    )
    assert (answer.fun, answer.nfev, calls.value) == (-1, 250, 250)


def test_an_asynchronous_run_resumes_with_nothing_lost():
    calls = multiprocessing.Value("i", 0)

    def broken(x):
        with calls.get_lock():
            calls.value += 1
        return 1 / 0 if calls.value > 70 else rugged(x)

    options = {"max_evaluations": 120, "workers": 3, "asynchronous": True, "journal": "journal"}
    with pytest.raises(ZeroDivisionError):
        mingle.minimize(broken, BOX, **options)
    before = np.loadtxt("journal", skiprows=1, usecols=3)
    answer = mingle.minimize(rugged, BOX, **options)
    assert answer.nfev == 120 - len(before) and answer.fun <= before.min()
    with pytest.raises(mingle.InputError, match="a map waits"):
        mingle.minimize(sphere, BOX, workers=map, asynchronous=True)


def test_a_noisy_answer_without_fresh_calls_is_said_to_be_so():
    def drawn(x):
        return sphere(x) + np.random.default_rng().normal()

    options = {"max_evaluations": 60, "workers": 2, "asynchronous": True, "journal": "journal"}
    mingle.minimize(drawn, BOX, noisy=True, **options)
    with pytest.warns(RuntimeWarning, match="no call was left to measure the answer afresh"):
        again = mingle.minimize(drawn, BOX, noisy=True, **options)
    assert again.nfev == 0
