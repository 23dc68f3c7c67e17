"""CommonMark, with footnotes and pandoc's attributes, read as HTML that keeps the file's lines."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from stories.blocks import Block, Document, ends_sentence
from stories.decoding import characters, narrowed, normalised
from stories.formats.html import html_blocks
from stories.limits import Gauge
from stories.story import Kind
from stories.words import either

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

# Between two rules, only keys with their values, lists and comments are front matter.
KEY = r"[\w-]+[ \t]*[:=](?:[ \t].*)?\n"
FRONT_MATTER = re.compile(
    rf"\A(?:---|\+\+\+)[ \t]*\n(?:#.*\n|\n)*{KEY}(?:{KEY}|[ \t#-](?!--).*\n|\n)*+"
    r"(?:---|\.\.\.|\+\+\+)[ \t]*$|\A(?:%.*\n){1,3}",
    re.M,
)
MARKUP = re.compile(rb"\]\([^()\n]*+\)|<[^<>\n]*+>|data:[\w/+;,=]++|[*_`#>\[\]]")
ATTRIBUTES = r"\{(?:[#.-]|\w+=)[^{}\n]*+\}"
EXTENSIONS = re.compile(rf"(?m)^:::.*$|(?<=[)`]){ATTRIBUTES}|[ \t]{ATTRIBUTES}[ \t]*$")
SPAN = re.compile(r"\[([^\[\]]*+)\]\{((?:[#.]|\w+=)[^{}\n]*+)\}")
# Dialogue set with dashes looks like a list. Its dashes are kept, for they make it speech.
DIALOGUE = re.compile(rf"(?m)^- .*(?:[?!]$|[,?!] (?:\w+ ){{0,2}}{either('dialogue', 'verbs')}\b)")
NO_FOOTNOTE = re.compile(r"(?<=\[)\^(?![^\s\[\]]{1,40}\])")
SUPERSCRIPT = re.compile(r"(?<![\[\\])\^([^\s^\[\]]{1,12})\^")


def _parser() -> MarkdownIt:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.footnote import footnote_plugin

    # In a story an indented paragraph is prose, not code.
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("code")
    return parser.use(footnote_plugin, inline=True, move_to_end=False, always_match_refs=True)


def _span(span: re.Match[str]) -> str:
    classes = " ".join(re.findall(r"\.([\w-]+)", span[2]))
    return f'<span class="{classes}">{span[1]}</span>'


def _inline(tokens: list[Token]) -> Iterator[str]:
    for token in tokens:
        if token.type in ("text", "code_inline"):
            yield html.escape(token.content.replace("\n", " "))
        elif token.type == "html_inline":
            yield token.content
        elif token.type.endswith("break"):
            yield "<br>\n" if token.type == "hardbreak" else "\n"
        elif token.type == "image":
            yield f'<img alt="{html.escape(token.content)}">'
        elif token.type == "footnote_ref":
            mark = f"[^{token.meta.get('label', '')}]"
            yield f'<span role="doc-noteref">{html.escape(mark)}</span>'
        elif token.type == "link_open":
            yield f'<a href="{html.escape(str(token.attrGet("href")))}">'
        elif token.type == "link_close":
            yield "</a>"


def _as_html(tokens: list[Token], dropped: list[Block], dialogue: bool) -> Iterator[str]:
    line, marker = 0, ""
    for at, token in enumerate(tokens):
        if token.map and token.map[0] > line:
            yield "\n" * (token.map[0] - line)
            line = token.map[0]
        piece, tag = "", "aside" if token.type.startswith("footnote") else token.tag
        if token.type == "inline":
            piece, marker = marker + "".join(_inline(token.children or [])), ""
        elif token.type == "html_block":
            piece = token.content
        elif token.type == "fence":
            dropped.append(Block(token.content, line + 1, Kind.CODE))
        elif token.type == "heading_open" and token.markup == "-":
            # A sentence with a rule right under it.
            piece = "<p>" if ends_sentence(tokens[at + 1].content) else f"<{tag}>"
        elif token.type == "heading_close" and token.markup == "-":
            piece = "<hr>" if ends_sentence(tokens[at - 1].content) else f"</{tag}>"
        elif token.type == "list_item_open" and len(token.info) > 3:
            # A year that opens a sentence numbers no list.
            marker = f"{token.info}{token.markup} "
        elif token.type == "list_item_open" and token.markup == "-" and dialogue:
            marker = "- "
        elif tag:
            piece = f"</{tag}>" if token.nesting < 0 else f"<{tag}>"
        line += piece.count("\n")
        yield piece


def from_markdown(data: bytes) -> Document:
    """
    >>> from_markdown(b"# Tale\\n\\n> Ann *ran* to [the mill](mill.md).").blocks[-1].text
    'Ann ran to the mill.'
    """
    data = narrowed(data)
    Gauge().markup(data, MARKUP, b"\n")
    source, code_page = characters(data)
    source, dropped = normalised(source), []
    if front := FRONT_MATTER.match(source):
        dropped.append(Block(front[0], 1, Kind.BOILERPLATE))
        source = "\n" * front[0].count("\n") + source[front.end() :]
    source = SUPERSCRIPT.sub(r"<sup>\1</sup>", EXTENSIONS.sub("", SPAN.sub(_span, source)))
    source = NO_FOOTNOTE.sub("&#94;", source)
    rendered = "".join(_as_html(_parser().parse(source), dropped, bool(DIALOGUE.search(source))))
    return Document(dropped + html_blocks(rendered), code_page=code_page)
