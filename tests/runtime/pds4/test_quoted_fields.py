"""Quoted fields get a PDS4 label only if a PDS4 reader would find the same text in them."""

import pytest
from support import SMALL_SPEC, edit, generate, swapped

PDS4 = """\
pds4:
  investigation: {name: Synthetic, type: Mission}
  observing_system: [{name: Probe, type: Host}]
  target: {name: Moon, type: Satellite}
"""
SPEC = swapped(SMALL_SPEC, "format: I4", "format: A8") + "    delimiter: SEMICOLON\n" + PDS4


@pytest.mark.parametrize("stored", [b'"a;b";', b' "a;b";', b'"a;b" ;'])
def test_blanks_outside_quotation_marks_are_refused(tmp_path, stored):
    codec = generate(SPEC, tmp_path)
    table = codec.Table(count=["a;b", "c"], level=[1.0, 2.0])
    label = codec.Product.create(table=table, stem="X").write(tmp_path / "product")
    edit(label.with_suffix(".TAB"), b'"a;b";', stored)
    product = codec.read(label)
    assert product.table == table
    if b" " in stored:
        with pytest.raises(ValueError, match="COUNT has blanks outside its quotation marks"):
            product.write(tmp_path / "labelled", dialect="pds4")
    else:
        assert product.write(tmp_path / "labelled", dialect="pds4").suffix == ".xml"
