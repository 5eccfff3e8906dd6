"""The figures of a report, with this Python's matplotlib and without the native module."""

import csv
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from xml.etree import ElementTree

from matplotlib.colors import to_hex
from matplotlib.figure import Figure

MINGLE = shutil.which("mingle")
sys.path.insert(0, str(Path(MINGLE).parents[1] / "share/mingle/plotting"))
from mingle import plot

LABELS = [r"$\frac{a$ x_1^2", "_hidden", '=1, <b>"&', r"\$ and $x$"]
STUDY = f"""
recipes = [{", ".join(f'{{ use = "de", label = {json.dumps(label)} }}' for label in LABELS)},
           {{ use = "gpso", ablation = true }}]
models = ["welded-beam", {{ use = "sphere", label = "$m^$" }}]
runs = 3
max_evaluations = 1000
trace = ["diversity"]
"""


def run(folder, *words, python=sys.executable):
    environment = {**os.environ, "MINGLE_PYTHON": python, "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(
        words, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def texts_in(svg):
    return set(ElementTree.parse(svg).getroot().itertext())


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(" '$x' \"")))
        (cls.folder / "s.toml").write_text(STUDY)
        run(cls.folder, MINGLE, "study", "s.toml", "--out", ".")
        run(cls.folder, MINGLE, "report", ".", "--no-pdf")

    def test_every_figure_is_on_the_page_with_its_labels_as_text(self):
        page = (self.folder / "report.html").read_text(encoding="utf-8")
        self.assertEqual(page.count("<svg"), len(plot.names(self.folder)))
        for name in ["targets", "ranks", "critical-difference", "box-m", "trace-diversity-m"]:
            self.assertLessEqual(set(LABELS), texts_in(self.folder / f"figures/{name}.svg"), name)
        self.assertIn("Convergence on $m^$", texts_in(self.folder / "figures/convergence-m.svg"))
        self.assertIn("step.pso", texts_in(self.folder / "figures/ablation-gpso.svg"))

    def test_a_curve_ends_at_the_median_gap(self):
        figure = plot.figure(self.folder, "convergence-m")
        self.assertIsInstance(figure, Figure)
        with (self.folder / "tables/objectives.csv").open(encoding="utf-8") as file:
            row = next(
                r for r in csv.DictReader(file) if (r["model"], r["recipe"]) == ("$m^$", "gpso")
            )
        (line,) = (line for line in figure.axes[0].lines if line.get_label() == "gpso")
        self.assertEqual(tuple(line.get_xydata()[-1]), (1000, float(row["median"])))

    def test_without_python_the_script_draws_them_later_and_keeps_its_edits(self):
        words = [MINGLE, "report", ".", "--out", "part", "--recipe", "_h*", "--model", "$m^$"]
        self.assertIn("python3-matplotlib", run(self.folder, *words, python="no-such-python"))
        part = self.folder / "part"
        self.assertEqual(
            plot.names(part), ["targets", "convergence-m", "box-m", "trace-diversity-m"]
        )
        self.assertFalse(list(part.glob("figures/*")))
        script = part / "make_figures.py"
        script.write_text(script.read_text().replace("# Change the figure here, as in: ", ""))
        run(self.folder, *words, "--no-figures")
        run("/", sys.executable, script)
        self.assertLessEqual({"Error", "_hidden"}, texts_in(part / "figures/targets.svg"))
        fonts = run(part, "pdffonts", "figures/box-m.pdf").splitlines()[2:]
        self.assertTrue(fonts)
        self.assertTrue(all(font.split()[-5] == "yes" and "Type 3" not in font for font in fonts))


class Curves(unittest.TestCase):
    def draw(self, curves, scale, version=1):
        """Draws lists of values by their labels. A warning is an error."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "tables/figures").mkdir(parents=True)
        (folder / "tables/figures.csv").write_text(
            "name,kind,title,x_label,x_scale,y_label,y_scale,version\n"
            f"f,curves,T,X,count,Y,{scale},{version}\n"
        )
        with (folder / "tables/figures/f.csv").open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["label", "style", "x", "y", "lower", "upper"])
            for style, (label, values) in enumerate(curves.items()):
                writer.writerows([label, style, x, y, y, y] for x, y in enumerate(values))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            figure = plot.figure(folder, "f")
            plot.save(figure, folder / "f", ["png"])
        return figure

    def test_a_later_version_is_refused(self):
        with self.assertRaisesRegex(ValueError, "figures.csv is from a later mingle"):
            self.draw({"a": [1]}, "linear", version=2)

    def test_no_colour_comes_twice(self):
        figure = self.draw({str(k): [k, k] for k in range(40)}, "linear")
        self.assertEqual(len({to_hex(line.get_color()) for line in figure.axes[0].lines}), 40)

    def test_zero_has_a_place_of_its_own_on_a_log_scale(self):
        axes = self.draw({"a": [5, 1e-200, 0]}, "log").axes[0]
        to_share = axes.transData + axes.transAxes.inverted()
        zero, least, most = (to_share.transform((0, y))[1] for y in (0, 1e-200, 5))
        self.assertTrue(0 < zero < least - 0.05 and least < most <= 1, (zero, least, most))
        self.assertEqual(axes.get_yticklabels()[0].get_text(), "0")

    def test_any_values_get_an_axis(self):
        for scale, values in [
            *(("log", v) for v in ([math.inf], [0], [1e308, 5e-324, 0], [1e308, 5e-324], [3])),
            *(("linear", v) for v in ([math.nan], [40], [1, 1 + 1e-15], [-1e308, 1e308])),
            ("share", [0]),
        ]:
            with self.subTest(scale=scale, values=values):
                low, high = self.draw({"a": values}, scale).axes[0].get_ylim()
                self.assertTrue(-math.inf < low < high < math.inf)

    def test_long_names_stay_inside_the_figure(self):
        figure = self.draw({"W" * 90 + " = 1": [1], "W" * 90 + " = 2\x01": [2]}, "linear")
        texts = figure.legends[0].get_texts()
        self.assertEqual([text.get_text().strip()[-1] for text in texts], ["1", "2"])
        box = figure.legends[0].get_window_extent()
        self.assertTrue(0 <= box.x0 and box.x1 <= figure.bbox.x1)


if __name__ == "__main__":
    unittest.main()
