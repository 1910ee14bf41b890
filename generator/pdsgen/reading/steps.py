"""The steps of `pdsgen.read`."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..runtime import BaseProduct
from ..runtime.base import Finding, FormatError, pause_collector, warn
from ..runtime.files import Folder
from .claims import choose_codec
from .installed import InstalledCodecs
from .labels import find_label


def read(
    path: str | os.PathLike[str],
    *,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> BaseProduct:
    """Read any PDS3 table product, from any of its files and in any letter case.

    An installed codec reads it if its spec claims the label, and `product.codec` then names that
    package. Otherwise the values are those that `pdsgen import` and `pdsgen generate` would give.

    Raises FormatError if the values cannot be trusted. Any other finding is in the product's
    `findings`, and one FormatWarning reports those that are warnings.

    Args:
        revision: Read the product as this revision of its codec, instead of detecting it.
        raw: Give the stored values, without applying fills or scaling.
        salvage: Return every whole row of a damaged table, with bad cells missing.
        columns: Decode only these columns of the main table.
    """
    product = read_quietly(path, revision, raw, salvage, columns)
    warn(product.findings, stacklevel=2)
    return product


def read_quietly(
    path: str | os.PathLike[str],
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> BaseProduct:
    """Do as `read` does, but give no warning."""
    path = Path(os.path.expanduser(path))
    codecs = InstalledCodecs(str(path))
    claim_findings: list[Finding] = []
    try:
        with ExitStack() as stack:
            source = find_label(path, codecs, stack)
            codec, claim_findings = choose_codec(source, codecs)
        if codec is None:
            with pause_collector():  # only now is the importer loaded
                from .without_spec import read_without_spec

            product = read_without_spec(source, revision, raw, salvage, columns)
        else:
            is_in_data_set = not isinstance(source.home, Folder)
            file = source.opened if is_in_data_set else source.label
            product = codec.product_class._read_quietly(
                file.location, revision, raw, salvage, columns
            )
    except codecs.format_errors as error:
        raise FormatError(*_adopt_findings(error.args), *codecs.findings, *claim_findings) from None
    findings = (*codecs.findings, *claim_findings, *_adopt_findings(product.findings))
    return replace(product, findings=findings)


def _adopt_findings(findings: Iterable[Any]) -> list[Finding]:
    """Put findings into pdsgen's class, which is not that of a packaged codec."""
    names = [field.name for field in fields(Finding)]
    adopted = []
    for finding in findings:
        values = {name: value for name, value in vars(finding).items() if name in names}
        adopted.append(Finding(**values))
    return adopted
