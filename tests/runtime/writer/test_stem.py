"""A keyword such as PRODUCT_ID may derive from the stem of a table's file."""

import pytest
from support import SMALL_SPEC, codes, generate, set_keyword, swapped

WITH_ID = swapped(SMALL_SPEC, "tables:", "  PRODUCT_ID: {equals: {stem: TABLE}}\ntables:")
SPECS = {
    "detached": WITH_ID,
    "long suffix": swapped(WITH_ID, "    columns:", "    file: _HK.TAB\n    columns:"),
    "attached": swapped(WITH_ID, "{title:", "{format: attached, title:"),
}


@pytest.mark.parametrize("spec", SPECS.values(), ids=SPECS)
def test_the_stem_is_written_and_checked(spec, tmp_path):
    codec = generate(spec, tmp_path / "codec")
    table = codec.Table(count=[1], level=[2.5])
    label = codec.Product.create(table, stem="RUN_1.A").write(tmp_path / "products")
    assert codec.read(label).label.product_id == "RUN_1.A"
    assert codes(label, codec) == []

    set_keyword(label, "PRODUCT_ID", '"RUN_2.A"')
    assert codes(label, codec) == ["mismatch"]
