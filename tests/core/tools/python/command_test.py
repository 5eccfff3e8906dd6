"""The package's mingle command, on plugins and models that are written in Python."""

import json
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from helpers import PLAIN, run, wait_until

import mingle

PULL = '''
import mingle

class Pull(mingle.Movement):
    """Samples between each individual's memory and the leader's."""

    spread = mingle.real(1.0, (0, 4), "the deviation, as a share of their distance")

    def move(self, population):
        p, g = population.memory, population.best      # individuals × variables, and one row
        drawn = self.rng.normal((p + g) / 2, self.spread * abs(p - g))
        population.position[:, population.scope] = drawn[:, population.scope]
'''
FUNCTIONS = """
import os, time

def profit(x, price):
    print("noise")
    return price[1] * x[0] - x[1], [x[0] / x[1]]

def process(x):
    time.sleep(0.01)
    return os.getpid(), [0]

def broken(x):
    return 1 // 0

def endless(x):
    open("started", "w").close()
    time.sleep(500)
"""
MODEL = """
python = "functions.py:{}"
maximize = "profit"
[parameters]
price = [1, 3]
[variables]
amount = {{ lower = 0, upper = 10 }}
size = {{ values = [0.5, 2, 40] }}
[constraints]
load = {{ upper = 2 }}
"""
KINDS = (
    "encoding movement mutation constraint-handler inner-solver initialiser selection survival "
    "stop-rule scheduler problem optimiser"
)


@pytest.fixture(autouse=True)
def files(in_a_folder_of_its_own):
    Path("pull.py").write_text(PULL)
    Path("pull.toml").write_text('extends = "de"\nplugins = ["pull.py"]\n[[step]]\nuse = "pull"\n')
    Path("functions.py").write_text(FUNCTIONS)
    for name in ("profit", "process", "broken", "endless", "missing"):
        Path(f"{name}.toml").write_text(MODEL.format(name))


def write_study(*models, budget=400):
    Path("study.toml").write_text(
        f'recipes = ["de", "pull.toml"]\nmodels = {json.dumps(models)}\nruns = 4\n'
        f"max_evaluations = {budget}\n"
    )


def rows(folder):
    return pd.read_csv(f"{folder}/runs.csv").drop(columns="seconds")


@pytest.mark.parametrize("vectorized", ["false", "true"])
def test_solves_a_python_model_with_a_python_step(vectorized):
    Path("profit.toml").write_text(f"vectorized = {vectorized}" + MODEL.format("profit"))
    answer = json.loads(
        run("mingle solve profit.toml --recipe pull.toml --json --max-evaluations 3000").stdout
    )
    assert answer["x"] == pytest.approx([4, 2], abs=1e-4)
    assert answer["objective"] == pytest.approx(10, abs=1e-3)
    assert mingle.solve("profit.toml", "pull.toml", max_evaluations=3000).x.tolist() == answer["x"]


def test_explain_and_list_show_a_python_component():
    Path("script.py").write_text("import mingle\nopen('ran', 'w')\n")
    assert "pull" in run("mingle explain profit.toml --recipe pull.toml").stdout
    for line in ("mingle list pull.py", "mingle list pull --plugin-path ."):
        assert "Samples between" in run(line).stdout and "spread = 1" in run(line).stdout
    assert not Path("ran").exists()


@pytest.mark.parametrize("kind", KINDS.split())
def test_a_scaffold_passes_its_checks_and_runs(kind):
    printed = run(f"mingle new-plugin 'My Idea' --kind {kind} --python").stdout
    check, solve = printed.splitlines()[-2:]
    report = run(check).stdout
    assert "checks passed." in report, report
    assert ": feasible" in run(solve).stdout


def test_check_plugin_finds_faults_in_python():
    assert "checks passed" in run("mingle check-plugin pull.py").stdout
    Path("pull.py").write_text(
        PULL.replace("self.rng", "__import__('numpy').random").replace("population.scope", ":")
    )
    findings = json.loads(run("mingle check-plugin pull.py --json", 1).stdout)["findings"]
    assert {f["check"] for f in findings if f["verdict"] == "failed"} >= {"scope", "determinism"}


def test_check_plugin_warns_of_a_step_that_writes_the_memories():
    Path("pull.py").write_text(PULL.replace("population.position", "population.memory"))
    findings = run("mingle check-plugin pull.py").stdout
    assert "writes the genes of a memory" in findings


def test_faults_name_their_place():
    assert 'functions.py", line 13, in broken' in run("mingle solve broken.toml", 1).stderr
    assert "missing.toml:2:10" in (told := run("mingle solve missing.toml", 2).stderr)
    assert 'has no function "missing"' in told
    Path("pull.py").write_text("import mingle\ndef (\n")
    told = run("mingle solve rastrigin --recipe pull.toml", 2).stderr
    assert "pull.toml:2:12" in told and "line 2" in told and "SyntaxError" in told


def test_the_plain_program_says_how_to_run_python():
    for line in ("solve profit.toml", "solve rastrigin --recipe pull.toml", "check-plugin pull.py"):
        assert "pip install ." in run(f"{PLAIN} {line}", 2).stderr


def test_a_study_has_the_same_rows_on_one_process_on_several_and_under_mpi():
    write_study("profit.toml", "rastrigin", "broken.toml")
    run("mingle study study.toml --out one --threads 1")
    run("mingle study study.toml --out several --threads 3")
    assert rows("one").equals(rows("several"))
    assert rows("one").status.value_counts().to_dict() == {"feasible": 16, "failed": 8}
    if not shutil.which("mpirun"):
        pytest.skip("there is no mpirun")
    mpirun = (
        f"mpirun --allow-run-as-root --oversubscribe --mca orte_tmpdir_base {Path.cwd()} "
        "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
    )
    run(f"{mpirun} -n 3 mingle study study.toml --out ranks")
    assert rows("one").equals(rows("ranks"))


def test_a_study_spreads_python_over_processes():
    write_study("process.toml", budget=10)
    run("mingle study study.toml --out out --threads 3")
    assert rows("out").objective.nunique() == 3


def test_ctrl_c_ends_a_study_of_a_slow_function():
    write_study("endless.toml")
    with subprocess.Popen(shlex.split("mingle study study.toml --out out --threads 2")) as study:
        wait_until(Path("started").exists)
        study.send_signal(signal.SIGINT)
        assert study.wait(timeout=60) == 1


def test_ctrl_c_gets_an_answer_out_of_a_slow_function():
    line = shlex.split("mingle solve endless.toml --json")
    with subprocess.Popen(line, stdout=subprocess.PIPE) as solve:
        wait_until(Path("started").exists)
        solve.send_signal(signal.SIGINT)
        assert json.loads(solve.communicate(timeout=60)[0])["stop"] == "interrupted"


def test_editing_python_code_sets_its_runs_aside():
    write_study("profit.toml", budget=50)
    run("mingle study study.toml --out out")
    Path("pull.py").write_text(PULL + "# edited\n")
    assert "4 done now" in run("mingle study study.toml --out out").stdout
    Path("functions.py").write_text(FUNCTIONS + "# edited\n")
    assert "8 done now" in run("mingle study study.toml --out out").stdout


def test_load_gives_the_runs_and_their_traces():
    write_study("profit.toml", "rastrigin")
    run("mingle study study.toml --out out")
    results = mingle.load("out")
    columns = ["recipe", "model", "seed", "status", "objective", "evaluations"]
    pd.testing.assert_frame_equal(results.runs[columns], rows("out")[columns])
    last = results.traces.groupby(["recipe", "model", "seed"], sort=False).objective.last()
    assert last.tolist() == results.runs.objective.tolist()
    assert results.runs.x[0].shape == (2,) and results.runs.maximise[0]
    with pytest.raises(mingle.InputError, match="nowhere"):
        mingle.load("nowhere")


def test_load_opens_the_first_release():
    stored = shutil.copytree(Path(__file__).parents[3] / "promises/release-1/stored/results", "old")
    assert mingle.load(stored).runs.seed.tolist() == rows(stored).seed.tolist()
