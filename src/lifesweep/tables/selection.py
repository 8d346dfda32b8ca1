"""Matching the names and labels that a user typed with those that a store has."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from lifesweep.errors import InputError
from lifesweep.inputs.keys import suggest

_MOST_LISTED = 12
_ITEM = re.compile(r'(?:"[^"]*"|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|[^,])+')


def label(value: Any) -> str:
    """As people read it, without the noise in 0.1 + 0.2."""
    if isinstance(value, float):
        return "unset" if math.isnan(value) else f"{value:z.12g}"
    return str(value)


def parse(texts: Iterable[str]) -> dict[str, list[str]]:
    """Each NAME=A,B or NAME=A,OTHER=C. Double quotes keep a label with a comma whole."""
    select: dict[str, list[str]] = {}
    for text in texts:
        name = None
        for item in _ITEM.findall(text) or [""]:
            if start := re.match(r"\s*([^\W\d][\w.]*)\s*=", item):
                name, item = start[1], item[start.end() :]
            if name is None or not item:
                raise InputError(f"--select {text} must be NAME=LABEL,LABEL, such as age=65,60.")
            select.setdefault(name, []).append(re.sub(r'^"(.*)"$', r"\1", item.strip()))
    return select


def known_name(option: str, word: str, names: Collection[str], keys: Mapping[str, str]) -> str:
    """One of `names`, typed as it is or as its whole key."""
    name = word if word in names else keys.get(word)
    if name is None or name not in names:
        listing = f"It has: {', '.join(names)}." if names else "It has none to choose from."
        raise InputError(
            f"{option} {word}: the table has no such column. {suggest(word, names, listing)}"
        )
    return name


def known_labels(name: str, wanted: Sequence[Any], labels: Sequence[Any]) -> list[str]:
    """The `label` of each that is wanted, in that order."""
    known = {label(value): value for value in labels}
    if not len(wanted):
        raise InputError(f"--select {name} names no label. It has: {_listing(known)}.")
    return list(dict.fromkeys(_known_label(name, word, known) for word in wanted))


def _known_label(name: str, word: Any, known: Mapping[str, Any]) -> str:
    text = label(word)
    spellings = [text]
    with suppress(ValueError):
        spellings.append(label(float(text)))
    if text in ("true", "false"):
        spellings += [text.title()]
    if isinstance(word, list | tuple) or text.startswith("["):
        spellings.append(text.replace(" ", ""))
    for spelling in spellings:
        if spelling in known:
            return spelling
    raise InputError(f"--select {name}={text}: there is no such label. It has: {_listing(known)}.")


def _listing(known: Collection[str]) -> str:
    words = list(known)
    if len(words) > _MOST_LISTED:
        words[_MOST_LISTED - 2 : -1] = ["..."]
    return ", ".join(words)
