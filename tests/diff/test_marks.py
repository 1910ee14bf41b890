"""What the diff predicts of two revisions is what a read of their products then does."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from pdsgen.diff.compare import compare_successive
from pdsgen.runtime import FormatError
from pdsgen.runtime.base import is_missing
from pdsgen.runtime.layout import TableData
from pdsgen.runtime.reader import Contents, read_product
from pdsgen.runtime.writer import write_product
from pdsgen.spec.load import parse_spec

LISTED = "line_ending: CRLF"
UNLISTED = "line_ending: CRLF, label_lists_columns: false"
BINARY = "binary: true"
DELIMITED = "line_ending: CRLF, delimiter: COMMA"
FLAG = "format: I2, codes: "
RENAMED_CODE = FLAG + "{a: {1: cold, 2: hot}, b: {1: cold, 2: warm}}"


@dataclass(frozen=True)
class Edit:
    """A synthetic spec with revisions a and b, and the product of a that is hardest to tell."""

    column: str
    values: tuple = (1, 2)
    table: str = LISTED
    label: str = ""
    mark: str = ""
    keywords: tuple = ()
    more_columns: str = ""

    @property
    def spec(self):
        return f"""\
language: 1
package: edited
product: {{title: A synthetic product}}
revisions: [{{id: a}}, {{id: b, {self.mark}}}]
label: {{{self.label}}}
tables:
  TABLE: {{{self.table}, columns: [{{name: X, {self.column}}}, {self.more_columns}]}}
"""


READABLE = {
    "codes are named": Edit(FLAG + "{b: {1: cold, 2: hot}}"),
    "binary codes are named": Edit(
        "format: LSB_INTEGER*2, codes: {b: {1: cold, 2: hot}}", table=BINARY
    ),
    "text codes are named": Edit("format: A1, codes: {b: {C: cold, H: hot}}", values=("C", "H")),
    "codes are named beside a fill": Edit(
        "fill: -1, " + FLAG + "{b: {1: cold, 2: hot}}", values=(1, None)
    ),
    "codes are dropped": Edit(FLAG + "{a: {1: cold, 2: hot}, b: null}"),
    "a code is added": Edit(FLAG + "{a: {1: cold, 2: hot}, b: {1: cold, 2: hot, 3: off}}"),
    "a code is removed": Edit(FLAG + "{a: {1: cold, 2: hot}, b: {1: cold}}"),
    "a unit is stated": Edit("format: I2, unit: {b: km}"),
    "a unit is respelled": Edit("format: I2, unit: {a: km, b: kilometer}"),
    "the label shows the unit": Edit("format: I2, unit: {a: km, b: m}"),
    "the label shows the scale": Edit("format: I2, scale: {a: 1, b: 2}"),
    "the label shows the width": Edit("format: {a: I2, b: I4}"),
    "the label shows the byte order": Edit(
        "format: {a: LSB_INTEGER*2, b: MSB_INTEGER*2}", table=BINARY
    ),
    "the rows show the width": Edit("format: {a: I2, b: I4}", table=UNLISTED),
    "the rows show the separator": Edit(
        RENAMED_CODE,
        table=LISTED + ", separator: {a: ' ', b: ','}",
        more_columns="{name: Y, format: I1}",
    ),
    "a delimited field widens": Edit("format: {a: I2, b: I4}", table=DELIMITED),
    "the range narrows": Edit("format: I2, range: {a: [0, 9], b: [0, 5]}"),
    "the description changes": Edit("format: I2, description: {a: Old., b: New.}"),
    "a number gets a word for missing": Edit("format: I3, missing: {b: UNK}"),
    "a mark tells": Edit(
        RENAMED_CODE, label="MODE: {}", mark="marks: {MODE: B}", keywords=(("mode", "A"),)
    ),
    "a constant tells": Edit(RENAMED_CODE, label="MODE: {constant: {a: A, b: B}}"),
    "a new keyword tells": Edit(RENAMED_CODE, label="MODE: {since: b}"),
    "ranges that do not meet tell": Edit(
        RENAMED_CODE,
        label="SIZE: {type: integer, range: {a: [0, 4], b: [5, 9]}}",
        keywords=(("size", 4),),
    ),
    "the label shows a keyword's unit": Edit(
        "format: I2",
        label="SIZE: {type: real, unit: {a: km, b: m}, show_unit: true}",
        keywords=(("size", 4),),
    ),
}

AMBIGUOUS = {
    "a code is renamed": Edit(RENAMED_CODE),
    "codes are swapped": Edit(FLAG + "{a: {1: cold, 2: hot}, b: {1: hot, 2: cold}}"),
    "an unlisted unit changes": Edit("format: I2, unit: {a: km, b: m}", table=UNLISTED),
    "an unlisted scale changes": Edit("format: I2, scale: {a: 1, b: 2}", table=UNLISTED),
    "an unlisted fill is added": Edit("format: F4.1, fill: {b: 2}", table=UNLISTED),
    "an unlisted integer becomes a real": Edit(
        "format: {a: I3, b: F3.0}, loose: true", table=UNLISTED
    ),
    "an unlisted column takes the place of another": Edit(
        "format: I2",
        table=UNLISTED,
        more_columns="{name: Y, format: I1, until: a}, {name: Z, format: I1, since: b}",
    ),
    "a keyword's unit changes": Edit(
        "format: I2", label="SIZE: {type: real, unit: {a: km, b: m}}", keywords=(("size", 4),)
    ),
    "allowed values overlap": Edit(
        RENAMED_CODE, label="MODE: {one_of: {a: [P, Q], b: [R, Q]}}", keywords=(("mode", "Q"),)
    ),
    "ranges overlap": Edit(
        RENAMED_CODE,
        label="SIZE: {type: integer, range: {a: [0, 6], b: [6, 90]}, example: {a: 0, b: 90}}",
        keywords=(("size", 6),),
    ),
    "a new keyword is optional": Edit(RENAMED_CODE, label="MODE: {since: b, optional: true}"),
}


def load(edit):
    return parse_spec(edit.spec.encode(), Path("edited.yaml"))


def write_old_product(spec, edit, folder, dialect="native"):
    """Write a product of revision a, and return the path of its label."""
    layout = spec.revision("a").layout
    columns = {"X": list(edit.values)}
    if edit.more_columns:
        columns["Y"] = [0] * len(edit.values)
    tables = {"TABLE": TableData.of(layout.table("TABLE").by_name, columns)}
    values = {"label": dict(edit.keywords), "name": {"stem": "OLD"}, "catalog": None}
    if dialect == "pds3":
        layout = layout.standard
    for name, content in write_product(Contents(layout, tables, values)).files.items():
        (folder / name).write_bytes(content)
    return folder / "OLD.LBL"


def read_x(spec, label, revision=None):
    layouts = {each.id: each.layout for each in spec.revisions}
    values = read_product(layouts, label, revision).tables["TABLE"].arrays["X"]
    return np.ma.array(values, mask=is_missing(values)).tolist()


def is_predicted_ambiguous(spec):
    changes = compare_successive(spec.revision("a"), spec.revision("b"))
    return any("nothing in the label" in change.text for change in changes)


@pytest.mark.parametrize("edit", READABLE.values(), ids=READABLE)
def test_an_old_product_keeps_its_values_where_the_diff_gives_no_warning(edit, tmp_path):
    spec = load(edit)
    label = write_old_product(spec, edit, tmp_path)
    assert not is_predicted_ambiguous(spec)
    assert read_x(spec, label) == list(edit.values)


@pytest.mark.parametrize("edit", AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_an_old_product_is_refused_where_the_diff_warns(edit, tmp_path):
    spec = load(edit)
    label = write_old_product(spec, edit, tmp_path)
    assert is_predicted_ambiguous(spec)
    with pytest.raises(FormatError, match="revision-ambiguous"):
        read_x(spec, label)
    assert read_x(spec, label, revision="a") == list(edit.values)


def test_a_renamed_code_does_not_matter_to_a_product_that_does_not_hold_it(tmp_path):
    edit = Edit(RENAMED_CODE, values=(1, 1))
    spec = load(edit)
    assert read_x(spec, write_old_product(spec, edit, tmp_path)) == [1, 1]


def test_line_ends_do_not_count_because_the_pds3_dialect_hides_them(tmp_path):
    edit = Edit(RENAMED_CODE, table="line_ending: {a: LF, b: CRLF}")
    spec = load(edit)
    label = write_old_product(spec, edit, tmp_path, dialect="pds3")
    assert is_predicted_ambiguous(spec)
    with pytest.raises(FormatError, match="revision-ambiguous"):
        read_x(spec, label)


def test_parts_of_a_name_that_change_places_are_not_read_as_one_another(tmp_path):
    naming = """\
name:
  pattern: {a: "P{orbit}{step}", b: "P{step}{orbit}"}
  parts: {orbit: {format: I2, example: 11}, step: {format: I2, example: 22}}
"""
    spec = parse_spec((Edit("format: I2").spec + naming).encode(), Path("edited.yaml"))
    for name, content in spec.revision("a").sample.files.items():
        (tmp_path / name).write_bytes(content)
    assert is_predicted_ambiguous(spec)
    with pytest.raises(FormatError, match="other values to step, orbit"):
        read_x(spec, tmp_path / "P1122.LBL")
