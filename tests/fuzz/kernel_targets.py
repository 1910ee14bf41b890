"""Calls the kernel as the runtime never would. It may raise or return, and must not crash.

Random arguments would all fail its first check. So a call that the runtime made is repeated with
one or two things wrong. Each buffer is copied to memory of exactly its size, where the sanitizer
notices an overrun of one byte.
"""

import re
from contextlib import contextmanager, suppress
from functools import partial
from unittest import mock

import numpy as np
from pdsgen.runtime.rows.bulk import Target, compiled

REFUSALS = (ValueError, TypeError, OverflowError, BufferError)
WRONG_CALLS = 8
EXTREMES = [0, -1, 1, 9, 10, 19, 400, 2**31 - 1, -(2**31), 2**32, 2**61, 2**63 - 1, -(2**63)]
FORMATS = ["", "A", "I", "F", "E", "D", "Y", "Z", "YYYY-DDDT", "YYYY-MM-DDTHH:MM:SS." + "s" * 30]


class Recorder:
    """Stands for the kernel, and keeps each call that it passes on."""

    def __init__(self, kernel):
        self.kernel = kernel
        self.calls = []

    def __getattr__(self, name):
        def record(*arguments):
            call = partial(getattr(self.kernel, name), *arguments)
            self.calls.append(call)
            return call()

        return record


@contextmanager
def record_kernel_calls():
    recorder = Recorder(compiled._kernel)
    with mock.patch.object(compiled, "_kernel", recorder):
        yield recorder.calls


def call_wrongly(call, chance):
    call.func(*copy_exactly(call.args))
    for _ in range(WRONG_CALLS):
        arguments = copy_exactly(call.args)
        for _ in range(chance.randint(1, 2)):
            arguments = spoil(arguments, chance)
        with suppress(*REFUSALS):
            call.func(*arguments)


def call_on_lone_cells(layout, content, chance):
    """Decode the start of a word by each format. In a row, reading past a cell would go unseen."""
    word = chance.choice(re.findall(rb" *[^\s,;|]+", content) or [b""])
    text = np.frombuffer(word, np.uint8)[: chance.randint(0, len(word))].copy()
    for column in layout.by_name.values():
        cell = column.cell
        target = Target(cell, len(text), np.zeros(1, np.int64), np.empty(1, cell.dtype))
        with suppress(*REFUSALS):  # as it refuses a binary format
            compiled.decode_fixed(text.reshape(1, len(text)), [target])


def copy_exactly(argument):
    if isinstance(argument, tuple):
        return tuple(map(copy_exactly, argument))
    if isinstance(argument, np.ndarray):
        return argument.copy()
    if isinstance(argument, bytes | memoryview) and len(argument) > 1:  # a delimiter stays bytes
        return np.frombuffer(argument, np.uint8).copy()
    return argument


def spoil(argument, chance):
    """Return an argument with one thing wrong in it."""
    if isinstance(argument, tuple) and argument:
        return spoil_tuple(argument, chance)
    if isinstance(argument, np.ndarray) and argument.size:
        return chance.choice(ARRAY_SPOILERS)(argument, chance)
    if isinstance(argument, bool):
        return not argument
    if isinstance(argument, int):
        return spoil_number(argument, chance)
    if isinstance(argument, str):
        return chance.choice(FORMATS)
    return chance.choice([None, b"", chance.randbytes(1)])


def spoil_tuple(arguments, chance):
    index = chance.randrange(len(arguments))
    is_dropped = chance.random() < 0.05
    spoiled = () if is_dropped else (spoil(arguments[index], chance),)
    return arguments[:index] + spoiled + arguments[index + 1 :]


def spoil_number(number, chance):
    return chance.choice([number - 1, number + 1, number * 2, chance.choice(EXTREMES)])


def change_an_entry(array, chance):
    """Make an offset wrong, or a byte of the rows."""
    changed = array.copy()
    index = chance.choice([0, array.size - 1, chance.randrange(array.size)])
    if array.dtype == np.int64:
        with suppress(OverflowError):  # an entry that is already extreme
            changed.flat[index] = np.int64(spoil_number(int(array.flat[index]), chance))
    elif array.dtype == np.uint8:
        changed.flat[index] = chance.randrange(256)
    return changed


def shorten(array, chance):
    return np.delete(array, -1, axis=chance.randrange(array.ndim))


def lengthen(array, chance):
    return np.concatenate([array, array], axis=chance.randrange(array.ndim))


def misalign(array, chance):
    return np.frombuffer(b"\0" + array.tobytes(), np.uint8).copy()[1:]


def change_strides(array, chance):
    repeated = np.broadcast_to(array[:1].copy(), array.shape)
    return chance.choice([array[::-1], array[..., ::-1], array.T, array[::2], array[:0], repeated])


ARRAY_SPOILERS = [change_an_entry, change_an_entry, shorten, lengthen, misalign, change_strides]
