"""Columns found by name, however the file was saved."""

import openpyxl
import pytest

from lifesweep.errors import InputError
from lifesweep.mortality.readers.named import read_columns


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "pay.csv").write_text(text, encoding)
    columns = read_columns(tmp_path / "pay.csv", ["age", "income"])
    return {name: values.tolist() for name, values in columns.items()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "age,income\n30,41000\n31,-1500",
        'Pay by age, 2020\n\nNote,INCOME ($),Age\nx,"$41,000",30\ny,"-$1,500",31\nSource: us, 2021',
        "Age;Income in €\n;a year\n30;41.000,00 €\n31;-1.500 €\nTotal;39.500",
        "age\tincome\n30\t£41,000\n31\t(£1,500)",
        "age,income\n-,-\n30,41000\n31,-1500",
        "age income\n30 4.1e4\n31 -1500.0",
        "age;income\n30;41 000\n31;-1'500",
    ],
)
def test_the_saving_makes_no_difference(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == {"age": [30, 31], "income": [41000, -1500]}


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Pay"], [], [None, "Age", "Income"], [None, 30, 1.025], [None, 31, 2]]:
        book.active.append(row)
    book.save(tmp_path / "pay.xlsx")
    assert read_columns(tmp_path / "pay.xlsx", ["income"])["income"].tolist() == [1.025, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,pay\n30,1", "no column income"),
        ("age,income,Income\n30,1,2", "two columns income"),
        ("age,income\n", "no rows"),
        ("age,income\n30,1\n31,\n32,1", "line 3: the income is missing"),
        ("age,income\n30,1\n31,much", "line 3: the income 'much' is not a number"),
        ("age,income\n30,41,000", "line 2 has 3 cells"),
        ("age;income\n30;41.000", "line 2: the income '41.000' may have decimals or thousands"),
    ],
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
