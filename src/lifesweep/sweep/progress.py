"""Progress on standard error: a bar on a terminal, plain lines in a log."""

import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich import progress as rich

_FIRST_LINE_SECONDS = 5.0
_LONGEST_GAP_SECONDS = 60.0
_SETTLE_SECONDS = 2.0  # the first batches are too small to show the rate


class Progress:
    """Counts scenarios. Messages are printed even when the count is not `shown`."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._bar: rich.Progress | None = None
        self._total: int | None = 0
        self._ended = self._failed = 0
        self._start = time.monotonic()
        self._next_line = _FIRST_LINE_SECONDS
        self._first: tuple[float, int] | None = None

    def begin(self, total: int | None) -> None:
        """A search does not know its total."""
        self._total, self._start = total, time.monotonic()
        if not (self._shown and sys.stderr.isatty()):
            return
        from rich import progress as rich
        from rich.console import Console

        console = Console(stderr=True, force_jupyter=False)
        if not console.is_dumb_terminal:
            self._bar = rich.Progress(
                rich.BarColumn(),
                rich.TextColumn("{task.description}"),
                console=console,
                transient=True,
                refresh_per_second=4,
                redirect_stdout=False,
            )
            self._task = self._bar.add_task(self._status(), total=total)
            self._bar.start()

    def advance(self, ended: int, failed: int) -> None:
        self._ended += ended
        self._failed += failed
        now = time.monotonic()
        if ended and self._first is None:
            self._first = now, self._ended
        if self._bar:
            self._bar.update(self._task, completed=self._ended, description=self._status())
        elif (elapsed := now - self._start) >= self._next_line and self._ended != self._total:
            self._next_line = elapsed + min(elapsed, _LONGEST_GAP_SECONDS)
            self.note(self._status())

    def end(self) -> None:
        if self._bar:
            with suppress(OSError):
                self._bar.stop()
            self._bar = None

    def note(self, message: str) -> None:
        """Say something that is only about progress."""
        if self._shown:
            self.say(message)

    def say(self, message: str) -> None:
        # A terminal that has gone away must not cost the run its results.
        with suppress(OSError):
            print(message, file=sys.stderr, flush=True)

    def _status(self) -> str:
        total, status = self._total, count(self._ended, "trial")
        if total is not None:
            status = f"{self._ended:,} of {count(total, 'scenario')}"
        if self._failed:
            status += f", {self._failed:,} failed"
        now = time.monotonic()
        status += f", {duration(now - self._start)} so far"
        # The rate is taken from the first result on, which leaves out starting and compiling.
        first = self._first
        if total and first and self._ended > first[1] and now > first[0] + _SETTLE_SECONDS:
            each = (now - first[0]) / (self._ended - first[1])
            status += f", about {duration(each * (total - self._ended))} left"
        return status


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def size(amount: float) -> str:
    """Bytes, in the largest unit that fits."""
    for unit, scale in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6)):
        if amount >= scale:
            return f"{amount / scale:,.1f} {unit}"
    return f"{amount / 1e3:.0f} kB"
