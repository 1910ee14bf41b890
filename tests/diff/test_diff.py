"""Each rule of `pdsgen diff`, in both directions."""

import json
from pathlib import Path

import pytest
from pdsgen.diff import rules
from pdsgen.diff.compare import compare_specs
from pdsgen.spec.load import parse_spec
from support import KAGUYA, ROOT, pdsgen, swapped

BASE = """\
language: 1
package: small
product: {title: T, name: N, id: I, level: L, data_type: D, description: X, source: S}
revisions: [{id: a}]
files: {label: .LBL, table: .TAB, catalog: .CTG, data_set: .TAR, thumbnail: .JPG}
name:
  pattern: "P{orbit}{side}"
  parts:
    orbit: {format: I3}
    side: {codes: {L: LEFT}}
label:
  MODE: {}
  SIZE: {type: integer}
tables:
  TABLE:
    line_ending: LF
    columns:
      - {name: COUNT, format: I4}
      - {name: WORD, format: A4}
      - {name: LEVEL, format: E9.2}
  OTHER:
    line_ending: CRLF
    columns: [{name: X, format: I2, items: 2}]
  BITS:
    file: .DAT
    binary: true
    columns:
      - {name: B, format: MSB_INTEGER*2, bits: [1, 2], items: 2, bit_offset: 2}
      - {name: M, format: LSB_INTEGER*2}
      - {name: G, format: MSB_INTEGER*1, items: 4}
      - {name: T, format: YYYY-DDDTHH:MM}
  LINE:
    file: .DAT
    binary: true
    columns: [{name: S, format: PC_REAL*4, items: 5}]
  SHEET:
    file: .CSV
    delimiter: COMMA
    line_ending: CRLF
    columns: [{name: P, format: I3}, {name: Q, format: I5}]
catalog:
  Grade: {}
"""


def within(line, keys):
    """Add keys to the flow mapping that ends a line."""
    return line, line[:-1] + ", " * (line[-2] != "{") + keys + "}"


def count(keys):
    return within("COUNT, format: I4}", keys)


def level(keys):
    return within("LEVEL, format: E9.2}", keys)


def mode(keys):
    return within("MODE: {}", keys)


def size(keys):
    return within("SIZE: {type: integer}", keys)


def table(line):
    return "line_ending: CRLF", f"line_ending: CRLF\n    {line}"


def more(line):
    return "catalog:\n", f"{line}\ncatalog:\n"


# The edit, how the change begins, and its effects forward and backward.
CASES = [
    (count("attribute: n"), "COUNT Python name", "api", "api"),
    (count("before: 1"), "COUNT first byte", "read", "read"),
    (level("width: 12"), "LEVEL width", "read", "read"),
    (("E9.2", "F9.2"), "LEVEL format", "read", "read"),
    (("format: I4", "format: F4.1"), "COUNT format", "read api", "read api"),
    (("items: 2", "items: 3"), "X items", "read api", "read api"),
    (("items: 2", "items: 2, between: 2"), "X item offset", "read", "read"),
    (level("unit: m"), "LEVEL unit", "validate api", "validate api"),
    (count("codes: {1: A}"), "COUNT codes", "validate", "safe"),
    (("name: WORD", "name: TEXT, attribute: word"), "column ", "validate", "validate"),
    (mode("name: STYLE"), ("MODE renamed", "STYLE renamed"), "validate", "validate"),
    (mode("group: G"), "MODE place", "validate", "validate"),
    (
        mode("constant: A, erratum: {label_says: B, reason: R}"),
        "MODE known wrong values",
        "safe",
        "validate",
    ),
    (("{id: a}", "{id: a, marks: {MODE: A}}"), "marks", "safe", "read"),
    (level("fill: -1"), "LEVEL fill", "read", "read"),
    (count("fill: -1"), "COUNT fill", "read api", "read api"),
    (level("missing: UNK"), "LEVEL words for missing", "safe", "read"),
    (count("scale: 2"), "COUNT scale", "read api", "read api"),
    (level("offset: 2"), "LEVEL offset", "read", "read"),
    (level("range: [0, 9]"), "LEVEL range", "validate", "safe"),
    (level("loose: true"), "LEVEL any spelling", "safe", "read"),
    (("A4", "A2, quoted: true"), "WORD quoted", "read", "read"),
    (level("exponent: fortran"), "LEVEL exponent style", "write", "write"),
    (level("erratum: {label_says: {BYTES: 2}, reason: R}"), "LEVEL erratum", "write", "read"),
    (level("erratum: {label_says: {UNIT: m}, reason: R}"), "LEVEL erratum", "write", "validate"),
    (level("description: D"), "LEVEL description", "prose", "prose"),
    (("      - {name: WORD, format: A4}\n", ""), "column WORD", "read api", "read api"),
    (("ending: LF", "ending: CRLF"), "rows: 2", "validate", "validate"),
    (("ending: LF", "ending: CRLF"), "line end", "validate", "validate"),
    (table("after: 1"), "rows: ", "read", "read"),
    (table("separator: ','"), "gaps", "read", "read"),
    (table("prefix: 1"), "row prefix bytes", "read", "read"),
    (table("suffix: 0"), "row suffix bytes", "write", "write"),
    (table("header: H"), "header lines", "read", "read"),
    (table("harmless_keywords: [GAIN]"), "harmless keywords", "safe", "validate"),
    (table("erratum: {rows_off_by: 1, reason: R}"), "erratum: ROWS off by", "safe", "read"),
    (table("erratum: {pointer_off_by: 1, reason: R}"), "erratum: pointer off by", "safe", "read"),
    (
        table("erratum: {pointer_unit: bytes, reason: R}"),
        "erratum: pointer's true unit",
        "safe",
        "read",
    ),
    (count("fill: -1, fill_roles: invalid"), "COUNT roles of the fills", "write", "write"),
    (table("file: .DAT"), "file suffix", "read", "read"),
    (table("keywords: {NAME: N}"), "table keywords", "write", "write"),
    (table("column_keywords: [NAME]"), "column keywords", "write", "write"),
    (table("attribute: second"), "Python name", "api", "api"),
    (table("description: D"), "description", "prose", "prose"),
    (table("erratum: {label_says: {COLUMNS: 9}, reason: R}"), "erratum", "write", "validate"),
    (("OTHER", "THIRD"), "table THIRD", "read api", "read api"),
    (("ending: LF", "ending: LF\n    rules: [{increasing: COUNT}]"), "rule ", "validate", "safe"),
    (("label:\n", "label:\n  NEW: {}\n"), "NEW ", "validate api", "validate api"),
    (("label:\n", "label:\n  NEW: {optional: true}\n"), "NEW ", "safe", "validate api"),
    (("  Grade: {}", "  Grade: {}\n  New: {}"), "New ", "validate api", "validate api"),
    (
        ("  MODE: {}\n  SIZE: {type: integer}", "  SIZE: {type: integer}\n  MODE: {}"),
        "order",
        "write",
        "write",
    ),
    (mode("attribute: m"), "MODE Python name", "api", "api"),
    (mode("type: real"), "MODE type", "validate api", "validate api"),
    (mode("constant: A"), "MODE constant", "validate api", "api"),
    (size("equals: {rows: TABLE}"), "SIZE relation", "validate api", "api"),
    (mode("one_of: [A]"), "MODE allowed values", "validate api", "safe"),
    (size("range: [0, 9]"), "SIZE range", "validate", "safe"),
    (mode("max_length: 9"), "MODE length limit", "validate", "safe"),
    (mode("optional: true"), "MODE optional", "safe", "validate api"),
    (size("unit: m"), "SIZE unit", "validate api", "validate api"),
    (size("format: I3"), "SIZE format", "write", "write"),
    (mode("default: A"), "MODE default", "write", "api"),
    (mode("quoted: false"), "MODE quoted", "write", "write"),
    (size("unit: m, show_unit: true"), "SIZE unit written", "write", "write"),
    (
        mode("type: list, unit: m, show_unit: true, unit_on_each: true"),
        "MODE unit on each member",
        "write",
        "write",
    ),
    (size("show_sign: true"), "SIZE sign written", "write", "write"),
    (size("quoted_number: true"), "SIZE number quoted", "write", "write"),
    (size("default: N/A"), "SIZE word for no value", "write", "api"),
    (("orbit: {format: I3", "orbit: {decimals: 1, format: I3"), "orbit decimals", "read", "read"),
    (("orbit: {format: I3", "orbit: {signs: [N, S], format: I3"), "orbit signs", "read", "read"),
    (mode("description: D"), "MODE description", "prose", "prose"),
    (("format: I3", "format: I5"), "orbit format", "validate", "validate"),
    (("L: LEFT", "L: LEFT, R: RIGHT"), "side codes", "safe", "read"),
    (('"P{', '"Q{'), "file names", "validate", "validate"),
    ((".LBL", ".TXT"), "label suffix", "read", "read"),
    ((".CTG", ".CAT"), "catalog suffix", "read", "read"),
    ((", data_set: .TAR", ""), "data set suffix", "read", "safe"),
    ((", thumbnail: .JPG", ""), "thumbnail suffix", "read", "safe"),
    *(
        ((f"{key}: {value}", f"{key}: Z"), f"product {key.replace('_', ' ')}", "prose", "prose")
        for key, value in zip(
            ("title", "name", "id", "level", "data_type", "description", "source"),
            "TNILDXS",
            strict=True,
        )
    ),
    (("title: T", "notes: {Offset: O}, title: T"), "product notes", "prose", "prose"),
    (
        ("P, format: I3}, {name: Q, format: I5", "Q, format: I5}, {name: P, format: I3"),
        "P field number",
        "read",
        "read",
    ),
    (("P, format: I3", "P, format: I7"), "P width", "write", "write"),
    (("items: 4", "items: 4, groups: [2, 3]"), "G groups of items", "read", "read"),
    (("bits: [1, 2]", "bits: [2, 3]"), "B bits", "read", "read"),
    (("bit_offset: 2", "bit_offset: 3"), "B bit offset", "read", "read"),
    (("bit_offset: 2", "bit_offset: 2, part_of: W"), "B name of its bytes", "write", "write"),
    (("LSB_INTEGER*2", "LSB_INTEGER*2, mask: 7"), "M bit mask", "read", "read"),
    (("LSB_INTEGER*2", "MSB_INTEGER*2"), "M format", "read", "read"),
    (count("adjoins: true"), "COUNT adjoins another field", "safe", "validate"),
    (("THH:MM}", "THH:MM, impossible_times: carry}"), "T impossible times", "safe", "read"),
    (("delimiter: COMMA", "separator: 1"), "encoding", "read", "read"),
    (("delimiter: COMMA", "delimiter: TAB"), "delimiter", "read", "read"),
    (
        ("file: .CSV", "file: .CSV\n    rows_count_header: true"),
        "ROWS counts the header",
        "read",
        "read",
    ),
    (("file: .CSV", "file: .CSV\n    ignored_columns: [Z]"), "ignored columns", "safe", "validate"),
    (
        ("file: .CSV", "file: .CSV\n    label_lists_columns: false"),
        "columns listed in labels",
        "write",
        "validate",
    ),
    (
        ("  LINE:\n", "  LINE:\n    lines_of_samples: true\n"),
        "described as lines of samples",
        "validate",
        "validate",
    ),
    (("file: .CSV", "file: .CSV\n    pointer: DATA"), "pointer", "write", "read"),
    (("title: T", "more_keywords: true, title: T"), "more keywords", "safe", "validate"),
    (more("pds4: {collection: raw}"), "PDS4 section", "write", "api"),
    (more("plot: [{y: LEVEL}]"), "quick look", "safe", "safe"),
    (more("errata: [{title: T, document: D, decision: D, reason: R}]"), "errata", "prose", "prose"),
    (more("archive: {counts: {All: 1}}"), "archive", "prose", "prose"),
    (
        more("examples: {names: [{text: P001L, values: {orbit: 1}}]}"),
        "example names",
        "prose",
        "prose",
    ),
    (
        more("examples: {rows: [{table: OTHER, text: ' 1  2', values: {}}]}"),
        "example rows",
        "prose",
        "prose",
    ),
    (("{id: a}", "{id: a, summary: S}"), "the entry of revision a", "prose", "prose"),
    (("{id: a}", "{id: a}, {id: b}"), "revision b", "safe", "read api"),
    (("package: small", "package: other"), "package", "api", "api"),
]


def effects(old, new, words):
    specs = (parse_spec(text.encode(), Path("s.yaml")) for text in (old, new))
    changes = [change for each in compare_specs(*specs) for change in each.changes]
    return " ".join(next(change.effects for change in changes if change.text.startswith(words)))


@pytest.mark.parametrize(
    ("edit", "words", "forward", "backward"), CASES, ids=[str(c[1]) for c in CASES]
)
def test_a_rule_in_both_directions(edit, words, forward, backward):
    edited = swapped(BASE, *edit)
    assert (effects(BASE, edited, words), effects(edited, BASE, words)) == (forward, backward)


def test_no_rule_lacks_a_case():
    tables = rules.COLUMN, rules.TABLE, rules.KEYWORD, rules.NAME_PART, rules.NAMING, rules.ABOUT
    tried = " | ".join(
        ["unit factor", "recoded", "carried over", *(str(words) for _, words, *_ in CASES)]
    )
    assert [aspect.title for each in tables for aspect in each if aspect.title not in tried] == []


def test_from_94_to_93():
    result = pdsgen("diff", f"{KAGUYA}@2.0", f"{KAGUYA}@2.1")
    assert result.status == 1
    page = (ROOT / "generated/docs/kaguya_rs/revisions.md").read_text("utf-8")
    for text in ("rows: 94 → 93 bytes", "SAMPLING_INTERVAL added", "RECORD_BYTES: 94 → 93"):
        assert text in result.out
        assert text in page


def test_a_spec_against_itself():
    result = pdsgen("diff", KAGUYA, KAGUYA)
    assert (result.status, result.out) == (0, "No change.\n")


def test_an_edit_to_a_published_revision_is_caught_in_every_format(tmp_path):
    new = tmp_path / "new.yaml"
    new.write_text(swapped(KAGUYA.read_text(), '{"1.0": CRLF,', '{"1.0": CRLF, "2.0": LF,'))
    result = pdsgen("diff", KAGUYA, new, "--format", "json")
    changes = json.loads(result.out)["changes"]
    assert (result.status, {each["comparison"] for each in changes}) == (1, {"Revision 2.0"})
    assert (
        "| rows: 94 → 93 bytes | **Breaking:**"
        in pdsgen("diff", KAGUYA, new, "--format", "markdown").out
    )


def test_prose_is_no_break_and_a_wrong_revision_is_wrong_usage(tmp_path):
    new = tmp_path / "new.yaml"
    new.write_text(swapped(KAGUYA.read_text(), "The body observed.", "The target."))
    result = pdsgen("diff", KAGUYA, new)
    assert (result.status, "prose only" in result.out) == (0, True)
    assert pdsgen("diff", f"{KAGUYA}@9", new).status == 2


def test_another_unit_factor_changes_what_programs_get():
    text = swapped(BASE, "{id: a}", "{id: a}, {id: b}")
    text = swapped(text, *level("unit: {a: DN, b: V}, unit_factor: 2"))
    assert effects(text, swapped(text, "factor: 2", "factor: 4"), "LEVEL unit factor") == "api"


@pytest.mark.parametrize(
    ("keys", "edit", "words", "expected"),
    [
        ("unit: {a: DN, b: V}, unit_offset: 2", ("offset: 2}", "offset: 4}"), "unit factor", "api"),
        ("scale: {b: 2}, carry_over: values", ("values", "stored_numbers"), "unit factor", "api"),
        ("scale: {b: 2}, carry_over: values", ("values", "stored_numbers"), "carried over", "safe"),
        (
            "codes: {a: {0: A}, b: {1: B, 2: C}}, recode: {0: 1}",
            ("{0: 1}", "{0: 2}"),
            "recoded",
            "api",
        ),
    ],
)
def test_an_edit_to_a_published_conversion(keys, edit, words, expected):
    line, published = count(keys)
    text = swapped(BASE, "{id: a}", "{id: a}, {id: b}")
    old = swapped(text, line, published)
    new = swapped(text, line, swapped(published, *edit))
    assert effects(old, new, f"COUNT {words}") == expected
