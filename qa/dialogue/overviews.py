"""Answers about the story as a whole: a character, the cast, a tie, a summary.

To select is not to prove. Only a tie that z3 derives is `proved` or `presumed`; the rest is
`guessed`, though z3 has checked each thing that is said of a character.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add

from discourse.drs import Origin, Ref
from discourse.drs.entities import Entity
from qa.generation.declension import with_article
from qa.generation.evidence import evidence
from qa.generation.phrasing import Phrasing
from qa.generation.reasons import Reasons
from qa.generation.templates import Filler, listed, sentence_case
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.guessing.citations import has_words
from reasoning.guessing.gate import with_confidence
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import Status, Verdict, established
from reasoning.models.protocol import Proposer, Summariser
from reasoning.overviews import portraits, ties
from reasoning.overviews.appearances import Appearances
from reasoning.overviews.summaries import deeds_among, key_sentences
from reasoning.overviews.ties import Tie
from reasoning.retrieval.passages import WELL_KNOWN
from understanding.lexicon.morphology import spelt

MOST_KINDS, MOST_QUALITIES, MOST_TIES, MOST_DEEDS = 2, 3, 3, 2
MOST_CHARACTERS = 10
# A summary has one sentence for each doubling of the text's length, within these bounds.
SHORTEST_SUMMARY, LONGEST_SUMMARY = 3, 8


def about(narrative: Narrative, ref: Ref, extent: bool = True) -> Answer:
    """What someone or something is, whose, and what the story chiefly tells of it."""
    world, entity = narrative.world, narrative.discourse.cast.get(ref)
    appearances = Appearances.of(world)
    if entity is None or not (seen := appearances.sentences(entity.ref)):
        return unanswered(narrative, say(narrative, "nothing-about"))
    name = Phrasing(narrative).entity(entity.ref)
    said, supports = _portrait(narrative, appearances, entity, name)
    used = {support.sentence for support in supports}
    acts = [m.origin.sentence for m in appearances.mentions(ref) if m.function == "SUBJ"]
    others = [n for n in dict.fromkeys(acts) if n not in used] or [n for n in seen if n not in used]
    deeds = key_sentences(world, others or (seen if not said else ()), MOST_DEEDS)
    said += _retold(narrative, deeds)
    if len(seen) >= WELL_KNOWN and extent:
        said.append(_extent(narrative, name, seen))
    whole = used.union(deeds) >= set(seen)
    caveat = _assumed(narrative, "all-told", name) if whole else _assumed(narrative, "selection")
    verdict = Verdict(Status.GUESSED, supports=(*supports, *citing(deeds)))
    return answered(narrative, verdict, " ".join(said), " ".join(said), caveat)


def characters(narrative: Narrative) -> Answer:
    """The most prominent first, each with the sentence that brings it in."""
    appearances, phrasing = Appearances.of(narrative.world), Phrasing(narrative)
    people = appearances.characters
    named = [entity for entity in people if entity.name]
    labelled: dict[str, Entity] = {}
    for entity in named if len(named) >= MOST_CHARACTERS else people:
        labelled.setdefault(phrasing.entity(entity.ref), entity)
    if not labelled:
        return unanswered(narrative, say(narrative, "no-characters"))
    chosen = list(labelled)[:MOST_CHARACTERS]
    names, chief = listed(narrative.language, chosen), len(people) > MOST_CHARACTERS
    key, form = ("main-characters", False) if chief else ("characters", len(chosen) > 1)
    firsts = [appearances.sentences(labelled[name].ref)[0] for name in chosen]
    verdict = Verdict(Status.GUESSED, supports=citing(firsts))
    reply = say(narrative, key, names, form=form)
    return answered(narrative, verdict, names, reply, _assumed(narrative, "characters"))


def relation(narrative: Narrative, one: Ref, other: Ref) -> Answer:
    """What the first is to the second, or failing that the second to the first."""
    world, phrasing, cast = narrative.world, Phrasing(narrative), narrative.discourse.cast
    if not (cast.get(one) and cast.get(other)):
        return unanswered(narrative, say(narrative, "nothing-about"))
    if cast.current(one) == cast.current(other):
        return unanswered(narrative, say(narrative, "same", phrasing.entity(one)))
    appearances = Appearances.of(world)
    found = ties.between(world, one, other) or ties.between(world, other, one)
    if not found:
        both = sorted(set(appearances.sentences(one)) & set(appearances.sentences(other)))[:1]
        said = [say(narrative, "unrelated", phrasing.entity(one), phrasing.entity(other))]
        said += [say(narrative, "together")] * len(both)
        return unanswered(narrative, " ".join(said), both)
    short = _tie_words(narrative, found)
    verdict = established(reduce(add, (tie.derivation for tie in found)))
    reply = say(narrative, "related", phrasing.entity(found[0].relative), short)
    return answered(narrative, verdict, short, reply)


def summary(
    narrative: Narrative, chapter: int | None = None, proposer: Proposer | None = None
) -> Answer:
    """The story's own key sentences on what its characters do, with names for their pronouns; or a
    model's retelling, if the sentences that it cites bear it out."""
    among = [s.number for s in narrative.sentences if chapter in (None, s.chapter)]
    if not among:
        lacking = "no-chapter" if narrative.sentences else "no-story"
        return unanswered(narrative, say(narrative, lacking, chapter))
    most = min(max(len(among).bit_length() - 2, SHORTEST_SUMMARY), LONGEST_SUMMARY)
    deeds = deeds_among(narrative.world, among)
    if isinstance(proposer, Summariser) and (told := _written(narrative, among, proposer)):
        return told
    chosen = key_sentences(narrative.world, deeds if len(deeds) >= 2 * most else among, most)
    text = " ".join(_retold(narrative, chosen))
    verdict = Verdict(Status.GUESSED, supports=citing(chosen))
    return answered(narrative, verdict, text, text, _assumed(narrative, "summary"))


def _written(narrative: Narrative, among: Sequence[int], writer: Summariser) -> Answer | None:
    world = narrative.world
    words = sum(map(world.texts.size, among))
    shown = key_sentences(world, among, max(1, len(among) * writer.capacity // (words or 1)))
    told = writer.summarise(_retold(narrative, shown))
    cited = sorted(shown[at] for at in told.cited or () if at in range(len(shown)))
    if not (told.text and has_words(world, cited, world.texts.words_of(told.text))):
        return None
    credit = default("proposed", getattr(writer, "name", ""))
    verdict = Verdict(Status.GUESSED, supports=(*citing(cited), credit))
    partial = [_assumed(narrative, "summary")] * (len(shown) < len(among))
    return answered(narrative, verdict, told.text, told.text, *partial)


def _portrait(
    narrative: Narrative, appearances: Appearances, entity: Entity, name: str
) -> tuple[list[str], list[Support]]:
    """A sentence for what it is, and one for what it is like, with all that they rest on."""
    world, cast, label = narrative.world, narrative.discourse.cast, name.lower().split()
    partners = [ref for ref in ties.partners(world, entity.ref) if cast[ref].name]
    partners.sort(key=appearances.prominence, reverse=True)
    tied = [
        tie
        for ref in partners[:MOST_TIES]
        for tie in ties.between(world, entity.ref, ref)[:1]
        if entity.name or tie.noun not in label
    ]
    known = {*label, *(tie.noun for tie in tied)}
    kinds = [k for k in portraits.kinds(world, entity, MOST_KINDS) if k.word not in known]
    qualities = [
        q for q in portraits.qualities(world, entity, MOST_QUALITIES) if q.word not in known
    ]
    if entity.number == "pl":
        return [], []
    what = [
        *(with_article(narrative.language, k.word) for k in kinds),
        *(_tie_words(narrative, [tie]) for tie in tied),
    ]
    said, supports = [], []
    for words, grounds in (
        (what, [k.derivation.supports for k in kinds] + [t.derivation.supports for t in tied]),
        ([q.word for q in qualities], [q.derivation.supports for q in qualities]),
    ):
        own = [support for some in grounds for support in some]
        past = any(world.knowledge.tenses.get(support.sentence) == "past" for support in own)
        told = listed(narrative.language, words)
        said += [say(narrative, "is", name, told, form=past)] if words else []
        supports += own
    forms = narrative.language.table("attributes")["portrait"]
    for one, why in portraits.particulars(world, entity):
        if one.fact.event.word not in {quality.word for quality in qualities}:
            past = world.knowledge.tenses.get(one.sentence) == "past"
            said.append(sentence_case(forms[one.name][past].format(name, one.shown)))
            supports += why.supports
    return said, supports


def _tie_words(narrative: Narrative, found: Sequence[Tie]) -> str:
    language = narrative.language
    nouns = listed(language, list(dict.fromkeys(spelt(language, tie.noun) for tie in found)))
    person = Phrasing(narrative).entity(found[0].person, case="dat")
    return Filler(language).fill(language.table("overviews")["replies"]["tie"], nouns, person)


def _extent(narrative: Narrative, name: str, seen: Sequence[int]) -> str:
    chapters = [c for n in seen if (c := narrative.sentence(n).chapter) is not None]
    if not chapters:
        return say(narrative, "seen", name, len(seen))
    key = "seen-in-chapter" if chapters[0] == chapters[-1] else "seen-in-chapters"
    return say(narrative, key, name, len(seen), chapters[0], chapters[-1])


def _retold(narrative: Narrative, numbers: Sequence[int]) -> list[str]:
    """Sentences out of their context. Speech keeps its pronouns, which its speaker chose."""
    phrasing, said = Phrasing(narrative), []
    for sentence in map(narrative.sentence, numbers):
        mentions = sentence.update.mentions if sentence.update else ()
        whole = Origin(sentence.number, sentence.start, sentence.start + len(sentence.text))
        own = [m.ref for m in mentions if m.spoken or m.form != "pronoun"]
        said.append(sentence_case(phrasing.passage(whole, own)))
    return said


def citing(numbers: Iterable[int]) -> tuple[Support, ...]:
    return tuple(Support("sentence", number) for number in numbers)


def say(narrative: Narrative, key: str, *terms: object, form: bool = False) -> str:
    """`form` chooses the second of a pair of templates."""
    template = narrative.language.table("overviews")["replies"][key]
    return sentence_case((template if isinstance(template, str) else template[form]).format(*terms))


def _assumed(narrative: Narrative, key: str, *terms: str) -> str:
    return str(narrative.language.table("overviews")["assumptions"][key].format(*terms))


def unanswered(narrative: Narrative, reply: str, sentences: Iterable[int] = ()) -> Answer:
    return answered(
        narrative, Verdict(Status.UNKNOWN, supports=citing(sentences)), "unknown", reply
    )


def answered(narrative: Narrative, verdict: Verdict, short: str, reply: str, *more: str) -> Answer:
    reasons = Reasons(Phrasing(narrative))
    defaults = [reasons.word(support) for support in verdict.supports if support.kind == "default"]
    return Answer(
        answer=short,
        reply=reply,
        status=verdict.status.value,
        evidence=evidence(narrative, verdict),
        assumptions=list(dict.fromkeys((*more, *defaults))),
        confidence=with_confidence(narrative.language, verdict).confidence,
    )
