import json

import pytest

from qa import Proposal, Session, StoryproofError
from qa.session import workspace_of


@pytest.mark.parametrize(
    ("story", "question", "answer", "reply"),
    [
        ("Ugo non dorme.", "Ugo dorme?", "no", "No."),
        ("Ugo canta.", "Ugo canta?", "yes", "Sì."),
        ("Ugo canta.", "Ugo ha un cane?", "unknown", "La storia non lo dice."),
        ("Elsa andò nell'orto.", "Dov'è Elsa?", "l'orto", "Elsa è nell'orto."),
        ("Ugo diede un osso al cane.", "A chi diede un osso Ugo?", "il cane", "Al cane."),
        ("Der Hund bellt.", "Bellt der Hund?", "yes", "Ja, der Hund bellt."),
        ("Der Hund bellt nicht.", "Bellt der Hund?", "no", "Nein."),
        ("Ida ging in den Stall.", "Wo ist Ida?", "der Stall", "Ida ist im Stall."),
        ("Ida gab dem Jungen ein Ei.", "Wer hat das Ei?", "der Junge", "Der Junge."),
        (
            "Der Großvater heißt Otto.",
            "Wie heißt der Großvater?",
            "Otto",
            "Der Großvater heißt Otto.",
        ),
        ("Otto hat zwölf Eier.", "Wie viele Eier hat Otto?", "12", "12."),
    ],
)
def test_the_reply_is_in_the_language_and_the_short_answer_is_not(story, question, answer, reply):
    session = Session()
    session.tell(story)
    given = session.ask(question)
    assert (given.answer, given.reply) == (answer, reply)


def test_assumptions_and_why_are_in_the_language(talk):
    out = talk("Ida legte einen roten Ball in den Korb.", "Wo ist der Ball?", "/why")
    assert "der rote Ball hat seit Satz 1 den Ort nicht gewechselt" in out
    assert "Die Geschichte sagt:" in out
    assert "Legen (Ida, Objekt: ein roter Ball" in out
    assert "Unter diesen Annahmen folgt: Der Ball ist im Korb." in out


@pytest.mark.parametrize(
    ("story", "request_", "said"),
    [
        ("fontana", "Parlami di Ettore", "un falegname"),
        ("faehre", "Wer sind die Figuren?", "Anton"),
    ],
)
def test_an_overview_is_given_in_each_language(story, request_, said):
    session = Session()
    session.load(story)
    answer = session.ask(request_)
    assert answer.status == "guessed"
    assert said in answer.reply


def test_each_case_of_a_batch_has_its_own_language(run):
    cases = [("Nina dorme.", "Chi dorme?"), ("Nina schläft.", "Wer schläft?")]
    lines = [json.dumps({"id": s, "turns": [{"tell": s}, {"ask": q}]}) for s, q in cases]
    _, out, _ = run("batch", stdin="\n".join(lines))
    answers = [json.loads(line)["results"][1] for line in out.splitlines()]
    assert [(one["answer"], one["status"]) for one in answers] == [("Nina", "proved")] * 2


def test_another_language_is_named():
    session = Session()
    told = session.tell("Le chat dort sur la table et les enfants jouent dans le jardin.")
    answer = session.ask("Where is the cat?")
    assert "French" in told.notice
    assert answer.status == "failed"
    assert "French" in answer.reply


def test_a_question_in_another_language_is_not_translated():
    session = Session()
    session.tell("Die Katze schläft unter dem Tisch, und der Hund liegt vor der Tür des Hauses.")
    answer = session.ask("Where is the cat?")
    assert answer.status == "failed"
    assert "Please ask in German" in answer.reply


def test_a_named_language_overrules_detection():
    session = Session(language="it")
    session.tell("Nina ride.")
    assert session.ask("Chi ride?").reply == "Nina."


def test_an_unknown_language_code_is_refused():
    with pytest.raises(StoryproofError, match="choose from auto, de, en, it"):
        Session(language="xx")


@pytest.mark.parametrize(("story", "said"), [("fontana", "Risultato"), ("faehre", "Gefunden")])
def test_a_bundled_story_is_checked_in_its_language_and_has_no_slip(run, tmp_path, story, said):
    code, out, _ = run("check", story)
    assert (code, out.startswith(said)) == (0, True)
    assert run("report", story, "-o", tmp_path / "page.html")[0] == 0
    assert said in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_follow_up_keeps_an_elided_article_with_its_noun():
    session = Session()
    session.tell("Ugo nascose l'anello perché aveva paura.")
    assert session.ask("Chi nascose l'anello?").answer == "Ugo"
    assert session.ask("Perché?").answer == "perché aveva paura"


def test_an_assumption_about_gender_is_worded():
    session = Session()
    session.tell("Otto lachte. Seine Tochter Mia sang.")
    assumed = session.ask("Wer ist Mias Vater?").assumptions
    assert assumed == ["Otto ist männlich, nach Namen und Pronomen zu urteilen"]


def test_a_model_s_english_is_put_back_into_the_story_s_words():
    class Bilingual:
        name = "a bilingual"

        def propose(self, passages, question, choices=(), history=()):
            return [Proposal("a large piece of Kreide", 0.99)]

        def verify(self, passages, question, answer, history=()):
            return 0.99

    session = Session(proposer=Bilingual())
    session.tell("Der Wolf ging zum Krämer. Dort fand sich ein großes Stück Kreide für ihn.")
    answer = session.ask("Was erstand der Wolf beim Krämer?")
    assert (answer.answer, answer.status) == ("Stück Kreide", "guessed")


class English:
    """It answers in English, and says yes to anything."""

    name = "a stand-in for flan-t5-large"

    def propose(self, passages, question, choices=(), history=()):
        return [Proposal("yes" if choices else "the ducks", 0.99)]

    def verify(self, passages, question, answer, history=()):
        return 0.998


def test_an_english_word_of_the_model_is_found_in_the_story_by_its_concept():
    session = Session(proposer=English())
    session.tell("Der Ring lag im Teich. Da tauchten die Enten, und bald war er wieder da.")
    answer = session.ask("Wer holte den Ring?")
    assert (answer.answer, answer.status) == ("Enten", "guessed")


def test_an_italian_question_that_is_not_parsed_is_still_a_yes_or_no():
    session = Session(proposer=English())
    session.tell("Il fornaio chiese perdono al ragazzo, ah, davanti a tutto il paese.")
    answer = session.ask("Il fornaio, mah, che chiese perdono di al ragazzo che, chiese?")
    assert answer.status != "failed"
    answer = session.ask("Fornaio il il implorò di di perdono a?")
    assert not workspace_of(session).last.asked.query.is_read
    assert (answer.answer, answer.status) == ("yes", "guessed")
