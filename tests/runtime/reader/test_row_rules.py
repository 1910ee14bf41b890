"""Rules on rows, in tables that the RS product has no example of."""

import warnings

from support import codes, edit, generate

TWO_CLOCKS = """\
language: 1
package: clocks
product: {title: A synthetic product}
label:
  PDS_VERSION_ID: {constant: PDS3}
tables:
  TABLE:
    line_ending: CRLF
    columns:
      - {name: A, format: "YYYY-MM-DDTHH:MM:SS"}
      - {name: B, format: "YYYY-MM-DDTHH:MM:SS"}
    rules:
      - increasing: A
      - increasing: B
"""


def test_a_leap_second_in_one_column_excuses_nothing_in_another(tmp_path):
    codec = generate(TWO_CLOCKS, tmp_path)
    a = ["2005-12-31T23:59:57", "2005-12-31T23:59:58", "2006-01-01T00:00:01"]
    b = ["2005-12-31T23:59:60", "2007-01-01T00:00:01", "2007-01-01T00:00:02"]
    with warnings.catch_warnings(action="ignore"):
        table = codec.Table(a=a, b=["2005-01-01T00:00:00", *b[1:]])
        label = codec.Product.create(table=table, stem="X").write(tmp_path / "out")
    rows = label.with_suffix(".TAB")
    edit(rows, b"2005-01-01T00:00:00", b[0].encode())
    edit(rows, b"2005-12-31T23:59:58", b"2005-12-31T23:59:60")
    assert codes(label, codec) == []

    edit(rows, b"2007-01-01T00:00:01", b"2005-12-31T23:59:59")  # no later than the row before
    assert codes(label, codec) == ["not-increasing"]
