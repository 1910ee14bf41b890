"""The files that make some products a bundle: a collection with its inventory, and a label."""

from collections.abc import Sequence

from ..layout import Layout, Pds4
from .context import context_area, identification, section_of
from .elements import Element, document, file_node, in_bytes, leaf, node, record_delimiter
from .label import Member


def check_for_bundle(layout: Layout) -> Pds4:
    """Raises ValueError, naming the keys that the spec lacks."""
    return section_of(layout, "processing_level", "citation")


def build_bundle_files(pds4: Pds4, members: Sequence[Member]) -> dict[str, bytes]:
    """By path within the bundle, its own label last. The order of the members does not matter."""
    members = sorted(members, key=lambda each: each.identifier)
    starts, stops = ([t for each in members if (t := each.span[end]) is not None] for end in (0, 1))
    span = min(starts, default=None), max(stops, default=None)
    targets = list(dict.fromkeys(each.target for each in members))
    collection, stem = f"{pds4.bundle}:{pds4.collection}", f"collection_{pds4.collection}"
    inventory = "".join(f"P,{each.identifier}::{pds4.version}\r\n" for each in members).encode()

    def label(kind: str, identifier: str, title: str, *rest: Element) -> bytes:
        tag = f"Product_{kind}"
        context = context_area("Context_Area", kind.lower(), pds4, span, targets)
        return document(
            node(tag, identification(tag, identifier, title, pds4, _citation(pds4)), context, *rest)
        )

    return {
        f"{pds4.collection}/{stem}.csv": inventory,
        f"{pds4.collection}/{stem}.xml": label(
            "Collection",
            collection,
            f"{pds4.title}: data collection",
            node("Collection", leaf("collection_type", "Data")),
            node(
                "File_Area_Inventory", file_node(f"{stem}.csv", inventory), _inventory(len(members))
            ),
        ),
        "bundle.xml": label(
            "Bundle",
            pds4.bundle,
            pds4.title,
            node("Bundle", leaf("bundle_type", "Archive")),
            node(
                "Bundle_Member_Entry",
                leaf("lidvid_reference", f"{collection}::{pds4.version}"),
                leaf("member_status", "Primary"),
                leaf("reference_type", "bundle_has_data_collection"),
            ),
        ),
    }


def _citation(pds4: Pds4) -> Element:
    authors = [node("Organization", leaf("organization_name", each)) for each in pds4.authors]
    return node(
        "Citation_Information",
        leaf("publication_year", pds4.year),
        leaf("description", pds4.citation),
        node("List_Author", *authors) if authors else None,
    )


def _inventory(count: int) -> Element:
    fields = (
        node(
            "Field_Delimited",
            leaf("name", name),
            leaf("field_number", number),
            leaf("data_type", kind),
            in_bytes("maximum_field_length", length),
        )
        for number, name, kind, length in (
            (1, "Member Status", "ASCII_String", 1),
            (2, "LIDVID_LID", "ASCII_LIDVID_LID", 255),
        )
    )
    return node(
        "Inventory",
        in_bytes("offset", 0),
        leaf("parsing_standard_id", "PDS DSV 1"),
        leaf("records", count),
        record_delimiter(b"\r\n"),
        leaf("field_delimiter", "Comma"),
        node("Record_Delimited", leaf("fields", 2), leaf("groups", 0), *fields),
        leaf("reference_type", "inventory_has_member_product"),
    )
