"""What a new process loads in order to read a table, and what it leaves alone."""

import kaguya_rs
import pytest
from loose_tables import make_codec, make_product
from pdsgen.reading.identity import load_identity
from pdsgen.runtime import odl
from support import EXAMPLE, python

UNNEEDED_MODULES = {
    "click",
    "difflib",
    "importlib.metadata",
    "jinja2",
    "jsonschema",
    "kaguya_sp",
    "pdsgen.emit",
    "pdsgen.runtime.cli",
    "pdsgen.runtime.export.formats",
    "pdsgen.runtime.export.plot",
    "pdsgen.runtime.export.xarray_datasets",
    "pdsgen.runtime.pds4",
    "pdsgen.runtime.writer",
    "pdsgen.spec.samples",
    "pint",
    "yaml",
}

SCRIPT = """
import gc, sys
settings = gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()
import pandas
modules_of_pandas = set(sys.modules)
import pdsgen
pdsgen.read(sys.argv[1]).to_pandas()
assert settings == (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count())
print(*set(sys.modules) - modules_of_pandas)
"""


def test_a_read_by_a_codec_loads_neither_the_importer_nor_another_codec():
    loaded = set(python("-c", SCRIPT, EXAMPLE).split())
    assert "kaguya_rs" in loaded
    assert not loaded & {*UNNEEDED_MODULES, "pdsgen.importer", "pdsgen.spec"}


def test_a_read_without_a_spec_loads_no_codec_of_another_data_set(tmp_path):
    label = make_product(tmp_path, 'DATA_SET_ID = "SYNTHETIC-1"')
    loaded = set(python("-c", SCRIPT, label).split())
    assert "pdsgen.importer" in loaded
    assert not loaded & {*UNNEEDED_MODULES, "kaguya_rs"}


def test_a_data_set_brings_in_the_codec_that_knows_its_suffix(tmp_path):
    packed = kaguya_rs.read(EXAMPLE).write(tmp_path / f"{EXAMPLE.stem}.SL2")
    script = "import sys, pdsgen; print(pdsgen.read(sys.argv[1]).codec)"
    assert python("-c", script, packed).strip() == "kaguya_rs"


@pytest.mark.parametrize(
    ("statements", "may_fit"),
    [
        ('DATA_SET_ID = "ANOTHER"', False),
        ('DATA_SET_ID = "ANOTHER"\nPRODUCT_ID = "rs_electron_column_density"', True),
        (
            "DATA_SET_ID = A\nOBJECT = FILE\nDATA_SET_ID = RS_ELECTRON_COLUMN_DENSITY\nEND_OBJECT",
            True,
        ),
        ("DATA_SET_ID =\nNOTE = A", True),
        ('INSTRUMENT_ID = "ANOTHER"', True),  # which the spec does not fix
    ],
)
def test_only_a_label_that_contradicts_the_spec_rules_a_codec_out(statements, may_fit):
    label = odl.parse(f"{statements}\nEND\n".encode())
    assert load_identity("kaguya_rs").may_fit(label) == may_fit


def test_a_spec_that_fixes_nothing_is_never_ruled_out(tmp_path):
    identity = load_identity(make_codec(tmp_path).__name__)
    assert identity.may_fit(odl.parse(b'DATA_SET_ID = "ANOTHER"\nEND\n'))
