"""Files of every kind, through a session."""

import pytest

from qa import Session, StoryproofError
from tests.stories.building import archive, docx, epub, odt, p, page, pdf

PARAGRAPHS = [
    "Zoé Marsh carried the lantern to the boathouse.",
    "“It is Mr. Hale’s lantern,” she said.",
]
TEXT = "\n\n".join(PARAGRAPHS) + "\n"
HTML = "<html><head><title>T</title><style>p{}</style></head><body><h1>A Tale</h1>" + "".join(
    f"<p>{p}</p>" for p in PARAGRAPHS
)


DOCX = docx(
    p("How it began.", settings='<w:pStyle w:val="Heading1"/>'),
    *(p(text[:7], text[7:]) for text in PARAGRAPHS),
)
EPUB = epub(
    {"part a.xhtml": f"<h2>One</h2><p>{PARAGRAPHS[0]}</p>", "b.xhtml": f"<p>{PARAGRAPHS[1]}</p>"}
)
RTF = "{\\rtf1\\ansi " + "\\par ".join(PARAGRAPHS) + "}"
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
    "story.docx": DOCX,
    "story.epub": EPUB,
    "story.pdf": pdf(page(*PARAGRAPHS, "1")),
    "story.odt": odt("".join(f"<text:p>{text}</text:p>" for text in PARAGRAPHS)),
    "story.rtf": RTF.encode("cp1252"),
    "rtf-named.doc": RTF.encode("cp1252"),
    "html-named.txt": HTML.encode("utf-16"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_every_kind_of_file_gives_the_same_story(tmp_path, name):
    (tmp_path / name).write_bytes(VARIANTS[name])
    session = Session()
    assert session.load(tmp_path / name).sentences == 2
    answer = session.ask("Who carried the lantern?")
    assert (answer.answer, answer.evidence[0].text) == ("Zoé Marsh", PARAGRAPHS[0])
    assert answer.status == "proved"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("source.html", "<p>Ann carried\n\n<!-- a\n\nb -->the lantern.</p>\n<p>Tom ran.</p>"),
        ("spaced.txt", "Ann carried\n\nthe lantern.\n\n\nTom ran."),
    ],
)
def test_a_blank_line_inside_a_sentence_does_not_end_it(tmp_path, name, content):
    (tmp_path / name).write_text(content)
    session = Session()
    assert session.load(tmp_path / name).sentences == 2
    assert session.ask("What did Ann carry?").answer == "the lantern"
    assert session.ask("Who ran?").evidence[0].line == 6


def test_evidence_has_the_line_of_the_file(tmp_path):
    (tmp_path / "story.txt").write_text(GUTENBERG)
    session = Session()
    session.load(tmp_path / "story.txt")
    assert session.ask("Who carried the lantern?").evidence[0].line == 6


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("scan.pdf", pdf(""), "no text layer"),
        ("cut.pdf", pdf(page(*PARAGRAPHS))[:200], "damaged PDF"),
        ("cut.epub", EPUB[:150], "corrupt archive"),
        ("other.zip", archive({"a.txt": "a"}), "not an EPUB, a DOCX or an ODT"),
        ("old.doc", b"\xd0\xcf\x11\xe0" + bytes(60), "old Word file"),
        ("locked.docx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("titles.html", b"<nav>Home</nav>", "is empty but for: contents"),
        (
            "french.txt",
            ("Il était une fois un meunier qui avait trois fils et un chat. " * 3).encode(),
            "in French",
        ),
        ("greek.txt", "Μια φορά κι έναν καιρό.".encode(), "in Greek"),
    ],
)
def test_what_cannot_be_read_says_why(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(StoryproofError, match=cause):
        Session().load(tmp_path / name)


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
