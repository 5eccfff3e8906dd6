"""Workers, and mingle as a guest in a process that has threads and children of its own."""

import json
import multiprocessing
import os
import random
import shlex
import signal
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import numpy as np
import pytest
from helpers import BOX, run, run_python, sphere, wait_until

import mingle

FORK = multiprocessing.get_context("fork")
# The solver leaves both its session and its parent.
SIMULATE = """
import subprocess, time

def simulate(x):
    subprocess.run(["setsid", "--fork", "sh", "-c", "echo $$ >>solvers; exec sleep 200"])
    time.sleep(200)
"""
MODEL = 'minimize = "cost"\nvariables.x = { lower = 0, upper = 1 }\n'


def solvers():
    return Path("solvers").read_text().split() if Path("solvers").exists() else []


def none_is_left():
    return not any(Path("/proc", solver).exists() for solver in solvers())


def write_study(code, recipes='"de"'):
    Path("model.py").write_text(code)
    Path("model.toml").write_text(f'python = "model.py:simulate"\n{MODEL}')
    Path("study.toml").write_text(
        f'recipes = [{recipes}]\nmodels = ["model.toml"]\nruns = 6\nmax_evaluations = 1\n'
    )


def spread(f, workers=2, **options):
    return mingle.minimize(f, BOX, recipe="de", max_evaluations=100, workers=workers, **options)


# ---- Whose processes end


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize(
    "line",
    [
        "python -c 'import mingle, model; mingle.minimize(model.simulate, [(0, 1)], workers=2)'",
        "mingle study study.toml --out out --threads 2",
        "mingle solve command.toml",
    ],
)
def test_no_solver_outlives_its_run(line, ending):
    write_study(SIMULATE)
    command = [sys.executable, "-c", SIMULATE + "simulate(0)"]
    Path("command.toml").write_text(f"command = {json.dumps(command)}\nworkers = 2\n{MODEL}")

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    words = shlex.split(line)
    with subprocess.Popen(words, process_group=0, preexec_fn=heed_ctrl_c) as process:  # noqa: PLW1509
        try:
            wait_until(lambda: len(solvers()) == 2)
        finally:
            os.killpg(process.pid, ending)
    wait_until(none_is_left)


def test_solvers_are_gone_when_minimize_returns():
    def simulate(x):
        solver = subprocess.Popen(["sleep", "200"], start_new_session=True)
        with open("solvers", "a") as log:
            print(solver.pid, file=log)
        return 0

    mingle.minimize(simulate, BOX, max_evaluations=4, workers=2)
    assert len(solvers()) == 4 and none_is_left()


def test_threads_have_their_own_workers_and_processes():
    def own_job():
        job = FORK.Process(target=time.sleep, args=(200,))
        job.start()
        return job

    with ThreadPoolExecutor(3) as pool:
        started = [(pool.submit(spread, sphere), pool.submit(own_job)) for _ in range(8)]
    jobs = [job.result() for _, job in started]
    alive = [job.is_alive() for job in jobs]
    for job in jobs:
        job.kill()
    assert all(alive)
    assert {answer.result().fun for answer, _ in started} == {spread(sphere, 1).fun}


def test_a_worker_may_have_workers_and_print():
    ended = run_python("""
import mingle, os
def outer(x):
    print("called")
    return mingle.minimize(sum, [(0, 1)], max_evaluations=2, workers=2).fun
mingle.minimize(outer, [(0, 1)], max_evaluations=3, workers=2)
""")
    assert ended.stdout.count("called") == 3


@pytest.mark.parametrize(
    "call",
    [
        "minimize(f, BOX, max_evaluations=10**9)",
        "minimize(f, BOX, max_evaluations=10**9, vectorized=True)",
        "minimize(lambda x: [f(x) for _ in range(10**9)], BOX)",
        "minimize(lambda x: time.sleep(f(x) + 500), BOX)",
        "minimize(sum, BOX, max_evaluations=10**9, workers=2, callback=lambda x: began.set())",
        "solve('rastrigin', 'de', max_evaluations=10**12, callback=lambda x: began.set())",
        "solve('rastrigin', {'extends': 'de', 'step': [{'use': Step}]}, max_evaluations=10**12)",
    ],
)
def test_a_script_may_end_during_a_run_in_a_daemon_thread(call):
    script = f"""
import sys, threading, time, mingle
BOX, began = [(0, 1)] * 3, threading.Event()
def f(x):
    began.set()
    return x[0]
class Step(mingle.Mutation):
    def mutate(self, population):
        began.set()
class SlowToGo:  # gives the thread time to ask for the interpreter's lock
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
sys.modules["slow"] = SlowToGo()
threading.Thread(target=lambda: mingle.{call}, daemon=True).start()
began.wait()
sys.exit(7)
"""
    assert run_python(script, 7).stderr == ""


def test_a_forked_child_holds_neither_a_journal_nor_a_search():
    script = """
import os, sys, mingle
search = mingle.AskTell([(0, 1)], journal="journal")
if os.fork() == 0:
    sys.exit()
os.wait()
try:
    mingle.AskTell([(0, 1)], journal="journal")
except mingle.InputError as error:
    print(error, flush=True)
if os.fork() == 0:
    print("forked", flush=True)
    sys.stdin.read()
os._exit(0)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as parent:
        assert "another run" in parent.stdout.readline()
        assert parent.stdout.readline() == "forked\n" and parent.wait() == 0
        with mingle.AskTell([(0, 1)], journal="journal") as search:
            assert len(search.ask())


# ---- Random numbers


@pytest.mark.parametrize("module", [np.random, random])
def test_each_call_draws_its_own_numbers_whatever_worker_makes_it(module):
    def draws(workers, seed=1, global_seed=5):
        def noisy(x):
            with open("draws", "a") as log:
                print(module.random(), file=log)
            return sphere(x)

        Path("draws").write_text("")
        module.seed(global_seed)
        spread(noisy, workers, seed=seed)
        return set(Path("draws").read_text().split())

    first = draws(2)
    assert len(first) == 100 and draws(3) == first
    assert not first & (draws(2, seed=2) | draws(2, global_seed=6))


@pytest.mark.parametrize("make", [np.random.default_rng, np.random.RandomState, random.Random])
def test_a_generator_that_all_workers_inherit_draws_a_warning(make, recwarn):
    generator = make(1)
    spread(lambda x: make(1).random() + np.random.random() + random.random())
    assert not recwarn
    with pytest.warns(RuntimeWarning, match="every worker draws the same"):
        spread(lambda x: generator.random())


@pytest.mark.parametrize("module", ["numpy.random", "random"])
def test_each_run_of_a_study_draws_its_own_numbers_whatever_process_does_it(module):
    write_study(f"import {module}\ndef simulate(x): return {module}.random()", '"de", "pso"')
    for threads in "13":
        run(f"mingle study study.toml --out {threads} --threads {threads}")
    one, several = (mingle.load(folder).runs.objective for folder in "13")
    assert one.nunique() == 12 and one.equals(several)


# ---- Faults


def test_a_point_that_kills_its_worker_has_failed():
    def crashing(x):
        if x[0] > 3:
            os.kill(os.getpid(), signal.SIGKILL)
        return sphere(x)

    with pytest.warns(RuntimeWarning, match="killed by signal 9.*at the point") as caught:
        answer = spread(crashing)
    assert len(caught) == 1
    assert answer.fun == spread(lambda x: np.nan if x[0] > 3 else sphere(x), 1).fun
    with pytest.raises(BrokenProcessPool, match="exited with status 4"):
        mingle.minimize(lambda x: os._exit(4), BOX, max_evaluations=3, workers=2, journal="journal")
    assert mingle.minimize(sphere, BOX, max_evaluations=3, journal="journal").nfev == 3


def test_a_run_that_kills_its_process_has_failed():
    write_study("import os\ndef simulate(x): return os._exit(5) if x[0] > 0.5 else x[0]")
    run("mingle study study.toml --out out --threads 2")
    write_study("def simulate(x): return x[0]")
    runs = mingle.load("out").runs
    run("mingle study study.toml --out sound --threads 2")
    sound = mingle.load("sound").runs.objective
    fatal = sound > 0.5
    assert 0 < fatal.sum() < 6 and (runs.status == "failed").equals(fatal)
    assert set(runs.message[fatal]) == {"its process exited with status 5"}
    assert runs.objective[~fatal].equals(sound[~fatal])


def test_a_message_to_a_process_that_has_ended_does_not_end_the_command():
    code = (
        "import signal\nfrom mingle._fork import Fork\n"
        "signal.signal(signal.SIGPIPE, signal.SIG_DFL)\n"
        "fork = Fork(lambda pipe: None)\nwhile fork.is_alive(): fork.has_news()\n"
        "fork.send('too late')\nprint('alive')"
    )
    assert run_python(code).stdout == "alive\n"


class Diverged(ArithmeticError):
    def __init__(self, stage, residual=0):
        super().__init__(f"stage {stage} left {residual}")
        self.stage, self.lock, self.itself = stage, threading.Lock(), [self]


def diverge(x):
    raise Diverged(4, 0.5)


def test_any_exception_comes_back_from_a_worker():
    class Local(OSError):
        def __init__(self):
            super().__init__(28, "full", "mesh.dat")

    for error in Diverged(4, 0.5), Local(), SystemExit(3), ExceptionGroup("all", [Local()]):

        def fail(x, error=error):
            raise error

        with pytest.raises(type(error)) as caught:
            spread(fail)
        assert str(caught.value) == str(error)
        assert "in fail" in "".join(traceback.format_exception(caught.value))
    with FORK.Pool(1) as pool, pytest.raises(Diverged, match="^stage 4 left 0.5") as caught:
        spread(diverge, pool.map)
    assert caught.value.stage == 4


@pytest.mark.parametrize("kind", [iter, lambda values: np.fromiter(values, float)])
def test_a_map_starts_no_call_after_the_time_limit(kind):
    calls = []

    def slow(x):
        calls.append(x)
        if len(calls) == 3:
            time.sleep(2)
        return -len(calls)

    answer = spread(slow, lambda f, points: kind(map(f, points)), time_limit=2)
    assert (answer.stop, answer.nfev, answer.fun, len(calls)) == ("time-limit", 3, -3, 3)
