"""What the tests of the Python package share."""

import os
import shlex
import subprocess
import sys
import time
from typing import Any

BOX = [(-5, 5)] * 3
# The program without Python in it, as the first word of a line for `run`.
PLAIN = shlex.quote(os.environ.get("MINGLE_PLAIN_PROGRAM", "mingle"))


def sphere(x: Any) -> Any:
    return ((x - 1) ** 2).sum(axis=0)


class Recorded:
    """A function that keeps the points at which it was called."""

    def __init__(self, function: Any = sphere) -> None:
        self.function = function
        self.points: list[Any] = []

    def __call__(self, x: Any) -> Any:
        self.points.append(x.copy())
        return self.function(x)

    @property
    def distinct(self) -> set[tuple[float, ...]]:
        return {tuple(x) for x in self.points}


def run(line: str | list[str], status: int = 0) -> subprocess.CompletedProcess[str]:
    words = shlex.split(line) if isinstance(line, str) else line
    ended = subprocess.run(words, capture_output=True, text=True, check=False, timeout=300)
    assert ended.returncode == status, ended.stdout + ended.stderr[-3000:]
    return ended


def run_python(code: str, status: int = 0) -> subprocess.CompletedProcess[str]:
    return run([sys.executable, "-c", code], status)


def wait_until(condition: Any) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
