"""What must hold for any bytes given as the rows of a table."""

import random
import re
import sys
from contextlib import ExitStack, contextmanager
from unittest import mock

import numpy as np
from kernel_targets import call_on_lone_cells, call_wrongly, record_kernel_calls
from pdsgen.runtime.base import differs, open_window
from pdsgen.runtime.layout import Origin, TableData
from pdsgen.runtime.rows import Place, TableBytes, decode_rows, rewrite_rows
from pdsgen.runtime.rows.bulk import compiled, plain


def check_rows(samples, data):
    """The first byte chooses the table, and the rest are its rows."""
    if not data:
        return
    layout = samples[data[0] % len(samples)].layout
    content = data[1:]

    with record_kernel_calls() as calls:
        chunks = decode(layout, content)
        check_counting(content)
    with use_plain_path(), record_kernel_calls() as stray_calls:
        plain_chunks = decode(layout, content)
    assert not stray_calls
    assert_same_chunks(chunks, plain_chunks)
    assert all(str(finding).isprintable() for finding in chunks[-1].findings)
    check_rewriting(layout, content, join_chunks(layout, chunks))

    chance = random.Random(data)  # so that an input which fails does so again
    for call in calls:
        call_wrongly(call, chance)
    call_on_lone_cells(layout, content, chance)


def find_uses_of_kernel():
    """List each module of the runtime with each name that it has taken from the compiled path."""
    uses = []
    for module in list(sys.modules.values()):
        if module.__name__.startswith("pdsgen.") and module is not compiled:
            for name in plain.__all__:
                if vars(module).get(name) is getattr(compiled, name):
                    uses.append((module, name))
    return uses


USES_OF_KERNEL = find_uses_of_kernel()


@contextmanager
def use_plain_path():
    with ExitStack() as patches:
        for module, name in USES_OF_KERNEL:
            patches.enter_context(mock.patch.object(module, name, getattr(plain, name)))
        yield


def as_table(layout, content, stated_rows=None):
    place = Place("F", 0, len(content), stated_rows, None)
    return TableBytes(layout, "1", place, open_window(content), "F")


def decode(layout, content, stated_rows=None):
    return list(decode_rows(as_table(layout, content, stated_rows), raw=False))


def join_chunks(layout, chunks):
    filled = chunks[:-1]  # the last has only findings
    columns = {}
    for name in layout.by_name:
        parts = [chunk.arrays[name] for chunk in filled]
        columns[name] = np.concatenate(parts) if parts else np.empty(0)
    row_count = sum(len(chunk.numbers) for chunk in filled)
    return TableData.of(layout.by_name, columns, origin=Origin(b"", range(row_count)))


def assert_same_chunks(chunks, plain_chunks):
    for chunk, plain_chunk in zip(chunks, plain_chunks, strict=True):
        assert list(chunk.numbers) == list(plain_chunk.numbers)
        assert list(chunk.findings) == list(plain_chunk.findings)
        assert chunk.leap_seconds == plain_chunk.leap_seconds
        assert chunk.arrays.keys() == plain_chunk.arrays.keys()
        for name, values in chunk.arrays.items():
            plain_values = plain_chunk.arrays[name]
            assert values.dtype == plain_values.dtype
            # As text, NaN equals NaN, and -0.0 differs from 0.0.
            assert repr(values.tolist()) == repr(plain_values.tolist())
        assert list_damaged_rows(chunk) == list_damaged_rows(plain_chunk)


def list_damaged_rows(chunk):
    return {name: mask.nonzero()[0].tolist() for name, mask in chunk.damaged.items() if mask.any()}


def check_counting(content):
    """Both paths find the same words alike, by their text and by their shape."""
    words = list(re.finditer(rb"[^,;|\n]+", content))
    starts = np.array([word.start() for word in words], np.int64)
    stops = np.array([word.end() for word in words], np.int64)
    for by_shape in (False, True):
        counts = compiled.count_alike(content, starts, stops, by_shape)
        assert np.array_equal(counts, plain.count_alike(content, starts, stops, by_shape))


def has_error(chunks, code):
    return any(finding.code == code for finding in chunks[-1].findings)


def check_rewriting(layout, content, values):
    """Unchanged rows stay as they are, and a reversed table reads back."""
    table = as_table(layout, content)
    assert rewrite_rows(layout, values, table, converting=False).splice is None
    reversed_values = values.take(slice(None, None, -1))
    splice = rewrite_rows(layout, reversed_values, table, converting=False).splice
    if splice:
        rewritten = content[: splice.start] + bytes(splice.content) + content[splice.stop :]
        chunks = decode(layout, rewritten, stated_rows=len(values))
        if has_error(chunks, "row-count") and has_error(decode(layout, content), "bad-cell"):
            return  # a damaged row now looks like padding, and the table is still refused
        read_back = join_chunks(layout, chunks)
        for name, column in reversed_values.arrays.items():
            assert not differs(read_back.arrays[name], column).any()
