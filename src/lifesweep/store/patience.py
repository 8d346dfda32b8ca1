"""Trying again after the errors that a shared file system gives while a server restarts."""

import errno
import time
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

PAUSES = (0.1, 0.5, 2.0, 5.0, 15.0, 30.0, 60.0)  # seconds
_PASSING = {
    *(errno.ESTALE, errno.EIO, errno.EAGAIN, errno.EBUSY, errno.EINTR),
    *(errno.ETIMEDOUT, errno.ENOTCONN, errno.ESHUTDOWN, errno.ECONNRESET, errno.EHOSTDOWN),
}


def is_passing(error: BaseException | None) -> bool:
    """Whether this error, or the one that it puts into words, may not come again."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _PASSING:
            return True
        error = error.__cause__
    return False


def patient(function: Callable[P, T]) -> Callable[P, T]:
    """For a function that can safely be called again, wherever it stopped."""

    @wraps(function)
    def again(*args: P.args, **kwargs: P.kwargs) -> T:
        for pause in PAUSES:
            try:
                return function(*args, **kwargs)
            except OSError as error:
                if not is_passing(error):
                    raise
            time.sleep(pause)
        return function(*args, **kwargs)

    return again
