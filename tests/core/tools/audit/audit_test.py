"""mingle audit finds each planted flaw and nothing else, and says what it could not audit."""

import json
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
WALK = HERE / "walk.toml"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words, status=0):
    line = ["mingle", "audit", *map(str, words)]
    ended = subprocess.run(line, capture_output=True, text=True, check=False, timeout=500)
    assert ended.returncode == status, ended.stdout + ended.stderr
    return ended


def audit(*words, status=0):
    return json.loads(command(*words, "--json", status=status).stdout)


def found(result):
    return [name for name, check in result["checks"].items() if check["found"]]


def optimiser(*lines):
    """A recipe of an optimiser whose `run` has these lines."""
    Path("own.py").write_text(
        "import os, time, mingle\nclass Own(mingle.Optimiser):\n"
        '    """Under test."""\n    def run(self, problem):\n'
        + "".join(f"        {line}\n" for line in lines)
    )
    Path("own.toml").write_text('plugins = ["own.py"]\n[optimiser]\nuse = "own"\n')
    return "own.toml"


@pytest.mark.parametrize(
    ("settings", "flaws"),
    [
        ([], []),
        (["step.pull.strength=0.02"], ["centre-bias"]),
        (["step.pull.strength=0.02", "step.pull.to=origin"], ["centre-bias"]),
        (["step.pull.strength=0.02", "step.pull.to=corner"], ["structural-bias"]),
        (["step.walk.flaw=axes"], ["rotation-dependence"]),
        (["step.walk.flaw=absolute"], ["scale-dependence"]),
        (["step.walk.flaw=first"], ["order-dependence"]),
        (["step.walk.flaw=neighbours"], ["order-dependence"]),
        (["step.walk.flaw=differences"], ["value-dependence"]),
    ],
)
def test_a_planted_flaw_is_found_alone(settings, flaws):
    assert found(audit(WALK, "--full", *(f"--set={each}" for each in settings))) == flaws


def test_runs_that_the_seed_does_not_fix_are_no_flaw():
    result = audit(WALK, "--full", "--set=step.walk.flaw=unseeded", "--threads=1")
    assert found(result) == []
    assert "the seed does not fix a run" in json.dumps(result)


@pytest.mark.parametrize("tries_centre", [False, True])
def test_a_quick_optimiser_that_tries_the_centre_is_biased(tries_centre):
    Path("newton.toml").write_text(
        f"plugins = [{json.dumps(str(HERE / 'flaws.py'))}]\n"
        f'[optimiser]\nuse = "newton"\ntries_centre = {json.dumps(tries_centre)}\n'
    )
    checks = audit("newton.toml", "--full", "--runs=10", "--threads=2")["checks"]
    guesses = next(t for t in checks["centre-bias"]["tests"] if t["test"] == "first guesses")
    assert guesses["effect"] == tries_centre
    assert checks["centre-bias"]["found"] == tries_centre
    assert checks["value-dependence"]["found"]


def test_known_methods_get_their_known_verdicts():
    assert found(audit("random-search", "--full")) == []
    assert found(audit("cma-es", "--full")) == []
    assert found(audit("de", "--full", "--runs=50")) == ["rotation-dependence"]
    assert list(Path().iterdir()) == []


def test_the_seed_fixes_an_audit_on_any_number_of_threads():
    one = audit("de", "--full", "--threads=1")
    assert one["notes"] == []
    assert one == audit("de", "--full", "--threads=3")
    assert one["checks"] != audit("de", "--full", "--seed=2")["checks"]


def test_the_page_has_the_plots_and_the_paragraph_and_a_name_stays_text():
    Path("odd.toml").write_text('name = "<b>R&D_1"\nextends = "de"\n')
    assert "out/report.html" in command("odd.toml", "--runs=50", "--out=out").stdout
    page = Path("out/report.html").read_text()
    assert "We audited &lt;b&gt;R&amp;D_1" in page
    assert "<b>R" not in page
    paragraph = Path("out/method/method.tex").read_text()
    assert r"R\&D\_1" in paragraph
    assert "We found rotation dependence" in paragraph
    assert "kudela2023" in Path("out/method/references.bib").read_text()
    for check in json.loads(Path("out/audit.json").read_text())["checks"]:
        assert list(Path("out/figures").glob(f"{check}*.svg"))


def test_an_inner_solver_that_needs_structure_is_left_out():
    result = audit("pso-lp", "--max-evaluations=1000")
    assert result["left_out"] == ["lp"]
    assert 'without "lp"' in result["notes"][0]
    # Its speed limit is absolute, and far too low for the audit's box.
    assert "scale-dependence" in found(result)
    assert "far from the optimum" in result["notes"][1]


def test_a_mistake_in_an_inner_solver_is_no_reason_to_leave_it_out():
    assert "no parameter" in command("pso-lp", "--set=inner.lp.nonsense=1", status=2).stderr


def test_a_recipe_for_other_models_is_refused():
    Path("front.toml").write_text('[[member]]\nrecipe = "nsga-ii"\nwhen = "objectives > 1"\n')
    assert "front cannot be audited" in command("front.toml", status=2).stderr


def test_a_slow_recipe_gets_shorter_runs():
    # Whatever the machine, 1,000 evaluations of the timed run take more than its half second.
    recipe = optimiser(
        "for _ in range(problem.budget):",
        "    problem(self.rng.uniform(problem.lower, problem.upper))",
        "    if problem.budget < 1000: break",
        "    time.sleep(0.1)",
    )
    result = audit(recipe, "--runs=10")
    assert result["max_evaluations"] == 20
    assert "--max-evaluations 20 repeats" in result["notes"][0]


def test_a_crash_fails_only_the_checks_that_need_the_run():
    recipe = optimiser(
        "if len(problem) == 2: os._exit(7)",
        "problem(self.rng.uniform(problem.lower, problem.upper, (5, len(problem))))",
    )
    checks = audit(recipe, "--runs=10", status=1)["checks"]
    assert checks["centre-bias"]["found"] is None
    assert "exited with status 7" in checks["centre-bias"]["reason"]
    assert checks["rotation-dependence"]["verdict"] == "not found"


@pytest.mark.parametrize("flag", ["--runs=9", "--max-evaluations=0", "--set=model.n=3", "--out="])
def test_bad_flags_are_named(flag):
    assert flag.split("=")[0] in command("de", flag, status=2).stderr
