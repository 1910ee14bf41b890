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
"""A line of code that is no longer fits the page, in type that can still be read."""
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
    if node.type == "html_block":  # which is a comment
        return {"kind": "contents"} if node.content.strip() == _PLACE_OF_CONTENTS else None
    raise ValueError(f"the page has a {node.type}, which cannot be typeset")


def _parse_paragraph(node: Node) -> Block | None:
    if _is_caption(node):
        return None  # the table that follows takes it
    first = node.children[0].children[0]
    if first.type == "image":
        return {"kind": "picture", "file": first.attrs["src"], "caption": _parse_spans(first)}
    return {"kind": "paragraph", "spans": _parse_line(node)}


def _is_caption(node: Node) -> bool:
    """Say whether this is a line wholly in italics, just above a table."""
    following = node.next_sibling
    if node.type != "paragraph" or following is None or following.type != "table":
        return False
    pieces = [piece for piece in node.children[0].children if piece.type != "text" or piece.content]
    return [piece.type for piece in pieces] == ["em"]


def _parse_table(node: Node) -> Block:
    rows = []
    for head_or_body in node.children:
        for row in head_or_body.children:
            rows.append([_parse_line(cell) for cell in row.children])
    head, *body = rows
    head_cells = node.children[0].children[0].children

    above = node.previous_sibling
    has_caption = above is not None and _is_caption(above)
    return {
        "kind": "table",
        "caption": _join_text(_parse_line(above)) if above and has_caption else None,
        "head": head,
        "rows": body,
        "are_numbers": ["right" in str(cell.attrs.get("style")) for cell in head_cells],
    }


def _parse_line(node: Node) -> list[Span]:
    """Parse the text of a heading, paragraph or cell."""
    [line] = node.children
    return _parse_spans(line)


def _parse_spans(parent: Node, style: str = "plain") -> list[Span]:
    spans = []
    text_style = style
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
            spans.append(
                {"style": "link", "text": _join_text(_parse_spans(node)), "target": target}
            )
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
