"""The kinds of figure that show single points, each in the colour of its label."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._layout import add_legend, set_height
from ._scales import set_scale, within
from ._style import INFEASIBLE, look
from ._tables import Numbers, Table

_TINTS = {"infeasible": INFEASIBLE, "nothing feasible found": "#faf0cd"}


def _shade(axes: Axes, x: Numbers, chosen: Numbers, label: str) -> Artist:
    """Each of the chosen `x` is shaded up to halfway to its neighbours, or to the axis's end."""
    x, (left, right) = np.unique(x), axes.get_xlim()
    edges = np.r_[left, x[:-1] / 2 + x[1:] / 2, right]
    return axes.fill_between(
        np.repeat(edges, 2)[1:-1],
        0,
        1,
        where=np.repeat(np.isin(x, chosen), 2).tolist(),
        transform=axes.get_xaxis_transform(),
        color=_TINTS.get(label, "#e0e0e0"),
        linewidth=0,
        zorder=0,
        label=label,
    )


def marks(figure: Figure, axes: Axes, entry: Table, table: Table, joined: str = "") -> None:
    """A mark at each `x` and `y` that has a label, and a tinted band where there is no `y`.

    `joined` is matplotlib's drawstyle for a line through all the points, in the table's order.
    """
    x, y = table.numbers("x"), table.numbers("y")
    set_scale(axes, "x", entry.text("x_scale"), x)
    set_scale(axes, "y", entry.text("y_scale"), y)
    if not np.isfinite(y).any():
        axes.set_yticks([])
    if joined:
        axes.plot(x, within(axes.get_ylim(), y), color="#999999", linewidth=1, drawstyle=joined)
    shown: list[Artist] = []
    for part in table.split("label"):
        if not (label := part.text("label")):
            continue
        own_x, own_y = part.numbers("x"), part.numbers("y")
        if not np.isfinite(own_y).any():
            shown.append(_shade(axes, x, own_x, label))
            continue
        keys = look(int(part.number("style")))
        keys["markersize"] = 2.5 if len(own_x) > 60 else 5
        keys |= {"linestyle": "none", "clip_on": False, "zorder": 3, "in_layout": False}
        shown += axes.plot(own_x, within(axes.get_ylim(), own_y), label=label, **keys)
    set_height(figure, 215, add_legend(figure, shown) if len(shown) > 1 or joined else 0)
