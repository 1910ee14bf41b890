"""Counting the cells that are alike, through the C kernel and the plain path."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pdsgen.runtime.rows.bulk import plain, shape_of

CELLS = st.lists(st.text("0019 .-/:\0é", max_size=4).map(str.encode), max_size=60)


@pytest.fixture(scope="module")
def kernel():
    return pytest.importorskip("pdsgen.runtime.rows.bulk.compiled", exc_type=ImportError)


@pytest.mark.parametrize(
    ("text", "shape"),
    [(b" -40.25", b" -11.11"), (b"0.07", b"0.11"), (b"-.00E+05", b"-.01E+11"), (b"UNK", b"UNK")],
)
def test_a_shape_keeps_only_a_first_digit_of_zero(text, shape):
    assert shape_of(text) == shape


@given(CELLS, st.booleans())
def test_both_paths_count_each_cell_under_the_first_like_it(kernel, cells, by_shape):
    keys = [shape_of(cell) if by_shape else cell for cell in cells]
    expected = [keys.count(key) if keys.index(key) == n else 0 for n, key in enumerate(keys)]
    edges = np.cumsum([0, *map(len, cells)])
    for path in (kernel, plain):
        counts = path.count_alike(b"".join(cells), edges[:-1], edges[1:], by_shape)
        assert counts.tolist() == expected


@pytest.mark.parametrize("by_shape", [False, True])
@pytest.mark.parametrize("length", [1, 2, 3, 4, 7, 8, 9, 16, 21])
def test_the_kernel_heeds_every_byte_of_a_cell(kernel, length, by_shape):
    cells = [
        b"7" * place + bytes([byte]) + b"7" * (length - place - 1)
        for place in range(length)
        for byte in range(256)
    ]
    edges = np.arange(len(cells) + 1) * length
    arguments = (b"".join(cells), edges[:-1], edges[1:], by_shape)
    assert kernel.count_alike(*arguments).tolist() == plain.count_alike(*arguments).tolist()


@pytest.mark.parametrize(
    ("starts", "stops"), [([-1], [2]), ([3], [2]), ([0], [5]), ([0, 1], [2]), ([0], [2, 3])]
)
def test_the_kernel_refuses_a_cell_outside_the_content(kernel, starts, stops):
    with pytest.raises(ValueError):
        kernel.count_alike(b"1234", np.array(starts), np.array(stops), True)
