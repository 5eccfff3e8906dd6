"""The look that all figures share, and a recipe's own colour, dashes and marker."""

import colorsys
from typing import Any

from matplotlib.colors import to_hex

INK, INFEASIBLE = "#333333", "#f7dfd0"
# In points. Set as wide as one of a paper's two columns, the text comes out at over 6 points.
WIDTH = 330

SETTINGS: dict[str, Any] = {
    "font.size": 8.5,
    "font.family": ["DejaVu Sans", "sans-serif"],
    "figure.titlesize": 10,  # not bold: each further font costs a PDF a tenth of a second
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": INK,
    "xtick.color": INK,
    "ytick.color": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "lines.linewidth": 1.3,
    "lines.markersize": 5,
    "lines.markeredgewidth": 0.8,
    "legend.frameon": False,
    "legend.borderaxespad": 0.2,
    "legend.handlelength": 2.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.4,
}

# Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
# Then come five colours that are far from those.
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#882255", "#999933", "#5e3cb5", "#8c510a", "#888888"),
)
_DASHES = ("solid", (0, (4, 1.8)), (0, (1.2, 1.5)), (0, (5.3, 1.8, 1.2, 1.8)))
_MARKERS = "os^dvX"


def colour(number: int) -> str:
    """Past the palette, each hue is a golden angle from the last, so that none comes again."""
    if number < len(_COLOURS):
        return _COLOURS[number]
    hue = number * (3 - 5**0.5) / 2 % 1
    return to_hex(colorsys.hls_to_rgb(hue, 0.3 + 0.1 * (number % 3), 0.7))


def look(number: int) -> dict[str, Any]:
    """Keywords for `Axes.plot`. Colour, dashes and marker each tell recipes apart."""
    hollow = number // len(_MARKERS) % 2 == 1
    return {
        "color": colour(number),
        "linestyle": _DASHES[number % len(_DASHES)],
        "marker": _MARKERS[number % len(_MARKERS)],
        "markerfacecolor": "white" if hollow else colour(number),
    }
