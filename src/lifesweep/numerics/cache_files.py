"""The user's cache folder: checksummed files that any process may write, or delete."""

import hashlib
import os
import sys
import uuid
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

_CHECKSUM_BYTES = 32


def root() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(os.path.expanduser(os.environ.get("LIFESWEEP_CACHE") or f"{home}/lifesweep"))


def read(path: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    with suppress(OSError):
        content = path.read_bytes()
        if hashlib.sha256(content[_CHECKSUM_BYTES:]).digest() == content[:_CHECKSUM_BYTES]:
            return content[_CHECKSUM_BYTES:]
    return None


def write(path: Path, payload: bytes) -> None:
    """Whole or not at all."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(payload).digest() + payload)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        raise


def remembered(inputs: Iterable[bytes], compute: Callable[[], str]) -> str:
    """What `compute` returns, which must follow from `inputs`: its own source is one of them."""
    key = hashlib.sha256(sys.version.encode())
    for each in inputs:
        key.update(b"%d:%b" % (len(each), each))
    path = root() / "sources" / key.hexdigest()[:32]
    if (found := read(path)) is not None:
        return found.decode()
    text = compute()
    with suppress(OSError):  # it is only slower without
        write(path, text.encode())
    return text
