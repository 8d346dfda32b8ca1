"""Remake the shipped Renshaw-Haberman parameters from the HMD's death rates for the US.

python -m lifesweep.mortality.fitting.remake_shipped USA.Mx_1x1.txt src/lifesweep/mortality/data
"""

from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import get_args

from lifesweep.errors import InputError, NumericalError
from lifesweep.mortality.fitting.renshaw_haberman import fit_renshaw_haberman
from lifesweep.mortality.lee_carter import ShippedCohort
from lifesweep.mortality.readers.files import read_mortality
from lifesweep.mortality.readers.options import Options
from lifesweep.mortality.shipped import Sex

AGES, YEARS = range(30, 111), range(1933, 2008)


def remake(source: Path, folder: Path) -> None:
    for sex in get_args(Sex):
        rates = read_mortality([source], Options(sex=sex), "m").rates()
        fit = fit_renshaw_haberman(rates.within(AGES, YEARS))
        name = f"renshaw_haberman_us_{sex}"
        _write(folder / f"{name}.csv", "age,a,b", zip(AGES, fit.a, fit.b, strict=True))
        rows = []
        for cohort in get_args(ShippedCohort):
            place, k = fit.cohorts.index(cohort), fit.k[YEARS.index(cohort + AGES[0])]
            rows.append((cohort, k, fit.cohort_effect[place], fit.cohort_se[place]))
        _write(folder / f"{name}_cohorts.csv", "cohort,k_at_30,cohort_effect,se", rows)
        print(f"{sex}: rms error {fit.rms_error:.3f}, drift {fit.drift:.3f}, sd {fit.sd:.3f}")


def _write(path: Path, header: str, rows: Iterable[tuple[float, ...]]) -> None:
    lines = [",".join([str(label), *(f"{x:.6f}" for x in values)]) for label, *values in rows]
    path.write_text("\n".join([header, *lines, ""]), "ascii", newline="\n")


if __name__ == "__main__":
    parser = ArgumentParser(description="Remake the shipped Renshaw-Haberman parameters.")
    parser.add_argument("source", type=Path, help="the HMD's USA.Mx_1x1.txt")
    parser.add_argument("folder", type=Path, help="where to write the CSV files")
    arguments = parser.parse_args()
    try:
        remake(arguments.source, arguments.folder)
    except (InputError, NumericalError, OSError) as error:
        parser.error(str(error))
