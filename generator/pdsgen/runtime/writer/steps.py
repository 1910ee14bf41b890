"""From a product to its files: rows first, then all that derives from them."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .. import odl
from ..base import FIRST_ROWS, Finding, is_missing, make_finding, open_window
from ..files import Files, Transaction, list_names_like, pack_data_set, put_product
from ..label import Measures, compute_checksum, derive_values, spell_pointer
from ..layout import Dialect, Layout, Values, names, remove_suffix
from ..reader import Baseline, Contents, Original
from ..rows import Splice
from .columns import check_product_columns
from .data_files import LABEL, DataFiles, label_room, padded, plan_data_files
from .labels import write_catalog, write_label
from .new_label import LabelContent
from .values import Updater, check_marks, refuse_strays, same


@dataclass(frozen=True)
class Written:
    stem: str
    label: str
    """The name of the file that holds the label."""
    files: Files
    baseline: Baseline
    """The values that these files hold."""
    findings: tuple[Finding, ...]
    starts: Mapping[str, tuple[str, int]]
    """The file and the offset of each table, and of each other object in a table's file."""


def write_product(
    product: Contents, dialect: Dialect | None = None, encode: bool = True
) -> Written:
    """Make a product's files in memory. Raises ValueError for a value that they cannot hold.

    Without `encode` new rows are left blank, which is enough to derive every value.
    """
    product, converting = _in_dialect(product, dialect)
    product, layout, original = (
        check_product_columns(product),
        product.layout,
        product.baseline.original,
    )
    data = plan_data_files(product, converting, encode)
    refuse_strays(product)
    updater = Updater(product, refresh=converting or data.drops_damage)
    measures = updater.label(_measure_tables(product), of_files=False)
    name, stem = _name(updater, measures)
    files, measures = _label_and_tables(updater, measures, data, stem, data.is_new or converting)
    catalog = product.values["catalog"]
    if catalog is not None and layout.catalog:
        catalog = updater.section("catalog", layout.catalog, measures)
        is_kept = original and original.layout.naming.catalog == layout.naming.catalog
        former = original.catalog if original and is_kept else None
        file = _file_name(original, stem, former, str(layout.naming.catalog))
        files[file] = write_catalog(layout, catalog, original, _unknown(product, "catalog"))
    files |= _other_files(product, stem)
    values = {"label": measures.label, "name": name, "catalog": catalog}
    check_marks(product, values)
    baseline = Baseline(values, derive_values(measures), original, layout, product.baseline.unknown)
    starts = {
        name: (measures.file_names[table.name], plan.start_of(name))
        for plan in data.plans.values()
        for table in layout.tables
        if table.name in plan.starts
        for name in plan.starts
    }
    losses = tuple(_report_losses(product, data))
    return Written(stem, next(iter(files)), files, baseline, losses, starts)


def _report_losses(product: Contents, data: DataFiles) -> Iterator[Finding]:
    for table, rewrite in data.rewrites.items():
        if rewrite.drops_damage:
            yield _dropped_rows(product, table)
        if rewrite.unrecognised:
            yield _lost_bytes(product, table, rewrite.unrecognised)


def _lost_bytes(product: Contents, table: str, rows: Sequence[int]) -> Finding:
    assert product.baseline.original
    detail = (
        f"{len(rows)} row(s) are not recognised as stored ones, so they are written without what "
        "the stored rows held beyond their values, such as undescribed bytes or a leap second; to "
        "keep that, edit or select from the table that was read"
    )
    file = product.baseline.original.places[table].file
    first_rows = tuple(rows[:FIRST_ROWS])
    return make_finding("bytes-lost", file, detail, row=rows[0], rows=first_rows, count=len(rows))


def _dropped_rows(product: Contents, table: str) -> Finding:
    assert product.baseline.original
    place = product.baseline.original.places[table]
    detail = (
        f"the table was cut off or had damaged rows; its label gave ROWS = {place.rows}, and the "
        f"copy has {len(product.tables[table])} rows and no longer shows that any were lost"
    )
    return make_finding("rows-dropped", place.file, detail)


def save_product(
    product: Contents, written: Written, target: Path, overwrite: bool, added: Files | None = None
) -> Path:
    """Put a product's files on disk, loose or as a data set. Return the path to read.

    `added` files go beside loose ones, which are then let be if they are there and the same.
    """
    naming, original = product.layout.naming, product.baseline.original
    target = Path(os.path.expanduser(target))
    if remove_suffix(target.name, naming.data_set) and not target.is_dir():
        if added:
            raise ValueError(f"{target}: a PDS4 label describes loose files; give a folder")
        # A read ignores case, so a name in another case is the same file.
        alike = [] if target.exists() else list_names_like(target.parent, target.name)
        with Transaction() as transaction:
            path = target.with_name(alike[0]) if alike else target
            transaction.write(path, _packed(written.files, original), overwrite)
        return path
    if remove_suffix(target.name, naming.label) and not target.is_dir():
        raise ValueError(f"{target} is a file's name; give a folder, as the files name themselves")
    namings = (naming, original.layout.naming) if original else (naming,)
    optional = {written.stem + s for each in namings for s in (each.catalog, each.thumbnail) if s}
    shared = tuple(written.files) if added else original.format_files if original else ()
    put_product(
        {**written.files, **(added or {})},
        target,
        written.stem,
        overwrite,
        shared,
        unwanted=optional,
    )
    return target / next(iter(added or written.files))


def _packed(files: Files, original: Original | None) -> bytes:
    if original and original.packing and {n: bytes(c) for n, c in files.items()} == original.files:
        return b"".join(files[each] if isinstance(each, str) else each for each in original.packing)
    return pack_data_set(files)


def _in_dialect(product: Contents, dialect: Dialect | None) -> tuple[Contents, bool]:
    """The product with the layout to write it in, and whether its label is to be written anew."""
    if dialect not in (None, "native", "pds3"):
        raise ValueError(f'no dialect {dialect!r}; there are "native", "pds3" and "pds4"')
    layout, original = product.layout, product.baseline.original
    if (dialect or (original and original.layout.dialect)) == "pds3":
        product = replace(product, layout=layout.standard)
    return product, bool(dialect or (original and original.layout.revision != layout.revision))


def _measure_tables(product: Contents) -> Measures:
    ends: dict[tuple[str | None, str], Any] = {}
    for table, data in product.tables.items():
        columns = data.interpreted()
        for name in product.layout.related_columns(table):
            if len(known := np.flatnonzero(~is_missing(columns[name]))):
                ends[table, name] = tuple(columns[name][known[[0, -1]]])
    rows = {name: len(data) for name, data in product.tables.items()}
    return Measures(product.layout, rows=rows, ends=ends)


def _name(updater: Updater, measures: Measures) -> tuple[Values | None, str]:
    product = updater.product
    naming, original = product.layout.naming, product.baseline.original
    if original and names.rule_of(original.layout.naming) != names.rule_of(naming):
        original = None
    before = original.values["name"] if original else None
    if original and before is None and product.values["name"] is None:
        return None, original.stem  # a name that never followed the rule is the user's own
    values = updater.section("name", naming.parts, measures)
    if original and before and all(same(value, before[key]) for key, value in values.items()):
        return values, original.stem
    return values, names.build_stem(naming, values)


def _file_name(original: Original | None, stem: str, former: str | None, suffix: str) -> str:
    """A file keeps its name unless the stem that it bears has changed."""
    if former is None or original is None:
        return stem + suffix
    if stem == original.stem or not former.upper().startswith(original.stem.upper()):
        return former
    rest = former[len(original.stem) :]
    return stem + (suffix if rest.upper() == suffix.upper() else rest)


def _label_and_tables(
    updater: Updater, measures: Measures, data: DataFiles, stem: str, anew: bool
) -> tuple[dict[str, bytes | memoryview], Measures]:
    layout, original, plans = updater.product.layout, updater.product.baseline.original, data.plans
    edited = None if data.is_new else original
    label_key = edited.label if edited else layout.naming.label
    homes = {name: key for key, plan in plans.items() for name in plan.starts}
    file_names = {label_key: _file_name(edited, stem, label_key, layout.naming.label)}
    for table in layout.tables:
        key = homes[table.name]
        file_names.setdefault(key, _file_name(edited, stem, key, table.file_suffix))
    untouched = {k: edited.files[k] for k, plan in plans.items() if edited and not plan.splices}
    attached, room = plans.get(label_key), 0
    former = original.files[original.label] if original else b""
    if attached and edited:
        room = label_room(attached, odl.parse(attached.former).size)
        former = attached.former[:room]
    record = _record_bytes(layout, measures.label)
    checksums = {}
    for name in layout.checksummed_tables():
        plan = plans[homes[name]]
        content = untouched.get(homes[name]) or plan.content()
        start = min(map(plan.start_of, plan.starts)) if plan is attached else 0
        checksums[name] = compute_checksum(open_window(content), start, len(content))

    # An attached label moves the tables that it points to, so it is written until it settles.
    label, size = former if edited else b"", None
    while size != len(label):
        # After the first pass it may only grow, or it could swing between two sizes for ever.
        least, size = 0 if size is None else len(label), len(label)
        sizes = {k: len(untouched[k]) if k in untouched else plan.size for k, plan in plans.items()}
        measures = replace(
            measures,
            file_names={table.name: file_names[homes[table.name]] for table in layout.tables},
            file_sizes={table.name: sizes[homes[table.name]] for table in layout.tables},
            checksums=checksums,
            record_bytes=record,
            label_bytes=min(map(attached.start_of, attached.starts)) if attached else None,
        )
        measures = updater.label(measures, of_files=True)
        pointers = {
            name: spell_pointer(None if key == label_key else file_names[key], start, record)
            for name, key in homes.items()
            for start in [plans[key].start_of(name)]
            if anew
            or (file_names[key] != key and key != label_key)
            or start != plans[key].starts[name]
        }
        stated = LabelContent(
            measures.label, pointers, data.new_rows, _unknown(updater.product, "label")
        )
        label = write_label(layout, stated, original, former, anew)
        if not attached:
            break
        ending = b"\r\n" if b"\r\n" in label else b"\n"
        label = padded(label, room, record, ending).ljust(least)
        if label != former or not edited:
            attached.splices[LABEL] = Splice(0, room, label)
            untouched.pop(label_key, None)
        else:
            attached.splices.pop(LABEL, None)
    contents = {key: untouched.get(key) or plan.content() for key, plan in plans.items()}
    return {name: contents.get(key, label) for key, name in file_names.items()}, measures


def _unknown(product: Contents, section: str) -> dict[str, str]:
    return {
        name: word for (part, name), word in product.baseline.unknown.items() if part == section
    }


def _record_bytes(layout: Layout, label: Values) -> int | None:
    keywords = map(layout.keyword, ("RECORD_TYPE", "RECORD_BYTES"))
    kind, size = (label.get(keyword.attribute) if keyword else None for keyword in keywords)
    fixed = kind is None or kind.upper() == "FIXED_LENGTH"
    return size if fixed and isinstance(size, int) and size > 0 else None


def _other_files(product: Contents, stem: str) -> dict[str, bytes]:
    original, thumbnail, files = product.baseline.original, product.thumbnail, {}
    if thumbnail is not None:
        former = original.thumbnail if original else None
        is_own = original and former and original.files[former] == thumbnail
        if (suffix := product.layout.naming.thumbnail) is None:
            raise ValueError("the product has no place for a thumbnail")
        if not (is_own or (isinstance(thumbnail, bytes) and thumbnail.startswith(b"\xff\xd8"))):
            raise ValueError("the thumbnail must be the bytes of a JPEG image")
        former = former if original and original.layout.naming.thumbnail == suffix else None
        files[_file_name(original, stem, former, suffix)] = thumbnail
    if original:
        done = {original.label, original.thumbnail, *(p.file for p in original.places.values())}
        # Only a file that could not be read as a catalog is carried along as it is.
        if original.values["catalog"] or product.values["catalog"] or not product.layout.catalog:
            done.add(original.catalog)
        files |= {name: content for name, content in original.files.items() if name not in done}
    return files
