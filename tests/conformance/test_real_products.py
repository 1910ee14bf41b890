"""Every real product gets all that a codec offers, with no edit to its imported spec."""

import json
from dataclasses import replace

import jsonschema
import pytest
from real_products import each_real_product, open_real
from support import (
    assert_generated_tests_pass,
    assert_passes_ruff_and_mypy,
    codec_command,
    contents,
    grave,
    output_of,
    pdsgen,
)

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


@each_real_product
def test_a_real_product(corpus, name, tmp_path):
    codec, label, is_damaged = open_real(name, tmp_path / "codec")
    product = codec.read(label, salvage=is_damaged)
    assert bool(grave(product.findings)) == is_damaged, list(map(str, product.findings))
    written = contents(product.write(tmp_path / "copy").parent)
    assert len(written) > 0 and written.items() <= contents(label.parent).items()
    assert_generated_tests_pass(codec)
    assert_passes_ruff_and_mypy(codec)
    assert pdsgen("site", tmp_path / "codec/out", "-o", tmp_path / "site").status == 0
    if is_damaged:
        return

    standard = codec.read(product.write(tmp_path / "pds3", dialect="pds3"))
    assert standard.tables == product.tables
    assert {each.code for each in standard.findings} <= {
        "impossible-time",
        "keyword-unlisted",
        "stray-bytes",
    }
    assert sum(map(len, codec.read_chunks(label, rows=1000))) == len(product.table)
    for rows in (slice(None, None, -1), slice(3)):
        part = replace(product, table=product.table[rows])
        again = codec.read(part.write(tmp_path / "part", overwrite=True))
        assert (again.tables, grave(again.findings)) == (part.tables, [])
    data = again.to_json()
    schema = json.loads((output_of(codec, "json-schema") / "1/product.schema.json").read_text())
    jsonschema.validate(data, schema)
    assert codec.Product.from_json(data).table == again.table
    for suffix in ("csv", "parquet", "nc"):
        result = codec_command("export", label, "-o", tmp_path / f"a.{suffix}", codec=codec)
        assert result.status == 0, result.err
