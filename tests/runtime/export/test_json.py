"""The JSON form and the generated schemas accept and refuse the same values."""

import json

import jsonschema
import kaguya_rs
import pytest
from hypothesis import given
from hypothesis import strategies as st
from products import NUMBERS, synthetic_product
from support import ROOT, set_keyword

SCHEMAS = ROOT / "generated" / "json-schema" / "kaguya_rs"
VALIDATOR = jsonschema.Draft202012Validator(
    json.loads((SCHEMAS / "2.2" / "product.schema.json").read_text())
)
pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


def is_accepted(data):
    try:
        product = kaguya_rs.Product.from_json(data)
    except ValueError:
        return False
    return all(each.code != "out-of-range" for each in product.findings)


def test_every_schema_is_valid():
    paths = list(SCHEMAS.glob("*/*.json"))
    assert len(paths) == 4 * 5
    for path in paths:
        jsonschema.Draft202012Validator.check_schema(json.loads(path.read_text()))


EDGES = [None, "1", True, [], 0, -0.004, 90.004, 999.99, 999.994, 99999.986, 99999.995, -9999.995]
EDGES += [1.5, 999999, 10**6, -99999, -(10**5), 1e99, 1e100, -1e100, 1e-100, -1e-100, 10**30]


@given(st.sampled_from(list(NUMBERS)), st.sampled_from(EDGES) | st.floats(-1e6, 1e6))
def test_the_schema_and_the_codec_agree_on_a_cell(column, value):
    data = synthetic_product(2).to_json()
    data["tables"]["TABLE"][0][column] = value
    assert VALIDATOR.is_valid(data) == is_accepted(data)


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        ("label", "recorder", "TAPE"),
        ("label", "latitude", 90.01),
        ("label", "latitude", None),
        ("label", "sampling_interval", 10),
        ("label", "target_name", "MARS"),
        ("label", "occultation_time", "2007-02-29T00:00:00"),
        ("label", "note", " padded"),
        ("label", "surprise", 1),
        ("catalog", "access_level", 5),
        ("catalog", "product_version", "1" * 17),
        ("name", "recorder", "C"),
    ],
)
def test_both_refuse_a_bad_value(section, key, value):
    data = synthetic_product(2).to_json()
    assert VALIDATOR.is_valid(data) and is_accepted(data)
    data[section][key] = value
    assert not VALIDATOR.is_valid(data)
    assert not is_accepted(data)


def test_text_that_only_an_old_label_may_hold_survives(label, tmp_path):
    label.write_bytes(synthetic_product(note="X").write(tmp_path / "x").read_bytes())
    set_keyword(label, "NOTE", '"At 138° 21\' 54" east."')
    product = kaguya_rs.read(label)
    data = json.loads(json.dumps(product.to_json()))
    VALIDATOR.validate(data)
    again = kaguya_rs.Product.from_json(data)
    assert again == product
    assert kaguya_rs.read(again.write(tmp_path / "new")).label.note == "At 138 deg 21' 54'' east."
