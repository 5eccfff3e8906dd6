"""The height of a figure, and its legend."""

import math
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text

from ._labels import write
from ._style import WIDTH


def set_height(figure: Figure, points: float, legend: float = 0) -> None:
    """The legend gets a strip of its own at the bottom."""
    share = legend / (points + legend)
    figure.set_size_inches(WIDTH / 72, (points + legend) / 72)
    figure.set_layout_engine("constrained", rect=(0, share, 1, 1 - share), w_pad=0.07, h_pad=0.06)


def add_legend(figure: Figure, lines: Sequence[Artist]) -> float:
    """In as many columns as fit. Returns its height."""
    sample_width = 38
    names, room = [str(line.get_label()) for line in lines], WIDTH - sample_width - 8
    widest = max(write(Text(), name, room) for name in names)
    rows = math.ceil(len(lines) / max(1, WIDTH // (widest + sample_width)))
    # The names are written afterwards, as matplotlib would drop one that starts with "_".
    legend = figure.legend(
        lines, [" "] * len(lines), loc="lower center", ncols=math.ceil(len(lines) / rows)
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        write(text, name, room)
    return legend.prop.get_size_in_points() * (1.45 * rows + 0.4)
