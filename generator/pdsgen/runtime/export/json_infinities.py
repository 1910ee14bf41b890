"""JSON has no number for an infinity, so the JSON form holds a text in its place."""

import math

import numpy as np

from ..base import Array

JSON_INFINITIES = {"Infinity": math.inf, "-Infinity": -math.inf}
"""Each infinity, by its text. Python's `float` and JavaScript's `Number` both read these."""


def spell_infinities(reals: Array) -> Array:
    """Return the reals as objects, with a text for each infinity and None for each NaN."""
    objects = reals.astype(object)
    objects[np.isnan(reals)] = None
    for text, infinity in JSON_INFINITIES.items():
        objects[reals == infinity] = text
    return objects


def read_infinities(objects: Array) -> Array:
    """Return the objects with a number for each text that spells an infinity."""
    for text, infinity in JSON_INFINITIES.items():
        objects = np.where(objects == text, infinity, objects)
    return objects
