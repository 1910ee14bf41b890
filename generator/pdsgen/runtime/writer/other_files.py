"""The files that are written as they are: the thumbnail, and those that came with a product."""

from ..reader import Contents, Original
from .naming import name_thumbnail

_JPEG_SIGNATURE = b"\xff\xd8"


def gather_other_files(product: Contents, stem: str) -> dict[str, bytes]:
    """Return the thumbnail, and each stored file that no other step writes, by their names."""
    original = product.baseline.original
    files = {}
    if product.thumbnail is not None:
        suffix = product.layout.naming.thumbnail
        if suffix is None:
            raise ValueError("the product has no place for a thumbnail")
        _check_thumbnail(product.thumbnail, original)
        files[name_thumbnail(original, stem, suffix)] = product.thumbnail
    if original:
        files |= _gather_carried_files(product, original)
    return files


def _check_thumbnail(thumbnail: object, original: Original | None) -> None:
    """Refuse a new thumbnail that is no JPEG image. The stored one may be anything."""
    if original and original.thumbnail and original.files[original.thumbnail] == thumbnail:
        return
    if not (isinstance(thumbnail, bytes) and thumbnail.startswith(_JPEG_SIGNATURE)):
        raise ValueError("the thumbnail must be the bytes of a JPEG image")


def _gather_carried_files(product: Contents, original: Original) -> dict[str, bytes]:
    not_carried = {original.label, original.thumbnail}
    not_carried.update(place.file for place in original.places.values())

    # The catalog is written by its own step, or dropped if the revision has none. Only a catalog
    # file that could not be read is left to be carried along as it is.
    has_catalog_values = bool(original.values["catalog"] or product.values["catalog"])
    if has_catalog_values or not product.layout.catalog:
        not_carried.add(original.catalog)
    return {name: content for name, content in original.files.items() if name not in not_carried}
