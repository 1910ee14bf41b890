"""Specs that differ from a test spec in one fact.

The folder `strength` has a spec for each encoding, and beside it a list of its mutants:

    column VOLTS: [scale: 0.25, offset: null]

Those are two mutants. One has another scale, and the other has no offset. Where a key cannot change
alone, a mutant is a map whose first key is the one that counts. A table's `columns` names two
columns that trade places, and a revision's new `id` replaces the old one throughout the spec.
"""

import json
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import yaml

FOLDER = Path(__file__).with_name("strength")
ENCODINGS = ["fixed_width", "binary", "delimited"]


@dataclass(frozen=True)
class Mutant:
    encoding: str
    kind: str
    """What it alters: a column, table, keyword or revision."""
    name: str
    changes: dict

    @property
    def key(self):
        return next(iter(self.changes))

    def __str__(self):
        value = json.dumps(self.changes[self.key]).replace('"', "")
        return f"{self.encoding} {self.kind} {self.name} {self.key}: {value}"

    def make_spec(self):
        spec = read_spec(self.encoding)
        entry = find_entries(spec)[self.kind][self.name]
        for key, value in self.changes.items():
            if key == "id":
                spec = _replace_everywhere(spec, self.name, value)
            elif key == "columns":
                _swap_columns(entry["columns"], *value)
            elif value is None:
                del entry[key]
            else:
                entry[key] = value
        return spec


def read_spec(encoding):
    return deepcopy(_read_yaml(f"{encoding}.yaml"))


def list_mutants(encoding):
    mutants = []
    for place, alterations in _read_yaml(f"{encoding}_mutants.yaml").items():
        kind, name = place.split()
        mutants += [Mutant(encoding, kind, name, changes) for changes in alterations]
    return mutants


def find_entries(spec):
    """Return the parts of a spec that a mutant can alter, by their kind and their name."""
    columns = {}
    for table in spec["tables"].values():
        for column in table["columns"]:
            columns[column["name"]] = column
    return {
        "column": columns,
        "table": spec["tables"],
        "keyword": spec["label"],
        "revision": {revision["id"]: revision for revision in spec["revisions"]},
    }


@cache
def _read_yaml(name):
    return yaml.safe_load((FOLDER / name).read_text())


def _swap_columns(columns, one, other):
    names = [column["name"] for column in columns]
    first, second = names.index(one), names.index(other)
    columns[first], columns[second] = columns[second], columns[first]


def _replace_everywhere(data, old, new):
    if isinstance(data, list):
        return [_replace_everywhere(item, old, new) for item in data]
    if isinstance(data, dict):
        return dict(_replace_everywhere([list(pair) for pair in data.items()], old, new))
    return new if data == old else data
