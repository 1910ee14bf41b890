"""A column as a PDS4 field. Its type must hold for every cell that the file really has."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..base import Bytes, quote, times
from ..layout import BinaryInteger, BinaryNumber, Column, IeeeReal, spell_pds4_unit
from ..rows import TO_SHAPE
from .elements import Element, in_bytes, leaf, node

_CONSTANTS = ("missing", "invalid", "unknown", "not_applicable", "error")
_CONSTANT_ORDER = ("missing", "error", "invalid", "unknown", "not_applicable")  # the schema's
_NUMBER = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_TIME = re.compile(r"\d{4}-(?:(\d\d-\d\d)|\d{3})(T\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?(Z?)")


@dataclass(frozen=True)
class Field:
    name: str
    data_type: str
    width: int
    column: Column | None = None
    """What gives it a unit, a scaling and a description."""
    constants: tuple[str, ...] = ()
    format: str | None = None
    margin: int = 0
    """The bytes of a cell before the field, which is within any quotation marks."""
    bits: tuple[Element, ...] = ()

    def element(self, kind: str, offset: int | None = None, number: int | None = None) -> Element:
        packed = node("Packed_Data_Fields", leaf("bit_fields", len(self.bits)), *self.bits)
        return node(
            f"Field_{kind}",
            leaf("name", f"{self.name}_{number}" if number else self.name),
            None if offset is None else in_bytes("field_location", offset + 1),
            leaf("data_type", self.data_type),
            None if offset is None else in_bytes("field_length", self.width),
            leaf("field_format", self.format),
            *(_meaning(self.column, self.constants) if self.column else ()),
            packed if self.bits else None,
        )


def _meaning(column: Column, constants: Sequence[str], factor: int = 1) -> Iterator[Element | None]:
    if len(constants) > len(_CONSTANTS):
        raise ValueError(
            f"{column.name} has more than {len(_CONSTANTS)} ways to say that a value is missing"
        )
    yield leaf("unit", column.unit and spell_pds4_unit(column.unit))
    if column.is_scaled or factor != 1:
        yield from (
            leaf("scaling_factor", column.scale * factor),
            leaf("value_offset", column.offset),
        )
    codes = ", ".join(f"{code} = {name}" for code, name in column.codes)
    yield leaf("description", column.description + f" Codes: {codes}." * bool(codes))
    if given := dict(zip(_CONSTANTS, constants, strict=False)):
        yield node(
            "Special_Constants",
            *(leaf(f"{name}_constant", given.get(name)) for name in _CONSTANT_ORDER),
        )


def _distinct(data: bytes, width: int) -> list[bytes]:
    return sorted({each.strip(b" ") for each in set(np.frombuffer(data, f"S{width}").tolist())})


def text_field(column: Column, cells: Bytes) -> Field:
    """Of a column whose values are spelled out. Raises ValueError if PDS4 has no such spelling."""
    cell, width = column.cell, cells.shape[1]
    if cell.kind == "text":
        if cell.quoted and (cells[:, [0, -1]] != ord('"')).any():
            raise ValueError(
                f"the quotation marks of {column.name} are not always in the same place"
            )
        return Field(
            column.name,
            _string_type(column, cells),
            width - 2 * cell.quoted,
            column,
            margin=cell.quoted,
        )
    if cell.kind == "time":
        return _time_field(column, _distinct(cells.tobytes(), width), width)
    for shape in _distinct(cells.tobytes().translate(TO_SHAPE), width):
        if not _NUMBER.fullmatch(shape) and (shape or not column.field):
            texts = _distinct(cells.tobytes(), width)
            sample = next((each for each in texts if each and not _NUMBER.fullmatch(each)), b"")
            found = quote(sample) if sample else "a blank cell"
            raise ValueError(
                f"{column.name} holds {found}, which is not a number as PDS4 spells them"
            )
    letter = {"I": "d", "F": "f"}.get(cell.letter, "e")
    format = f"%{width}" + f".{cell.decimals}" * (cell.kind == "real") + letter
    return Field(
        column.name,
        "ASCII_Integer" if cell.kind == "integer" else "ASCII_Real",
        width,
        column,
        tuple(cell.spell(fill) if cell.letter in "IF" else repr(fill) for fill in column.fills),
        None if cell.loose else format,
    )


def _string_type(column: Column, cells: Bytes) -> str:
    if cells.max() < 128:
        return "ASCII_String"
    try:
        for each in _distinct(cells.tobytes(), cells.shape[1]):
            each.decode()
    except UnicodeDecodeError:
        raise ValueError(f"{column.name} holds text that is neither ASCII nor UTF-8") from None
    return "UTF8_String"


def _time_field(column: Column, texts: list[bytes], width: int) -> Field:
    """Times that PDS4's types would refuse, such as 24:14, are described as plain text."""
    constants, forms, has_oddities = [], set(), False
    has_rules = bool(column.fills or column.impossible_times)
    for text in (each.decode("latin-1") for each in texts):
        match, value = _TIME.fullmatch(text), None
        try:
            value = times.parse(text).value if has_rules and match else None
        except ValueError:
            match = None
        if text and (
            text.strip('"').upper() in column.missing
            or (value is not None and value in column.fills)
        ):
            constants.append(text)
        elif match:
            forms.add(("YMD" if match[1] else "DOY", bool(match[2]), bool(match[3])))
        else:
            has_oddities |= bool(text) or not column.field
    calendars = {calendar for calendar, _, _ in forms} or {"YMD"}
    kind = "Date_Time" if any(has_clock for _, has_clock, _ in forms) else "Date"
    zone = "_UTC" * (kind == "Date_Time" and all(has_zone for _, _, has_zone in forms))
    is_text = has_oddities or len(calendars) > 1
    data_type = "ASCII_String" if is_text else f"ASCII_{kind}_{calendars.pop()}{zone}"
    return Field(column.name, data_type, width, column, tuple(constants))


def binary_field(columns: Sequence[Column], cells: Bytes) -> Field:
    """Of one binary column, or of the bit columns that share some bytes."""
    column, cell = columns[0], columns[0].cell
    if cell.kind == "text":
        return Field(column.name, _string_type(column, cells), cell.width, column)
    assert isinstance(cell, BinaryNumber)
    if cell.kind == "real" and not isinstance(cell, IeeeReal):
        raise ValueError(
            f"{column.name} has the type {cell.data_type}, and PDS4 has only IEEE reals"
        )
    order, fills = (
        "LSB" if cell.is_little_endian else "MSB",
        tuple(map(repr, column.fills)),
    )
    if not isinstance(cell, BinaryInteger):
        return Field(
            column.name,
            f"IEEE754{order}{'Single' if cell.width == 4 else 'Double'}",
            cell.width,
            column,
            fills,
        )
    is_masked = cell.mask and (cells & ~cell.own_bits).any()  # otherwise the mask changes nothing
    if not (cell.bits or is_masked) and cell.width in (1, 2, 4, 8):
        size = "Byte" if cell.width == 1 else f"{order}{cell.width}"
        return Field(
            column.name,
            f"{'Signed' if cell.is_signed else 'Unsigned'}{size}",
            cell.width,
            column,
            fills,
        )
    bits = tuple(element for each in columns for element in _bit_fields(each))
    return Field(column.part_of or column.name, "UnsignedBitString", cell.width, bits=bits)


def _bit_fields(column: Column) -> Iterator[Element]:
    for item in range(column.items or 1) if column.bit_offset else (0,):
        cell = column.item_cell(item)
        assert isinstance(cell, BinaryInteger)
        places = np.flatnonzero(np.unpackbits(cell.own_bits))
        is_in_order = cell.data_type.startswith("MSB") or places[0] // 8 == places[-1] // 8
        if not is_in_order or places[-1] - places[0] >= len(places):
            raise ValueError(
                f"the bits of {column.name} do not lie in a row from the most significant"
            )
        factor = (cell.mask or 1) & -(cell.mask or 1)  # a masked value keeps its low zeros
        yield node(
            "Field_Bit",
            leaf("name", f"{column.name}_{item + 1}" if column.bit_offset else column.name),
            leaf("start_bit_location", places[0] + 1),
            leaf("stop_bit_location", places[-1] + 1),
            leaf("data_type", "SignedBitString" if cell.is_signed else "UnsignedBitString"),
            *_meaning(column, [str(fill // factor) for fill in column.fills], factor),
        )
