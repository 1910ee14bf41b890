"""From a product to the bytes of its files: rows first, then all that derives from them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from . import names, odl
from .arrays import is_missing
from .data_files import LABEL, DataFilePlan, label_room, padded, plan_new, plan_stored
from .encoder import encode_rows
from .label_writer import LabelContent, edit_label, new_label, write_catalog
from .layout import Layout, TableLayout
from .origin import Origin
from .pointers import spell_pointer
from .relations import Facts, truths_of
from .row_writer import Splice, rewrite_rows
from .section import Values
from .settling import Settler, is_of_files, same
from .table import BaseTable
from .table_reader import plain_columns

Files = dict[str, bytes | memoryview]


@dataclass(frozen=True)
class Draft:
    """A product as it stands, and the layout to write it in."""

    layout: Layout
    tables: Mapping[str, BaseTable]
    values: Mapping[str, Values | None]
    thumbnail: bytes | None = None
    origin: Origin = field(default_factory=Origin)
    converting: bool = False
    """Whether the label is written anew, rather than edited."""


@dataclass(frozen=True)
class Written:
    stem: str
    label: str
    """The name of the file that holds the label."""
    files: Files
    origin: Origin
    """The settled values, as the origin of a product that holds them."""


def write_files(draft: Draft, encode: bool = True) -> Written:
    """Without `encode` the rows are left blank, which is enough to derive every value."""
    return _Writer(draft, encode).run()


class _Writer:
    def __init__(self, draft: Draft, encode: bool) -> None:
        self.draft, self.layout, self.stored = draft, draft.layout, draft.origin.stored
        self.facts = Facts(draft.layout)
        self.new_rows: dict[str, int] = {}
        self.mending = False
        for table in self.layout.tables:
            self._take_facts(table, draft.tables.get(table.name))
        self.plans = self._plan(encode)
        self.settler = Settler(draft.origin, self.facts, draft.converting or self.mending)

    def _take_facts(self, layout: TableLayout, table: BaseTable | None) -> None:
        revision = self.layout.revision
        if table is None:
            raise ValueError(f"revision {revision} needs the table {layout.attribute}")
        present = set(table.columns)
        if lacking := [name for name in layout.by_name if name not in present]:
            raise ValueError(
                f"revision {revision} needs the column {', '.join(lacking)} in {layout.name}"
            )
        if extra := [name for name in table.columns if name not in layout.by_name]:
            raise ValueError(
                f"revision {revision} has no column {', '.join(extra)} in {layout.name}"
            )
        self.facts.rows[layout.name] = len(table)
        columns = plain_columns(table, interpreted=True)
        related = (k.equals for each in self.layout.sections.values() for k in each if k.equals)
        for name in {each.target for each in related if each.table == layout.name}:
            if len(known := np.flatnonzero(~is_missing(columns[name]))):
                self.facts.ends[layout.name, name] = tuple(columns[name][known[[0, -1]]])

    def _plan(self, encode: bool) -> dict[str, DataFilePlan]:
        tables, stored = self.draft.tables, self.stored
        self.is_new = stored is None or _table_files(stored.layout) != _table_files(self.layout)
        if stored is None or self.is_new:
            self.new_rows = dict(self.facts.rows)
            rows = {
                each.name: (
                    encode_rows(each, len(table), table._encode, table.raw).reshape(-1)
                    if encode
                    else np.empty(len(table) * each.row_bytes, np.uint8)
                ).data
                for each in self.layout.tables
                for table in [tables[each.name]]
            }
            return plan_new(self.layout, rows)
        splices: dict[str, Splice | None] = {}
        for each in self.layout.tables:
            splice, mended = rewrite_rows(tables[each.name], each, stored, self.draft.converting)
            splices[each.name], self.mending = splice, self.mending or mended
            if splice:
                self.new_rows[each.name] = len(tables[each.name])
        return plan_stored(self.layout, stored, splices, self.draft.converting)

    def run(self) -> Written:
        draft, layout, settler = self.draft, self.layout, self.settler
        for section, current in draft.values.items():
            settler.refuse_extras(section, current or {})
        # Keywords that copy another come second, so that they copy its settled value.
        early = [keyword for keyword in layout.label if not is_of_files(keyword)]
        for keyword in sorted(
            early, key=lambda each: each.equals is not None and each.equals.kind == "label"
        ):
            self.facts.label |= settler.settle("label", [keyword], draft.values["label"] or {})
        name, self.stem = self._name()
        files = self._label_and_tables()
        catalog = draft.values["catalog"]
        if catalog is not None and layout.catalog:
            catalog = settler.settle("catalog", layout.catalog, catalog)
            former = self.stored.catalog if self.stored else None
            file = self._file_name(former, str(layout.naming.catalog))
            files[file] = write_catalog(layout, catalog, self.stored)
        files |= self._other_files()
        values = {"label": self.facts.label, "name": name, "catalog": catalog}
        return Written(
            self.stem, next(iter(files)), files, Origin(values, truths_of(self.facts), self.stored)
        )

    def _name(self) -> tuple[Values | None, str]:
        naming, stored, current = self.layout.naming, self.stored, self.draft.values["name"]
        before = stored.values["name"] if stored else None
        same_rule = stored is not None and stored.layout.naming.pattern == naming.pattern
        if stored and same_rule and current is None and before is None:
            return None, stored.stem  # a name that never followed the rule is the user's own
        values = self.settler.settle("name", naming.parts, current or {})
        if (
            stored
            and same_rule
            and before
            and all(same(v, before[key]) for key, v in values.items())
        ):
            return values, stored.stem
        return values, names.build_stem(naming, values)

    def _file_name(self, former: str | None, suffix: str) -> str:
        """A file keeps its name unless the stem that it bears has changed."""
        stored = self.stored
        if former is None or stored is None:
            return self.stem + suffix
        if self.stem == stored.stem or not former.upper().startswith(stored.stem.upper()):
            return former
        rest = former[len(stored.stem) :]
        return self.stem + (suffix if rest.upper() == suffix.upper() else rest)

    def _label_and_tables(self) -> Files:
        layout, stored, facts = self.layout, self.stored, self.facts
        label_key = layout.naming.label if self.is_new or not stored else stored.label
        file_names = {
            label_key: self._file_name(None if self.is_new else label_key, layout.naming.label)
        }
        homes = {name: key for key, plan in self.plans.items() for name in plan.starts}
        for table in layout.tables:
            key = homes[table.name]
            file_names.setdefault(
                key, self._file_name(None if self.is_new else key, table.file_suffix)
            )
            facts.file_names[table.name] = file_names[key]
        attached = self.plans.get(label_key)
        former = b""
        if stored:
            former = attached.former if attached and not self.is_new else stored.files[stored.label]
        room = 0
        if attached and not self.is_new:
            room = label_room(attached, odl.parse(former).size)
            former = former[:room]

        # An attached label moves the tables that it points to, so it is written until it settles.
        record = self._record_bytes()
        label, size = former, None
        while size != len(label):
            size = len(label)
            facts.file_sizes = {
                table.name: self._size(homes[table.name]) for table in layout.tables
            }
            if attached:
                facts.label_bytes = min(map(attached.start_of, attached.starts))
            late = [keyword for keyword in layout.label if is_of_files(keyword)]
            facts.label |= self.settler.settle("label", late, self.draft.values["label"] or {})
            pointers = {
                name: spell_pointer(None if key == label_key else file_names[key], start, record)
                for name, key in homes.items()
                for start in [self.plans[key].start_of(name)]
                if self._is_rewritten
                or (file_names[key] != key and key != label_key)
                or start != self.plans[key].starts[name]
            }
            label = self._label(former, LabelContent(facts.label, pointers, self.new_rows))
            if not attached:
                break
            ending = b"\r\n" if b"\r\n" in label else b"\n"
            label = padded(label, room, record, ending).ljust(size if size != room else 0)
            if label != former:
                attached.splices[LABEL] = Splice(0, room, label)
        return {
            name: self._content(key) if key in self.plans else label
            for key, name in file_names.items()
        }

    @property
    def _is_rewritten(self) -> bool:
        return self.is_new or self.draft.converting

    def _content(self, key: str) -> bytes | memoryview:
        plan = self.plans[key]
        return plan.content() if plan.splices or not self.stored else self.stored.files[key]

    def _size(self, key: str) -> int:
        plan = self.plans[key]
        return plan.size if plan.splices or not self.stored else len(self.stored.files[key])

    def _record_bytes(self) -> int | None:
        kind, size = (
            self.facts.label.get(keyword.attribute) if keyword else None
            for keyword in map(self.layout.keyword, ("RECORD_TYPE", "RECORD_BYTES"))
        )
        fixed = kind is None or kind.upper() == "FIXED_LENGTH"
        self.facts.record_bytes = size if fixed and isinstance(size, int) and size > 0 else None
        return self.facts.record_bytes

    def _label(self, former: bytes, content: LabelContent) -> bytes:
        before = (self.stored.values["label"] if self.stored else None) or {}
        document = odl.parse(former) if former else None
        if document is None or self._is_rewritten:
            return new_label(self.layout, content, self.stored, document, before)
        return edit_label(document, self.layout, before, content)

    def _other_files(self) -> Files:
        stored, thumbnail, suffix = self.stored, self.draft.thumbnail, self.layout.naming.thumbnail
        files: Files = {}
        if thumbnail is not None:
            is_own = stored and stored.thumbnail and stored.files[stored.thumbnail] == thumbnail
            if suffix is None:
                raise ValueError("the product has no place for a thumbnail")
            if not (is_own or (isinstance(thumbnail, bytes) and thumbnail.startswith(b"\xff\xd8"))):
                raise ValueError("the thumbnail must be the bytes of a JPEG image")
            files[self._file_name(stored.thumbnail if stored else None, suffix)] = thumbnail
        if stored:
            done = {
                stored.label,
                stored.thumbnail,
                *(place.file for place in stored.places.values()),
            }
            if self.draft.origin.values.get("catalog") or self.draft.values["catalog"]:
                done.add(stored.catalog)
            files |= {name: content for name, content in stored.files.items() if name not in done}
        return files


def _table_files(layout: Layout) -> list[tuple[str, str]]:
    return [(table.name, table.file_suffix) for table in layout.tables]
