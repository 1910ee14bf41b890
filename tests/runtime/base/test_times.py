"""Times as PDS3 spells them, against dates looked up in a calendar."""

import numpy as np
import pytest
from pdsgen.runtime.base import times


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("2004-060", "2004-02-29"),
        ("2005-060", "2005-03-01"),
        ("2004-366T23:59", "2004-12-31T23:59"),
        ("1969-12-31T23:59:59.5Z", "1969-12-31T23:59:59.500"),
    ],
)
def test_calendar_and_ordinal_dates(text, iso):
    assert times.parse(text).value == np.datetime64(iso)


@pytest.mark.parametrize("text", ["2005-366", "1900-02-29", "2004-13-01", "2004-001T24:00", "2004"])
def test_a_time_that_does_not_exist_is_refused(text):
    with pytest.raises(ValueError):
        times.parse(text)


def test_a_leap_second_reads_as_the_last_instant_before_it():
    value, is_leap = times.parse("2005-12-31T23:59:60.250")
    assert (value, is_leap) == (np.datetime64("2005-12-31T23:59:59.999"), True)
