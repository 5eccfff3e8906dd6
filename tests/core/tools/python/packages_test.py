"""Plugins and recipes that pip installs, from the packages that new-plugin writes."""

import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest
from helpers import PLAIN, run, run_python

SOLVE = "mingle solve rastrigin --max-evaluations 600 --json --recipe"
UNLISTED = 'extends = "de"\n[[step]]\nuse = "levy"\n'


def pip_install(folder, site):
    flags = "--quiet --no-build-isolation --no-index --upgrade"
    run(f"{sys.executable} -m pip install {flags} --target {site} {folder}")


@pytest.fixture(scope="module")
def levy(tmp_path_factory):
    """The folder of a plugin in Python, beside the site where it is installed."""
    folder = tmp_path_factory.mktemp("author") / "levy"
    assert (
        f"pip install {folder}"
        in run(f"mingle new-plugin {folder} --kind mutation --python").stdout
    )
    pip_install(folder, folder.with_name("site"))
    return folder


@pytest.fixture(autouse=True)
def site(levy, tmp_path, monkeypatch):
    """A copy of that site for each test, with a `mingle` that looks there."""
    site = Path(shutil.copytree(levy.with_name("site"), tmp_path / "site"))
    (program := tmp_path / "bin/mingle").parent.mkdir()
    program.write_text(f'#!/bin/sh\nexec {sys.executable} -P -m mingle "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    return site


def add_package(site, name, files, entry_points=None):
    for file, text in files.items():
        (site / name).mkdir(exist_ok=True)
        (site / name / file).write_text(text)
    (info := site / f"{name}-2.0.dist-info").mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 2.0\n")
    (info / "entry_points.txt").write_text(entry_points or f"[mingle.plugins]\n{name} = {name}\n")


def objective(recipe):
    return json.loads(run(f"{SOLVE} {recipe}").stdout)["objective"]


def test_a_recipe_a_plugin_and_a_component_are_known_by_name(levy):
    Path("levy").mkdir()  # as its author has
    Path("unlisted.toml").write_text(UNLISTED + 'width = "0.1 * (1 - progress)"')
    Path("listed.toml").write_text('plugins = ["levy"]\n' + Path("unlisted.toml").read_text())
    Path("team.toml").write_text('[[member]]\nrecipe = "levy"')
    expected = objective(levy / "recipe.toml")
    assert expected != objective("de")
    for recipe in ("levy", "unlisted.toml", "listed.toml", "team.toml"):
        assert objective(recipe) == expected, recipe
    code = "import mingle; print(mingle.solve('rastrigin', recipe='levy', max_evaluations=600).fun)"
    assert float(run_python(code).stdout) == expected
    assert "levy, from plugin levy" in run("mingle explain rastrigin --recipe levy").stdout
    assert 'did you mean "levy"' in run(f"{SOLVE} levi", 2).stderr


def test_list_tells_where_each_is_from():
    listed = run("mingle list")
    assert ", from the package mingle-levy 0.1.0\n  levy " in listed.stdout
    assert "(mingle-levy 0.1.0)" in listed.stdout and not listed.stderr
    assert "the chance that a gene changes" in run("mingle list levy").stdout


def test_a_study_records_the_version_and_a_new_one_sets_its_runs_aside(site):
    add_package(site, "presets", {"small.toml": 'extends = "de"\npopulation = 8'})
    Path("levy").mkdir()
    Path("mine.toml").write_text('extends = "small"')
    Path("s.toml").write_text(
        'recipes = ["de", "levy", "mine.toml"]\nmodels = ["sphere"]\nruns = 2\nmax_evaluations = 300'
    )
    assert "6 done now" in run("mingle study s.toml --out r --threads 2").stdout
    with closing(sqlite3.connect("r/results.sqlite")) as store:
        query = "SELECT recipe, package FROM plan JOIN cells ON key = cell JOIN packages ON hash = recipe_hash"
        assert dict(store.execute(query)) == {"levy": "mingle-levy 0.1.0", "mine": "presets 2.0"}
    run(f"{PLAIN} report r --no-figures")
    assert (
        "the packages mingle-levy 0.1.0 and presets 2.0." in Path("r/method/method.tex").read_text()
    )

    metadata = site / "presets-2.0.dist-info/METADATA"
    metadata.write_text(metadata.read_text().replace("Version: 2.0", "Version: 2.1"))
    assert "2 done now" in run("mingle study s.toml --out r").stdout


def test_a_tuning_names_what_is_shared_and_not_its_path():
    Path("t.toml").write_text(
        'recipe = "levy"\ntrain = ["sphere"]\ntest = ["rastrigin"]\nmax_evaluations = 200\n'
        'budget = 100\nruns = 2\n[space]\n"step.levy.rate" = {}\n'
    )
    run("mingle tune t.toml --out t")
    assert 'extends = "levy"' in Path("t/best.toml").read_text()


def test_bundled_names_look_for_no_package():
    run_python(
        "import mingle\nfrom mingle._packages import _scan\n"
        "class Still(mingle.Mutation):\n    def mutate(self, population): pass\n"
        "for recipe in ['auto', 'islands', 'gpso', {'extends': 'de', 'step': [{'use': Still}]}]:\n"
        "    mingle.solve('rastrigin', recipe=recipe, max_evaluations=300)\n"
        "assert _scan.cache_info().misses == 0"
    )


def test_broken_packages_break_nothing_else(site):
    plugin = "import mingle\nimport missing_module\nclass Lost(mingle.Mutation): pass\n"
    files = {"lost.py": plugin, "junk.so": "text", "bad.toml": "[", "__init__.py": "1 / 0"}
    add_package(
        site, "broken", files | {"quits.py": plugin.replace("import missing_module", "exit(7)")}
    )
    add_package(site, "gone", {})
    add_package(site, "garbled", {}, entry_points="[mingle.plugins]\nno equals sign\n")
    listed = run("mingle list")
    assert "from the package mingle-levy" in listed.stdout
    for fault in ("missing_module", "junk.so", "bad.toml", "quits.py", "package gone is damaged"):
        assert fault in listed.stderr
    Path("r.toml").write_text(UNLISTED)
    assert not run(f"{SOLVE} r.toml").stderr
    run_python("import mingle; mingle.solve('sphere', recipe='r.toml', max_evaluations=100)")
    Path("r.toml").write_text(UNLISTED.replace("levy", "lost"))
    assert "missing_module" in run(f"{SOLVE} r.toml", 2).stderr


def test_a_package_displaces_nothing(site, levy):
    plugin = (levy / "levy.py").read_text()
    rival = 'class De(Levy):\n    name = "de"\nclass Hop(Levy):\n    name = "hop"\n'
    add_package(site, "rival", {"de.toml": "[", "levy.toml": "", "jumps.py": plugin + rival})
    assert "the recipe de, from the package rival 2.0, has a bundled" in run("mingle list").stderr
    assert "mingle-levy 0.1.0 and rival 2.0 both have a recipe" in run(f"{SOLVE} levy", 2).stderr
    Path("r.toml").write_text(UNLISTED)
    assert 'both have a component "levy"' in run(f"{SOLVE} r.toml", 2).stderr
    Path("r.toml").write_text('[[step]]\nuse = "de"')
    assert "is in a plugin that is not loaded" in run(f"{SOLVE} r.toml", 2).stderr
    Path("r.toml").write_text(UNLISTED.replace("levy", "hop"))
    assert "de, from plugin jumps" not in run("mingle explain sphere --recipe r.toml").stdout


def test_an_optimiser_is_in_python_without_the_flag(site):
    assert "cmake" not in run("mingle new-plugin walk --kind optimiser").stdout
    assert sorted(os.listdir("walk")) == ["pyproject.toml", "recipe.toml", "walk.py"]
    pip_install("./walk", site)
    assert objective("walk") == objective("walk/recipe.toml")


def test_pip_builds_a_plugin_in_cpp(site):
    run("mingle new-plugin tank_design --kind problem")
    run("mingle new-plugin 'My Jump' --kind mutation")
    pip_install("'./My Jump'", site)
    pip_install("./tank_design", site)
    shutil.rmtree("My Jump")
    assert objective("my-jump") != objective("de")
    Path("tank.toml").write_text('plugin = "tank_design"\nuse = "tank-design"')
    Path("s.toml").write_text(
        'recipes = "de"\nmodels = "tank.toml"\nruns = 1\nmax_evaluations = 99'
    )
    run("mingle study s.toml --out r")
    run("mingle report r --no-figures")
    assert "the package mingle-tank-design 0.1.0." in Path("r/method/method.tex").read_text()
