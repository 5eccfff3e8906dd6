"""The records and rankings of the CEC competitions, and COCO's best, each worked out again here."""

import math
from fractions import Fraction
from pathlib import Path

import cocoex
import numpy as np
import pandas as pd
import pytest
from helpers import PLAIN, run
from scipy.stats import rankdata
from studies import OFFLINE, in_fresh_python, study

pytestmark = pytest.mark.usefixtures("without_cache_or_installer")

PERCENTS = [1, 2, 3, 5, *range(10, 101, 10)]
# It writes down each value that it is given.
LISTENER = """
import mingle

class Listener(mingle.Optimiser):
    def run(self, problem):
        with open("values.txt", "a") as file:
            for k in range(problem.budget):
                x = self.rng.uniform(problem.lower, problem.upper)
                print(problem(x * (1 - k / problem.budget)), file=file, flush=True)
"""


def matrix(suite, recipe, function, dimension):
    return np.loadtxt(f"r/cec-data/{suite}/{recipe}/{recipe}_{function}_{dimension}.txt", ndmin=2)


def report(table, flags=""):
    printed = run(f"mingle report r --no-figures {flags}").stdout
    return pd.read_csv(f"r/tables/{table}.csv"), printed


def checkpoints(suite, budget):
    if suite in ("cec2014", "cec2017"):
        return [budget * percent // 100 for percent in PERCENTS]
    # In whole numbers: n <= 10^(k/5 - 3) * budget.
    return [
        max(n for n in range(budget + 1) if Fraction(1000 * n, budget) ** 5 <= 10**k)
        for k in range(16)
    ]


@pytest.mark.parametrize("suite", ["cec2014", "cec2017", "cec2020", "cec2022"])
def test_a_record_is_the_least_error_of_exactly_so_many_calls(suite):
    Path("listener.py").write_text(LISTENER)
    Path("mine.toml").write_text(
        'name = "my_idea/2"\nplugins = ["listener.py"]\n[optimiser]\nuse = "listener"'
    )
    runs = study(
        f"{{ suite = '{suite}', functions = 3, dimensions = 10 }}",
        "runs = 2\nmax_model_evaluations = 1000",
        "'mine.toml'",
        "--out r --threads 1",
    )
    errors = np.loadtxt("values.txt").reshape(2, 1000) - runs.optimum[0]
    expected = [errors[:, :calls].min(axis=1) for calls in checkpoints(suite, 1000)]
    if suite == "cec2022":
        expected.append([1000, 1000])
    assert np.array_equal(matrix(suite, "my-idea-2", 3, 10), expected)


def test_2022_ranks_runs_by_error_and_then_by_evaluations():
    recipes = ["random-search", "de", "cma-es"]
    runs = study(
        "{ suite = 'cec2022', functions = [1, 4], dimensions = [2, 10] }",
        "runs = 3\nmax_model_evaluations = 6000",
        str(recipes)[1:-1],
    )
    solved = matrix("cec2022", "cma-es", 1, 10)
    spent = runs.query("recipe == 'cma-es' and function == 1 and dimension == 10").model_evaluations
    assert np.all(solved[15] == 1e-8) and np.all((solved[16] <= spent) & (solved[16] > spent - 50))
    wins = np.zeros(3)
    for function in (1, 4):  # the call has no dimension 2
        errors, ends = np.hstack([matrix("cec2022", one, function, 10) for one in recipes])[15:]
        ranks = rankdata(-np.where(errors > 1e-8, errors, -1 / ends))
        wins += ranks.reshape(3, 3).sum(axis=1) - 3 * 4 / 2  # Mann and Whitney's U
    table, printed = report("cec2022-ranking")
    assert dict(zip(table.recipe, table.score)) == dict(zip(recipes, wins))
    assert table.score.is_monotonic_decreasing and table.place[0] == 1
    assert "only 2 of the 24 problems, a number of runs other than 30 and another budget" in printed


def test_2022_prefers_the_faster_of_two_that_always_succeed():
    slower = "{ use = 'cma-es', label = 'slower', set.population = 60 }"
    study(
        "{ suite = 'cec2022', functions = 1, dimensions = 10 }", "runs = 2", f"{slower}, 'cma-es'"
    )
    table, printed = report("cec2022-ranking")
    assert table[["recipe", "score"]].values.tolist() == [["cma-es", 4], ["slower", 0]]
    assert "another budget" not in printed
    assert not pd.read_csv("r/tables/cec2022-10d-slower.csv").worst.any()


@pytest.mark.parametrize(
    ("suite", "weights"), [("cec2017", {10: 0.1, 50: 0.3}), ("cec2020", {10: 0.2, 20: 0.4})]
)
def test_scores_of_errors_and_ranks(suite, weights):
    recipes = ["random-search", "de", "pso"]
    study(
        f"{{ suite = '{suite}', functions = [1, 2, 3], dimensions = {list(weights)} }}",
        "runs = 3\nmax_model_evaluations = 400",
        str(recipes)[1:-1],
    )
    sums = np.zeros((2, 3))
    for dimension, weight in weights.items():
        for function in (1, 3) if suite == "cec2017" else (1, 2, 3):  # 2017's second is withdrawn
            errors = np.array([matrix(suite, one, function, dimension)[-1] for one in recipes])
            means, bests = errors.mean(axis=1), errors.min(axis=1)
            sums[0] += weight * (means if suite == "cec2017" else bests / bests.max())
            sums[1] += weight * rankdata(means)
    scores = 50 * (1 - (sums - sums.min(axis=1, keepdims=True)) / sums)
    table = report(f"{suite}-ranking")[0].set_index("recipe").loc[recipes]
    assert table.iloc[:, :5].T.values == pytest.approx(np.vstack([sums, scores, sum(scores)]))
    last = pd.read_csv(f"r/tables/{suite}-{dimension}d-pso.csv").iloc[-1].tolist()
    final = errors[2]
    assert last == pytest.approx(
        [3, min(final), max(final), np.median(final), final.mean(), final.std(ddof=1)]
    )


def test_records_follow_the_study_and_spare_other_files():
    study("'cec2014-f1-d10'", recipes="'de', 'pso'")
    run("mingle report r --no-figures")
    assert not Path("r/tables/cec2014-ranking.csv").exists()  # that call ranks nothing
    Path("r/cec-data/cec2014/de/notes_1_10.txt").write_text("mine")
    study("'cec2014-f2-d10'", "runs = 1\nmax_evaluations = 60\nshift_check = true", "'ga'")
    left = {path.name for path in Path("r/cec-data").rglob("*.txt")}
    assert left == {"notes_1_10.txt", "ga_2_10.txt"}


def test_a_failed_run_has_no_later_records_and_ranks_last():
    Path("listener.py").write_text(LISTENER + "                assert k < 49\n")
    Path("mine.toml").write_text('plugins = ["listener.py"]\n[optimiser]\nuse = "listener"')
    Path("s.toml").write_text(
        "recipes = ['mine.toml', 'de']\nmodels = 'cec2017-f1-d10'\nruns = 1\nmax_evaluations = 100"
    )
    run("mingle study s.toml --out r")
    assert np.isnan(matrix("cec2017", "mine", 1, 10)[:, 0]).tolist() == [p > 50 for p in PERCENTS]
    table = report("cec2017-ranking")[0]
    assert table[["recipe", "score"]].values.tolist() == [["de", 100], ["mine", 25]]


def test_bbob_has_the_instances_of_the_current_workshop():
    runs = study("{ suite = 'bbob', functions = 1, dimensions = 2 }")
    suite = cocoex.Suite("bbob", "year: 2026", "function_indices: 1 dimensions: 2")
    assert runs.instance.tolist() == [problem.id_instance for problem in suite]


@pytest.mark.parametrize(
    ("suite", "function", "dimension", "archive"),
    [
        ("bbob", 8, 2, "best2009-bbob"),
        ("bbob-noisy", 101, 2, "best2009-bbob-noisy"),
        ("bbob-largescale", 1, 20, "best2019-bbob-largescale"),
    ],
)
def test_running_times_are_cocopps(suite, function, dimension, archive):
    study(
        f"{{ suite = '{suite}', functions = {function}, dimensions = {dimension}, "
        "instances = [1, 2, 3] }",
        "max_model_evaluations = 1500",
        "'cma-es'",
    )
    name = f"coco-best-{suite}-{dimension}d".replace("largescale", "large-scale")
    table = report(name, "--coco-best")[0]
    code = (
        f"{OFFLINE}import json, numpy\ntargets = 10 ** (numpy.arange(10, -41, -1) / 5)\n"
        f"ours = cocopp.load('r/coco-data/{suite}/cma-es')[0]\n"
        f"best = cocopp.bestalg.load_reference_algorithm('refalgs/{archive}.tar.gz')\n"
        f"print(json.dumps([list(d.detERT(targets)) for d in (ours, best[{dimension}, {function}])]))"
    )
    times = np.array(in_fresh_python(code))
    assert table[["ert", "best_ert"]].T.values == pytest.approx(times[:, [10, 30, 50]])
    assert math.isfinite(table.ert[0])
    curves = pd.read_csv(f"r/tables/figures/{name}.csv").groupby("label", sort=False)
    for (_, curve), own in zip(curves, times, strict=True):
        assert curve.y.tolist() == pytest.approx([np.mean(own <= x) for x in curve.x])


def test_cocos_best_is_refused_with_the_reason():
    study("'bbob-mixint-f1-d5'")
    assert "has no problem of those" in run("mingle report r --coco-best", 2).stderr
    assert "Python package cocopp" in run(f"{PLAIN} report r --coco-best", 2).stderr
    assert not Path("r/tables").exists()
