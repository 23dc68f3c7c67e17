import pytest

from stories.errors import UnreadableFile
from tests.stories.building import docx, epub, load, odt, p, page, pdf

SENTENCE = "Ann ran to the mill. "
FILES = {
    "a.txt": lambda n: SENTENCE * n,
    "wide.txt": lambda n: (SENTENCE * n).encode("utf-32"),
    "a.md": lambda n: f"*Ann* ran to [the mill]({'m' * 200}).\n\n" * n,
    "a.html": lambda n: f"<script>{'x' * 2000}</script>" + f"<p id={'m' * 200}>{SENTENCE}" * n,
    "a.rtf": lambda n: r"{\rtf1{\pict " + "ab" * 2000 + "}" + (SENTENCE + r"\par ") * n + "}",
    "a.docx": lambda n: docx(p(SENTENCE) * n),
    "a.odt": lambda n: odt(f"<text:p>{SENTENCE}</text:p>" * n),
    "a.epub": lambda n: epub({f"{at}.xhtml": f"<p>{SENTENCE}</p>" for at in range(n)}),
    "a.pdf": lambda n: pdf(*[page(SENTENCE)] * n),
}


@pytest.mark.parametrize("name", FILES)
def test_the_limit_counts_text_and_not_markup(tmp_path, monkeypatch, name):
    monkeypatch.setattr("stories.limits.LONGEST_TEXT", 1000)
    assert load(tmp_path, name, FILES[name](40)).text.count("Ann") == 40
    # The refusal comes before the work of making a story.
    monkeypatch.setattr("stories.loader.assemble", None)
    with pytest.raises(UnreadableFile, match="limit of 1,000 characters"):
        load(tmp_path, name, FILES[name](60))


@pytest.mark.parametrize(
    ("limit", "name", "cause"),
    [
        ("LARGEST_UNPACKED", "a.docx", "unpacks to more than the limit"),
        ("LARGEST_UNPACKED", "a.pdf", "unpacks to more than the limit"),
        ("MOST_TAGS", "a.html", "limit of 10 pieces of markup"),
        ("MOST_PAGES", "a.pdf", "limit of 10 pages"),
    ],
)
def test_the_other_limits(tmp_path, monkeypatch, limit, name, cause):
    monkeypatch.setattr(f"stories.limits.{limit}", 10)
    with pytest.raises(UnreadableFile, match=cause):
        load(tmp_path, name, FILES[name](11))
