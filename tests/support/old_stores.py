"""Stores that released code wrote. tests/store/format_N/ has those of each format."""

import shutil
import sys
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "store"
SMALL = ["numerics=draft", "simulation.lives=200", "simulation.keep=20"]
ALL = "break_even,welfare,profiles,solution,panel"
# The sweep and overrides of each. Format 1 was written by commit 27eef0c.
COMMANDS = {
    "demo": ["break_even"],
    "vilda": [
        "break_even",
        *SMALL,
        "household.age=64",
        "household.last_age=68",
        "break_even.ages=[64,65]",
        "break_even.wealth=[2,4]",
        f"outputs=[{ALL},pricing]",
    ],
    "pla": [
        "pla_welfare",
        *SMALL,
        "annuity.surplus=annuitized",
        "household.last_age=68",
        f"outputs=[{ALL}]",
        "break_even.parameter=annuity.loading",
        "break_even.benchmark.annuity.gir=0.03",
    ],
    "longevity_bond": [
        "bond_design",
        *SMALL,
        "bond.volatility=0.03",
        "bond.premium=0",
        "household.age=64",
        "household.last_age=72",
        f"outputs=[{ALL}]",
        "break_even.parameter=preferences.discount",
        "break_even.range=[0.9,0.99]",
        "break_even.benchmark.bond.available=false",
    ],
    "pooling": [
        "pooling",
        "preferences.risk_aversion=2,5",
        "outputs=[break_even,welfare,pricing,profiles]",
    ],
    "two_periods": [str(FOLDER.parents[1] / "examples/two_periods.yaml")],
    # Run twice, with the file edited in between. `deaths` gives its two versions.
    "edited_table": [
        "pooling",
        "mortality.kind=life_table",
        "mortality.file=deaths.csv",
        "preferences.risk_aversion=2,5",
    ],
}


def unpack(name, target, version=1):
    options = {"filter": "data"} if sys.version_info >= (3, 11, 4) else {}
    shutil.unpack_archive(FOLDER / f"format_{version}/{name}.tar.xz", target, **options)
    return target


def deaths(q):
    rows = [f"{age},{q * 1.1 ** (age - 60) if age < 110 else 1:.6f}\n" for age in range(60, 111)]
    return "age,q\n" + "".join(rows)
