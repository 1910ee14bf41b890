"""File names to their parts and back, by a synthetic naming rule."""

import numpy as np
import pytest
from pdsgen.runtime.layout import Keyword, Naming, find_stem, names

NAMING = Naming(
    "X{day}_{orbit}{mode}",
    (
        Keyword("day", "day", "time", format="YYYYDDD"),
        Keyword("orbit", "orbit", "integer", format="I4"),
        Keyword("mode", "mode", codes=(("H", "HIGH"), ("L", "LOW"))),
    ),
    ".LBL",
)
VALUES = {"day": np.datetime64("2004-12-31"), "orbit": 42, "mode": "LOW"}


def test_a_stem_and_its_values_give_each_other():
    assert names.build_stem(NAMING, VALUES) == "X2004366_0042L"
    assert names.parse_stem(NAMING, "X2004366_0042L") == VALUES
    assert names.parse_stem(NAMING, "x2004366_0042l") == VALUES


@pytest.mark.parametrize("stem", ["X2005366_0042L", "X2004366_042L", "X2004366_0042M", "Y"])
def test_a_stem_outside_the_rule_has_no_values(stem):
    assert names.parse_stem(NAMING, stem) is None


@pytest.mark.parametrize(("part", "value"), [("orbit", 10000), ("orbit", -1), ("mode", "OFF")])
def test_a_value_that_a_name_cannot_hold_is_refused(part, value):
    with pytest.raises(ValueError, match=part):
        names.build_stem(NAMING, VALUES | {part: value})


def test_the_longest_suffix_is_removed():
    assert find_stem("a_hk.tab", [".TAB", "_HK.TAB", None]) == "a"
    assert find_stem("a.img", [".TAB"]) is None
