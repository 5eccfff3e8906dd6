"""The mingle command, with Python at hand for the plugins and models that are written in it."""

import os
import signal
import sys
from types import FrameType

from mingle import _native
from mingle._models import Computed


def _leave_the_model(number: int, frame: FrameType | None) -> None:
    """The run is stopping. A component may finish its call, but a model's function may be slow."""
    while frame is not None:
        if frame.f_code is Computed.stream.__code__:
            raise KeyboardInterrupt
        frame = frame.f_back


def main() -> None:
    # The command handles these as the plain program does.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, _leave_the_model)
    sys.stdout = sys.stderr  # what a plugin prints must not spoil --json
    sys.exit(_native.run_command([os.fsencode(word) for word in sys.argv[1:]]))


if __name__ == "__main__":
    main()
