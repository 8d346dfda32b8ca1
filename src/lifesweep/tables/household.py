"""Whom a break-even table is for, in words. It uses only what stores of every version hold."""

from collections.abc import Mapping
from typing import Any

_HELD = "Annuities already held"  # how a table of annuity holders describes its `holding`


def whom(holding: Mapping[str, Any], label: float | None, parameters: Mapping[str, Any]) -> str:
    """`holding` has that column's attributes. Its `label` is None where it goes with the age."""
    if not str(holding.get("description", "")).startswith(_HELD):
        return ""
    if label == 0:
        return "For a household that holds no annuity yet."
    held = (
        "the typical annuities of its age: the median yearly payout\n"
        "among survivors under the benchmark"
        if label is None
        else f"annuities with a yearly payout of {label:g}"
    )
    sentences = [f"For a household that already holds {held}."]
    search = parameters.get("break_even", {})
    if search.get("charge") == "all":
        sentences.append("It pays the loading on that holding too, as well as on new purchases.")
    elif search.get("parameter") == "annuity.loading":
        sentences.append("That holding is swapped free: only new purchases bear the loading.")
    return "\n".join(sentences)
