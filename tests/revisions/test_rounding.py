"""A conversion warns of each value that it rounds, and not of the noise of floats."""

import numpy as np
import pytest
from support import generate

SECONDS = "YYYY-MM-DDTHH:MM:SS"
NOON = "2001-02-03T12:00:00"

# Each column: its keys, a value that comes through whole, and one that is rounded.
BINARY = {
    "scale": ("format: MSB_INTEGER*2, scale: {a: 0.5, b: 0.3}", 1.5, 1.0),
    "fine_scale": ("format: MSB_INTEGER*4, scale: {a: 1, b: 0.0007}", 7, 1),
    "offset": ("format: MSB_INTEGER*2, scale: {a: 0.05, b: 0.1}, offset: {b: 273.15}", 0.05, 0.1),
    "single": ("format: {a: IEEE_REAL*8, b: PC_REAL*4}", 0.5, 0.1),
    "whole": ("format: {a: IEEE_REAL*4, b: MSB_INTEGER*4}", 3.0, 8388607.5),
    "count": ("format: {a: MSB_INTEGER*4, b: IEEE_REAL*4}", 2**24, 2**24 + 1),
    "long": ("format: {a: MSB_INTEGER*8, b: IEEE_REAL*8}", 2**60, 2**60 + 1),
    "kelvin": ("format: IEEE_REAL*4, unit: {a: degC, b: K}", 300.1, 0.001),
    "metres": ("format: MSB_INTEGER*8, unit: {a: m, b: km}", 10**18, 10**18 + 1),
    "items": ("format: MSB_INTEGER*2, items: 2, scale: {a: 2, b: 3}", [6, 12], [6, 4]),
}
SPELLED = {
    "digits": ("format: {a: F8.3, b: F8.2}", 1.25, 1.251),
    "exponent": ("format: {a: F8.1, b: E9.2}", 1230.0, 1234.0),
    "hours": ("format: {a: I4, b: F9.4}, unit: {a: min, b: h}", 15, 1),
    "integer": ("format: {a: F8.2, b: I6}", 2.0, 2.01),
    "time": (f"format: {{a: {SECONDS}.sss, b: {SECONDS}}}", NOON, f"{NOON}.001"),
    "minute": (f"format: {{a: {SECONDS}, b: 'YYYY-DDDTHH:MM'}}", NOON, "2001-02-03T12:00:01"),
}
KEYWORDS = {
    "gain": ("format: {a: F8.3, b: F8.2}", 1.25, 1.251),
    "exposure": ("format: {a: F6.1, b: F9.4}, unit: {a: min, b: h}", 15.0, 1.0),
    "heat": ("format: F8.2, unit: {a: K, b: degF}", 273.2, 273.16),
    "size": ("type: integer, unit: {a: m, b: km}", 2000, 2001),
    "made": (f"format: {{a: {SECONDS}.sss, b: {SECONDS}}}", NOON, f"{NOON}.001"),
}
# Columns in which no value is rounded.
NOISY = {
    "celsius": "format: IEEE_REAL*8, unit: {a: K, b: degC}",
    "fahrenheit": "format: IEEE_REAL*8, unit: {a: degC, b: degF}",
    "radians": "format: IEEE_REAL*8, unit: {a: degree, b: rad}",
    "millimetres": "format: IEEE_REAL*4, unit: {a: m, b: mm}",
    "double": "format: {a: IEEE_REAL*4, b: IEEE_REAL*8}",
    "tenths": "format: MSB_INTEGER*4, scale: {a: 0.3, b: 0.1}, offset: {a: 1000.1, b: -0.7}",
    "unscaled": "format: {a: MSB_INTEGER*4, b: IEEE_REAL*4}, scale: {a: 0.01, b: 1}",
}


def list_columns(keys_by_name):
    return ", ".join(f"{{name: {name.upper()}, {keys}}}" for name, keys in keys_by_name.items())


def pick(cases, index):
    return {name: case[index] for name, case in cases.items()}


@pytest.fixture(scope="module")
def codec(tmp_path_factory):
    label = ", ".join(f"{name.upper()}: {{{keys}}}" for name, keys in pick(KEYWORDS, 0).items())
    spec = f"""\
language: 1
package: rounding
product: {{title: A synthetic product}}
revisions: [{{id: a}}, {{id: b}}]
label: {{{label}}}
tables:
  TABLE: {{binary: true, columns: [{list_columns(pick(BINARY, 0))}]}}
  NOISY_TABLE: {{binary: true, file: _N.DAT, columns: [{list_columns(NOISY)}]}}
  TEXT_TABLE: {{line_ending: LF, file: _T.TAB, columns: [{list_columns(pick(SPELLED, 0))}]}}
"""
    return generate(spec, tmp_path_factory.mktemp("rounding"))


def find_losses(codec, folder, keywords):
    def both_rows(cases):
        return {name: [whole, rounded] for name, (_, whole, rounded) in cases.items()}

    noise = np.random.default_rng(1).uniform(-300, 300, 2000)
    product = codec.Product.create(
        codec.Table(revision="a", **both_rows(BINARY)),
        text_table=codec.TextTable(revision="a", **both_rows(SPELLED)),
        noisy_table=codec.NoisyTable(revision="a", **dict.fromkeys(NOISY, noise)),
        stem="A",
        revision="a",
        **keywords,
    )
    product = codec.read(product.write(folder), revision="a")
    with pytest.warns(codec.FormatWarning, match="digits-lost"):
        findings = product.convert("b").findings
    return {each.column.lower(): each.rows for each in findings if each.code == "digits-lost"}


def test_just_the_rounded_cells_are_reported(codec, tmp_path):
    losses = find_losses(codec, tmp_path, pick(KEYWORDS, 1))
    assert losses == dict.fromkeys([*BINARY, *SPELLED], (2,))


def test_rounded_keywords_are_reported(codec, tmp_path):
    assert set(KEYWORDS) <= set(find_losses(codec, tmp_path, pick(KEYWORDS, 2)))
