"""Builds small files of each format, and reads them."""

import io
import zipfile
from pathlib import Path
from typing import Any

import pypdf

from stories.loader import load_story
from stories.story import Story

WORDS = frozenset(
    "along long flower bed harbour harold man road some thing something time day today went".split()  # noqa: SIM905
)
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def load(folder: Path, name: str, content: str | bytes) -> Story:
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_story(path, WORDS.__contains__)


def paragraphs(story: Story) -> list[str]:
    parts = story.text.replace("\n\n", "\u2029").split("\u2029")
    return [" ".join(part.split()) for part in parts if part.strip()]


def dropped(story: Story) -> list[tuple[str, str]]:
    return [(piece.kind.value, piece.text) for piece in story.dropped]


def chapters(story: Story) -> list[tuple[int, str, str]]:
    """Each chapter's number, title and first word."""
    return [(c.number, c.title, story.text[c.offset :].split()[0]) for c in story.chapters]


def archive(members: dict[str, str]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return data.getvalue()


def run(text: str, settings: str = "") -> str:
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def p(*content: str, settings: str = "") -> str:
    inside = "".join(piece if piece.startswith("<") else run(piece) for piece in content)
    return f"<w:p><w:pPr>{settings}</w:pPr>{inside}</w:p>"


def _relationships(targets: dict[str, str]) -> str:
    links = (f'<Relationship Type="{RELATIONSHIP}/{k}" Target="{t}"/>' for k, t in targets.items())
    return f'<Relationships xmlns="urn:r">{"".join(links)}</Relationships>'


def docx(*body: str, main: str = "document.xml", **parts: str) -> bytes:
    def xml(root: str, inside: str) -> str:
        return f'<w:{root} xmlns:w="urn:w" xmlns:mc="urn:mc">{inside}</w:{root}>'

    return archive(
        {
            "_rels/.rels": _relationships({"officeDocument": f"/word/{main}"}),
            f"word/{main}": xml("document", f"<w:body>{''.join(body)}</w:body>"),
            f"word/_rels/{main}.rels": _relationships({kind: f"{kind}.xml" for kind in parts}),
            **{f"word/{kind}.xml": xml(kind, inside) for kind, inside in parts.items()},
        }
    )


def odt(body: str, styles: str = "", manifest: str = "") -> bytes:
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "text", "style", "draw"))
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "content.xml": f"<office:document-content {spaces}>"
            f"<office:automatic-styles>{styles}</office:automatic-styles>"
            f"<office:body><office:text>{body}</office:text></office:body>"
            "</office:document-content>",
        }
    )


def epub(documents: dict[str, str], items: str = "", guide: str = "", **others: str) -> bytes:
    """`documents` has each one's name and content, in the order of reading."""
    listed = [
        f'<item id="i{at}" href="{name.replace(" ", "%20")}"/>' for at, name in enumerate(documents)
    ]
    spine = "".join(f'<itemref idref="i{at}"/>' for at in range(len(documents)))
    return archive(
        {
            "META-INF/container.xml": '<container xmlns="urn:c">'
            '<rootfile full-path="book/package.opf"/></container>',
            "book/package.opf": f'<package xmlns="urn:p"><manifest>{"".join(listed[::-1])}{items}'
            f"</manifest><spine>{spine}</spine><guide>{guide}</guide></package>",
            **{f"book/{name}": content for name, content in documents.items()},
            **others,
        }
    )


def at(y: int, text: object, x: int = 72, size: int = 11) -> str:
    return f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET\n"


def page(*lines: str, top: int = 700) -> str:
    return "".join(at(top - 14 * number, line) for number, line in enumerate(lines))


def _pdf_object(value: Any) -> Any:
    generic = pypdf.generic
    if not isinstance(value, dict):
        return generic.NameObject(value)
    return generic.DictionaryObject({_pdf_object(k): _pdf_object(v) for k, v in value.items()})


def pdf(*pages: str, password: str | None = None, algorithm: str = "AES-256") -> bytes:
    """Each page is its content stream."""
    writer = pypdf.PdfWriter()
    font = {"/Subtype": "/Type1", "/BaseFont": "/Helvetica", "/Encoding": "/WinAnsiEncoding"}
    for content in pages:
        sheet, stream = writer.add_blank_page(600, 800), pypdf.generic.DecodedStreamObject()
        sheet[_pdf_object("/Resources")] = _pdf_object(
            {"/Font": {"/F": {"/Type": "/Font", **font}}}
        )
        stream.set_data(content.encode("cp1252"))
        sheet.replace_contents(stream.flate_encode())
    if password is not None:
        writer.encrypt(password, "owner", algorithm=algorithm)
    data = io.BytesIO()
    writer.write(data)
    return data.getvalue()
