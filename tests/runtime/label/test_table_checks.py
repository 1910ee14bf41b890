"""What a label states of a table is held against the spec."""

import kaguya_rs
import pytest
from support import codes, set_keyword


@pytest.mark.parametrize(
    ("keyword", "value", "code"),
    [
        ("INTERCHANGE_FORMAT", "BINARY", "wrong-constant"),
        ("INTERCHANGE_FORMAT", "NONE", "wrong-constant"),
        ("START_BYTE", "2", "column-moved"),
        ("DATA_TYPE", "ASCII_INTEGER", "column-differs"),
    ],
)
def test_a_departure_is_reported_at_its_line(label, keyword, value, code):
    set_keyword(label, keyword, value)
    assert codes(label) == [code]
    [finding] = [each for each in kaguya_rs.validate(label).findings if each.code == code]
    assert keyword in label.read_text().splitlines()[finding.line - 1]
