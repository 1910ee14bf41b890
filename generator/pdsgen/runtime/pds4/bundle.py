"""Makes the files that turn some products into a bundle.

A bundle has a label, which points to one collection. The collection has a label too, and an
inventory that lists the products.
"""

from collections.abc import Sequence
from pathlib import Path

from ..layout import Layout, Pds4
from .context import TimeSpan, describe_context
from .elements import (
    DELIMITED_STANDARD,
    Element,
    describe_file,
    describe_line_ending,
    make_byte_leaf,
    make_leaf,
    make_node,
    render_label,
)
from .identity import LONGEST_VERSIONED_ID, add_version, describe_identity
from .label import Member
from .requirements import BUNDLE_KEYS, require_spec_keys
from .shared_files import build_shared_labels, refuse_two_owners
from .tables import describe_counts


def check_for_bundle(layout: Layout) -> Pds4:
    """Return what the spec says of PDS4. Raises ValueError if that is too little for a bundle."""
    return require_spec_keys(layout, BUNDLE_KEYS)


def locate_inventory(pds4: Pds4, bundle_folder: Path) -> Path:
    return bundle_folder / pds4.collection / f"collection_{pds4.collection}.csv"


def build_bundle_files(pds4: Pds4, members: Sequence[Member], folder: Path) -> dict[Path, bytes]:
    """Make the files by their paths, with the bundle's label last. `folder` is the bundle's.

    The order of the members does not matter. Raises ValueError if two of them have one file.
    """
    members = sorted(members, key=lambda member: member.identifier)
    inventory_path = locate_inventory(pds4, folder)
    shared_labels = build_shared_labels(pds4, members, inventory_path.parent)
    refuse_two_owners(members, shared_labels)

    identifiers = [member.identifier for member in members]
    identifiers += [label.identifier for label in shared_labels]
    inventory = _build_inventory(pds4, identifiers)
    inventory_area = make_node(
        "File_Area_Inventory",
        describe_file(inventory_path.name, inventory),
        _describe_inventory(len(identifiers)),
    )

    files = {label.path: label.content for label in shared_labels}
    files[inventory_path] = inventory
    files[inventory_path.with_suffix(".xml")] = _build_collection_label(
        pds4, members, inventory_area
    )
    files[folder / "bundle.xml"] = _build_bundle_label(pds4, members)
    return files


def _build_inventory(pds4: Pds4, identifiers: Sequence[str]) -> bytes:
    """Make a line for each product. Its P says that the product is a primary member."""
    lines = [f"P,{add_version(identifier, pds4)}\r\n" for identifier in identifiers]
    return "".join(lines).encode()


def _build_collection_label(
    pds4: Pds4, members: Sequence[Member], inventory_area: Element
) -> bytes:
    product_class = "Product_Collection"
    identifier = _identify_collection(pds4)
    title = f"{pds4.title}: data collection"
    root = make_node(
        product_class,
        describe_identity(product_class, identifier, title, pds4, _describe_citation(pds4)),
        _describe_joint_context("collection", pds4, members),
        make_node("Collection", make_leaf("collection_type", "Data")),
        inventory_area,
    )
    return render_label(root)


def _build_bundle_label(pds4: Pds4, members: Sequence[Member]) -> bytes:
    product_class = "Product_Bundle"
    root = make_node(
        product_class,
        describe_identity(product_class, pds4.bundle, pds4.title, pds4, _describe_citation(pds4)),
        _describe_joint_context("bundle", pds4, members),
        make_node("Bundle", make_leaf("bundle_type", "Archive")),
        make_node(
            "Bundle_Member_Entry",
            make_leaf("lidvid_reference", add_version(_identify_collection(pds4), pds4)),
            make_leaf("member_status", "Primary"),
            make_leaf("reference_type", "bundle_has_data_collection"),
        ),
    )
    return render_label(root)


def _identify_collection(pds4: Pds4) -> str:
    return f"{pds4.bundle}:{pds4.collection}"


def _describe_joint_context(referrer: str, pds4: Pds4, members: Sequence[Member]) -> Element:
    """Describe the time that the members span together, and each of their targets once."""
    starts = [member.span.start for member in members if member.span.start is not None]
    stops = [member.span.stop for member in members if member.span.stop is not None]
    span = TimeSpan(min(starts, default=None), max(stops, default=None))
    targets = dict.fromkeys(member.target for member in members)
    return describe_context("Context_Area", referrer, pds4, span, targets)


def _describe_citation(pds4: Pds4) -> Element:
    citation = make_node(
        "Citation_Information",
        make_leaf("publication_year", pds4.year),
        make_leaf("description", pds4.citation),
    )
    if pds4.authors:
        authors = [
            make_node("Organization", make_leaf("organization_name", name)) for name in pds4.authors
        ]
        citation.append(make_node("List_Author", *authors))
    return citation


def _describe_inventory(member_count: int) -> Element:
    fields = [
        _describe_inventory_field("Member Status", "ASCII_String", number=1, longest=len("P")),
        _describe_inventory_field(
            "LIDVID_LID", "ASCII_LIDVID_LID", number=2, longest=LONGEST_VERSIONED_ID
        ),
    ]
    return make_node(
        "Inventory",
        make_byte_leaf("offset", 0),
        make_leaf("parsing_standard_id", DELIMITED_STANDARD),
        make_leaf("records", member_count),
        describe_line_ending(b"\r\n"),
        make_leaf("field_delimiter", "Comma"),
        make_node("Record_Delimited", *describe_counts(fields), *fields),
        make_leaf("reference_type", "inventory_has_member_product"),
    )


def _describe_inventory_field(name: str, data_type: str, number: int, longest: int) -> Element:
    return make_node(
        "Field_Delimited",
        make_leaf("name", name),
        make_leaf("field_number", number),
        make_leaf("data_type", data_type),
        make_byte_leaf("maximum_field_length", longest),
    )
