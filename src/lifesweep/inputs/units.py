"""Which keys hold fractions. Parameters declare no units, so the end of the name decides."""

_FRACTIONS = (
    *("air", "gir", "rate", "inflation", "indexation", "premium", "volatility"),
    *("loading", "fee", "share", "replacement", "confidence"),
    # Not every mean or sd is one: `mortality.sd` is in the units of Lee and Carter's index.
    *("stock_mean", "stock_sd", "yield_mean", "yield_sd", "permanent_sd", "transitory_sd"),
)


def is_fraction(key: str) -> bool:
    """Whether the values of a dotted key are shown in percent."""
    words = "_" + key.replace(".", "_")
    return any(words.endswith(f"_{ending}") for ending in _FRACTIONS)
