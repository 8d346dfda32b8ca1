"""The one rule by which every figure is judged."""

import math
from typing import Literal, NamedTuple, get_args

Verdict = Literal["agrees", "close", "differs", "uncertain", "not computed"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

MARGIN = 0.05  # of the published figure
STANDARD_ERRORS = 2  # of a simulated figure, counted into its error
_FLOAT_NOISE = 1e-9  # of the rounding, so that a figure on its very edge is inside it

RULE = (
    "The gap is the distance from our figure to the published one, less half a unit of its last "
    f"printed digit. Our error is the solver's plus {STANDARD_ERRORS} Monte Carlo standard errors. "
    f"The margin is {MARGIN:.0%} of the published figure. A figure `differs` if the gap exceeds "
    "our error plus the margin. Otherwise it is `uncertain` if our error exceeds both the margin "
    "and the half unit, `agrees` if the gap is within our error, and is `close` if not."
)


class Estimate(NamedTuple):
    value: float
    error: float

    def times(self, scale: float, plus: float = 0.0) -> "Estimate":
        return Estimate(self.value * scale + plus, self.error * abs(scale))


def decimals(published: str) -> int:
    return len(published.partition(".")[2])


def judge(published: str, ours: Estimate) -> Verdict:
    """`published` is the text as printed, since its digits count; ">20" stands for "over 20"."""
    target = float(published.removeprefix(">"))
    if math.isnan(ours.value):
        return "not computed"
    if math.isinf(target) or math.isinf(ours.value):
        return "agrees" if target == ours.value else "differs"
    if math.isnan(ours.error):
        return "uncertain"
    rounding = 0.5 * 10.0 ** -decimals(published) * (1 + _FLOAT_NOISE)
    margin = MARGIN * abs(target)
    is_bound = published.startswith(">")
    gap = target - ours.value if is_bound else abs(ours.value - target) - rounding
    if gap > ours.error + margin:
        return "differs"
    if ours.error > max(margin, rounding):
        return "uncertain"
    return "agrees" if gap <= ours.error else "close"
