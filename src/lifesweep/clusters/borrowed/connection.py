"""The client of a user's cluster, hers or one made here. No wait for it is deaf to Ctrl-C."""

import concurrent.futures
import json
import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from distributed import Client

from lifesweep.errors import InputError
from lifesweep.sweep.stopping import Signals

Value = TypeVar("Value")
_POLL_SECONDS = 0.05
_CLOSING_SECONDS = 5.0


def refuse_unusable(client: object) -> None:
    if not isinstance(client, Client):
        raise InputError(
            f"client={client!r} is not a distributed.Client. Pass Client(cluster) or "
            "Client(address)."
        )
    if client.status in ("closing", "closed"):
        raise InputError("client= is closed. Make a new one.")
    # From another thread, an asynchronous client works as any other.
    if client.asynchronous:
        raise InputError(
            "client= is asynchronous, and lifesweep.run would block its event loop. Pass "
            "Client(client.scheduler.address), in a thread if the cluster shares that loop."
        )


class Connection:
    def __init__(
        self,
        client: Client | None,
        address: str | None,
        scheduler_file: str | None,
        timeout: float,
        signals: Signals,
    ) -> None:
        self.timeout = timeout
        self._given, self._address, self._file = client, address, scheduler_file
        self._signals = signals
        self._made: Client | None = None

    def open(self) -> Client:
        if self._given is not None:
            return self._given
        address = self._address or self._address_in_file()
        named = f"cluster.address={address}" if self._address else f"{address}, in {self._file},"
        try:
            # Dask's own configuration supplies the user's TLS settings.
            self._made = self.wait(
                lambda: Client(address, timeout=self.timeout, set_as_default=False),
                self.timeout + _CLOSING_SECONDS,
            )
        except Exception as error:
            raise InputError(
                f"{named} does not answer as a Dask scheduler ({type(error).__name__}: {error}). "
                "Check the address, that the scheduler runs, and your TLS settings in Dask's "
                "configuration; or raise cluster.timeout."
            ) from None
        return self._made

    def wait(self, call: Callable[[], Value], seconds: float = math.inf) -> Value:
        """The result of a blocking call, or TimeoutError. A signal ends the wait."""
        outcome, deadline = _in_thread(call), time.monotonic() + seconds
        while not concurrent.futures.wait([outcome], _POLL_SECONDS).done:
            self._signals.check()
            if time.monotonic() > deadline:
                raise TimeoutError(f"no answer in {seconds:g} s")
        return outcome.result()

    def attempt(self, call: Callable[[], object]) -> None:
        """For tidying up, which a cluster that has gone must not hold up."""
        concurrent.futures.wait([_in_thread(call)], _CLOSING_SECONDS)

    def close(self) -> None:
        if self._made is not None:
            self.attempt(self._made.close)

    def _address_in_file(self) -> str:
        """Dask would wait for the file for ever."""
        deadline = time.monotonic() + self.timeout
        while time.monotonic() < deadline:
            with suppress(OSError, ValueError, LookupError, TypeError):
                return str(json.loads(Path(str(self._file)).expanduser().read_bytes())["address"])
            self._signals.check()
            time.sleep(_POLL_SECONDS)
        raise InputError(
            f"cluster.scheduler_file={self._file} is missing, or names no scheduler, after "
            f"{self.timeout:g} s. Give the file that `dask scheduler --scheduler-file` writes."
        )


def _in_thread(call: Callable[[], Value]) -> "concurrent.futures.Future[Value]":
    """An executor would keep Python from exiting while the call hangs."""
    outcome: concurrent.futures.Future[Value] = concurrent.futures.Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome
