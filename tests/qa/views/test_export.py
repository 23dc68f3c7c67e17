import json

import conllu
import z3

from discourse.first_order import Atom, Compound
from qa.views import export
from tests.qa.conftest import STORY


def test_z3_loads_the_smtlib_export_and_it_means_what_the_story_does(run, story):
    story.write_text('Every heron is shy. Zoé is a heron. "(assert false) |x|," said O\'Neil.')
    solver = z3.Solver()
    solver.from_string(exported := run("read", story, "--format", "smtlib")[1])
    assert solver.check() == z3.sat
    solver = z3.Solver()
    solver.from_string(exported + "(assert (forall ((s Entity)) (not (p2_shy actual s))))")
    assert solver.check() == z3.unsat


def test_smtlib_has_no_connective_with_fewer_than_two_arguments():
    atom = Atom("p", ("x",))
    lone = Compound("exists", (Compound("or", (Compound("and", (atom,)),)),))
    empty = Compound("implies", (Compound("and", ()), Compound("or", ())))
    assert export._smt(Compound("and", (lone, empty))) == "(and (p1_p x) (=> true false))"


def test_the_other_exports(run, story):
    assert "│ row(e1)  agent(e1, x1)" in run("read", story)[1]
    assert (
        "fof(sentence_2, axiom, (! [X3] : (p2_heron(actual,X3) =>"
        in run("read", story, "--format", "tptp")[1]
    )
    exported = json.loads(run("read", story, "--format", "json")[1])
    assert exported["entities"][0]["name"] == "Odile"
    assert [c["type"] for c in exported["drs"]["conditions"]][-2:] == ["implies", "not"]


def test_the_report_keeps_a_story_as_text(run, story, tmp_path):
    story.write_text(
        'Odile wrote <script>alert("hi")</script> on the wall. She laughed. The \x1b[31mend.'
    )
    assert run("report", story, "-o", tmp_path / "page.html")[0] == 0
    page = (tmp_path / "page.html").read_text()
    assert "<script" not in page and "\x1b" not in page
    assert "&lt;script&gt;" in page and 'title="Odile">She</mark>' in page


def test_a_report_never_replaces_the_story(run, story):
    assert run("report", story, "-o", story)[0] == 2
    assert story.read_text() == STORY


def test_a_fused_word_has_a_range_line_and_a_noun_keeps_its_ending(run):
    text = "Le faine della valle vogliono dargli la caccia."
    (sentence,) = conllu.parse(run("read", "-", "--format", "conllu", stdin=text)[1])
    ranges = [(word["id"], word["form"]) for word in sentence if isinstance(word["id"], tuple)]
    assert ranges == [((3, "-", 4), "della"), ((7, "-", 8), "dargli")]
    assert [word["form"] for word in sentence][:5] == ["Le", "faine", "della", "di", "la"]
    assert sentence.metadata["text"] == text
