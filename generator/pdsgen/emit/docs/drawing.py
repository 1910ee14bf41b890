"""The geometry of a picture: where each box, letter and caption goes, in pixels.

Bytes run from left to right in lines, like text. Each stretch of them is a box. One that has a
caption also has the number of its first byte above it, and a rule that drops to the caption below.

    1     7
    [12.5][ab]
    |     | FLAG
    | TEMPERATURE
"""

from collections.abc import Sequence
from dataclasses import dataclass

BYTES_IN_LINE = 32  # so that a picture can still be read on a phone

_MOST_HEIGHT = 620  # so that a picture fits a printed page
_SIDE_MARGIN = 12
_BOTTOM_MARGIN = 2
_TITLE_HEIGHT = 34
_TITLE_LETTER_WIDTH = 7.5
_TITLE_CAPITAL_WIDTH = 10.5
_LINE_HEIGHT = 66  # the byte numbers, the boxes and one level of captions
_NUMBER_HEIGHT = 14
_BYTE_WIDTH = 13
_CAPTION_HEIGHT = 16
_CAPTION_INDENT = 4  # between a caption and the rule on either side of it
_LETTER_WIDTH = 6.8  # in a caption or a byte number, at most
_LETTERS_BETWEEN_NUMBERS = 0.5  # the least space between two byte numbers


@dataclass
class Stretch:
    """Successive bytes that belong together, such as a cell."""

    start: int
    """The place of its first byte, counted from 0."""
    text: str
    caption: str = ""
    """What the bytes are. It is empty for a gap."""
    is_array: bool = False

    @property
    def stop(self) -> int:
        """The position just after its last byte."""
        return self.start + len(self.text)


@dataclass
class Letter:
    x: int
    """The place of its middle."""
    text: str


@dataclass
class Box:
    x: int
    y: int
    width: int
    letters: list[Letter]
    ticks: list[int]
    """The x of each border between two of its bytes."""
    number: int | None
    """The number of its first byte, counted from 1, if that is shown."""
    caption: str
    caption_drop: int
    """How far below the box its caption stands."""

    @property
    def right(self) -> float:
        """The x at which both the box and its caption have ended."""
        caption_right = self.x + _CAPTION_INDENT + len(self.caption) * _LETTER_WIDTH
        return max(self.x + self.width, caption_right)


@dataclass
class Drawing:
    boxes: list[Box]
    height: int
    in_hexadecimal: bool

    def find_width(self, title: str) -> int:
        """Find the width that holds the boxes and the title, whose text the template gives."""
        capitals = sum(letter.isupper() for letter in title)
        other_letters = len(title) - capitals
        title_width = capitals * _TITLE_CAPITAL_WIDTH + other_letters * _TITLE_LETTER_WIDTH
        title_right = _SIDE_MARGIN + title_width
        box_rights = [box.right for box in self.boxes]
        return round(max([title_right, *box_rights])) + _SIDE_MARGIN


def draw(stretches: Sequence[Stretch], *, in_hexadecimal: bool = False) -> list[Drawing]:
    """Draw the stretches, in several drawings if one would be too tall for a printed page."""
    drawings = []
    boxes: list[Box] = []
    top = _TITLE_HEIGHT
    for line in _break_into_lines(stretches):
        levels = _choose_caption_levels(line)
        deepest_level = max(levels.values(), default=0)
        line_height = _LINE_HEIGHT + deepest_level * _CAPTION_HEIGHT
        if boxes and top + line_height > _MOST_HEIGHT:
            drawings.append(Drawing(boxes, top + _BOTTOM_MARGIN, in_hexadecimal))
            boxes = []
            top = _TITLE_HEIGHT
        boxes += _draw_line(line, top, levels, in_hexadecimal)
        top += line_height
    drawings.append(Drawing(boxes, top + _BOTTOM_MARGIN, in_hexadecimal))
    return drawings


def _break_into_lines(stretches: Sequence[Stretch]) -> list[list[Stretch]]:
    """Break between stretches where they allow it, and within those longer than a line."""
    lines: list[list[Stretch]] = [[]]
    room = BYTES_IN_LINE
    for stretch in stretches:
        for offset in range(0, len(stretch.text), BYTES_IN_LINE):
            text = stretch.text[offset : offset + BYTES_IN_LINE]
            if len(text) > room:
                lines.append([])
                room = BYTES_IN_LINE
            lines[-1].append(Stretch(stretch.start + offset, text, stretch.caption))
            room -= len(text)
    return lines


def _choose_caption_levels(line: list[Stretch]) -> dict[int, int]:
    """Drop each caption below those to its right that it would run into.

    Return the level of each caption, by the start of its stretch. Level 0 is just below the boxes.
    """
    levels: dict[int, int] = {}
    for stretch in reversed(line):
        if not stretch.caption:
            continue
        caption_width = len(stretch.caption) * _LETTER_WIDTH + 2 * _CAPTION_INDENT
        bytes_under_caption = caption_width / _BYTE_WIDTH
        caption_end = stretch.start + bytes_under_caption
        levels_in_the_way = [level for start, level in levels.items() if start < caption_end]
        levels[stretch.start] = max(levels_in_the_way) + 1 if levels_in_the_way else 0
    return levels


def _draw_line(
    line: list[Stretch], top: int, levels: dict[int, int], in_hexadecimal: bool
) -> list[Box]:
    boxes = []
    last_number_right = 0.0
    for stretch in line:
        x = _SIDE_MARGIN + (stretch.start - line[0].start) * _BYTE_WIDTH
        width = len(stretch.text) * _BYTE_WIDTH

        # The numbers of narrow cells would run together, so some are left out.
        number = None
        if stretch.caption and x >= last_number_right:
            number = stretch.start + 1
            letter_count = len(str(number)) + _LETTERS_BETWEEN_NUMBERS
            last_number_right = x + letter_count * _LETTER_WIDTH

        level = levels.get(stretch.start, 0)
        box = Box(
            x=x,
            y=top + _NUMBER_HEIGHT,
            width=width,
            letters=_place_letters(stretch.text, x, in_hexadecimal),
            ticks=list(range(x + _BYTE_WIDTH, x + width, _BYTE_WIDTH)),
            number=number,
            caption=stretch.caption,
            caption_drop=(level + 1) * _CAPTION_HEIGHT,
        )
        boxes.append(box)
    return boxes


def _place_letters(text: str, left: int, in_hexadecimal: bool) -> list[Letter]:
    letters = []
    for index, character in enumerate(text):
        middle = left + index * _BYTE_WIDTH + _BYTE_WIDTH // 2
        if in_hexadecimal:
            byte = ord(character) % 256
            letters.append(Letter(middle, f"{byte:02x}"))
        elif character != " ":
            letters.append(Letter(middle, character))
    return letters
