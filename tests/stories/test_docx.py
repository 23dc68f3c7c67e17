import pytest

from stories.errors import UnreadableFile
from tests.stories.building import archive, chapters, docx, dropped, load, p, paragraphs, run


def field(code, result):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>' for mark in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{result}{end}"


def test_a_text_box_is_read_once_after_the_sentence_that_holds_it(tmp_path):
    box = f"<w:txbxContent>{p('Tom hid.')}</w:txbxContent>"
    both = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    body = p("Ann ", f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>", "ran.")
    assert paragraphs(load(tmp_path, "a.docx", docx(body))) == ["Ann ran.", "Tom hid."]


def test_tracked_changes_give_the_final_text(tmp_path):
    body = [
        p(f"<w:moveTo>{run('Bo sat.')}</w:moveTo>"),
        p(
            "Ann ",
            "<w:del><w:r><w:delText>hid</w:delText></w:r></w:del>",
            settings="<w:rPr><w:del/></w:rPr>",
        ),
        p(f"<w:ins>{run('Lee ran')}</w:ins>", "."),
        p(f"<w:moveFrom>{run('Bo sat.')}</w:moveFrom>"),
        f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{p('Cy ate.')}</w:tc></w:tr></w:tbl>",
    ]
    story = load(tmp_path, "a.docx", docx(*body))
    assert paragraphs(story) == ["Bo sat.", "Ann Lee ran."]
    assert dropped(story) == [("deleted", text) for text in ("hid", "Bo sat.", "Cy ate.")]


STYLES = (
    '<w:style w:styleId="Secret"><w:rPr><w:vanish/></w:rPr></w:style>'
    '<w:style w:styleId="Aside"><w:basedOn w:val="Secret"/></w:style>'
    '<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style>'
    '<w:style w:styleId="Mine"><w:basedOn w:val="berschrift1"/></w:style>'
)


@pytest.mark.parametrize(
    "inside",
    [
        run("Tom") + run(" and Bo", "<w:vanish/>"),
        run("Tom") + run(" and Bo", '<w:rStyle w:val="Aside"/>'),
        run("Tom", '<w:rStyle w:val="Aside"/><w:vanish w:val="0"/>'),
        run("Tom", "<w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>"),
        run("Tom") + run("1", '<w:vertAlign w:val="superscript"/>'),
        run("Tom") + field("NOTEREF a", run("1")),
        field('HYPERLINK "a"', run("Tom")),
        field(
            "IF </w:instrText></w:r>" + field("REF a", run("Bo")) + "<w:r><w:instrText>", run("Tom")
        ),
        f'<w:fldSimple w:instr="REF a">{run("Tom")}</w:fldSimple>',
        "<w:r><w:t>T</w:t><w:softHyphen/><w:t>om</w:t></w:r>",
    ],
)
def test_what_is_no_part_of_the_sentence_stays_out(tmp_path, inside):
    story = load(tmp_path, "a.docx", docx(p("Ann met ", inside, " there."), styles=STYLES))
    assert paragraphs(story) == ["Ann met Tom there."]


def test_notes_comments_and_headers_are_listed(tmp_path):
    marks = '<w:r><w:footnoteReference w:id="2"/><w:commentReference w:id="2"/></w:r>'
    file = docx(
        p("Ann ran.", marks),
        footnotes=f'<w:footnote w:id="2">{p("Far.")}</w:footnote>',
        comments=f'<w:comment w:id="2">{p("Why?")}</w:comment>',
        header=p("Draft"),
    )
    story = load(tmp_path, "a.docx", file)
    assert story.text == "Ann ran."
    assert dropped(story) == [("header or footer", "Draft"), ("note", "Far."), ("comment", "Why?")]


def test_the_main_part_is_the_one_that_the_package_names(tmp_path):
    assert load(tmp_path, "a.docx", docx(p("Ann ran."), main="other.xml")).text == "Ann ran."


def test_headings_in_any_language_and_drop_caps(tmp_path):
    body = [
        p(field("TOC", run("It begins. 1"))),
        p("It begins.", settings='<w:pStyle w:val="Mine"/>'),
        p("A", settings='<w:framePr w:dropCap="drop"/>'),
        p("NN ran."),
        p("It ends.", settings='<w:outlineLvl w:val="0"/>'),
        p("Tom hid."),
    ]
    story = load(tmp_path, "a.docx", docx(*body, styles=STYLES))
    assert chapters(story) == [(1, "It begins.", "ANN"), (2, "It ends.", "Tom")]


def test_wrapped_text_opened_in_a_word_processor_has_its_paragraphs_again(tmp_path):
    lines = ["“Ann ran to", "the mill.", "Tom hid in", "the barn.”", "", "Bo sat on", "the wall."]
    story = load(tmp_path, "a.docx", docx(*map(p, lines)))
    assert paragraphs(story) == [
        "“Ann ran to the mill. Tom hid in the barn.”",
        "Bo sat on the wall.",
    ]


def test_entities_are_refused(tmp_path):
    xml = f'<!--{" " * 70_000}--><!DOCTYPE d [<!ENTITY a "b">]><d/>'
    with pytest.raises(UnreadableFile, match="entities"):
        load(tmp_path, "a.docx", archive({"word/document.xml": xml}))
