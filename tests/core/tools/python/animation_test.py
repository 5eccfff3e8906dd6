"""mingle.plot.animate."""

import io
from pathlib import Path

import numpy as np
import pytest
from helpers import BOX, sphere
from PIL import Image, ImageSequence
from scipy.optimize import NonlinearConstraint

import mingle

SQUARE = [(-5, 5)] * 2


def dots_of(animation):
    """The pixels in the first population's colour, in each frame."""
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(animation.gif)))
    pixels = (np.asarray(frame.convert("RGB")) for frame in frames)
    return [np.argwhere((each == (0x00, 0x72, 0xB2)).all(axis=2)) for each in pixels]


def test_an_animation_shows_the_population_gather_at_the_optimum():
    animation = mingle.plot.animate(lambda x: sphere(x - 2), SQUARE, "de", frames=25)
    dots = dots_of(animation)
    assert len(dots) == 25
    assert dots[0].std(axis=0).min() > 50 and dots[-2].std(axis=0).max() < 10
    row, column = dots[12].mean(axis=0)
    assert row < 130 and column > 250  # (3, 3) is at the upper right
    animation.save("de.gif")
    assert Path("de.gif").read_bytes() == animation.gif
    assert "data:image/gif;base64,R0lG" in animation._repr_html_()
    with pytest.raises(ValueError, match="should end in .gif"):
        animation.save("de.mp4")


def test_an_animation_takes_constraints_members_and_several_objectives():
    def f(x):
        assert x[0] > -1e-3
        return sphere(x)

    right = NonlinearConstraint(lambda x: x[0], 0, np.inf, keep_feasible=True)
    for animation in (
        mingle.plot.animate(f, SQUARE, "de", constraints=right, max_evaluations=200, frames=3),
        mingle.plot.animate(sphere, SQUARE, title="$\\nonsense{$", frames=3),
        mingle.plot.animate(lambda x: [sphere(x), sphere(-x)], SQUARE, "nsga-ii", frames=3),
    ):
        assert len(dots_of(animation)[0]) > 0


@pytest.mark.parametrize(
    ("bounds", "message"), [(BOX, "two variables, not 3"), ([(0, 1), (0, None)], "finite bounds")]
)
def test_an_animation_needs_a_rectangle(bounds, message):
    with pytest.raises(mingle.InputError, match=message):
        mingle.plot.animate(sphere, bounds)
