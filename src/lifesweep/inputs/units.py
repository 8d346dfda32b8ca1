"""The units of parameters. One is declared as text: `air: Annotated[float, YEARLY] = 0.03`.

Tables and plots read stores, which hold no declarations, so there the end of a key's name decides
whether it is shown in percent. A test keeps the two in step.
"""

FRACTION = "fraction"
YEARLY = "fraction a year"
YEARS = "years"
DATE = "calendar year"
INCOMES = "years of permanent income"
NUMBER = "pure number"
COUNT = "count"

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
