"""A flag takes booleans, and a measurement does not."""

import numpy as np
import pandas as pd
import pytest
from support import generate

SPEC = """\
language: 1
package: flags
product: {title: Synthetic flags}
revisions: [{id: 1}, {id: 2}]
label: {}
tables:
  TABLE:
    binary: true
    columns:
      - {name: VALID, format: MSB_INTEGER*2, codes: {0: bad, 1: good}, fill: -1}
      - {name: COUNT, format: MSB_INTEGER*2}
      - {name: LAMPS, format: I1, items: 2}
      - {name: HOT, format: MSB_UNSIGNED_INTEGER*2, part_of: STATUS, bits: [3, 3], since: 2}
"""


@pytest.fixture(scope="module")
def flags(tmp_path_factory):
    return generate(SPEC, tmp_path_factory.mktemp("flags"))


def make(flags, **columns):
    columns = {"valid": [1, 0], "count": [5, 6], "lamps": np.eye(2, dtype=bool)} | columns
    return flags.Product.create(flags.Table(**columns), stem="F", revision="1")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([True, False], [1, 0]),
        (np.array([False, True]), [0, 1]),
        ([True, None], [1, None]),
        (np.ma.array([True, True], mask=[True, False]), [None, 1]),
        (pd.Series([True, False]), [1, 0]),
        (pd.array([None, False], "boolean"), [None, 0]),
    ],
)
def test_booleans_are_written_as_0_and_1(flags, tmp_path, given, expected):
    product = flags.read(make(flags, valid=given).write(tmp_path))
    assert (product.table.valid.tolist(), product.table.lamps.tolist()) == (
        expected,
        [[1, 0], [0, 1]],
    )
    frame = make(flags).to_pandas().assign(valid=pd.array(expected, "boolean"))
    assert flags.Table.from_pandas(frame) == product.table


def test_convert_takes_booleans_for_a_new_flag(flags):
    assert make(flags).convert("2", hot=True).table.hot.tolist() == [1, 1]
    assert make(flags).convert("2", hot=[False, True]).table.hot.tolist() == [0, 1]


def test_a_count_and_the_json_form_refuse_booleans(flags):
    with pytest.raises(ValueError, match="COUNT: row 1 holds True"):
        make(flags, count=[True, False])
    form = make(flags).to_json()
    for row in form["tables"]["TABLE"]:
        row["valid"] = True
    with pytest.raises(ValueError, match="VALID: row 1 holds True"):
        flags.Product.from_json(form)
