"""What an HTML element holds, by its tag, its ARIA role or EPUB type, its class and its style."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set

from stories.story import Kind

HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
BLOCKS = HEADINGS | {
    "p", "div", "li", "blockquote", "section", "article", "tr", "td", "th", "dd", "dt", "pre", "hr",
    "body", "table", "ul", "ol", "dl", "main", "header", "footer", "nav", "aside", "figure",
    "figcaption", "caption", "address", "center", "details", "summary", "hgroup", "form",
    "fieldset",
}  # fmt: skip
VOID = frozenset({
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
})  # fmt: skip
# No reader sees their text as prose. The head has no text outside these, so it need not be closed.
SILENT = frozenset({
    "title", "script", "style", "template", "noscript", "svg", "rt", "rp", "select", "button",
    "textarea", "iframe", "audio", "video", "annotation", "xml",
})  # fmt: skip
# The open elements that a start tag ends, unless one of `SCOPES` is nearer.
CLOSED_BY = {
    "li": ("li",),
    "dt": ("dt", "dd"),
    "dd": ("dt", "dd"),
    "td": ("td", "th", "caption"),
    "th": ("td", "th", "caption"),
    "tr": ("tr", "caption"),
    "rt": ("rt", "rp"),
    "rp": ("rt", "rp"),
    "a": ("a",),
}
SCOPES = frozenset({"table", "button", "template", "object"})


def _each(groups: Mapping[Kind, str]) -> dict[str, Kind]:
    return {name: kind for kind, names in groups.items() for name in names.split()}


TAGS = dict.fromkeys(HEADINGS, Kind.HEADING) | _each({
    Kind.CONTENTS: "nav",
    Kind.FURNITURE: "header footer",
    Kind.NOTE: "aside",
    Kind.CAPTION: "figcaption caption",
    Kind.DELETED: "del",
})  # fmt: skip
# EPUB's structural semantics, which ARIA has with "doc-" in front.
TYPES = _each({
    Kind.PAGE_NUMBER: "pagebreak",
    Kind.NOTE_MARK: "noteref backlink",
    Kind.NOTE: "footnote footnotes endnote endnotes rearnote rearnotes note",
    Kind.CONTENTS: "toc landmarks page-list pagelist loi lot index navigation",
    Kind.FURNITURE: "pageheader pagefooter banner contentinfo",
    Kind.BOILERPLATE: "cover titlepage halftitlepage copyright-page imprint colophon dedication",
})  # fmt: skip
# As Project Gutenberg, pandoc, Word and LibreOffice write them, without hyphens or underscores.
CLASSES = _each({
    Kind.PAGE_NUMBER: "pagenum pageno pagenumber",
    Kind.NOTE_MARK: "fnanchor noteref footnoteref msofootnotereference sdfootnoteanc sdendnoteanc",
    Kind.NOTE: "footnote footnotes endnotes sidenote msofootnotetext sdfootnote sdendnote",
    Kind.CONTENTS: "toc",
    Kind.CAPTION: "caption msocaption",
    Kind.BOILERPLATE: "pgboilerplate",
})  # fmt: skip
UNSEEN = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*hidden")
# A rule for some media only, with the rules inside it.
CONDITIONAL = re.compile(r"@[^{};@]*+\{(?:[^{}]++|\{[^{}]*+\})*+\}|/\*(?s:.*?)(?:\*/|\Z)")


def hidden_classes(sheet: str) -> set[str]:
    """The selectors of one class that a style sheet hides.

    >>> hidden_classes("span.aside, p > .x { display: none } .y { color: red }")
    {'span.aside'}
    """
    rules = (rule.partition("{") for rule in CONDITIONAL.sub("", sheet).split("}"))
    return {
        selector.strip()
        for selectors, _, body in rules
        if UNSEEN.search(body)
        for selector in selectors.split(",")
        if re.fullmatch(r"\w*\.[\w-]+", selector.strip())
    }


def role(tag: str, attributes: Mapping[str, str], hidden: Set[str]) -> Kind:
    if not attributes:
        return TAGS.get(tag, Kind.PROSE)
    classes = attributes.get("class", "").split()
    types = f"{attributes.get('epub:type', '')} {attributes.get('role', '')}".split()
    kinds = [TYPES.get(name.removeprefix("doc-")) for name in types]
    if tag not in ("body", "html"):
        names = [*classes, attributes.get("id", "").rstrip("0123456789") if tag == "div" else ""]
        kinds += [CLASSES.get(re.sub("[-_]", "", name.lower())) for name in names]
        styled = any(f".{name}" in hidden or f"{tag}.{name}" in hidden for name in classes)
        if styled or "hidden" in attributes or UNSEEN.search(attributes.get("style", "")):
            kinds.append(Kind.HIDDEN)
    if tag == "div" and attributes.get("title") in ("header", "footer"):
        kinds.append(Kind.FURNITURE)
    return next(filter(None, kinds), TAGS.get(tag, Kind.PROSE))
