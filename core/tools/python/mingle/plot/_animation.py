"""Shows a recipe at work on a function of two variables."""

import base64
import io
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

from ._labels import write
from ._layout import add_legend, set_height
from ._style import INFEASIBLE, INK, SETTINGS, colour
from ._tables import Numbers

if TYPE_CHECKING:
    from mingle._recipes import Plugins, Recipe

    from ._recording import Frame, Recording

_HEIGHT, _PIXELS_AN_INCH = 300, 90  # the height is in points
_MILLISECONDS_A_FRAME, _LAST_MILLISECONDS = 200, 1500
_EVALUATED, _BEST = "#666666", "#f0e442"


@dataclass(frozen=True)
class Animation:
    """A notebook shows it, if it is a cell's last value."""

    gif: bytes = field(repr=False)

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes the GIF."""
        if Path(file).suffix.lower() != ".gif":
            raise ValueError(f'an animation is a GIF, so "{file}" should end in .gif')
        Path(file).write_bytes(self.gif)

    def _repr_html_(self) -> str:
        data = base64.b64encode(self.gif).decode()
        return f'<img src="data:image/gif;base64,{data}" alt="A recipe at work">'


def animate(
    f: Callable[[Numbers], Any],
    bounds: Any,
    recipe: "Recipe" = "auto",
    *,
    integrality: ArrayLike | None = None,
    constraints: Any = (),
    seed: int = 1,
    max_evaluations: int = 1000,
    settings: Mapping[str, Any] | None = None,
    plugins: "Plugins" = (),
    frames: int = 30,
    title: str | None = None,
) -> Animation:
    """Runs the recipe on `f`, a function of two variables, and draws its search.

    Dots are the population's memories, with a colour for each member or island. Crosses are the
    points evaluated last, and the star is the best so far. Darker ground is lower, and what the
    constraints rule out is tinted. If `f` returns several values, each gets contour lines, and the
    run is that of `pareto`. The ground takes 10,000 further calls of `f`.

    The arguments that are not listed here are as in `minimize`.

    Args:
        frames: the most pictures. They are evenly spaced in evaluations.
        title: by default, the recipe's name.
    """
    from ._recording import Recording  # it needs the rest of mingle, unlike a report's figures

    recording = Recording(f, bounds, integrality, constraints, frames)
    recording.run(
        recipe=recipe,
        seed=seed,
        max_evaluations=max_evaluations,
        settings=settings,
        plugins=plugins,
    )
    if title is None:
        title = str(recipe.get("name", "")) if isinstance(recipe, Mapping) else Path(recipe).stem
    with matplotlib.style.context(["default", SETTINGS, {"axes.grid": False}]):
        return Animation(_as_gif(_pictures(recording, title), len(recording.members)))


def _draw_ground(axes: Axes, recording: "Recording") -> None:
    """Levels are quantiles, so that any function shows its shape."""
    x, y, values, feasible = recording.ground()
    for k, objective in enumerate(values):
        finite = np.ma.masked_invalid(objective)
        if np.unique(finite.compressed()).size < 2:
            continue
        levels = np.unique(np.quantile(finite.compressed(), np.linspace(0, 1, 9) ** 2))
        if len(values) == 1:
            greys = [str(grey) for grey in np.linspace(0.68, 1, len(levels) - 1)]
            axes.contourf(x, y, finite, levels, colors=greys)
        else:
            axes.contour(x, y, finite, levels, colors=colour(k + 1), linewidths=0.5, alpha=0.6)
    if not feasible.all():
        axes.contourf(x, y, 1.0 * feasible, [-1, 0.5], colors=INFEASIBLE)
    axes.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
    axes.spines[:].set_visible(True)


def _pictures(recording: "Recording", title: str) -> list[Image.Image]:
    """What never changes is drawn once."""
    figure = Figure(dpi=_PIXELS_AN_INCH)
    canvas, axes = FigureCanvasAgg(figure), figure.add_subplot()
    write(axes.set_title("", loc="left", fontsize=9.5), title, 190)
    _draw_ground(axes, recording)
    # Without smoothed edges, a frame has few colours and packs well.
    marker: dict[str, Any] = {"linestyle": "none", "animated": True, "antialiased": False}
    (evaluated,) = axes.plot([], [], "+", color=_EVALUATED, markersize=3.5, **marker)
    dots = {
        member: axes.plot([], [], "o", color=colour(k), markersize=3.5, label=member, **marker)[0]
        for k, member in enumerate(recording.members)
    }
    (best,) = axes.plot([], [], "*", color=_BEST, markeredgecolor=INK, markersize=10, **marker)
    count = axes.annotate("", (1, 1.025), xycoords="axes fraction", ha="right", animated=True)
    set_height(figure, _HEIGHT, add_legend(figure, list(dots.values())) if len(dots) > 1 else 0)
    canvas.draw()  # type: ignore[no-untyped-call]
    ground = canvas.copy_from_bbox(figure.bbox)  # type: ignore[no-untyped-call]

    def picture(frame: "Frame") -> Image.Image:
        canvas.restore_region(ground)  # type: ignore[no-untyped-call]
        evaluated.set_data(*frame.evaluated.T)
        best.set_data(*frame.best.T)
        count.set_text(f"{frame.evaluations:,} evaluations")
        for member, line in dots.items():
            line.set_data(*frame.populations.get(member, np.empty((0, 2))).T)
        for artist in (evaluated, *dots.values(), best, count):
            axes.draw_artist(artist)
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]

    return [picture(frame) for frame in recording.frames()]


def _as_gif(pictures: list[Image.Image], members: int) -> bytes:
    """With one palette for all frames, each is stored as its difference from the last."""
    greys = map(str, np.linspace(0, 1, 26))
    exact = [INFEASIBLE, _BEST, *greys, *map(colour, range(min(members, 200)))]
    palette = Image.new("P", (1, 1))
    palette.putpalette(
        [round(255 * part) for name in exact for part in to_rgb(name)]
        + (pictures[0].quantize(24, Image.Quantize.MAXCOVERAGE).getpalette() or [])[: 3 * 24]
    )
    first, *others = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    durations = [_MILLISECONDS_A_FRAME] * len(others) + [_LAST_MILLISECONDS]
    file = io.BytesIO()
    first.save(
        file,
        "GIF",
        save_all=True,
        append_images=others,
        duration=durations if others else _LAST_MILLISECONDS,
        loop=0,
    )
    return file.getvalue()
