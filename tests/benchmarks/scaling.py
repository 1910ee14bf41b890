"""How time and memory grow with the rows, in each encoding. The tables are synthetic."""

import shutil
from functools import partial

import kaguya_rs
import numpy as np
from measuring import measure_memory, take_turns
from products import NUMBERS, synthetic_product, synthetic_table
from reporting import in_megabytes, print_table
from rs_reading import ROWS
from support import generate

SPEC = """\
language: 1
package: scaled
product: {{title: T}}
label: {{}}
tables: {{TABLE: {{{table_keys}, columns: [{columns}]}}}}
"""


def generate_codec(table_keys, column_format, folder):
    """Generate a codec for the columns of the RS product, without its time."""
    columns = [f"{{name: {name.upper()}, format: {column_format}}}" for name in NUMBERS]
    return generate(SPEC.format(table_keys=table_keys, columns=", ".join(columns)), folder)


def make_product(codec, row_count):
    if codec is kaguya_rs:
        return synthetic_product(row_count)
    table = synthetic_table(row_count)
    columns = {name: np.nan_to_num(table[name]) for name in NUMBERS}
    return codec.Product.create(codec.Table(**columns), stem="T")


def measure_size(encoding, codec, row_count, folder):
    label = make_product(codec, row_count).write(folder)
    file_size = label.with_suffix(".TAB").stat().st_size
    times = take_turns({"read": partial(codec.read, label)}, seconds=0.5, least_rounds=3)
    setup = f"import {codec.__name__} as codec, pdsgen.runtime.reader"
    whole = measure_memory(setup, f"codec.read({str(label)!r})")
    chunked = measure_memory(setup, f"for _ in codec.read_chunks({str(label)!r}, 10_000): pass")
    shutil.rmtree(folder)
    return (
        f"{row_count:,} {encoding}",
        f"{times['read'].median / row_count * 1e9:.0f} ns",
        f"{whole.growth / file_size:.1f}x the file",
        in_megabytes(chunked.growth),
    )


def measure(folder):
    binary = generate_codec("binary: true", "IEEE_REAL*8", folder / "binary")
    delimited = generate_codec("delimiter: COMMA, line_ending: LF", "E10.3", folder / "delimited")
    cases = [
        ("binary", binary, [ROWS, 10 * ROWS, 100 * ROWS]),
        ("delimited", delimited, [ROWS, 10 * ROWS]),
        ("fixed-width", kaguya_rs, [ROWS, 10 * ROWS, 100 * ROWS]),
    ]
    rows = []
    for encoding, codec, row_counts in cases:
        for row_count in row_counts:
            rows.append(measure_size(encoding, codec, row_count, folder / "product"))
    print_table(("Rows", "`read`, for each row", "Peak memory", "In chunks of 10,000"), rows)
    return []
