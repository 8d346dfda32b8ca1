"""A table laid out at random is read rightly, at once or by the options that messages offer."""

import os
import re

import pytest
from random_layouts import lay_out

from lifesweep.errors import InputError
from lifesweep.mortality.readers.files import read_all, understand
from lifesweep.mortality.readers.options import Doubt, Options

COUNT = int(os.environ.get("LIFESWEEP_LAYOUTS", "240"))
OFFER = re.compile(r"--(sheet|column|measure|unit|dating) ('[^']+'|[\w+-]+)")


def gives_it(case, columns, given):
    """Whether these options give the right table, once any questions are answered.

    The user knows the measure, the unit and the dating, and the message must offer that answer.
    Of the sheets or columns that it offers, one must be right.
    """
    try:
        start, q = understand(columns, Options(**given, spelling="--{} {}")).table(**case.year)
    except Doubt as question:
        offers = [(key, value.strip("'")) for key, value in OFFER.findall(str(question))]
        assert offers, question
        offers = [(k, v) for k, v in offers if case.known.get(k, v) == v and given.get(k) != v]
        return any(tried(case, columns, given | {key: value}) for key, value in offers)
    return dict(enumerate(q, start)) == pytest.approx(case.q, rel=1e-7)


def tried(case, columns, given):
    try:
        return gives_it(case, columns, given)
    except InputError:  # an offer that was not the table wanted
        return False


@pytest.mark.parametrize("seed", range(COUNT))
def test_it_is_never_misread(seed, tmp_path):
    case = lay_out(seed)
    (tmp_path / "table").write_bytes(case.content)
    assert gives_it(case, read_all([tmp_path / "table"]), case.given)
