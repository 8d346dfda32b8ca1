"""The tables and fitted parameters in data/."""

from functools import cache
from pathlib import Path
from typing import Literal

FOLDER = Path(__file__).with_name("data")

Sex = Literal["male", "female"]


@cache
def columns(name: str) -> dict[str, tuple[float, ...]]:
    header, *lines = (FOLDER / f"{name}.csv").read_text("ascii").splitlines()
    rows = [map(float, line.split(",")) for line in lines]
    return dict(zip(header.split(","), zip(*rows, strict=True), strict=True))
