"""A profile of income by age, from a user's file."""

from functools import lru_cache
from pathlib import Path

from lifesweep.errors import InputError


def income_growth(file: Path, first_age: int, age: int) -> float:
    """Income at an age, over that at the first age."""
    incomes = _incomes(file)
    return incomes[age] / incomes[first_age]


def check_income_file(file: Path | None, ages: range) -> None:
    """Raise InputError unless the file has a positive income for each of these ages."""
    if file is None:
        return
    incomes = _incomes(file)
    if missing := [age for age in ages if age not in incomes]:
        raise InputError(
            f"income.file={file} lacks {len(missing)} of the working ages {ages[0]} to {ages[-1]}, "
            f"the first being {missing[0]}: give a row for each, or change household.age or the "
            "age of retirement"
        )
    if idle := [age for age in ages if not incomes[age] > 0]:
        raise InputError(
            f"income.file={file} has an income of {incomes[idle[0]]:g} at {idle[0]}, a working "
            "age: it must be above 0"
        )


def _incomes(file: Path) -> dict[int, float]:
    try:
        status = file.stat()
    except OSError as error:
        raise InputError(f"income.file={file} cannot be read: {error.strerror}") from None
    return _read(file, (status.st_ctime_ns, status.st_size))


@lru_cache(maxsize=64)
def _read(file: Path, stamp: tuple[int, int]) -> dict[int, float]:
    """The stamp is part of the key, since a file may be edited between two runs."""
    from lifesweep.mortality.readers.named import read_columns

    columns, incomes = read_columns(file, ("age", "income")), {}
    for age, income in zip(columns["age"].tolist(), columns["income"].tolist(), strict=True):
        if not float(age).is_integer():
            raise InputError(f"income.file={file} has the age {age:g}: give whole ages")
        if age in incomes:
            raise InputError(f"income.file={file} has the age {age:g} twice: give one profile")
        incomes[int(age)] = income
    return incomes
