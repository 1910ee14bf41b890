"""Writing a catalog: the stored one with its edits, or else a new one."""

from collections.abc import Mapping

from ..label import keywords, parse_catalog, render_catalog
from ..layout import Keyword, Values
from ..odl import Document, Statement, edit_statement
from ..reader import Contents, Original
from .values import find_unknown_words, keeps_its_spelling


def write_catalog(product: Contents, values: Values) -> bytes:
    original = product.baseline.original
    if original is None or not original.catalog or not original.values["catalog"]:
        return _write_new_catalog(product, values)

    document = parse_catalog(original.files[original.catalog], original.catalog)
    for keyword_name, spelling in _spell_changes(product, values, original).items():
        _edit_keyword(document, keyword_name, spelling)
    return bytes(document)


def _write_new_catalog(product: Contents, values: Values) -> bytes:
    unknown_words = find_unknown_words(product, "catalog")
    entries = []
    for keyword in product.layout.catalog:
        spelling = _spell_keyword(keyword, values, unknown_words)
        if spelling is not None:
            entries.append((keyword.name, spelling))
    return render_catalog(entries)


def _spell_changes(product: Contents, values: Values, original: Original) -> dict[str, str | None]:
    """Return the new spelling of each changed keyword by its name, or None if it is to go."""
    unknown_words = find_unknown_words(product, "catalog")
    stored_values = original.values["catalog"] or {}
    old_keywords = {keyword.attribute: keyword for keyword in original.layout.catalog}
    changes = {}
    for new in product.layout.catalog:
        old = old_keywords.get(new.attribute)
        if old and old.name == new.name and keeps_its_spelling(old, new, stored_values, values):
            continue
        changes[new.name] = _spell_keyword(new, values, unknown_words)

    new_names = {keyword.name for keyword in product.layout.catalog}
    for old in original.layout.catalog:
        if old.name not in new_names:
            changes[old.name] = None
    return changes


def _spell_keyword(
    keyword: Keyword, values: Values, unknown_words: Mapping[str, str]
) -> str | None:
    value = keywords.make_writable(values[keyword.attribute])
    if value is None:
        return unknown_words.get(keyword.attribute)
    return keywords.spell(keyword, value, in_catalog=True)


def _edit_keyword(document: Document, keyword_name: str, spelling: str | None) -> None:
    """Change every statement of a keyword, as a catalog may repeat one, or else add it."""
    statements = [
        statement
        for statement in document.items
        if isinstance(statement, Statement) and statement.name == keyword_name.upper()
    ]
    for statement in statements:
        edit_statement(document, statement, keyword_name, spelling)
    if not statements:
        edit_statement(document, statement=None, name=keyword_name, raw=spelling)
