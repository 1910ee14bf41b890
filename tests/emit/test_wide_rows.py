"""The synthetic rows of a table with very many cells."""

from pdsgen.emit.tests.varied_rows import choose_rows
from pdsgen.spec.load import load_spec

SPEC = """\
language: 1
package: wide
product: {title: A synthetic spectrometer}
revisions: [{id: a}]
label: {VERSION: {constant: A}}
tables:
  TABLE: {binary: true, columns: [{name: BINS, format: MSB_INTEGER*2, items: 4000}]}
"""


def test_each_item_of_a_long_array_has_a_series_of_its_own(tmp_path):
    path = tmp_path / "wide.yaml"
    path.write_text(SPEC)
    rows = choose_rows(load_spec(path).revisions[0])["TABLE"]
    series = zip(*(row["bins"] for row in rows), strict=True)
    assert len(set(series)) == 4000
