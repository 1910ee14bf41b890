"""Tables of many parts, which are shared among threads, with faults in several of them."""

import os
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import kaguya_rs
import numpy as np
import pytest
from pdsgen.runtime.base import count_cores
from pdsgen.runtime.rows import map_in_threads
from products import synthetic_product
from support import put, python, spreadsheet

pytestmark = pytest.mark.filterwarnings("ignore::pdsgen.runtime.FormatWarning")


def test_faults_in_several_parts_of_a_fixed_width_table_are_found_in_order(tmp_path):
    made = synthetic_product(30_000)
    label = made.write(tmp_path)
    for row in (29_999, 3, 15_000):
        put(label.with_suffix(".TAB"), row, 40, b"*")
    put(label.with_suffix(".TAB"), 20_000, 24, b"7")
    product = kaguya_rs.read(label, salvage=True)
    faults = [(each.code, each.rows) for each in product.findings if each.severity == "error"]
    assert faults == [("bad-cell", (3, 15_000, 29_999)), ("bad-gap", (20_000,))]
    expected = made.table.altitude.round(2)
    expected[[2, 14_999, 29_998]] = np.nan
    np.testing.assert_allclose(product.table.altitude, expected, atol=0.011)


def test_blank_and_broken_lines_in_several_parts_leave_no_holes(tmp_path):
    fields = [("NAME", "CHARACTER"), ("N", "ASCII_INTEGER"), ("X", "ASCII_REAL")]
    codec, label = spreadsheet(tmp_path, fields, "a,1,1.5\r\n", 1)
    count, broken, unknown = 120_000, {5, 60_000}, {6, 60_001, 119_999}
    lines = [f"row {n},{n},{'UNK' if n in unknown else n / 4}\r\n" for n in range(count)]
    for n in broken:
        lines[n] = "\r\n\r\nbroken\r\n"
    (tmp_path / "T.CSV").write_text("".join(lines), newline="")
    label.write_bytes(label.read_bytes().replace(b"ROWS = 1", b"ROWS = %d" % count))
    product = codec.read(label, salvage=True)
    kept = [n for n in range(count) if n not in broken]
    assert [(each.code, each.rows) for each in product.findings] == [("row-length", (6, 60_001))]
    assert product.table.n.tolist() == kept
    assert product.table.name.tolist() == [f"row {n}" for n in kept]
    np.testing.assert_equal(product.table.x, [np.nan if n in unknown else n / 4 for n in kept])


def uses_other_threads():
    def work(_):
        time.sleep(0.01)  # which lets another thread take the next part
        return threading.get_ident()

    return len(set(map_in_threads(work, range(20)))) > 1


def test_an_error_in_any_part_reaches_the_caller():
    assert map_in_threads(lambda n: 6 // n, [1, 2, 3, 6]) == [6, 3, 2, 1]
    with pytest.raises(ZeroDivisionError):
        map_in_threads(lambda n: 6 // n, [1, 2, 3, 0, 6])


def test_threads_are_used_unless_the_caller_runs_in_parallel():
    script = "from test_many_parts import uses_other_threads as uses; print(uses())"
    folders = os.pathsep.join(
        [os.path.dirname(__file__), os.path.dirname(put.__code__.co_filename)]
    )
    assert (
        python("-c", script, env=os.environ | {"PYTHONPATH": folders}) == f"{count_cores() > 1}\n"
    )
    for kind in (ThreadPoolExecutor, ProcessPoolExecutor):
        with kind(1) as pool:
            assert not pool.submit(uses_other_threads).result()
