"""Small studies of the standard suites, and a way to ask their packages directly."""

import json
from pathlib import Path
from typing import Any

from helpers import run, run_python

import mingle

# cocopp fetches the lists of COCO's archives when it is imported, and does without them.
OFFLINE = """
import urllib.request
def refuse(*arguments): raise OSError("this test is offline")
urllib.request.urlretrieve = refuse
import cocopp
"""


def results_of(models: str, keys: str, recipes: str, flags: str = "--out r") -> mingle.Results:
    """`flags` starts with `--out`."""
    Path("s.toml").write_text(f"recipes = [{recipes}]\nmodels = [{models}]\n{keys}\n")
    ended = run(f"mingle study s.toml {flags}")
    assert "COCO" not in ended.stdout + ended.stderr  # it logs unless it is called with care
    return mingle.load(flags.split()[1])


def study(
    models: str,
    keys: str = "max_evaluations = 60\nruns = 1",
    recipes: str = "'de'",
    flags: str = "--out r",
) -> Any:
    """Its table of runs."""
    return results_of(models, keys, recipes, flags).runs


def in_fresh_python(code: str) -> Any:
    """The JSON on the last line that it prints."""
    return json.loads(run_python(code).stdout.splitlines()[-1])
