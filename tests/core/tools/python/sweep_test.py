"""solve --sweep and mingle.sweep."""

import csv
import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from helpers import PLAIN, run

import mingle

SOLVE = f"{PLAIN} solve"

# The least cost is 10 * ceil(demand / 4) + demand^2, and no demand above 12 can be met.
PUMPS = """
minimize = "10 * pumps + energy"
[parameters]
demand = 5
[variables]
pumps = { type = "integer", lower = 0, upper = 3 }
flow = { lower = 0, upper = "20 - demand" }
[definitions]
energy = "flow^2"
[constraints]
need = "flow >= demand"
capacity = "flow <= 4 * pumps"
"""


@pytest.fixture(autouse=True)
def pumps(in_a_folder_of_its_own):
    Path("pumps.toml").write_text(PUMPS)


def test_each_value_gets_its_own_answer_or_the_reason_for_none():
    line = f"{SOLVE} pumps.toml --sweep model.demand=3,4,9,14,25 --set model.demand=1"
    whole = json.loads(run(f"{line} --json --out table.csv --max-evaluations 2000").stdout)
    rows = whole["sweep"]
    assert (whole["parameter"], whole["complete"]) == ("demand", True)
    assert [row["status"] for row in rows] == [*["feasible"] * 3, "infeasible", "refused"]
    assert [row["objective"] for row in rows[:3]] == pytest.approx([19, 26, 111], abs=1e-4)
    assert [row["structure"] for row in rows] == ["A", "A", "B", None, None]
    assert rows[0]["binding"][0]["price"] == pytest.approx(6)
    assert rows[3]["conflict"] == ["need"]
    assert "flow" in rows[4]["message"]
    assert all(row["evaluations"] <= 2000 for row in rows)
    table = list(csv.DictReader(Path("table.csv").read_text().splitlines()))
    assert [row["pumps"] for row in table] == ["1", "1", "3", "", ""]
    assert float(table[2]["energy"]) == pytest.approx(81, abs=1e-4)


@pytest.mark.parametrize(
    ("given", "values"),
    [("0.1:0.4:0.1", [0.1, 0.2, 0.3, 0.4]), ("3:0:2", [3, 1]), ("'-1, 2'", [-1, 2]), ("7", [7])],
)
def test_values_are_the_decimals_that_were_meant(given, values):
    line = f"{SOLVE} pumps.toml --sweep model.demand={given} --recipe de --max-evaluations 400"
    assert [row["value"] for row in json.loads(run(f"{line} --json").stdout)["sweep"]] == values


def test_a_find_at_one_value_spreads_to_both_sides():
    """The well is too narrow to be hit by chance. Only the middle value forces x into it."""
    Path("needle.toml").write_text("""
minimize = "if(abs(x - 0.3) < 1e-9, -k, 1)"
[parameters]
k = 1
[variables]
x = { lower = "if(k == 3, 0.3, 0)", upper = "if(k == 3, 0.3, 1)" }
""")
    options = {"recipe": "de", "max_evaluations": 4000}
    assert mingle.solve("needle.toml", **options).fun == 1
    assert list(mingle.sweep("needle.toml", "k", range(1, 6), **options).fun) == [
        -1,
        -2,
        -3,
        -4,
        -5,
    ]


def test_python_gets_answers_and_a_table():
    swept = mingle.sweep(
        "pumps.toml",
        "demand",
        [2, 6, 14, 25],
        max_evaluations=4000,
        alternatives=1,
        plot="plot.png",
    )
    np.testing.assert_allclose(swept.fun, [14, 56, np.nan, np.nan], atol=1e-4)
    assert swept.structures == ("A", "B", "", "")
    assert swept.answers[1].alternatives[0]["differs"] == {"pumps": 3}
    assert swept.answers[3].stop == "refused"
    assert "conflict: need" in repr(swept)
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_parameter_may_change_the_number_of_variables():
    swept = mingle.sweep("sphere", "model.n", [1, 3, 2], max_evaluations=3000)
    assert [len(answer.x) for answer in swept.answers] == [1, 3, 2]
    assert swept.fun.max() < 1e-6


def test_the_table_names_the_variables_that_do_not_vary():
    table = mingle.sweep("pumps.toml", "demand", [1, 2], max_evaluations=400).table
    assert "These do not vary: pumps = 1." in table


def test_python_takes_the_options_of_solve_that_suit_a_sweep():
    with pytest.raises(mingle.InputError, match="journal holds the runs of one model"):
        mingle.sweep("pumps.toml", "demand", [1, 2], journal="journal")
    with pytest.raises(TypeError, match="max_evals"):
        mingle.sweep("pumps.toml", "demand", [1, 2], max_evals=10)
    stopped = mingle.sweep("pumps.toml", "demand", [1, 2], "de", callback=lambda x: True)
    assert [answer.stop for answer in stopped.answers] == ["interrupted"]


def test_an_exception_keeps_the_answers_so_far():
    class Tiring(mingle.Movement):
        def move(self, population):
            if self.space.upper[1] < 15:
                raise OverflowError("tired")

    recipe = {"extends": "de", "step": [{"use": Tiring}]}
    with pytest.raises(OverflowError) as caught:
        mingle.sweep("pumps.toml", "demand", [1, 2, 9], recipe, max_evaluations=400)
    assert list(caught.value.mingle_sweep.values) == [1, 2, 9]
    assert caught.value.mingle_sweep.answers[2].stop == "failure"


def test_nothing_feasible_at_any_value_is_status_3():
    assert (
        "infeasible"
        in run(f"{SOLVE} pumps.toml --sweep model.demand=13,14 --max-evaluations 1000", 3).stdout
    )


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--sweep model.demnd=1,2", 'did you mean "demand"'),
        ("--sweep model.cost=1,2", "--sweep model.cost=1,2: the model has no parameter"),
        ("--sweep population=1,2", "a parameter of the model"),
        ("--sweep model.demand=1:2", "FROM:TO:STEP"),
        ("--sweep model.demand=1:2:0", "never reach"),
        ("--sweep model.demand=0:1:1e-9", "limit of 10000"),
        ("--sweep model.demand=1,x", '"x" is not a number'),
        ("--sweep model.demand=1,1", "comes twice"),
        ("--sweep model.demand=1,2 --journal j", "--journal"),
        ("--sweep model.demand=1,2 --out a.txt", ".csv"),
        ("--sweep model.demand=1,2 --plot a.gif", ".svg"),
        ("--sweep model.demand=1,2 --recipe nonsense", "nonsense"),
        ("--plot a.svg", "draws a sweep"),
    ],
)
def test_bad_flags_are_refused_with_the_cause(flags, cause):
    assert cause in run(f"{SOLVE} pumps.toml {flags}", 2).stderr


def test_several_objectives_need_a_choice():
    line = f"{SOLVE} power-dispatch --sweep model.load=400,420 --max-evaluations 500"
    assert "--objectives cost" in run(line, 2).stderr
    assert "cost (minimised)" in run(f"{line} --objectives cost").stdout


def test_a_simulator_gets_each_value_and_keeps_to_its_budget():
    Path("simulator.py").write_text("""
import os, sys
centre = os.environ["MINGLE_PARAMETER_centre"]
for line in sys.stdin:
    request, x = line.split()
    print(centre, file=open("calls", "a"))
    print(request, (float(x) - float(centre)) ** 2, flush=True)
""")
    Path("box.toml").write_text("""
command = ["python3", "simulator.py"]
minimize = "miss"
parameters.centre = 0
variables.x = { lower = 0, upper = 9 }
""")
    swept = mingle.sweep("box.toml", "centre", [2, 7], max_evaluations=40)
    assert [answer.x[0] for answer in swept.answers] == pytest.approx([2, 7], abs=0.1)
    assert max(Counter(Path("calls").read_text().split()).values()) <= 40
