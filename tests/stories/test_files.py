import io
import zipfile

import pypdf
import pytest

from qa import Session, StoryproofError
from stories.loader import load_story

PARAGRAPHS = [
    "Zoé Marsh carried the lantern to the boathouse.",
    "“It is Mr. Hale’s lantern,” she said.",
]
TEXT = "\n\n".join(PARAGRAPHS) + "\n"
HTML = "<html><head><title>T</title><style>p{}</style></head><body><h1>A Tale</h1>" + "".join(
    f"<p>{p}</p>" for p in PARAGRAPHS
)


def archive(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return data.getvalue()


def docx():
    heading = (
        '<w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr><w:r><w:t>How it began.</w:t></w:r></w:p>'
    )
    body = "".join(
        f"<w:p><w:r><w:t>{p[:7]}</w:t></w:r><w:r><w:t>{p[7:]}</w:t></w:r></w:p>" for p in PARAGRAPHS
    )
    return archive(
        {
            "word/document.xml": f'<w:document xmlns:w="urn:w">'
            f"<w:body>{heading}{body}</w:body></w:document>"
        }
    )


def epub():
    items = '<item id="b" href="b.xhtml"/><item id="a" href="part%20a.xhtml"/>'
    return archive({
        "META-INF/container.xml": '<container xmlns="urn:c">'
        '<rootfile full-path="book/package.opf"/></container>',
        "book/package.opf": f'<package xmlns="urn:p"><manifest>{items}</manifest>'
        '<spine><itemref idref="a"/><itemref idref="b"/></spine></package>',
        "book/b.xhtml": f"<p>{PARAGRAPHS[1]}</p>",
        "book/part a.xhtml": f"<h2>One</h2><p>{PARAGRAPHS[0]}</p>",
    })  # fmt: skip


def pdf(lines):
    writer = pypdf.PdfWriter()
    page, generic = writer.add_blank_page(600, 800), pypdf.generic
    font = {
        "/Type": "/Font",
        "/Subtype": "/Type1",
        "/BaseFont": "/Helvetica",
        "/Encoding": "/WinAnsiEncoding",
    }

    def dictionary(entries):
        return generic.DictionaryObject(
            {
                generic.NameObject(k): dictionary(v)
                if isinstance(v, dict)
                else generic.NameObject(v)
                for k, v in entries.items()
            }
        )

    page[generic.NameObject("/Resources")] = dictionary({"/Font": {"/F": font}})
    content = generic.DecodedStreamObject()
    content.set_data(
        (
            "BT /F 12 Tf 50 750 Td " + "".join(f"({line}) Tj 0 -20 Td " for line in lines) + "ET"
        ).encode("cp1252")
    )
    page.replace_contents(content)
    data = io.BytesIO()
    writer.write(data)
    return data.getvalue()


GUTENBERG = (
    f"Licence words.\n*** START OF THE PROJECT GUTENBERG EBOOK X ***\n\nCHAPTER I\n\n"
    f"{TEXT}\n*** END OF THE PROJECT GUTENBERG EBOOK X ***\nMore."
)
VARIANTS = {
    **{
        f"{name}.txt": TEXT.encode(name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf.txt": TEXT.replace("\n", "\r\n").encode(),
    "cr.txt": TEXT.replace("\n", "\r").encode(),
    "decomposed.txt": TEXT.replace("é", "e\u0301").encode(),
    "wrapped.txt": TEXT.replace("lantern to the ", "lan-\ntern to the\n").encode(),
    "titled.txt": f"THE BOATHOUSE\n\nby Ann Other\n\nChapter One\n\n{TEXT}".encode(),
    "gutenberg.txt": GUTENBERG.encode(),
    "story.md": f"---\ntitle: x\n---\n# A Tale\n\n{TEXT}".replace(
        "the lantern", "*the* [lantern](l.md)"
    ).encode(),
    "story.html": HTML.replace("é", "&eacute;").encode(),
    "story.docx": docx(),
    "story.epub": epub(),
    "story.pdf": pdf([*PARAGRAPHS, "1"]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_kind_of_file_gives_the_same_story(tmp_path, name):
    (tmp_path / name).write_bytes(VARIANTS[name])
    session = Session()
    assert session.load(tmp_path / name).sentences == 2
    answer = session.ask("Who carried the lantern?")
    assert (answer.answer, answer.evidence[0].text) == ("Zoé Marsh", PARAGRAPHS[0])


def test_evidence_has_the_line_of_the_file(tmp_path):
    (tmp_path / "story.txt").write_text(GUTENBERG)
    session = Session()
    session.load(tmp_path / "story.txt")
    assert session.ask("Who carried the lantern?").evidence[0].line == 6


def test_a_real_hyphen_survives_a_line_break(tmp_path):
    (tmp_path / "story.txt").write_text("A well-off man met a well-\noff woman.")
    assert load_story(tmp_path / "story.txt").text.split().count("well-off") == 2


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("scan.pdf", pdf([]), "no text layer"),
        ("cut.pdf", pdf(PARAGRAPHS)[:200], "damaged PDF"),
        ("cut.epub", epub()[:150], "corrupt archive"),
        ("other.zip", archive({"a.txt": "a"}), "neither an EPUB nor a DOCX"),
        (
            "french.txt",
            ("Il était une fois un meunier qui avait trois fils et un chat. " * 3).encode(),
            "English",
        ),
        ("greek.txt", "Μια φορά κι έναν καιρό.".encode(), "English"),
    ],
)
def test_what_cannot_be_read_says_why(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(StoryproofError, match=cause):
        Session().load(tmp_path / name)


def test_an_archive_past_the_limit_is_not_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr("stories.formats.archive.LARGEST_UNPACKED", 100)
    (tmp_path / "big.docx").write_bytes(docx())
    with pytest.raises(StoryproofError, match="unpacks to more than the limit"):
        Session().load(tmp_path / "big.docx")


def answers(path):
    session = Session()
    session.load(path)
    session.tell("She went to the attic.")
    return [
        session.ask(q).model_dump(exclude={"seconds"})
        for q in ("Who carried the lantern?", "Where is Zoé?")
    ]


def test_the_cache_changes_no_answer_and_damage_to_it_is_harmless(tmp_path, monkeypatch):
    (story := tmp_path / "story.txt").write_text(TEXT)
    monkeypatch.setenv("STORYPROOF_CACHE", "")
    expected = answers(story)
    monkeypatch.setenv("STORYPROOF_CACHE", str(tmp_path / "cache"))
    assert answers(story) == expected
    (entry,) = (tmp_path / "cache").iterdir()
    written = entry.stat().st_mtime_ns
    assert answers(story) == expected
    assert entry.stat().st_mtime_ns == written
    entry.write_bytes(entry.read_bytes()[:-40] + b"x" * 40)
    assert answers(story) == expected
    monkeypatch.setenv("STORYPROOF_CACHE", str(story / "not a folder"))
    assert answers(story) == expected


def test_one_windows_letter_in_a_utf8_file_spoils_no_other(tmp_path):
    (tmp_path / "story.txt").write_bytes(TEXT.encode() + "Noël ran.".encode("cp1252"))
    assert load_story(tmp_path / "story.txt").text == TEXT + "Noël ran."


@pytest.mark.parametrize(
    ("name", "encoding"), [("Даша", "cp1251"), ("小明", "gbk"), ("サクラ", "cp932")]
)
def test_the_code_page_of_another_script_is_refused_with_its_line(tmp_path, name, encoding):
    (tmp_path / "story.txt").write_bytes(f"Ann sang.\nShe met {name}.".encode(encoding))
    with pytest.raises(StoryproofError, match=r"line 2.*save it as UTF-8"):
        Session().load(tmp_path / "story.txt")


def test_western_punctuation_is_not_taken_for_another_script(tmp_path):
    text = "«¿Él?» said Conceição, “née Müßig…” ···· ×××× It was créée."
    (tmp_path / "story.txt").write_bytes(text.encode("cp1252"))
    assert load_story(tmp_path / "story.txt").text == text
