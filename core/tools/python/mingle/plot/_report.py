"""Finds a report's figures in its tables, and writes them to files."""

import multiprocessing
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ._kinds import KINDS
from ._labels import write
from ._style import SETTINGS, WIDTH
from ._tables import Table

_VERSION = 1  # of the figures' tables
# Without dates, the same figure gives the same bytes.
_METADATA = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
_NO_LAYOUT = {"figure.autolayout": False, "figure.constrained_layout.use": False}


def _entries(folder: str | os.PathLike[str]) -> dict[str, Table]:
    file = Path(folder, "tables/figures.csv")
    if not file.is_file():
        raise FileNotFoundError(f"there is no {file}; `mingle report {folder}` writes it")
    table = Table.read(file)
    if (table.numbers("version") > _VERSION).any():
        raise ValueError(f"{file} is from a later mingle; upgrade, or run `mingle report` again")
    return {entry.text("name"): entry for entry in table.split("name")}


def names(folder: str | os.PathLike[str]) -> list[str]:
    """The figures of the report in this folder, by the names of their files."""
    return list(_entries(folder))


def figure(
    folder: str | os.PathLike[str], name: str, *, style: Mapping[str, Any] | None = None
) -> Figure:
    """Draws one figure of the report in this folder, such as "convergence-sphere".

    `style` holds matplotlib's settings to use in place of mingle's, such as {"font.size": 10}.
    """
    entries = _entries(folder)
    if name not in entries:
        raise ValueError(f'{folder} has no figure "{name}"; there are {", ".join(entries)}')
    entry, table = entries[name], Table.read(Path(folder, f"tables/figures/{name}.csv"))
    with matplotlib.style.context(["default", SETTINGS, dict(style or {})]):
        drawn = Figure()
        axes = drawn.add_subplot()
        KINDS[entry.text("kind")](drawn, axes, entry, table)
        write(drawn.suptitle(""), entry.text("title"), 0.96 * WIDTH)
        write(axes.xaxis.label, entry.text("x_label"), 0.8 * WIDTH)
        write(axes.yaxis.label, entry.text("y_label"), 0.55 * WIDTH)
    return drawn


@contextmanager
def _laid_out(figure: Figure) -> Iterator[None]:
    """matplotlib would lay the figure out for each file, and draw it one more time to do so."""
    engine = figure.get_layout_engine()
    if engine is not None:
        engine.execute(figure)
    figure.set_layout_engine(None)
    try:
        yield
    finally:
        figure.set_layout_engine(engine)


def save(
    figure: Figure, stem: str | os.PathLike[str], formats: Iterable[str] = ("svg", "pdf")
) -> None:
    """Writes STEM.svg and STEM.pdf, or other formats, with text as text and a PDF's fonts in it."""
    stem = Path(stem)
    stem.parent.mkdir(parents=True, exist_ok=True)
    # The salt keeps the ids of one figure apart from the others' on the report's page.
    settings = {"svg.fonttype": "none", "svg.hashsalt": stem.name, "pdf.fonttype": 42}
    with matplotlib.style.context(settings | _NO_LAYOUT), _laid_out(figure):
        for extension in formats:
            figure.savefig(f"{stem}.{extension}", dpi=300, metadata=_METADATA.get(extension))


def _make(folder: Path, formats: list[str], name: str) -> bool:
    """Returns whether the font lacks a character."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        save(figure(folder, name), folder / "figures" / name, formats)
    return any("missing from" in str(warning.message) for warning in caught)


def main() -> None:
    """What `mingle report` runs, on FOLDER FORMAT... It passes on the last line printed."""
    folder, formats = Path(sys.argv[1]), sys.argv[2:]
    wanted = names(folder)
    workers = min(len(os.sched_getaffinity(0)), 1 + len(wanted) // 4, 16)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
        lacking = list(pool.map(partial(_make, folder, formats), wanted))
    print()  # matplotlib's own notes, such as that on its font cache, are not for the report
    if any(lacking) and "pdf" in formats:
        print(
            "The figures' font lacks a character of some name, which is a box in their PDFs. "
            'Give make_figures.py a "font.family" that has it, and run that.'
        )
