"""Studies with several objectives, held against moocore, pymoo and COCO called directly."""

import shutil
from functools import partial
from pathlib import Path

import cocoex
import moocore
import numpy as np
import pandas as pd
import pytest
from helpers import run
from pymoo.problems import get_problem
from studies import results_of

from mingle import _pymoo, plot
from mingle._suites import known_front

BOWLS = """
minimize = { cost = "1000 * (x^2 + y^2)" }
maximize = { "$gain$" = "5 - (x - 1)^2 - y^2" }
variables.x = { lower = -2, upper = 2 }
variables.y = { lower = -2, upper = 2 }
"""


def scaled(points, reference):
    return (points - reference.min(axis=0)) / np.ptp(reference, axis=0)


def test_indicators_are_moocores_and_each_kind_of_front_is_drawn():
    entry = "{ suite = 'dtlz', functions = 2, objectives = [2, 3, 4, 5, 8] }"
    results = results_of(entry, "max_evaluations = 1500\nruns = 1\nfront_size = 30", "'nsga-ii'")
    assert [row.shape for row in results.runs.front] == [(30, m) for m in (2, 3, 4, 5, 8)]
    for row in results.runs.itertuples():
        count = row.front.shape[1]
        problem = get_problem("dtlz2", n_var=count + 9, n_obj=count)
        np.testing.assert_allclose(problem.evaluate(row.front_x), row.front, rtol=1e-12)
        reference = results.reference_fronts[row.model]
        np.testing.assert_allclose(np.linalg.norm(reference, axis=1), 1)
        volume = moocore.hypervolume(row.front, ref=1.1)
        assert row.hypervolume == pytest.approx(volume, rel=1e-12 if count <= 5 else 0.01)
        assert row.igd_plus == pytest.approx(moocore.igd_plus(row.front, reference))
        assert row.epsilon == pytest.approx(moocore.epsilon_additive(row.front, reference))
    pd.testing.assert_series_equal(pd.read_csv("r/indicators.csv").epsilon, results.runs.epsilon)
    run("mingle report r --no-figures")
    solid, lines = (plot.figure("r", f"front-dtlz-f2-{m + 9}d-{m}-objectives") for m in (3, 8))
    drawn = np.transpose(solid.axes[0].lines[1].get_data_3d())
    np.testing.assert_array_equal(drawn, results.runs.front[1])
    drawn = [segment[:, 1] for segment in lines.axes[0].collections[0].get_segments()]
    np.testing.assert_allclose(drawn, results.runs.front[4])


def test_without_a_reference_front_the_runs_give_one_and_attainment_is_moocores():
    Path("bowls.toml").write_text(BOWLS)
    results = results_of(
        "'bowls.toml'", "max_evaluations = 300\nruns = 8\nindicator = 'igd_plus'", "'nsga-ii'"
    )
    fronts = [front * [1, -1] for front in results.runs.front]
    union = moocore.filter_dominated(np.vstack(fronts))
    assert set(map(tuple, results.reference_fronts["bowls"] * [1, -1])) == set(map(tuple, union))
    expected = [moocore.igd_plus(scaled(front, union), scaled(union, union)) for front in fronts]
    assert list(results.runs.igd_plus) == pytest.approx(expected)
    course = results.series.query("name == 'igd_plus' and seed == 1").value
    assert course.iloc[0] > course.iloc[-1] == results.runs.igd_plus[0]

    run("mingle report r --no-figures")
    assert pd.read_csv("r/tables/errors.csv").mean_error[0] == pytest.approx(np.mean(expected))
    sets = np.repeat(range(8), [len(front) for front in fronts])
    surfaces = moocore.eaf(np.vstack(fronts), sets, percentiles=[25, 50, 75])
    table = pd.read_csv("r/tables/figures/attainment-bowls.csv")
    for column, percentile in (("lower", 25), ("y", 50), ("upper", 75)):
        x, y, _ = surfaces[surfaces[:, 2] == percentile].T
        assert list(-table[column]) == [y[x <= level].min(initial=np.inf) for level in table.x]
    for name in ("front-bowls", "attainment-bowls"):
        plot.save(plot.figure("r", name), name, ["svg"])
        assert "$gain$ (max)" in Path(f"{name}.svg").read_text()


def test_pymoos_problems_keep_their_values_constraints_and_integers():
    entries = ", ".join(f"{{ suite = '{name}' }}" for name in ("zdt", "dtlz", "wfg", "mw", "pymoo"))
    results = results_of(entries, "max_evaluations = 200\nruns = 1", "'nsga-ii'")
    assert len(results.runs) == 6 + 7 + 9 + 14 + 9 and "failed" not in set(results.runs.status)
    for row in results.runs.query("status == 'feasible'").itertuples():
        name = _pymoo.name_of(row.suite, row.function)
        problem = _pymoo.definition(name, 3)
        x = row.front_x.astype(int) if name in ("zdt5", "clutch") else row.front_x
        assert np.array_equal(x, row.front_x)
        values, constraints = problem.evaluate(x, return_values_of=["F", "G"])
        np.testing.assert_allclose(values, row.front, rtol=1e-12, atol=1e-12)
        assert np.all(constraints <= 1e-6)
        points, is_whole = _pymoo.known_front(name, problem)
        if is_whole:  # no point found lies beyond the front, but for the gaps between its points
            assert moocore.epsilon_additive(scaled(points, points), scaled(values, points)) < 0.03


@pytest.mark.parametrize("function", [1, 2, 4, 9])
def test_wfg_fronts_are_close_to_pymoos_random_ones(function):
    ours = np.array(known_front("wfg", function, 1, 0, 2).points)
    problem = get_problem(f"wfg{function}", n_var=24, n_obj=2)
    # `pareto_front` takes no seed.
    problem._rand_optimal_position = partial(
        problem._rand_optimal_position, random_state=np.random.default_rng(1)
    )
    theirs = problem.pareto_front(n_iterations=20) if function < 9 else problem.pareto_front()
    assert moocore.igd_plus(ours, theirs) < 0.005
    assert moocore.igd_plus(theirs, moocore.filter_dominated(ours)) < 0.1


def test_bbob_biobj_has_the_hypervolume_that_coco_logs():
    entry = "{ suite = 'bbob-biobj', dimensions = 2, functions = [1, 14], instances = [1, 9] }"
    results = results_of(entry, "max_evaluations = 4000", "'nsga-ii'")
    assert not Path("r/coco-data").exists()
    for row in results.runs.itertuples():
        options = f"function_indices: {row.function} dimensions: 2"
        suite = cocoex.Suite("bbob-biobj", f"instances: {row.instance}", options)
        observer = cocoex.Observer("bbob-biobj", f"result_folder: own{row.Index}")
        problem = suite[0].observe_with(observer)
        assert [list(problem(x)) for x in row.front_x] == row.front.tolist()
        problem.free()
        log = next(Path(observer.result_folder).rglob("*_hyp.tdat")).read_text()
        best = float(log.split("reference value = ")[1].split()[0])
        gap = float(log.splitlines()[-1].split()[1])
        assert row.hypervolume == pytest.approx(max(best - gap, 0), abs=1e-7)
    assert results.runs.hypervolume.max() > 0.5


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_a_tuning_finds_the_choice_with_more_hypervolume():
    Path("bowls.toml").write_text(BOWLS)
    Path("huge.toml").write_text("extends = 'nsga-ii'\npopulation = 600")
    keys = (
        "recipe = 'huge.toml'\ntrain = 'bowls.toml'\ntest = { use = 'bowls.toml', objectives = [2, 1] }\n"
        "max_evaluations = 600\nbudget = 60\nruns = 8\nablation = false\n"
        "space.population = [600, 500, 30]\n"
    )
    Path("t.toml").write_text(keys + "indicator = 'igd_plus'")
    assert "bowls needs a reference_front" in run("mingle tune t.toml --out t", 2).stderr
    Path("t.toml").write_text(keys)
    assert "the winner is better" in run("mingle tune t.toml --out t").stdout
    assert "population = 30" in Path("t/best.toml").read_text()
