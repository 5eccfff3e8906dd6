"""The standard suites, held against their packages called directly."""

import csv
import itertools
import json
from pathlib import Path

import cocoex
import ioh
import minionpy
import numpy as np
import pandas as pd
import pygmo
import pytest
from helpers import PLAIN, run, run_python
from studies import OFFLINE, in_fresh_python, study

import mingle
from mingle import _cec2020
from mingle._suites import Minion, RevisedCec2020, open_suite_problem

pytestmark = pytest.mark.usefixtures("without_cache_or_installer")

COCO_SUITES = [("bbob", 3), ("bbob-mixint", 5), ("bbob-constrained", 2), ("bbob-largescale", 20)]


def coco_suite(name, function, instances, dimension):
    options = f"function_indices: {function} dimensions: {dimension}"
    return cocoex.Suite(name, f"instances: {instances}", options)


@pytest.mark.parametrize(("name", "dimension"), COCO_SUITES)
def test_coco_values_and_optima_are_cocos(name, dimension):
    runs = study(f"{{ suite = '{name}', dimensions = [{dimension}], instances = [2, 71] }}")
    assert len(runs) == 2 * (54 if name == "bbob-constrained" else 24)
    for row in runs.itertuples():
        suite = coco_suite(name, row.function, row.instance, dimension)
        problem = suite[0]
        assert problem(row.x) == row.objective
        assert row.status == "feasible"  # the constrained suite starts at a feasible point
        assert not problem.number_of_constraints or max(problem.constraint(row.x)) <= 0
        assert all(x.is_integer() for x in row.x[: problem.number_of_integer_variables])
        assert np.all((problem.lower_bounds <= row.x) & (row.x <= problem.upper_bounds))
        problem._best_parameter("print")
        best = np.loadtxt("._bbob_problem_best_parameter.txt")
        assert coco_suite(name, row.function, row.instance, dimension)[0](best) == pytest.approx(
            row.optimum, rel=1e-9, abs=1e-7
        )


def test_pbo_values_are_iohs():
    runs = study("{ suite = 'PBO', dimensions = [16], instances = [1, 2, 51] }")
    assert len(runs) == 75 and runs.maximise.all()
    for row in runs.itertuples():
        problem = ioh.get_problem(row.function, row.instance, 16, ioh.ProblemClass.PBO)
        assert problem([int(x) for x in row.x]) == row.objective


@pytest.mark.parametrize("dimension", [4, 9, 10, 16])
def test_pbo_optima_are_the_best_of_all_points(dimension):
    points = np.array(list(itertools.product([0.0, 1.0], repeat=dimension))).T
    functions = [22, 23, 24] if dimension == 16 else range(1, 26)
    unknown = set()
    for function, instance in itertools.product(functions, [1, 2, 51]):
        if dimension == 10 and function in (21, 23):
            continue
        problem = open_suite_problem("pbo", function, instance, dimension, 0)
        if problem.optimum is None:
            unknown.add(function)
        else:
            assert -problem.answer_all(points).min() == pytest.approx(problem.optimum, abs=1e-10)
    assert unknown == {10: {18, 25}, 16: {24}}.get(dimension, {18, 23, 24, 25})


def test_cec2014_values_are_pygmos():
    runs = study("{ suite = 'cec2014', dimensions = [2, 10] }")
    assert len(runs) == 22 + 30
    for row in runs.itertuples():
        problem = pygmo.problem(pygmo.cec2014(row.function, row.dimension))
        assert problem.fitness(row.x)[0] == row.objective
        assert row.optimum == 100 * row.function


def test_cec2006_relaxes_its_equalities_and_nothing_else():
    runs = study("{ suite = 'cec2006' }", "max_evaluations = 3000\nruns = 1")
    assert list(runs.function[runs.optimum.isna()]) == [20]
    assert runs.optimum[5] == pytest.approx(-6961.81387558015, abs=1e-9)  # the report's g06
    for row in runs.itertuples():
        problem = pygmo.problem(pygmo.cec2006(row.function))
        objective, *values = problem.fitness(row.x)
        equalities, inequalities = np.split(values, [problem.get_nec()])
        assert objective == row.objective
        assert row.violation == max([0, *(abs(equalities) - 1e-4), *inequalities])
        assert (row.status == "feasible") == (row.violation == 0)
    tighter = study("{ use = 'cec2006-f11', set.equality_tolerance = 1e-6 }")
    assert tighter.optimum.isna().all() and "suite" not in tighter


def test_minionpys_years_do_not_get_one_anothers_data():
    years = {"cec2017": 29, "cec2020": 10, "cec2022": 12}
    interleaved = [f"'{year}-f{f}-d10'" for f in (1, 3, 5, 8) for year in years]
    mixed = study(", ".join(interleaved), flags="--out mixed --threads 1")
    for year, count in years.items():
        runs = study(f"{{ suite = '{year}', dimensions = 10 }}", flags=f"--out {year}")
        assert len(runs) == count
        runs = pd.concat([runs, mixed[mixed.suite == year]])
        runs = runs[(runs.suite != "cec2020") | (runs.function != 4)]
        asked = [(row.function, row.x.tolist()) for row in runs.itertuples()]
        direct = in_fresh_python(
            f"from minionpy import {year.upper()}Functions as F\n"
            f"print([[F(f, 10)([x])[0], F(f, 10).f_opt] for f, x in {asked}])"
        )
        assert direct == runs[["objective", "optimum"]].to_numpy().tolist()


@pytest.mark.parametrize("year", ["cec2017", "cec2020", "cec2022"])
def test_every_listed_problem_of_minionpy_has_values(year):
    dimensions = {"cec2017": [2, 20, 30], "cec2020": [2, 5, 15, 20], "cec2022": [2, 20]}[year]
    runs = study(f"{{ suite = '{year}', dimensions = {dimensions} }}")
    assert (runs.objective >= runs.optimum).all()


def organisers_data(year, number, dimension):
    folder = Path(minionpy.__file__).parent / f"cec_input_data/input_data_{year}"
    shift = np.loadtxt(folder / f"shift_data_{number}.txt", ndmin=2)[0, :dimension]
    return shift, np.loadtxt(folder / f"M_{number}_D{dimension}.txt")[:dimension], folder


def values(suite, function, points):
    return open_suite_problem(suite, function, 1, points.shape[1], 0).answer_all(points.T)[0]


def minionpys_2020(function, points):
    return Minion("cec2020", function, points.shape[1]).answer_all(points.T)[0]


def spread(dimension):
    return np.random.default_rng(1).uniform(-100, 100, (50, dimension))


@pytest.mark.parametrize("dimension", [2, 5, 10, 15, 20])
def test_cec2020_f4_is_shifted_and_rotated(dimension):
    shift, rotation, _ = organisers_data(2020, 7, dimension)
    x = spread(dimension)
    assert values("cec2020", 4, x) == pytest.approx(
        minionpys_2020(4, (x - shift) @ rotation.T), rel=1e-11
    )
    best, centre = values("cec2020", 4, np.array([shift, np.zeros(dimension)]))
    assert best == 1900 and centre > 1901


def test_cec2020_f6_splits_15_variables_as_the_revised_code_does():
    shift, rotation, folder = organisers_data(2020, 16, 15)
    order = np.loadtxt(folder / "shuffle_data_16_D15.txt", dtype=int) - 1
    x = spread(15)
    z = ((x - shift) @ rotation.T)[:, order]
    assert _cec2020.hybrid(z, [3, 3, 5, 4]) + 1600 == pytest.approx(minionpys_2020(6, x), rel=1e-11)
    assert _cec2020.hybrid(z, [2, 3, 5, 5]) + 1600 == pytest.approx(values("cec2020", 6, x))
    assert values("cec2020", 6, shift[np.newaxis]) == pytest.approx(1600, abs=1e-9)
    for dimension in (10, 20):  # where both versions split alike
        revised = _cec2020.error_function(6, dimension)(spread(dimension)) + 1600
        assert revised == pytest.approx(values("cec2020", 6, spread(dimension)), rel=1e-11)


@pytest.mark.parametrize("function", [4, 6])
def test_a_revised_value_does_not_depend_on_its_batch(function):
    alone = [values("cec2020", function, x[np.newaxis])[0] for x in spread(15)]
    assert values("cec2020", function, spread(15)).tolist() == alone
    assert values("cec2020", function, np.asfortranarray(spread(15))).tolist() == alone


def test_a_journal_of_the_unrevised_function_is_refused(monkeypatch):
    with monkeypatch.context() as former:
        former.setattr(RevisedCec2020, "revision", "")
        mingle.solve("cec2020-f4-d5", "de", max_evaluations=50, journal="j")
    with pytest.raises(mingle.InputError, match="journal of another model"):
        mingle.solve("cec2020-f4-d5", "de", max_evaluations=50, journal="j")


@pytest.mark.parametrize(("year", "schaffer", "rastrigin"), [(2017, 6, 8), (2022, 3, 4)])
def test_what_the_caveats_say_of_schaffer_and_rastrigin_holds(year, schaffer, rastrigin):
    x = spread(10)
    z = x - organisers_data(year, schaffer, 10)[0]
    s = np.hypot(z[:, :-1], z[:, 1:])
    unrotated = (np.sqrt(s) * (1 + np.sin(50 * s**0.2) ** 2)).mean(axis=1) ** 2
    assert values(f"cec{year}", schaffer, x) == pytest.approx(600 + unrotated)
    shift, rotation, _ = organisers_data(year, rastrigin, 10)
    z = 0.0512 * (x - shift) @ rotation.T
    unrounded = (z**2 - 10 * np.cos(2 * np.pi * z) + 10).sum(axis=1)
    assert values(f"cec{year}", rastrigin, x) == pytest.approx(800 + unrounded)


def test_caveats_are_listed_and_reach_a_report_on_their_functions():
    whole, fourth, sixth = "a third party", "centre of the box", "parts of 2, 3, 5 and 5"
    listed = run("mingle list cec2020").stdout
    assert whole in listed and fourth in listed and sixth in listed
    study("'cec2020-f4-d5', { suite = 'engineering', functions = 3 }")
    run("mingle report r --no-figures")
    page = Path("r/report.html").read_text()
    assert whole in page and fourth in page and "5885.33" in page
    assert sixth not in page and "welded beam" not in page


def test_a_suites_rules_are_the_defaults_of_a_study():
    models = "'cec2022-f1-d10', { suite = 'bbob', dimensions = [2], functions = [1, 24] }, 'sphere'"
    runs = study(models, "", "{ use = 'cma-es', set.iterations = 5 }")
    assert runs.groupby("suite").size().to_dict() == {"bbob": 30, "cec2022": 30}
    solved = runs[runs.function == 1]
    assert set(solved.stop) == {"target"} and (solved.objective - solved.optimum < 1e-8).all()
    assert set(runs.model_evaluations[runs.stop == "model-evaluations"]) == {20_000}
    assert set(runs.stop[runs.model == "sphere"]) == {"iterations"}
    keys = "runs = 2\nmax_evaluations = '1000 * variables'\nstop_at_optimum = false"
    assert list(study("'bbob-f1-d3'", keys, "'cma-es'").evaluations) == [3000, 3000]


def test_rows_do_not_depend_on_processes_or_on_resuming():
    models = "{ suite = 'bbob-constrained', dimensions = 2, functions = [1, 50], instances = 1 }"
    models += ", 'pbo-f25-d16-i3', 'cec2020-f5-d10', 'cec2006-f5'"
    keys = "max_evaluations = 500\ntrace = true\nruns = "
    study(models, keys + "4", flags="--out one --threads 1")
    study(models, keys + "2", flags="--out many --threads 3")
    study(models, keys + "4", flags="--out many --threads 3")
    assert "0 done now" in run("mingle study s.toml --out many").stdout
    one, many = mingle.load("one"), mingle.load("many")
    pd.testing.assert_frame_equal(*(r.runs.drop(columns="seconds") for r in (one, many)))
    pd.testing.assert_frame_equal(one.series, many.series)
    exported = pd.read_csv("one/series.csv")
    pd.testing.assert_frame_equal(one.series, exported.astype(one.series.dtypes))
    run("diff -r one/coco-data many/coco-data")


def test_the_frame_of_runs_says_which_are_ablations():
    runs = study("'pbo-f1-d16'", recipes="{ use = 'cma-es', ablation = true }")
    assert runs.ablation_of.isna().tolist() == [True, False]
    assert list(runs.loc[1, ["ablation_of", "without", "group"]]) == ["cma-es", "restart", "linear"]


def test_solve_and_explain_take_a_problem_by_name():
    line = "mingle solve bbob-f8-d5-i3 --recipe de --max-evaluations 500 --json"
    answer = json.loads(run(line).stdout)
    assert answer["objective"] == coco_suite("bbob", 8, 3, 5)[0](answer["x"])
    assert json.loads(run(line + " --journal j").stdout)["x"] == answer["x"]
    assert mingle.solve("bbob-f8-d5-i3", "de", max_evaluations=500).fun == answer["objective"]
    assert "CEC 2017, function 5: Rastrigin" in run("mingle explain cec2017-f5-d30").stdout
    assert "no parameters" in run("mingle solve pbo-f1-d16 --set model.n=3", 2).stderr


def test_a_missing_package_is_an_error_with_the_install_line():
    hidden = (
        "import sys, mingle._hooks, mingle.__main__\n"
        "mingle._hooks.version_of = lambda package: ''\n"
        "sys.argv[1:] = ['solve', 'cec2017-f1-d10']; mingle.__main__.main()"
    )
    assert "pip install minionpy" in run_python(hidden, 2).stderr


SPY = """
import mingle

class Spy(mingle.InnerSolver):
    "Writes down each point that is evaluated."

    def complete(self, batch):
        self.next(batch)
        with open("points.csv", "a") as file:
            file.writelines(",".join(map(repr, x)) + "\\n" for x in batch.point.tolist())
"""


@pytest.mark.parametrize(("name", "dimension"), COCO_SUITES)
def test_cocopp_reads_from_our_data_what_it_reads_from_cocos_own(name, dimension):
    Path("spy.py").write_text(SPY)
    Path("spy.toml").write_text("extends = 'cma-es'\nplugins = ['spy.py']\ninner = [{use = 'spy'}]")
    runs = study(
        f"{{ suite = '{name}', dimensions = {dimension}, functions = 2, instances = [1, 2] }}",
        "max_evaluations = 1500\nstop_at_optimum = false",
        "{ use = 'spy.toml', label = \"../it's_mine\" }",
        "--out r --threads 1",
    )
    with open("points.csv") as file:
        points = np.array(list(csv.reader(file)), dtype=float)
    observer = cocoex.Observer("bbob", "result_folder: own")
    for problem, count in zip(coco_suite(name, 2, "1,2", dimension), runs.evaluations, strict=True):
        problem.observe_with(observer)
        for x in points[:count]:
            if problem.number_of_constraints:
                problem.constraint(x)
            problem(x)
        points = points[-count:]
    ours, own = in_fresh_python(
        f"{OFFLINE}import json, numpy\n"
        "targets = 10 ** numpy.linspace(6, -8, 71)\n"
        f"sets = [cocopp.load(f)[0] for f in ('r/coco-data/{name}/it-s-mine', 'exdata/own')]\n"
        "print(json.dumps([[d.suite_name, d.funcId, d.dim, d.instancenumbers, d.maxevals.tolist(),"
        " numpy.nan_to_num(d.detEvals(targets)).tolist()] for d in sets]))"
    )
    assert ours == own
    assert np.count_nonzero(ours[-1]) > 10


def test_coco_data_follows_the_study_and_spares_other_files():
    study("'bbob-f1-d2'", recipes="'de', 'pso'")
    Path("r/coco-data/bbob/de/notes.txt").write_text("mine")
    study("'bbob-f2-d2'", recipes="'ga'")
    left = {str(path.relative_to("r/coco-data/bbob")) for path in Path("r/coco-data").glob("*/*/*")}
    assert left == {"de/notes.txt", "ga/bbobexp_f2.info", "ga/data_f2"}


def test_the_plain_program_hands_over_to_its_installer(monkeypatch):
    assert "pip install '.[ioh]'" in run(f"{PLAIN} solve pbo-f1-d16", 2).stderr
    Path("installer").write_text('#!/bin/sh\necho "$@"\n')
    Path("installer").chmod(0o755)
    monkeypatch.setenv("MINGLE_INSTALLER", str(Path("installer").resolve()))
    assert run(f"{PLAIN} solve pbo-f1-d16").stdout == "--with ioh solve pbo-f1-d16\n"


def test_a_noisy_suite_is_judged_by_its_true_values():
    models = "{ suite = 'bbob-noisy', dimensions = 3, instances = 2 }"
    runs = study(models, "max_evaluations = 400", flags="--out r --threads 2")
    assert list(runs.function) == list(range(101, 131))
    plain = np.repeat([1, 8, 1, 8, 7, 10, 14, 17, 19, 21], 3)
    for row, function in zip(runs.itertuples(), plain, strict=True):
        problem = cocoex.BareProblem("bbob", int(function), 3, 2)
        error = problem(row.x) - problem.best_value()
        if function == 10:  # its condition is 1e4 in place of 1e6
            assert error / 100 <= row.objective - row.optimum <= error
        else:
            scale = 0.1 if function == 19 else 1
            assert row.objective - row.optimum == pytest.approx(scale * error, rel=1e-9, abs=1e-11)
    traces = mingle.load("r").traces.groupby("model", sort=False).objective
    assert list(traces.last()) == list(runs.objective) and min(traces.size()) > 3
    alone = study("'bbob-noisy-f120-d3-i2'", "max_evaluations = 400", flags="--out one --threads 1")
    assert alone.objective[0] == runs.objective[19]
    reached = in_fresh_python(
        f"{OFFLINE}print([float(d.finalfunvals[0]) for d in cocopp.load('one/coco-data/bbob-noisy/de')])"
    )
    assert reached == [pytest.approx(traces.min().iloc[19] - alone.optimum[0])]
    Path("s.toml").write_text(f"recipes = 'de'\nmodels = [{models}]\nstop_at_optimum = true")
    assert "at a lucky draw" in run("mingle study s.toml --out r", 2).stderr
