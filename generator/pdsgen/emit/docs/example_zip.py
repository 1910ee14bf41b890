"""The synthetic product that the docs offer for download.

It is zipped because, as loose files, it would be found among a user's real products.
"""

import io
import zipfile

from ...spec.model import Spec
from ..rendering import render

_UNIX = 3  # the zip format's number for that system
_FILE_MODE = 0o644 << 16  # rw-r--r--, which a zip keeps in the upper half of its attributes


def zip_sample_product(spec: Spec) -> bytes:
    readme = render("docs/example-readme.txt", spec)
    files = {"README.txt": readme.encode(), **spec.newest.sample.files}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(_describe_member(name), content)
    return buffer.getvalue()


def _describe_member(name: str) -> zipfile.ZipInfo:
    """Describe a file alike on every system, so that the zip always has the same bytes."""
    member = zipfile.ZipInfo(name)
    member.create_system = _UNIX
    member.external_attr = _FILE_MODE
    return member
