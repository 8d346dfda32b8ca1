"""How a run ends before its work is done. Whatever was finished is in the store by then."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class RunStopped(RuntimeError):
    """The run cannot go on. The message says why and how to resume; commands exit with 1."""


class Setback(RunStopped):
    """The cause may pass, so a submitted sweep starts again."""


class Interrupted(KeyboardInterrupt):
    """A signal stopped the run. The message says how to resume; commands exit with 128 + it."""

    def __init__(self, signal_number: int, message: str = "") -> None:
        super().__init__(message)
        self.signal_number = signal_number
        self.name = signal.Signals(signal_number).name


class Signals:
    """Holds a signal back until the run can stop without losing a result."""

    def __init__(self) -> None:
        self._received: int | None = None
        self._at_once = False

    def check(self) -> None:
        if self._received is not None:
            raise Interrupted(self._received)

    @contextmanager
    def caught(self) -> Iterator[None]:
        # Only the main thread gets signals. One that is ignored, as under nohup, stays so.
        numbers = _SIGNALS if threading.current_thread() is threading.main_thread() else ()
        handled = [n for n in numbers if signal.getsignal(n) not in (signal.SIG_IGN, None)]
        previous = {number: signal.signal(number, self._handle) for number in handled}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)

    @contextmanager
    def at_once(self) -> Iterator[None]:
        """Let a signal break into a long step that is safe to abandon."""
        self._at_once = True
        try:
            self.check()
            yield
        finally:
            self._at_once = False

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._received = number
        if self._at_once:
            self.check()
