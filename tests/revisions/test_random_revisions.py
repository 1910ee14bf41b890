"""Random revisions of random specs. The factors here are typed out, and not the generator's."""

import copy
import random
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support import generate, grave, pdsgen, spec_of

ROWS = 24
# From a unit: another, the factor and the offset.
UNITS = {
    "km": ("m", 1000, 0),
    "KM/S": ("m s-1", 1000, 0),
    "degree": ("rad", np.pi / 180, 0),
    "degC": ("K", 1, 273.15),
    "s": ("min", 1 / 60, 0),
    "DN": ("V", 0.25, 0),
}
FORMATS = {"F12.2": 0.01, "F14.5": 1e-5, "I10": 1, "E16.8": 1e-4}
"""With the step between values, at the sizes used here."""


def random_spec(rng):
    def number():
        return {"format": rng.choice(list(FORMATS)), "unit": rng.choice(list(UNITS))}

    columns = [
        {"name": f"C{n}", "fill": -99999, **number()} | rng.choice([{}, {}, {"items": 2}])
        for n in range(rng.randint(2, 3))
    ]
    columns[0] |= (
        {"erratum": {"label_says": {"BYTES": 3}, "reason": "R"}}
        if rng.random() < 0.3 and "items" not in columns[0]
        else {}
    )
    columns += [
        {"name": "TIME", "format": "YYYY-MM-DDTHH:MM:SS.sss"},
        {"name": "FLAG", "format": "I2", "codes": {0: "good", 1: "poor", 2: "bad"}},
    ]
    rng.shuffle(columns)
    table = {"line_ending": rng.choice(["LF", "CRLF"]), "separator": " ", "columns": columns}
    table |= rng.choice(
        [{}, {"column_keywords": ["NAME", "DATA_TYPE"]}]
    )  # a label that says little
    return {
        "language": 1,
        "package": "drawn",
        "product": {"title": "Drawn", "format": rng.choice(["detached", "detached", "attached"])},
        "revisions": [{"id": "1"}],
        "files": {"label": ".LBL", "table": ".TAB", "catalog": ".CAT", "thumbnail": ".JPG"},
        "name": {"pattern": "P{side}", "parts": {"side": {"codes": {"L": "left", "R": "right"}}}},
        "label": {
            "PDS_VERSION_ID": {"constant": "PDS3"},
            "VERSION": {"default": "A"},
            "MADE": {"format": "YYYY-MM-DD", "default": "2001-01-01"},
            "SIZE": number() | {"show_unit": rng.random() < 0.3},
        },
        "tables": {"TABLE": table},
        "catalog": {"Grade": {"type": "integer", "default": 3}},
    }


class Revision:
    """Each method is one kind of change. It notes what a conversion must do and be given."""

    def __init__(self, spec, rng):
        self.spec, self.rng, self.table = spec, rng, spec["tables"]["TABLE"]
        self.columns = {each["name"]: each for each in self.table["columns"]}
        self.numbers = {"size": spec["label"]["SIZE"]}
        self.numbers |= {k.lower(): v for k, v in self.columns.items() if k.startswith("C")}
        self.factors = dict.fromkeys(self.numbers, (1, 0))
        self.given, self.given_back, self.recoded = {}, {}, [0, 1, 2]
        spec["revisions"].append({"id": "2"})

    def change(self, owner, key, value):
        owner[key] = {"1": owner.get(key), "2": value}

    def column(self):
        return self.columns[self.rng.choice(["C0", "C1"])]

    def unit(self):
        attribute = self.rng.choice(sorted(self.numbers))
        owner = self.numbers[attribute]
        unit, *self.factors[attribute] = UNITS[owner["unit"]]
        owner |= {"unit_factor": 0.25} if unit == "V" else {}
        self.change(owner, "unit", unit)

    def format(self):
        owner = self.numbers[self.rng.choice(sorted(self.numbers))]
        self.change(owner, "format", self.rng.choice(list(FORMATS)))

    def fill(self):
        self.change(self.column(), "fill", self.rng.choice([-999999, -7777777, [-88888, -99999]]))

    def scale(self):
        self.change(self.column(), "scale", 0.5)

    def time_format(self):
        self.change(self.columns["TIME"], "format", "YYYY-DDDTHH:MM:SS.ssssss")

    def separator(self):
        self.change(self.table, "separator", self.rng.choice([",", "\t", 2]))

    def line_ending(self):
        self.change(self.table, "line_ending", self.rng.choice(["LF", "CRLF"]))

    def header(self):
        self.change(self.table, "header", ["A HEADER"])

    def column_name(self):
        self.change(self.column(), "name", "RENAMED")

    def keyword_name(self):
        self.change(self.spec["label"]["SIZE"], "name", "EXTENT")

    def field_name(self):
        self.change(self.spec["catalog"]["Grade"], "name", "Rank")

    def block(self):
        self.change(self.spec["label"]["SIZE"], self.rng.choice(["group", "object"]), "BLOCK")

    def flag_codes(self):
        self.recoded = self.rng.choice([[2, 0, 1], [0, 1, 5]])
        self.change(
            self.columns["FLAG"],
            "codes",
            dict(zip(self.recoded, ["good", "poor", "bad"], strict=True)),
        )

    def name_codes(self):
        self.change(
            self.spec["name"]["parts"]["side"],
            "codes",
            self.rng.choice([{"L": "right", "R": "left"}, {"A": "left", "R": "right"}]),
        )

    def pattern(self):
        self.change(self.spec["name"], "pattern", "Q_{side}")

    def file(self):
        kind, suffix = self.rng.choice(
            [
                ("catalog", None),
                ("catalog", ".CTG"),
                ("table", ".DAT"),
                ("label", ".PDS"),
                ("thumbnail", None),
            ]
        )
        self.change(self.spec["files"], kind, suffix)

    def label_place(self):
        self.change(self.spec["product"], "format", self.rng.choice(["attached", "detached"]))

    def new_column(self):
        self.table["columns"].insert(
            self.rng.randrange(4), {"name": "NEW", "format": "I3", "since": "2"}
        )
        self.given["new"] = 7

    def old_column(self):
        self.columns["FLAG"]["until"] = "1"
        self.given_back["flag"] = np.arange(ROWS) % 3

    def new_keyword(self):
        self.spec["label"]["MODE"] = {"since": "2", "one_of": ["X", "Y"]}
        self.given["mode"] = "Y"

    def new_table(self):
        columns = [{"name": "T", "format": "I2"}]
        self.spec["tables"]["HK_TABLE"] = {
            "since": "2",
            "file": "_HK.TXT",
            "line_ending": "LF",
            "columns": columns,
        }

    def checksum(self):
        self.spec["label"]["MD5_CHECKSUM"] = {"since": "2", "equals": {"md5": "TABLE"}}

    def range(self):
        self.change(self.column(), "range", [-1e6, 1e6])

    def mark(self):
        marks = self.rng.choice([{"VERSION": "B"}, {"MADE": {"from": "2002-02-02"}}])
        self.spec["revisions"][1]["marks"] = marks
        self.given |= {"made": "2002-02-02"} if "MADE" in marks else {}

    def step(self, attribute):
        """The coarser of the two formats' steps, in the first revision's unit."""
        format, factor = self.numbers[attribute]["format"], self.factors[attribute][0]
        old, new = (format["1"], format["2"]) if isinstance(format, dict) else (format, format)
        return FORMATS[old] + FORMATS[new] * (1000 if new[0] == "E" else 1) / factor


KINDS = [
    name for name in vars(Revision) if name[0] != "_" and name not in ("change", "column", "step")
]


def first_product(codec, spec, rng):
    def numbers(items):
        values = [
            None if rng.random() < 0.2 else rng.randint(-900, 900)
            for _ in range(ROWS * (items or 1))
        ]
        return np.array(values, object).reshape((ROWS, items) if items else ROWS)

    columns = spec["tables"]["TABLE"]["columns"]
    table = codec.Table(
        time=np.datetime64("2004-12-31T23:59:59.250") + np.arange(ROWS) * np.timedelta64(125, "ms"),
        flag=np.arange(ROWS) % 3,
        **{each["name"].lower(): numbers(each.get("items")) for each in columns if "unit" in each},
    )
    return codec.Product.create(table, side="left", size=rng.randint(1, 900))


def quantities(product, attributes):
    owners = {name: product.label if name == "size" else product.table for name in attributes}
    return {
        name: np.ma.filled(np.ma.array(getattr(owner, name), float), np.nan)
        for name, owner in owners.items()
    }


def read_or_be_told(codec, path, revision, was_warned_of):
    """Only revisions that `generate` warned of may be refused."""
    try:
        return codec.read(path)
    except codec.FormatError as error:
        assert ([each.code for each in error.findings], was_warned_of) == (
            ["revision-ambiguous"],
            True,
        )
        return codec.read(path, revision=revision)


def check(kinds, rng, folder):
    spec = random_spec(rng)
    published = generate(yaml.safe_dump(spec, sort_keys=False), folder)
    original = first_product(published, spec, rng)
    path = original.write(folder / "old")
    revision = Revision(copy.deepcopy(spec), rng)
    for kind in kinds:
        getattr(revision, kind)()
    codec = generate(yaml.safe_dump(revision.spec, sort_keys=False), folder)
    is_unmarked = (
        pdsgen("diff", f"{spec_of(codec)}@1", f"{spec_of(codec)}@2").out.count(
            "nothing in the label"
        )
        > 0
    )

    old, values = (
        read_or_be_told(codec, path, "1", is_unmarked),
        quantities(original, revision.numbers),
    )
    assert (old.name.side, old.catalog.grade, grave(old.findings)) == ("left", 3, [])
    assert old.to_pandas().attrs["units"] == original.to_pandas().attrs["units"]
    assert list(old.table.flag) == list(original.table.flag)
    np.testing.assert_equal(quantities(old, revision.numbers), values)
    assert old.revision == "1" or revision.factors["size"] == (1, 0)

    tables = {"hk_table": codec.HkTable(t=[1])} if "new_table" in kinds else {}
    old = codec.read(path, revision="1")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(?s).*digits-lost")
        path = old.convert("2", **revision.given, **tables).write(folder / "new")
        new = read_or_be_told(codec, path, "2", is_unmarked)
        back = (
            codec.read(path, revision="2")
            .convert("1", **revision.given_back)
            .write(folder / "back")
        )
    back = published.read(back)
    for name, there in quantities(new, revision.numbers).items():
        (factor, offset), step = revision.factors[name], revision.step(name)
        np.testing.assert_allclose((there - offset) / factor, values[name], atol=step)
        np.testing.assert_allclose(quantities(back, [name])[name], values[name], atol=step)
    if "old_column" not in kinds:
        assert list(new.table.flag[:3]) == revision.recoded
    for each in (new, back):
        assert (each.name.side, list(each.table.time)) == ("left", list(original.table.time))
    assert list(back.table.flag) == list(original.table.flag)
    return codec


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=max(settings().max_examples // 50, 2))
@given(others=st.lists(st.sampled_from(KINDS), max_size=3), seed=st.integers(0, 2**32))
def test_an_old_product_keeps_its_meaning(kind, others, seed):
    with tempfile.TemporaryDirectory() as folder:
        check(list(dict.fromkeys([kind, *others])), random.Random(f"{kind} {seed}"), Path(folder))
