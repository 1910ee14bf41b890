"""Rules out a codec by its `_identity.py`, which is far quicker to load than its package."""

from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

from ..runtime.base import frozen
from ..runtime.label import IDENTIFYING_KEYWORDS, normalize_name
from ..runtime.layout import find_stem
from ..runtime.odl import Document


@frozen
class Identity:
    """The constants of a codec's `_identity.py`."""

    keywords: tuple[str, ...]
    values: tuple[str, ...]
    data_set_suffixes: tuple[str, ...]

    def knows_data_set(self, file_name: str) -> bool:
        return find_stem(file_name, self.data_set_suffixes) is not None

    def may_fit(self, label: Document) -> bool:
        """Say False only if `claims.py` would find neither a claim nor a near miss.

        That is so if the label states a keyword that the spec fixes, and shares no value with it.
        """
        for block in label.walk():
            for name in IDENTIFYING_KEYWORDS.intersection(block.statements):
                statement = block.statements[name]
                if not statement.raw or normalize_name(statement.text) in self.values:
                    return True
        return not any(keyword in label.statements for keyword in self.keywords)


def load_identity(package: str) -> Identity | None:
    """Give None if it cannot be had, as in a codec of an earlier release, or in a broken one."""
    try:
        package_spec = find_spec(package)
        if package_spec is None or not package_spec.submodule_search_locations:
            return None
        path = Path(package_spec.submodule_search_locations[0], "_identity.py")
        module_spec = spec_from_file_location(f"{package}._identity", path)
        if module_spec is None or module_spec.loader is None:
            return None
        module = module_from_spec(module_spec)
        module_spec.loader.exec_module(module)
        return Identity(module.KEYWORDS, module.VALUES, module.DATA_SET_SUFFIXES)
    except Exception:  # noqa: BLE001 (the package is then imported, which tells what is wrong)
        return None
