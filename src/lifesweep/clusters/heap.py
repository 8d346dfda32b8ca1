"""glibc's allocator, set for a process that frees and allocates large arrays over and over."""

import ctypes

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_KEPT_BYTES, _LARGEST_ON_HEAP = 128 * 2**20, 32 * 2**20


def keep_freed_memory() -> None:
    """Memory that goes back to the system costs a page fault a page when it is next needed.

    Only for a process of our own, since the setting cannot be undone.
    """
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)  # Dask solves in a thread, whose own heap would not be kept
        # Setting either threshold stops glibc from adapting the other.
        if mallopt(_M_MMAP_THRESHOLD, _LARGEST_ON_HEAP):
            mallopt(_M_TRIM_THRESHOLD, _KEPT_BYTES)
