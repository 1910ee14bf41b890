"""Parses a generated Markdown page into the plain data that `document.typ` lays out.

It knows only what our templates write: headings, paragraphs, lists, tables, pictures and code.
"""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from ..runtime.base import require

if TYPE_CHECKING:
    from markdown_it.tree import SyntaxTreeNode as Node

Block = dict[str, Any]
"""A heading, paragraph, table or the like. Its "kind" says which, and what else it has."""

Span = dict[str, str]
"""Some "text" in one "style". A link also has the anchor that is its "target"."""

_PLACE_OF_CONTENTS = "<!-- Contents -->"

_MOST_CHARACTERS_IN_SMALL_TYPE = 115
"""Up to this length, a line of code fits the page in type that can still be read."""
_CHARACTERS_IN_WRAPPED_LINE = 92
_CONTINUATION = "↪ "


def parse_blocks(markdown: str) -> list[Block]:
    parser = require("markdown_it").MarkdownIt("commonmark").enable("table")
    root = require("markdown_it.tree").SyntaxTreeNode(parser.parse(markdown))
    blocks = []
    for node in root.children:
        if block := _parse_block(node):
            blocks.append(block)
    return blocks


def _parse_block(node: Node) -> Block | None:
    if node.type == "heading":
        spans = _parse_line(node)
        level = int(node.tag.removeprefix("h"))
        anchor = _join_text(spans).lower().replace(" ", "-")
        return {"kind": "heading", "level": level, "spans": spans, "anchor": anchor}
    if node.type == "paragraph":
        return _parse_paragraph(node)
    if node.type == "bullet_list":
        items = [_parse_line(item.children[0]) for item in node.children]
        return {"kind": "list", "items": items}
    if node.type == "table":
        return _parse_table(node)
    if node.type == "fence":
        return {"kind": "code", "lines": _wrap_code(node.content.splitlines())}
    if node.type == "html_block":
        # Our pages have no HTML blocks but comments, and only one of those means anything here.
        return {"kind": "contents"} if node.content.strip() == _PLACE_OF_CONTENTS else None
    raise ValueError(f"the page has a {node.type}, which cannot be typeset")


def _parse_paragraph(node: Node) -> Block | None:
    if _is_caption(node):
        return None  # the table that follows takes it
    [line] = node.children
    first = line.children[0]
    if first.type == "image":
        return {"kind": "picture", "file": first.attrs["src"], "caption": _parse_spans(first)}
    return {"kind": "paragraph", "spans": _parse_line(node)}


def _is_caption(node: Node) -> bool:
    """Say whether this is a line wholly in italics, just above a table."""
    following = node.next_sibling
    if node.type != "paragraph" or following is None or following.type != "table":
        return False
    [line] = node.children
    types = [piece.type for piece in line.children if not _is_empty_text(piece)]
    return types == ["em"]


def _is_empty_text(node: Node) -> bool:
    return node.type == "text" and not node.content


def _find_caption(table: Node) -> str | None:
    above = table.previous_sibling
    if above is None or not _is_caption(above):
        return None
    return _join_text(_parse_line(above))


def _parse_table(node: Node) -> Block:
    rows = []
    for head_or_body in node.children:
        rows += head_or_body.children
    head, *body = rows
    return {
        "kind": "table",
        "caption": _find_caption(node),
        "head": _parse_row(head),
        "rows": [_parse_row(row) for row in body],
        "right_aligned": [_is_right_aligned(cell) for cell in head.children],
    }


def _parse_row(row: Node) -> list[list[Span]]:
    return [_parse_line(cell) for cell in row.children]


def _is_right_aligned(cell: Node) -> bool:
    return cell.attrs.get("style") == "text-align:right"


def _parse_line(node: Node) -> list[Span]:
    """Parse the text of a heading, paragraph or cell."""
    [line] = node.children
    return _parse_spans(line)


def _parse_spans(parent: Node, style: str = "plain") -> list[Span]:
    spans = []
    text_style = style  # It is "code" between the tags <code> and </code>.
    for node in parent.children:
        if node.type in ("text", "text_special"):
            spans.append({"style": text_style, "text": node.content})
        elif node.type == "code_inline":
            spans.append({"style": "code", "text": node.content})
        elif node.type == "softbreak":
            spans.append({"style": style, "text": " "})
        elif node.type in ("em", "strong"):
            spans += _parse_spans(node, style=node.type)
        elif node.type == "link":
            target = str(node.attrs["href"]).removeprefix("#")
            text = _join_text(_parse_spans(node))
            spans.append({"style": "link", "text": text, "target": target})
        elif node.content == "<br>":
            spans.append({"style": "break", "text": "\n"})
        elif node.content == "<code>":
            text_style = "code"
        elif node.content == "</code>":
            text_style = style
        else:
            raise ValueError(f"the page has {node.content!r}, which cannot be typeset")
    return spans


def _join_text(spans: list[Span]) -> str:
    return "".join(span["text"] for span in spans)


def _wrap_code(lines: list[str]) -> list[str]:
    """Break the lines that would not fit the page, and mark where each goes on."""
    lines = [line.expandtabs().rstrip() for line in lines]
    if all(len(line) <= _MOST_CHARACTERS_IN_SMALL_TYPE for line in lines):
        return lines
    wrapper = textwrap.TextWrapper(
        _CHARACTERS_IN_WRAPPED_LINE, subsequent_indent=_CONTINUATION, break_on_hyphens=False
    )
    wrapped = []
    for line in lines:
        wrapped += wrapper.wrap(line) or [""]
    return wrapped
