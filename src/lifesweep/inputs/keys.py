"""Dotted keys and their values: nesting, flattening, comparing and showing them."""

import difflib
import json
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from lifesweep.errors import InputError

# What papers and other programs call our keys. A letter may have several meanings.
_OTHER_NAMES = {
    "risk_aversion": "gamma crra rra rho sigma theta relative_risk_aversion",
    "discount": "beta delta rho discfac discount_factor discount_rate time_preference patience",
    "eis": "psi ies elasticity",
    "rate": "r rf rfree interest interest_rate risk_free risk_free_rate riskless_rate",
    "stock_mean": "mu equity_premium stock_return riskyavg",
    "stock_sd": "sigma stock_volatility riskystd",
    "permanent_sd": "permshkstd",
    "transitory_sd": "transhkstd",
    "replacement": "replacement_rate replacement_ratio",
    "air": "assumed_interest_rate",
    "gir": "guaranteed_rate guaranteed_interest_rate",
    "loading": "load markup expense_loading",
    "bequest_weight": "b bequest_motive",
    "hazard": "lambda force_of_mortality",
    "last_age": "omega max_age",
    "wealth": "w w0 assets initial_wealth",
    "lives": "n paths agents simulations agentcount",
}


def flatten(settings: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested mappings as one mapping of dotted keys."""
    flat: dict[str, Any] = {}
    for name, value in settings.items():
        key = f"{prefix}{name}"
        found = flatten(value, key + ".") if isinstance(value, dict) else {key: value}
        if twice := sorted(flat.keys() & found.keys()):
            raise InputError(f"{twice[0]} is set twice, dotted and nested. Keep one of the two.")
        flat.update(found)
    return flat


def nest(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted keys as nested mappings."""
    nested: dict[str, Any] = {}
    last, section = "", nested
    for key, value in settings.items():
        path, _, name = key.rpartition(".")
        if path != last:  # neighbours mostly share their section
            last, section = path, nested
            for part in path.split(".") if path else ():
                if not isinstance(section.get(part), dict):
                    section[part] = {}
                section = section[part]
        section[name] = value
    return nested


def within(key: str, section: str) -> bool:
    return key == section or key.startswith(section + ".")


def canonical(value: Any) -> str:
    """One text for values that mean the same: 5 and 5.0, but not 1 and true."""
    return json.dumps(_whole(value), sort_keys=True)


def _whole(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _whole(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_whole(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def show(value: Any) -> str:
    """A value as it is typed on the command line."""
    if isinstance(value, list | tuple):
        return f"[{','.join(map(show, value))}]"
    if isinstance(value, str):
        return value or "''"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return json.dumps(value, default=str)


def suggest(word: str, known: Iterable[str], otherwise: str | None = None) -> str:
    """A sentence that names the likeliest of the known words, or else lists them."""
    known = list(known)
    end = word.lower().split(".")[-1]
    same_end = [name for name in known if name.split(".")[-1] == end]
    close = (
        same_end
        or _meant(end, known)
        or difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.75)
    )
    if close:
        return f"Did you mean {' or '.join(close)}?"
    return otherwise or f"Choose from: {', '.join(known)}."


def _meant(word: str, known: list[str]) -> list[str]:
    """The known keys that others call by this word, or by this Greek letter."""
    if len(word) == 1 and not word.isascii():
        word = unicodedata.name(word, "").rpartition(" ")[2].lower().replace("lamda", "lambda")
    ends = [end for end, others in _OTHER_NAMES.items() if word in others.split()]
    if ends == ["discount"] and not any(name.split(".")[-1] == "discount" for name in known):
        ends = ["rate"]  # a model without a discount factor discounts at its interest rate
    return [name for end in ends for name in known if name.split(".")[-1] == end]
