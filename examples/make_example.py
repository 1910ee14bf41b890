"""Write the example product. It is synthetic: every number in it is invented.

python examples/make_example.py [FOLDER]
"""

import random
import sys
from pathlib import Path

import kaguya_rs
import numpy as np

START = np.datetime64("2007-11-06T00:55:00.931")
ROWS = 1200
INTERVAL = 0.262144
OCCULTED_AT = 243.0  # seconds from the start
NOTE = "This product is synthetic. It shows the format, and none of its numbers was measured."


def at(seconds: float | np.ndarray) -> np.ndarray:
    return np.asarray(START + np.round(np.multiply(seconds, 1000)).astype("m8[ms]"))


def make_product() -> kaguya_rs.Product:
    """The ray sinks through a thin ionosphere, and then the Moon hides the spacecraft."""
    seconds = np.arange(ROWS) * INTERVAL
    to_go = OCCULTED_AT - seconds
    draw = random.Random(1)  # its stream, unlike NumPy's, is the same in every version
    noise = np.array([draw.random() + draw.random() - 1 for _ in seconds])
    altitude = 1.2 * to_go
    ionosphere = 3e15 * np.exp(-np.abs(altitude) / 35)
    ripple = 2.5e14 * np.sin(2 * np.pi * seconds / 5.3)
    density = np.where(to_go > 0, 2e15 + ionosphere + ripple + 8e13 * noise, 6e16 * noise)
    # At first the tangent point lies behind the spacecraft, and its five columns are missing.
    gap = np.where(seconds < 30, np.nan, 0)

    table = kaguya_rs.Table(
        time=at(seconds),
        electron_column_density=density,
        altitude=altitude + gap,
        longitude=15.69 - 0.004 * to_go + gap,
        latitude=-86.02 - 0.003 * to_go + gap,
        solar_zenith_angle=91.91 + 0.002 * to_go + gap,
        local_solar_time=21.878 + 0.0002 * to_go + gap,
        spacecraft_antenna_distance=np.round(397287 + 0.4 * seconds).astype(np.int64),
        antenna_azimuth_angle=206.67 + 0.005 * seconds,
        antenna_elevation_angle=47.41 - 0.002 * seconds,
    )
    return kaguya_rs.Product.create(
        table,
        recorder="OCCULT",
        sampling_interval=INTERVAL,
        occultation_time=str(at(OCCULTED_AT)),
        latitude=-86.02,
        longitude=15.69,
        solar_zenith_angle=91.91,
        local_solar_time=21.878,
        product_creation_time="2026-01-01T00:00:00.000",
        note=NOTE,
    )


if __name__ == "__main__":
    folder = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent
    print(make_product().write(folder, overwrite=True))
