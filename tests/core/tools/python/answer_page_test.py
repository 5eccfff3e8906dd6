"""The page that solve --report writes."""

import html
import re
from pathlib import Path

import pytest
from helpers import PLAIN, run, run_python

import mingle

SOLVE = f"{PLAIN} solve"

TANKS = """
description = "<script>alert(1)</script>"
minimize = "10 * tanks + energy"
[parameters]
demand = 5
[variables]
tanks = { type = "integer", lower = 0, upper = 3 }
flow = { lower = 0, upper = 20 }
[definitions]
energy = "flow^2"
[constraints]
"<b>need</b>" = "flow >= demand"
capacity = "flow <= 4 * tanks"
"""


@pytest.fixture(autouse=True)
def tanks(in_a_folder_of_its_own):
    Path("tanks.toml").write_text(TANKS)


def words_of(file):
    page = Path(file).read_text()
    assert "<script" not in page
    assert not re.search(r'(src|href)="[^#]', page), "it must stand alone"
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def test_the_page_has_all_that_the_answer_tells():
    run(f"{SOLVE} tanks.toml --alternatives 1 --report page.html")
    words = words_of("page.html")
    assert "10 * tanks + energy (minimised) 45 " in words
    assert "energy 25 " in words
    assert "<b>need</b> ≥ 5 10 A unit more raises the objective by 10." in words
    assert "55 10 tanks: 2 → 3" in words
    assert "The best feasible point" in words  # the title of a figure


def test_the_page_of_an_infeasible_model_has_its_conflict():
    mingle.solve(
        "tanks.toml", settings={"model.demand": 14}, max_evaluations=1000, report="page.html"
    )
    words = words_of("page.html")
    assert "Infeasible proved" in words
    assert "<b>need</b> ≥ 14 -2 12 the whole model" in words


def test_the_page_of_a_front_has_its_points():
    front = mingle.solve("pumping-station", max_evaluations=1000, report="page.html").front
    words = words_of("page.html")
    assert f"front {len(front.x)} points" in words
    assert f"{front.knee + 1} (knee) {front.fun[front.knee, 0]:.7g}" in words


def test_without_matplotlib_a_sweep_still_gets_its_tables(monkeypatch):
    monkeypatch.setenv("MINGLE_PYTHON", "/no/such/python")
    ended = run(
        f"{SOLVE} tanks.toml --sweep model.demand=2,14 --max-evaluations 1000 --report page.html"
    )
    assert "matplotlib" in ended.stderr
    words = words_of("page.html")
    assert "demand = 2 14 " in words
    assert "conflict: <b>need</b>, capacity" in words


def test_asking_for_a_page_does_not_change_the_search(monkeypatch):
    monkeypatch.setenv("MINGLE_PYTHON", "/no/such/python")
    plain = mingle.solve("spring", max_evaluations=1000)
    with pytest.warns(RuntimeWarning):
        reported = mingle.solve("spring", max_evaluations=1000, report="page.html")
    assert (list(reported.x), reported.nfev) == (list(plain.x), plain.nfev)


@pytest.mark.parametrize(("file", "cause"), [("a.pdf", ".html"), ("no/a.html", "cannot write")])
def test_a_file_that_will_not_do_is_refused_before_the_search(file, cause):
    ended = run(f"{SOLVE} tanks.toml --report {file}", 2)
    assert cause in ended.stderr
    assert not ended.stdout


def test_the_package_draws_with_its_own_python(monkeypatch):
    monkeypatch.delenv("MINGLE_PYTHON", raising=False)
    ended = run_python(
        "import sys; sys.executable = '/its/own/python'; import mingle\n"
        "mingle.solve('spring', max_evaluations=200, report='page.html')"
    )
    assert "/its/own/python" in ended.stderr
