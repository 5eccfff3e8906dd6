"""mingle export and mingle.export. SCIP reads the files; the writer has tests of its own."""

from pathlib import Path

import pyscipopt
import pytest
from helpers import PLAIN, run

import mingle

EXPORT = f"{PLAIN} export"


def solved_by_scip(file):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(file)
    scip.optimize()
    assert scip.getStatus() == "optimal"
    return scip.getObjVal(), {variable.name: scip.getVal(variable) for variable in scip.getVars()}


@pytest.mark.parametrize(
    ("model", "optimum"), [("pooling", 582.8147), ("pressure-vessel", 6059.714)]
)
def test_scip_proves_the_published_optimum(model, optimum):
    assert "Wrote out.nl" in run(f"{EXPORT} {model} --out out.nl").stdout
    assert solved_by_scip("out.nl")[0] == pytest.approx(optimum, rel=1e-5)


def test_scip_sees_the_names_the_settings_and_the_chosen_objective():
    Path("pipe.toml").write_text("""
constraints = ["d^2 * flow <= room"]
[minimize]
size = "d"
[maximize]
gain = "d + flow - price[metal]"
[parameters]
room = 1
price = [3, 2]
[variables]
flow = { lower = 1, upper = 2 }
d = { values = [0.5, 1.5, 3, 4] }
metal = { choices = ["tin", "zinc"] }
""")
    mingle.export("pipe.toml", "out.nl", settings={"model.room": 13.5}, objectives="gain")
    objective, values = solved_by_scip("out.nl")
    assert objective == pytest.approx(2.5, abs=1e-5)
    assert [values["d"], values["flow"], values["metal.is[zinc]"]] == pytest.approx(
        [3, 1.5, 1], 1e-5
    )


def test_what_cannot_be_written_is_named_and_replaces_nothing():
    Path("out.nl").write_text("earlier")
    Path("risk.toml").write_text("""
minimize = "x"
variables.x = { lower = 0, upper = 1 }
constraints.risk = "erf(x) <= 0.5"
""")
    with pytest.raises(mingle.InputError, match='"risk" uses erf'):
        mingle.export("risk.toml", "out.nl")
    assert Path("out.nl").read_text() == "earlier"
    assert not Path("out.col").exists()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "--out FILE.nl"),
        ("--out a.lp", "must end in .nl"),
        ("--out no/a.nl", "cannot write"),
        ("--out a.nl --set population=3", "model.NAME"),
    ],
)
def test_bad_flags_are_refused_with_the_cause(flags, cause):
    assert cause in run(f"{EXPORT} sphere {flags}", 2).stderr
