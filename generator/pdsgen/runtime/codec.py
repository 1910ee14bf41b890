"""What a generated package does as a whole: the calls that read, and its face to the commands.

The layer that reads is imported on first use, so that a codec loads quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

from .base import Report, frozen, warn
from .layout import Layouts
from .product import BaseProduct

if TYPE_CHECKING:
    from .reader import PathLike

ProductT = TypeVar("ProductT", bound=BaseProduct)
ResultT = TypeVar("ResultT")


@frozen
class Codec:
    """A generated package as commands see it.

    It is cheap to send to a worker process, because pickle stores only the name of its class.
    """

    _product: type[BaseProduct]

    @property
    def title(self) -> str:
        return self._product._title

    @property
    def layouts(self) -> Layouts:
        return self._product._layouts

    def run(self, work: Callable[..., ResultT], /, *arguments: Any, **options: Any) -> ResultT:
        """Call a function whose first argument is the layouts."""
        return work(self.layouts, *arguments, **options)


# The generated functions of the same names call these four, with their product class.


def read(
    cls: type[ProductT],
    path: PathLike,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> ProductT:
    product = cls._read_quietly(path, revision, raw, salvage, columns)
    warn(product.findings, stacklevel=3)
    return product


def read_label(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Any:
    from .reader import read_label_values

    values, findings = read_label_values(cls._layouts, path, revision)
    warn(findings, stacklevel=3)
    return cls._classes["label"](**values)


def read_chunks(
    cls: type[BaseProduct],
    path: PathLike,
    rows: int,
    *,
    table: str | None = None,
    revision: str | None = None,
    raw: bool = False,
    salvage: bool = False,
    columns: Iterable[str] | None = None,
) -> Iterator[Any]:
    from .reader import read_in_chunks

    chunks = read_in_chunks(cls._layouts, path, rows, table, revision, raw, salvage, columns)
    for stored, chunk in chunks:
        if chunk.arrays:
            table_class = cls._classes[stored.layout.attribute]
            yield table_class._from_arrays(chunk.arrays, stored.revision, raw)
        else:  # the last chunk has no rows, and the findings of the whole product
            warn(chunk.findings, stacklevel=2)


def validate(cls: type[BaseProduct], path: PathLike, revision: str | None = None) -> Report:
    from .reader import validate_product

    return validate_product(cls._layouts, path, revision)
