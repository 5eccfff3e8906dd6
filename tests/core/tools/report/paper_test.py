"""From a new plugin to a paper: the report's LaTeX compiles, and its numbers are SciPy's."""

import json
import re
import sqlite3
import subprocess

import numpy as np
import pandas as pd
import pytest
import scikit_posthocs
from scipy import stats
from statsmodels.stats.multitest import multipletests

import mingle

STUDY = """
recipes = ["l-shade", "cma-es", "mine/recipe.toml"]
reference = "mine"
models = [{ suite = "bbob", dimensions = [2, 5], instances = [1, 2, 3] }]
runs = 2
max_evaluations = "200 * variables"
"""
OWN_WORK = r"@misc{own, author = {M{\"u}ller, A.}, title = {Pulls \& Differences}, year = 2026}"
RECIPES = ["mine", "l-shade", "cma-es"]


def run(folder, *command):
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, errors="replace", check=False
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    return done.stdout


def draw(folder, *names):
    """Drawing all of a report's figures would take longer than the rest of these tests."""
    for name in names:
        mingle.plot.save(mingle.plot.figure(folder, name), folder / "figures" / name, ["pdf"])


def typeset(folder, options, every_table=False):
    """Compiles report.tex under these options of its class, and returns the text of the PDF."""
    source = (folder / "report.tex").read_text()
    source = source.replace(r"\documentclass", rf"\documentclass[{options}]")
    if every_table:
        tables = [f"tables/{file.stem}" for file in sorted(folder.glob("tables/*.tex"))]
        rest = "".join(rf"\input{{{name}}}" for name in tables if f"{{{name}}}" not in source)
        source = source.replace(r"\end{document}", rest + r"\end{document}")
    (folder / "paper.tex").write_text(source)
    latex = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper"]
    for command in (latex, ["bibtex", "paper"], latex, latex):
        run(folder, *command)
    log = (folder / "paper.log").read_text(errors="replace")
    assert not re.findall(r"Overfull.*|Float too large.*|.*undefined.*|.*multiply.defined.*", log)
    return run(folder, "pdftotext", "paper.pdf", "-")


@pytest.fixture(scope="module")
def bbob(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    run(folder, "mingle", "new-plugin", "mine", "--kind", "movement")
    source = folder / "mine/mine.cpp"
    source.write_text(source.read_text().replace('R"()"', f'R"({OWN_WORK})"'))
    run(folder, "cmake", "-S", "mine", "-B", "mine/build")
    run(folder, "cmake", "--build", "mine/build", "--target", "mine")
    (folder / "bbob.toml").write_text(STUDY)
    run(folder, "mingle", "study", "bbob.toml", "--out", "out")
    (folder / "mine/build/mine.so").unlink()  # the report needs only what the study stored
    run(folder, "mingle", "report", "out", "--no-figures")
    draw(folder / "out", "critical-difference")
    return folder / "out"


@pytest.fixture(scope="module")
def errors(bbob):
    query = """SELECT results.recipe, dimension, function, function_group,
                      objective - optimum AS error
               FROM results JOIN plan USING(cell) JOIN members ON members.model = results.model"""
    runs = pd.read_sql(query, sqlite3.connect(bbob / "results.sqlite"))
    runs.loc[runs.error <= 1e-8, "error"] = 0
    return runs


def mean_errors(runs):
    return runs.pivot_table("error", ["dimension", "function"], "recipe")[RECIPES]


def table(folder, name, index="recipe"):
    return pd.read_csv(folder / f"tables/{name}.csv", index_col=index)


@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_a_new_plugin_reaches_a_paper(bbob, columns):
    text = " ".join(typeset(bbob, columns).split())
    for expected in ["Errors on BBOB, 5D", "Lunacek", "Holm", "CD =", "pull = 0.3", "scale = 0.7"]:
        assert expected in text
    for cited in ["Pulls & differences", "Tanabe", "Ostermeier", "Finck"]:
        assert cited in text


def test_the_table_of_errors_is_scipys(bbob, errors):
    rows = table(bbob, "errors-bbob-5d", ["model", "recipe"])
    assert len(rows) == 24 * 3
    for function, runs in errors[errors.dimension == 5].groupby("function"):
        of = dict(list(runs.groupby("recipe").error))
        for recipe in RECIPES:
            row = rows.loc[f"BBOB f{function}, 5D", recipe]
            assert (row.runs, row.mean_error) == (6, pytest.approx(of[recipe].mean(), rel=1e-9))
            assert row.deviation == pytest.approx(of[recipe].std(), rel=1e-6)
            if recipe == "mine" or pd.concat([of[recipe], of["mine"]]).nunique() == 1:
                continue
            u, p = stats.mannwhitneyu(of[recipe], of["mine"])
            assert row.p == pytest.approx(p, rel=1e-9)
            assert row.against_reference == ("tie" if p >= 0.05 else "better" if u < 18 else "worse")


def test_the_tests_over_all_problems_are_scipys_and_scikit_posthocs(bbob, errors):
    means, others = mean_errors(errors), RECIPES[1:]
    p = [stats.wilcoxon(means.mine, means[recipe]).pvalue for recipe in others]
    signed = table(bbob, "signed-rank").loc[others]
    np.testing.assert_allclose(signed.p, p, rtol=1e-9)
    np.testing.assert_allclose(signed.p_holm, multipletests(p, method="holm")[1], rtol=1e-9)

    friedman = table(bbob, "friedman").loc[RECIPES]
    np.testing.assert_allclose(friedman.average_rank, means.rank(axis=1).mean())
    np.testing.assert_allclose(friedman.friedman_p, stats.friedmanchisquare(*means.T.values).pvalue)
    p = scikit_posthocs.posthoc_siegel_friedman(means.to_numpy()).to_numpy()[0, 1:]
    np.testing.assert_allclose(friedman.p_holm[1:], multipletests(p, method="holm")[1], rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "column", "title"),
    [("by-dimension", "dimension", "BBOB, {}D"), ("by-group", "function_group", "BBOB, {}")],
)
def test_ranks_by_dimension_and_by_group(bbob, errors, name, column, title):
    rows = table(bbob, name, ["set", "recipe"]).sort_index()
    for value, runs in errors.groupby(column):
        ranks = mean_errors(runs).rank(axis=1).mean()
        np.testing.assert_allclose(rows.loc[title.format(value)].average_rank[RECIPES], ranks)


def test_many_recipes_with_awkward_names_fit_and_stay_text(tmp_path):
    names = [
        r"\input{/etc/hostname} 100% $x_1^2$ & #3 ~ {",
        "(μ+λ)-ES, Łódź, Dąbrowa, 差分进化 🙂",
        "W" * 90,
        "a name of very many words, " * 12,
    ]
    recipes = [f'{{ use = "de", label = {json.dumps(name, ensure_ascii=False)} }}' for name in names]
    (tmp_path / "s.toml").write_text(f"""
        name = {json.dumps(names[0])}
        recipes = [{", ".join(recipes)}, "auto", {{ use = "gpso", ablation = true }},
                   {{ use = "pso", grid.step.pso.inertia = [0.3, 0.5, 0.7, "0.9 - 0.5*t/T"] }}]
        models = [{{ use = "sphere", label = "{"m_" * 40}" }}, "pressure-vessel", "rastrigin"]
        runs = 4
        max_evaluations = 300
        trace = true
    """)
    run(tmp_path, "mingle", "study", "s.toml", "--out", "out")
    run(tmp_path, "mingle", "report", "out", "--no-figures")
    draw(tmp_path / "out", "targets", "critical-difference", f"success-{'m-' * 40}gpso")
    for options in ["onecolumn,12pt", "twocolumn"]:
        text = "".join(typeset(tmp_path / "out", options, every_table=True).split())
        for expected in ["input{/etc/hostname}100%", "(U+5DEE)", "(continued)", "Stepsofgpso"]:
            assert expected in text


PYTHON_PLUGIN = """
import mingle

class Cites(mingle.Mutation):
    references = ["deb2000", "@misc{own, title = {Of Our Own}}"]
    def mutate(self, population): pass

class Faulty(Cites):
    references = "@misc{open"

class Idle(Cites):
    references = "glover1989"
"""


def test_a_python_plugin_is_cited_as_far_as_it_was_used_and_can_be_read(tmp_path):
    (tmp_path / "p.py").write_text(PYTHON_PLUGIN)
    (tmp_path / "r.toml").write_text("""
        extends = "de"
        plugins = ["p.py"]
        step = [{ use = "cites" }, { use = "faulty" }, { use = "idle", when = "integers > 0" }]
    """)
    study = 'recipes = ["r.toml", "de"]\nmodels = ["sphere"]\nruns = 1\nmax_evaluations = 100\n'
    (tmp_path / "s.toml").write_text(study)
    run(tmp_path, "mingle", "study", "s.toml", "--out", "out")
    said = run(tmp_path, "mingle", "report", "out", "--reference", "de", "--no-pdf")
    assert 'the references of "faulty" in plugin "p"' in said
    cited = (tmp_path / "out/method/references.bib").read_text()
    assert "Of Our Own" in cited and "glover1989" not in cited
    assert table(tmp_path / "out", "errors").against_reference["de"] == "reference"
    assert {file.suffix for file in tmp_path.glob("out/figures/*")} == {".svg"}

    (tmp_path / "s.toml").write_text(study + 'reference = "d"')
    with pytest.raises(AssertionError, match='s.toml:5:13: none of the recipes to compare has the label "d"'):
        run(tmp_path, "mingle", "study", "s.toml", "--out", "out")


def test_it_says_where_feasibility_or_uncounted_evaluations_decide(tmp_path):
    study = 'recipes = ["random-search", "auto"]\nmodels = ["spring", "pooling"]\nruns = 5\n'
    for limit, is_fair in ("max_evaluations", False), ("max_model_evaluations", True):
        (tmp_path / "s.toml").write_text(f"{study}{limit} = 100")
        run(tmp_path, "mingle", "study", "s.toml", "--out", limit)
        told = " ".join(run(tmp_path, "mingle", "report", limit, "--no-figures").split())
        assert ("auto evaluated the model up to" not in told) == is_fair
        assert is_fair or "the larger share wins whatever the errors" in told
