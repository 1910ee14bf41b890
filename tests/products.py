"""Synthetic KAGUYA RS products, and a plain reader and writer that share no code with the codec."""

import math
import re

import kaguya_rs
import numpy as np

START = "2007-11-06T00:55:00.931"
STEM = "RS200711060055A"

# Typed out from the format description: first byte, last byte, C format and fill.
NUMBERS = {
    "electron_column_density": (25, 34, "%10.3e", None),
    "altitude": (36, 43, "%8.2f", 99999.99),
    "longitude": (45, 50, "%6.2f", 999.99),
    "latitude": (52, 57, "%6.2f", 999.99),
    "solar_zenith_angle": (59, 64, "%6.2f", 999.99),
    "local_solar_time": (66, 71, "%6.3f", 99.999),
    "spacecraft_antenna_distance": (73, 78, "%6d", None),
    "antenna_azimuth_angle": (80, 85, "%6.2f", None),
    "antenna_elevation_angle": (87, 92, "%6.2f", None),
}
# Its Table 2-4: the day in 2008, and the minute at which OCCULT and IPVLBI began.
_PAIRS = """
0225 1852 1854  0227 1939 1935  0310 0006 0005  0319 1421 1420  0321 1510 1510  0322 1047 1048
0504 0517 0522  0505 0254 0255  0527 1630 1630  0528 1805 1805  0529 1813 1813  0531 1902 1902
0531 2035 2033  0602 0420 0420  0603 0000 0000  0612 0732 0732  0612 0900 0859  0613 1039 1041
0615 1144 1143  0616 1142 1142  0914 1350 1340  0915 1356 1356  0915 1523 1514  0919 1938 1938
"""
PAIRS = [
    (f"RS2008{day}{a}A", f"RS2008{day}{b}B")
    for day, a, b in re.findall(r"(\d+) (\d+) (\d+)", _PAIRS)
]


def synthetic_table(rows=20, start=START, interval=0.065536):
    """The first quarter is behind the Moon, and the last quarter has no tangent point."""
    index = np.arange(rows)
    part = index / max(rows, 1)
    noise = np.random.default_rng(rows).normal(size=rows)
    gap = np.where(part >= 0.75, np.nan, 0)
    return kaguya_rs.Table(
        time=np.datetime64(start, "ms") + np.round(index * interval * 1000).astype("m8[ms]"),
        electron_column_density=np.where(part < 0.25, 3e16 * noise, 2e15 + 2e14 * noise),
        altitude=-215.16 + 861.5 * part + gap,
        longitude=15.21 + 30 * part + gap,
        latitude=-86.5 + 20 * part + gap,
        solar_zenith_angle=92.39 - 10 * part + gap,
        local_solar_time=21.914 - part + gap,
        spacecraft_antenna_distance=397287 + (900 * part).astype(int),
        antenna_azimuth_angle=206.67 + 9 * part,
        antenna_elevation_angle=47.41 - 5 * part,
    )


def create(table, revision="2.2", **values):
    given = {
        "recorder": "OCCULT",
        "sampling_interval": 0.065536 if revision >= "2.1" else None,
        "occultation_time": "2007-11-06T00:55:01.259",
        "latitude": -86.02,
        "longitude": 15.69,
        "solar_zenith_angle": 91.91,
        "local_solar_time": 21.878,
        "product_creation_time": "2009-10-09T18:10:10.234",
    }
    return kaguya_rs.Product.create(table, revision=revision, **given | values)


def synthetic_product(rows=20, revision="2.2", **values):
    return create(synthetic_table(rows), revision, **values)


def write_archive(folder, rows, interval):
    """As many products as the real archive has. Each must last from 11 to 70 minutes."""
    singles = np.datetime64("2007-11-06T00:00") + np.arange(54 + 301) * np.timedelta64(6, "h")
    starts = [(start, "A" if n < 54 else "B") for n, start in enumerate(singles)]
    starts += [
        (f"{n[2:6]}-{n[6:8]}-{n[8:10]}T{n[10:12]}:{n[12:14]}", n[14])
        for pair in PAIRS
        for n in pair
    ]
    for number, (start, letter) in enumerate(starts):
        product = create(
            synthetic_table(rows, start, interval),
            recorder={"A": "OCCULT", "B": "IPVLBI"}[letter],
            sampling_interval=interval,
        )
        month = folder / str(start)[:7]
        product.write(month / f"{product.name}.SL2" if number % 3 == 0 else month)


def slice_rows(data):
    """The plain reader."""
    rows = [row for row in data.decode("latin-1").replace("\r", "\n").split("\n") if row.strip()]
    columns = {"time": np.array([row[:23] for row in rows], "M8[ms]")}
    for name, (first, last, _, fill) in NUMBERS.items():
        values = [float(row[first - 1 : last]) for row in rows]
        columns[name] = np.array([math.nan if value == fill else value for value in values])
    return columns


def format_rows(table, ending="\n"):
    """The plain writer."""
    line = " ".join(["%s", *(form for _, _, form, _ in NUMBERS.values())]) + ending
    columns = [np.datetime_as_string(table.time, "ms").tolist()]
    for name, (*_, fill) in NUMBERS.items():
        values = table[name]
        columns.append((values if fill is None else np.nan_to_num(values, nan=fill)).tolist())
    return "".join([line % row for row in zip(*columns, strict=True)]).encode()


def in_fortran_style(data):
    """The same rows with the density as 0.123E+16, which keeps one digit fewer."""

    def respell(match):
        return b"0.%s%sE%+03d" % (match[1], match[2], int(match[3]) + 1)

    return re.sub(rb"(\d)\.(\d\d)\de([-+]\d\d)", respell, data)


def assert_holds(table, columns):
    for name, expected in columns.items():
        np.testing.assert_array_equal(table[name], expected, err_msg=name)
