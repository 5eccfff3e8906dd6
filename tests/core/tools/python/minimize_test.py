"""mingle.minimize and mingle.solve, as a user of SciPy meets them."""

import json
import os
import threading
import time
import traceback
from decimal import Decimal

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from helpers import BOX, PLAIN, Recorded, run, run_python, sphere
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import mingle


def test_finds_a_minimum_with_its_defaults():
    answer = mingle.minimize(sphere, BOX)
    assert answer.success and answer.fun == sphere(answer.x) < 1e-12
    assert answer.nit > 0 and "stop rule" in answer.message


@pytest.mark.parametrize("vectorized", [False, True])
def test_agrees_with_scipy_on_a_constrained_mixed_problem(vectorized):
    def cost(x):
        return (x[0] - 2.6) ** 2 + (x[1] - 3.4) ** 2 + x[2]

    problem = {
        "bounds": Bounds([0, 0, 0], [5, 5, 5]),
        "integrality": [False, True, False],
        "constraints": [
            LinearConstraint([[1, 1, 0]], ub=5),
            NonlinearConstraint(lambda x: np.array([x[0] * x[2], x[1]]), 1, np.inf),
        ],
    }
    theirs = scipy.optimize.differential_evolution(cost, **problem, rng=1, tol=1e-9, polish=False)
    ours = mingle.minimize(cost, **problem, max_evaluations=20000, vectorized=vectorized)
    assert ours.success and ours.x[1] == theirs.x[1]
    assert ours.fun == pytest.approx(theirs.fun, abs=1e-4)


@pytest.mark.parametrize(
    "constraint",
    [
        {"type": "ineq", "fun": lambda x, least: x[0] - least, "args": (2,)},
        LinearConstraint(scipy.sparse.csr_array([[1.0, 0, 0]]), 2),
        Bounds([2, -5, -5], 5),
    ],
)
def test_takes_every_form_of_constraint(constraint):
    answer = mingle.minimize(sphere, BOX, constraints=constraint, max_evaluations=10000)
    assert answer.x == pytest.approx([2, 1, 1], abs=1e-3)


@pytest.mark.parametrize("recipe", ["auto", "de", "gpso", "islands"])
@pytest.mark.parametrize("budget", [1, 7, 333])
def test_the_budget_bounds_the_calls_and_nfev_counts_them(recipe, budget):
    f = Recorded()
    positive = NonlinearConstraint(np.prod, 2, np.inf)
    answer = mingle.minimize(f, BOX, [1, 0, 0], positive, recipe=recipe, max_evaluations=budget)
    assert 0 < answer.nfev == len(f.points) <= budget
    assert all(x[0] % 1 == 0 and abs(x).max() <= 5 for x in f.points)


def test_the_seed_fixes_the_answer_however_the_points_are_evaluated(tmp_path):
    def run(**options):
        answer = mingle.minimize(lambda x: sphere(x), BOX, max_evaluations=600, **options)
        return answer.x.tolist()

    first = run()
    assert run(vectorized=True) == run(workers=2) == run(workers=map) == first != run(seed=2)
    assert run(vectorized=True, journal=tmp_path / "journal") == first
    drawn = mingle.minimize(sphere, BOX, max_evaluations=600, seed=None)
    assert run(seed=drawn.seed) == drawn.x.tolist()


def test_workers_are_other_processes():
    answer = mingle.minimize(lambda x: os.getpid(), BOX, max_evaluations=50, workers=2)
    assert answer.fun != os.getpid() and answer.nfev == 50


def test_x0_args_target_and_open_bounds():
    f = Recorded()
    assert mingle.minimize(f, BOX, x0=[1, 1, 1], target=0).stop == "target"
    assert len(f.points) <= 50
    moved = mingle.minimize(lambda x, a: (x[0] - a) ** 2, [(None, None)], args=(300,))
    assert moved.x == pytest.approx([300])


def test_a_function_may_change_its_argument():
    def careless(x):
        x -= 1
        return x @ x

    floor = NonlinearConstraint(lambda x: x[0], 2, 3)
    answer = mingle.minimize(careless, BOX, constraints=floor, max_evaluations=10000)
    assert answer.x == pytest.approx([2, 1, 1], abs=1e-3)


def test_nan_fails_a_point_and_an_impossible_constraint_is_no_success():
    assert mingle.minimize(lambda x: np.nan if x[0] < 2 else x[0], BOX, recipe="de").x[0] >= 2
    answer = mingle.minimize(sphere, BOX, constraints=NonlinearConstraint(sum, 16, 17), recipe="de")
    assert not answer.success and answer.violated == {"constraints[0]": pytest.approx(1)}


def test_callbacks_in_each_of_scipys_forms():
    seen = []

    def modern(intermediate_result):
        seen.append(intermediate_result)
        if len(seen) == 5:
            raise StopIteration

    answer = mingle.minimize(sphere, BOX, callback=modern)
    assert [best.nit for best in seen] == [1, 2, 3, 4, 5] and answer.stop == "interrupted"
    assert all(best.fun == sphere(best.x) for best in seen) and seen[-1].fun == answer.fun
    assert mingle.minimize(sphere, BOX, callback=lambda x: len(x) == 3).nit == 1
    half = mingle.minimize(sphere, BOX, recipe="de", callback=lambda x, progress: progress > 0.5)
    assert 240 < half.nit < 260


def test_serves_as_a_method_of_scipy():
    result = scipy.optimize.minimize(
        scipy.optimize.rosen,
        [9, 0],
        method=mingle.scipy_method,
        bounds=[(-2, 2), (None, 2)],
        constraints={"type": "ineq", "fun": lambda x: 0.5 - x[0]},
        tol=1e-3,
        options={"max_evaluations": 20000, "seed": 4},
    )
    assert result["success"] and result.seed == 4
    assert result.x == pytest.approx([0.5, 0.25], abs=1e-4)
    brief = scipy.optimize.minimize(sphere, 0, method=mingle.scipy_method, options={"maxiter": 3})
    assert brief.nit == 3
    for bounds in (None, Bounds(-5, 5)):
        result = scipy.optimize.minimize(sphere, [0, 0], method=mingle.scipy_method, bounds=bounds)
        assert result.x == pytest.approx([1, 1])


def test_a_recipe_is_a_name_a_path_or_a_dict(tmp_path):
    file = tmp_path / "small.toml"
    file.write_text('extends = "de"\npopulation = 12\n[[step]]\nid = "de"\nscale = 0.8\n')
    table = {"extends": "de", "population": np.int64(12), "step": [{"id": "de", "scale": 0.8}]}
    settings = {"population": 12, "step.de.scale": 0.8}
    answers = [
        mingle.minimize(sphere, BOX, max_evaluations=300, **options).x.tolist()
        for options in ({"recipe": file}, {"recipe": table}, {"recipe": "de", "settings": settings})
    ]
    assert answers[0] == answers[1] == answers[2]


def test_solve_gives_the_answer_of_the_command():
    line = f"{PLAIN} solve rastrigin --recipe de --seed 3 --set model.n=4 --json"
    printed = json.loads(run(line).stdout)
    answer = mingle.solve("rastrigin", "de", seed=3, settings={"model.n": 4})
    assert (answer.x.tolist(), answer.fun) == (printed["x"], printed["objective"])
    assert (list(answer.names), answer.nfev) == (printed["names"], printed["model_evaluations"])


def test_a_guess_about_a_data_file_is_a_warning(tmp_path):
    (tmp_path / "t.csv").write_text("crop,t\nrye,8\nTotal,8\n")
    model = tmp_path / "m.toml"
    model.write_text("minimize = 't[1] * x'\nparameters.t = 't.csv'\nvariables.x.type = 'binary'")
    with pytest.warns(RuntimeWarning, match='t.csv: row 3: "Total"'):
        mingle.solve(model)


def test_an_answer_prints_its_names_as_text(tmp_path):
    file = tmp_path / "odd.toml"
    file.write_text(
        'minimize = "x"\n[variables]\nx = { lower = 0, upper = 1 }\n'
        '[constraints]\n"<b>" = "x >= 2"\n'
    )
    answer = mingle.solve(file, "de")
    assert "<b>: violated by 1" in repr(answer)
    assert "&lt;b&gt;" in answer._repr_html_() and "<b>" not in answer._repr_html_()


# ---- Faults


@pytest.mark.parametrize("options", [{}, {"vectorized": True}, {"workers": 2}])
def test_an_exception_comes_back_as_itself_with_the_best_point(options):
    def fragile(x):
        if np.min(sphere(x)) < 0.01:
            raise ZeroDivisionError("too close")
        return sphere(x)

    with pytest.raises(ZeroDivisionError, match="too close") as caught:
        mingle.minimize(fragile, BOX, recipe="de", **options)
    assert "in fragile" in "".join(traceback.format_exception(caught.value))
    best = caught.value.mingle_answer
    assert 0.01 <= best.fun == sphere(best.x) < 1


def test_the_answers_before_an_exception_count_and_the_journal_resumes(tmp_path):
    def fails_late(x):
        if len(first.points) > 20:
            raise OSError
        return sphere(x)

    first, second, whole = Recorded(fails_late), Recorded(), Recorded()
    with pytest.raises(OSError) as caught:
        mingle.minimize(first, BOX, max_evaluations=200, journal=tmp_path / "journal")
    assert caught.value.mingle_answer.fun == min(map(sphere, first.points[:20]))
    resumed = mingle.minimize(second, BOX, max_evaluations=200, journal=tmp_path / "journal")
    assert resumed.fun == mingle.minimize(whole, BOX, max_evaluations=200).fun
    assert np.array_equal(second.points, whole.points[20:])


@pytest.mark.parametrize(
    ("value", "told"),
    [(None, "not None"), ("1.5", "the str '1.5'"), (np.zeros(3), r"shape \(3,\)"), (1j, "complex")],
)
def test_a_wrong_return_value_is_told_what_was_expected(value, told):
    with pytest.raises((TypeError, ValueError), match=f"must return one number.*{told}"):
        mingle.minimize(lambda x: value, BOX)
    with pytest.raises((TypeError, ValueError), match=f"must return [0-9]+ numbers.*{told}"):
        mingle.minimize(lambda x: value, BOX, vectorized=True)
    with pytest.raises((TypeError, ValueError), match=rf"constraints\[0\] must return.*{told}"):
        mingle.minimize(sphere, BOX, constraints=NonlinearConstraint(lambda x: value, [0, 0], 1))


@pytest.mark.parametrize("value", [2, np.float32(2), np.array([2.0]), np.array(2), Decimal(2)])
def test_any_one_number_will_do(value):
    assert mingle.minimize(lambda x: value, BOX, max_evaluations=5).fun == 2


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"bounds": [(2, 1)]}, r'variable "x\[0\]"'),
        ({"bounds": [1, 2]}, r"bounds\[0\] must be a pair"),
        ({"bounds": []}, "no variables"),
        ({"integrality": [True, False]}, "2 entries for 3 variables"),
        ({"x0": [9, 0, 0]}, r"x0 has 9 for x\[0\]"),
        ({"constraints": NonlinearConstraint(abs, [0, 0], [1, 1, 1])}, "2 lower and 3 upper"),
        ({"recipe": "dee"}, 'did you mean "de"'),
        ({"recipe": {"extends": "de", "populaton": 3}}, '^<recipe>: .*did you mean "population"'),
        ({"settings": {"step.shade.nope": 1}}, '^the setting .*no parameter "nope"'),
        ({"max_evaluations": 0}, "max_evaluations must be a whole number"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"recipe": "kh-lp"}, "structure"),
    ],
)
def test_bad_input_is_refused_before_the_first_call(options, told):
    f = Recorded()
    with pytest.raises(mingle.InputError, match=told):
        mingle.minimize(f, **{"bounds": BOX, **options})
    assert not f.points


@pytest.mark.parametrize(
    "call",
    [
        "mingle.solve('rastrigin', 'de', max_evaluations=10**12, callback=lambda x: began.release())",
        "mingle.solve('water-network', time_limit=500, callback=lambda x: began.release())",
        "mingle.minimize(slow, [(0, 1)])",
        "mingle.minimize(slow, [(0, 1)], workers=2)",
    ],
)
def test_ctrl_c_ends_a_run_that_would_go_on_for_minutes(call):
    script = f"""
import multiprocessing, os, signal, threading, time, mingle
signal.signal(signal.SIGINT, signal.default_int_handler)
began = multiprocessing.Semaphore(0)
def slow(x):
    began.release()
    for _ in range(5000):
        time.sleep(0.1)
threading.Thread(target=lambda: began.acquire() and os.kill(os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt as stop:
    print(stop.mingle_answer is not None)
"""
    assert run_python(script).stdout.strip() == str("solve" in call)


def test_other_threads_run_while_a_compiled_model_is_solved():
    solving = threading.Thread(
        target=mingle.solve,
        args=("rastrigin", "de"),
        kwargs={"max_evaluations": 10**12, "time_limit": 1},
    )
    solving.start()
    turns = 0
    while solving.is_alive():
        time.sleep(0.001)
        turns += 1
    assert turns > 30  # the run itself offers the lock only ten times a second


# ---- Ask and tell


def test_ask_and_tell_makes_the_run_of_minimize():
    with mingle.AskTell(BOX, max_evaluations=400, measured=[(None, 2)]) as search:
        while not search.done:
            for x in search.ask()[::-1]:
                search.tell(x, sphere(x), x.sum())
    direct = mingle.minimize(
        sphere, BOX, None, NonlinearConstraint(sum, -np.inf, 2), max_evaluations=400
    )
    assert search.answer.x.tolist() == direct.x.tolist() and search.answer.nfev == direct.nfev
    assert search.ask().shape == (0, 3)


def test_ask_and_tell_survives_the_death_of_its_process(tmp_path):
    script = """
import os, mingle
options = {"max_evaluations": 120, "settings": {"population": 50}}
search = mingle.AskTell([(-5, 5)] * 3, journal="journal", **options)
x = search.ask()[:35]
search.tell(x, ((x - 1) ** 2).sum(axis=1))
"""
    for ending in ("os._exit(0)", ""):  # the second never closes its search
        run_python(script + ending)
    options = {"max_evaluations": 120, "settings": {"population": 50}}
    with mingle.AskTell(BOX, journal=tmp_path / "journal", **options) as search:
        told = 50
        while len(x := search.ask()):
            search.tell(x, sphere(x.T))
            told += len(x)
    direct = mingle.minimize(sphere, BOX, **options)
    assert (search.answer.fun, told) == (direct.fun, direct.nfev)


def test_a_wrong_tell_loses_nothing_and_closing_keeps_the_best():
    search = mingle.AskTell(BOX)
    x = search.ask()
    with pytest.raises(mingle.InputError, match="must be 3 finite numbers"):
        search.tell([x[0], x[1] * np.nan], [1, 2])
    with pytest.raises(TypeError, match="not None"):
        search.tell(x[0], None)
    assert np.array_equal(search.ask(), x) and search.answer is None
    search.tell(x[3], 7)
    search.close()
    assert search.done and search.answer.x.tolist() == x[3].tolist()
    with pytest.raises(mingle.InputError, match="no recipe"):
        mingle.AskTell(BOX, recipe="nothing")
