"""Compares the names of objects and columns, and tells repeated ones apart."""

from collections import Counter
from functools import lru_cache

from ..odl import as_label_text


@lru_cache(maxsize=4096)
def normalize_name(text: str) -> str:
    """Return a name as it is compared: in upper case, and as a new label would hold it."""
    return as_label_text(text).upper()


def number_repeats(names: list[str]) -> list[str]:
    """Tell repeated names apart, so that A, A, A become A, A_2, A_3.

    A number is skipped if it would give a name that the list has already.
    """
    taken = set(map(normalize_name, names))
    if len(taken) == len(names):
        return names
    last_numbers = Counter[str]()
    distinct_names = []
    for name in names:
        key = normalize_name(name)
        number = last_numbers[key] + 1
        if number == 1:
            distinct_names.append(name)
        else:
            while f"{key}_{number}" in taken:
                number += 1
            distinct_names.append(f"{name}_{number}")
        last_numbers[key] = number
    return distinct_names
