"""Features in pairs. Each pair works, or is refused with the reason."""

import json
from pathlib import Path

import pytest
from helpers import PLAIN, run

BUDGET = 60

# The least `a` is 0, and the least `b` is -3. Both need a particular k.
SIMULATOR = """
import os, random, sys
random.seed(1)
centre = float(os.environ["MINGLE_PARAMETER_centre"])
for line in sys.stdin:
    request, x, k = line.split()
    x, k = float(x), float(k)
    print(line, end="", file=open("calls", "a"))
    if "crashing" in sys.argv and len(open("calls").readlines()) > 25:
        sys.exit(1)
    if "failing" in sys.argv and 0 < x < 0.5:
        print(request, "fail", flush=True)
        continue
    a = (x - centre) ** 2 + k + (random.gauss(0, 0.01) if "noisy" in sys.argv else 0)
    print(request, a, *([(x + 1) ** 2 - k] if "objectives" in sys.argv else []), flush=True)
"""
VARIABLES = """
parameters.centre = 1
variables.x = { lower = -2, upper = 2 }
variables.k = { type = "integer", lower = 0, upper = 3 }
"""
KEYS = {
    "workers": "workers = 2",
    "asynchronous": "workers = 2\nasynchronous = true",
    "noisy": "noisy = true",
    "crashing": "max_failures = 2",
}
SWEEP = "--sweep model.centre=1,1.5"
MEMBERS = "--recipe l-shade-then-cma"


def write_model(traits):
    words = traits.split()
    if "formulas" in words:
        lines = ['minimize.a = "(x - centre)^2 + k"', 'minimize.b = "(x + 1)^2 - k"']
    else:
        Path("simulator.py").write_text(SIMULATOR)
        lines = [
            f"command = {json.dumps(['python3', '-S', 'simulator.py', *words])}",
            'minimize = ["a", "b"]' if "objectives" in words else 'minimize = "a"',
            *(KEYS.get(word, "") for word in words),
        ]
    Path("model.toml").write_text("\n".join(lines) + VARIABLES)


def solve(flags, status=0):
    """Its output, and the calls that it made."""
    Path("calls").write_text("")
    program = "mingle" if "--prove" in flags else PLAIN
    ended = run(f"{program} solve model.toml --max-evaluations {BUDGET} {flags}", status)
    return ended, len(Path("calls").read_text().splitlines())


def answers_of(flags, status=0):
    ended, calls = solve(f"{flags} --json", status)
    whole = json.loads(ended.stdout)
    return whole.get("sweep", [whole]), calls


@pytest.mark.parametrize(
    ("traits", "flags"),
    [
        ("", MEMBERS),
        ("workers", "--recipe islands"),
        ("asynchronous", MEMBERS),
        ("noisy", MEMBERS),
        ("failing", "--alternatives 2"),
        ("objectives", ""),
        ("objectives workers failing", "--recipe nsga-ii --set population=10 --set islands=2"),
        ("objectives asynchronous", ""),
        ("objectives", "--recipe epsilon-constraint"),
        ("objectives noisy", "--objectives a"),
    ],
)
def test_a_journal_gives_the_same_answer_without_a_call(traits, flags):
    write_model(traits)
    (first,), calls = answers_of(f"{flags} --journal journal")
    (again,), calls_again = answers_of(f"{flags} --journal journal")
    assert 0 < calls <= BUDGET
    assert calls_again == 0
    assert first["objective"] < 2
    assert (len(first.get("front", [])) > 3) == ("objectives" in traits and "noisy" not in traits)
    for field in ("objective", "x", "front", "alternatives"):
        assert again.get(field) == first.get(field)


@pytest.mark.parametrize(
    ("traits", "flags", "least"),
    [
        ("workers", "--alternatives 1", 0),
        ("asynchronous", "", 0),
        ("noisy", "", 0),
        ("objectives failing", "--objectives b --alternatives 1", -3),
        ("formulas", "--objectives b --alternatives 1", -3),
    ],
)
def test_a_sweep_keeps_its_budget_and_its_alternatives(traits, flags, least):
    write_model(traits)
    rows, calls = answers_of(f"{SWEEP} {flags}")
    assert calls <= 2 * BUDGET
    assert [row["objective"] for row in rows] == pytest.approx([least] * 2, abs=0.5)
    assert [len(row["alternatives"]) for row in rows] == [flags.count("--alternatives")] * 2


@pytest.mark.parametrize(
    ("traits", "flags"),
    [("", MEMBERS), ("", "--alternatives 1"), ("", SWEEP), ("objectives", "")],
)
def test_a_failure_is_said_and_keeps_what_was_found(traits, flags):
    write_model(f"{traits} crashing")
    (found,), _ = answers_of(flags, 1)
    assert (found["status"], found["stop"]) == ("feasible", "failure")
    caution = "feasible, cut short" if flags == SWEEP else "The run failed"
    assert caution in solve(flags, 1)[0].stdout


@pytest.mark.parametrize(
    ("traits", "flags", "reason"),
    [
        ("objectives noisy", "", "lucky draws"),
        ("objectives", MEMBERS, "searches for one objective"),
        ("objectives", "--alternatives 1", "ranked by one objective"),
        ("objectives", "--target 1", "a value of one objective"),
        ("objectives", SWEEP, "a sweep follows one objective"),
        ("formulas", "--prove", "bounds one objective"),
        ("noisy", "--prove", "needs the model's formulas"),
        ("noisy", "--alternatives 1", "lucky draws"),
        ("", f"{SWEEP} --journal journal", "--journal holds the runs of one model"),
    ],
)
def test_a_pair_that_cannot_work_is_refused_before_any_call(traits, flags, reason):
    write_model(traits)
    ended, calls = solve(flags, 2)
    assert reason in ended.stderr
    assert calls == 0
