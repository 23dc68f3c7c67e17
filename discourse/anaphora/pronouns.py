"""Third-person pronouns.

A candidate must be accessible, agree in number and gender, and not be another argument of the same
verb; a reflexive must be one. "They" may also gather several people who were mentioned together.
Among the candidates for "he", "she" and "they" in a story, a learned scorer chooses. Its books have
no "it", no general rules and no questions, so there the most salient candidate wins.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from discourse.anaphora import beliefs, concord, conversation, ranking
from discourse.anaphora.descriptions import bearers, unbuilt_names
from discourse.anaphora.features import Anaphor
from discourse.anaphora.ranking import NO_ONE, Candidate, Row, band
from discourse.anaphora.salience import UNKNOWN_NAME, agreeing, agreement, fit, salience
from discourse.context import Context, Scene, Slot
from discourse.cues import LULL
from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Entity
from understanding.fstructure import FStructure, is_plural

# A rival has this share of the winner's salience; less will do for someone who agrees as well.
CLOSE_RIVAL = 0.55
EQUAL_RIVAL = 0.3
# Below this share, a candidate is out of mind.
FAINT_RIVAL = 0.04
# With no rival in mind, a learned choice of this probability is beyond doubt.
LIKELY = 0.7
POOR_AGREEMENT = 0.1
# The salience of someone whom the sentence has named, though that phrase is not yet built.
NAMED_HERE = 3.0
MOST_CANDIDATES = 8
PAIR_REACH = 2

Scored = list[tuple[float, Candidate]]


@dataclass(frozen=True, slots=True)
class Antecedent:
    """One referent, or several to be gathered into a group. Its `rivals` nearly won.

    `chance` is its probability, if a scorer chose it. It may be `doubtful` with no rival, if
    the pronoun may well mean no one who is known.
    """

    refs: tuple[Ref, ...]
    rivals: tuple[Ref, ...] = ()
    chance: float | None = None
    doubtful: bool = False


def resolve(pronoun: FStructure, slot: Slot, context: Context, scene: Scene) -> Antecedent | None:
    kind = pronoun["PRONTYPE"]
    if kind in ("reflexive", "reciprocal") and context.subject:
        local = [ref for ref in context.mates or (context.subject,) if scene.cast.get(ref)]
        fitting = [ref for ref in local if agreement(scene.language, pronoun, scene.cast[ref])]
        people = pronoun["GEND"] == "neuter" and any(scene.cast[ref].gender for ref in local)
        if fitting or (local and pronoun["GEND"] not in GENDERS and not people):
            bound = scene.cast[(fitting or local)[0]]
            return Antecedent((bound.ref,), chance=bound.surety, doubtful=bound.in_doubt)
    if kind in ("former", "latter"):
        return _former_or_latter(kind, slot, scene)
    if supposed := _singular_they(pronoun, context, scene):
        return Antecedent((supposed,))
    scored = _candidates(pronoun, slot, context, scene)
    scored = _nameless(pronoun, scored, slot, scene) or scored
    if not scored:
        return _by_wide_scope(pronoun, scene)
    if pronoun["GEND"] in GENDERS and not scene.language.has("concord"):
        scored = _not_of_beasts(scored, scene)
    ruled = scene.cast[scored[0][1][0]].box.kind == "if"
    learned = scene.language.has("learned-reference")
    lawlike = context.tense == "pres" and context.box.kind in ("if", "then") and not context.speaker
    if scene.asking or ruled or lawlike or pronoun["GEND"] == "neuter" or not learned:
        return _most_salient(pronoun, scored, ruled, scene)
    return _vessel(pronoun, scored, slot, scene) or _likeliest(
        pronoun, _on_stage(pronoun, scored, scene), slot, context, scene
    )


def _on_stage(pronoun: FStructure, scored: Scored, scene: Scene) -> Scored:
    """Amid a conversation, the narration's "he" is one of those present if he can be, and not
    someone who has only been spoken of, or named as an owner."""
    turns = conversation.live_turns(scene)
    talking = scene.cue.quote or (turns and scene.sentence - turns[0].origin.sentence <= 1)
    if not talking or pronoun["GEND"] not in GENDERS or scene.is_spoken(pronoun):
        return scored
    entities = [scene.cast[refs[0]] for _, refs in scored]
    absent = {
        entity.ref
        for entity in entities
        if entity.trail and not entity.spoke and entity.mentions <= len(entity.trail)
        if all(m.spoken or m.function == "POSS" for m in entity.trail if m.form != "pronoun")
        if all(m.spoken or m.function != "SUBJ" for m in entity.trail)
        if all(m.function != "VOCATIVE" for m in entity.trail)
    }
    present = any(
        entity.gender == pronoun["GEND"] and scene.sentence - entity.last_sentence <= LULL
        for entity in entities
        if entity.ref not in absent
    )
    return [pair for pair in scored if not (present and pair[1][0] in absent)]


def _likeliest(
    pronoun: FStructure, scored: Scored, slot: Slot, context: Context, scene: Scene
) -> Antecedent | None:
    """The scorer's choice. It is no surer than the description that it goes back to."""
    cast = scene.cast
    sexed = [(s, refs) for s, refs in scored if not refs[1:] and cast[refs[0]].gender]
    leading = max(sexed or scored[:1], key=lambda pair: cast[pair[1][0]].times_spelt_out)
    shown = list(dict.fromkeys([*scored[:MOST_CANDIDATES], leading]))
    entities = [cast[refs[0]] for _, refs in shown if len(refs) == 1]
    anaphor = Anaphor(pronoun, slot, context, scene, entities)
    believed, number = beliefs.believed(anaphor, entities), anaphor.number
    rows: dict[Candidate, Row] = {(): anaphor.row([f"{number}: {NO_ONE}"], {})}
    for at, (score, refs) in enumerate(shown):
        said = [f"{number}: salience rank {band(at, 0, 1, 2)}"]
        values = {f"{number}: salience": math.log(score + 0.01) / 2}
        if len(refs) > 1:
            far = max(scene.sentence - cast[ref].last_sentence for ref in refs)
            said += [f"gathered {len(refs)}", f"gathered within {band(far, 0, 1)}"]
            said += [f"gathered names {band(sum(bool(cast[r].name) for r in refs), 0, 1)}"]
            rows[refs] = anaphor.row(said, values)
        else:
            rows[refs] = anaphor.row(said, values | believed.get(refs[0], {}), cast[refs[0]])
    ranked = ranking.rank("pronoun", scene.origin(pronoun), rows, scene)
    new, ranked = not ranked[0][1], [pair for pair in ranked if pair[1]]
    first, main = cast[ranked[0][1][0]], cast[leading[1][0]]
    if new and not first.gender and main.gender == pronoun["GEND"] and main.name:
        # It is of no one near, and a story goes back to its main character.
        ranked = [(ranked[0][0], leading[1]), *(pair for pair in ranked if pair[1] != leading[1])]
    beliefs.remember(pronoun, anaphor.function == "SUBJ", ranked, scene)
    chance, chosen = ranked[0]
    entity = cast[chosen[0]]
    if new and len(chosen) == 1 and agreement(scene.language, pronoun, entity) <= POOR_AGREEMENT:
        return None
    plain = (chance >= LIKELY or len(ranked) == 1) and _is_plain(pronoun, chosen, scored, scene)
    known = sum(share for share, _ in ranked)
    unrivalled = chance >= max(LIKELY, ranking.SURE * known)
    if number == "plural" and not new:
        chance /= known  # the books label no things, so "none of these" is overrated for "they"
    if not entity.in_doubt and (unrivalled or plain):
        return Antecedent(chosen, chance=chance)
    return Antecedent(chosen, ranking.rivals(ranked), chance * entity.anchoring, doubtful=True)


def _vessel(pronoun: FStructure, scored: Scored, slot: Slot, scene: Scene) -> Antecedent | None:
    """A ship is "she" if it was mentioned after any woman, or if no woman could be so treated."""
    entities = [scene.cast[refs[0]] for _, refs in scored if len(refs) == 1]
    near = [e for e in entities if scene.sentence - e.last_sentence <= PAIR_REACH]
    vessel = next((entity for entity in near if "vessel" in entity.features), None)
    if vessel is None or pronoun["GEND"] != "female":
        return None
    unsexed = [e for e in near if e.name and not e.gender and e.is_character]  # any may be one
    women = [e for e in near if (e.gender == "female" or e in unsexed) and e is not vessel]
    handled = slot.function == "OBJ" and slot.clause is not None and _is_handled(slot.clause, scene)
    if women and not (handled or (vessel.gender and _place(vessel) > max(map(_place, women)))):
        return None
    return Antecedent((vessel.ref,), tuple(woman.ref for woman in women))


def _is_handled(clause: FStructure, scene: Scene) -> bool:
    words = scene.language.words
    lifeless = clause["CLASS"] in words("reference", "objects", "lifeless")
    return lifeless or clause.pred in words("reference", "vessels", "verbs")


def _nameless(pronoun: FStructure, scored: Scored, slot: Slot, scene: Scene) -> Scored:
    """Whoever is now given a new name, as in "his name is Rex", has none yet."""
    clause = slot.clause
    if clause is None or clause["CLASS"] != "naming" or slot.role != "theme" or scene.asking:
        return []
    if not any(one.cat == "name" and not bearers(one, scene) for one in clause.all("PREDLINK")):
        return []
    singles = ((score, scene.cast[refs[0]]) for score, refs in scored if len(refs) == 1)
    return [
        (score, (entity.ref,))
        for score, entity in singles
        if not entity.name
        and scene.sentence - entity.last_sentence <= PAIR_REACH
        and "animate" in entity.features
        and agreement(scene.language, pronoun, entity) > POOR_AGREEMENT
    ]


def _not_of_beasts(scored: Scored, scene: Scene) -> Scored:
    """In "if Tom catches a fish, his mother cooks it", he is not the fish."""
    entities = [scene.cast[refs[0]] for _, refs in scored]
    named = any(e.name and e.gender and e.last_sentence == scene.sentence for e in entities)
    beasts = {e.ref for e in entities if e.box.kind == "if" and "animal" in e.features}
    return [pair for pair in scored if not (named and pair[1][0] in beasts)]


def _singular_they(pronoun: FStructure, context: Context, scene: Scene) -> Ref:
    """In a rule about one person, "if Jo is late, they run", with no plural in it to be them."""
    in_rule = context.tense == "pres" and any(box.kind == "then" for box in context.box.chain())
    if not (in_rule and is_plural(pronoun)) or scene.language.has("concord"):
        return ""
    here = [e for e in scene.cast.recent() if e.last_sentence == scene.sentence]
    people = [e for e in here if "animate" in e.features]
    alone = len(people) == 1 and people[0].name and all(e.number != "pl" for e in here)
    return people[0].ref if alone and not context.speaker else ""


def _is_plain(pronoun: FStructure, chosen: Candidate, scored: Scored, scene: Scene) -> bool:
    """Whether the one taken is at hand, and no other that agrees is much in mind at all."""

    def agrees(refs: Candidate) -> float:
        return agreement(scene.language, pronoun, scene.cast[refs[0]]) if len(refs) == 1 else 1

    best = next(score for score, refs in scored if refs == chosen)
    entity = scene.cast[chosen[0]]
    rivalled = any(
        score > FAINT_RIVAL * best and agrees(refs) > POOR_AGREEMENT
        for score, refs in scored
        if refs != chosen and not set(refs) <= set(entity.members)
    )
    near = scene.sentence - entity.last_sentence <= PAIR_REACH
    return near and not rivalled and agrees(chosen) > POOR_AGREEMENT


def _candidates(pronoun: FStructure, slot: Slot, context: Context, scene: Scene) -> Scored:
    """All that the constraints allow, the most salient first."""
    barred = {context.speaker}
    located = slot.role.startswith("place") and slot.role != "place.goal"
    if slot.function != "POSS" and not located:
        barred |= {*context.mates, *_named_later(pronoun, slot, scene)}
    for entity in list(filter(None, map(scene.cast.get, barred))):
        barred |= {entity.ref, *entity.members}
    # A phrase is not yet mentioned while the clause that describes it is being built.
    described = filter(None, map(scene.cast.get, (context.relative, context.subject)))
    named = [bearer for name, bearer in unbuilt_names(scene) if name.start < pronoun.start]
    scored: Scored = []
    recent, agreement_with = list(scene.cast.recent()), agreeing(scene.language, pronoun)
    needed = concord.needed(slot, recent, scene) if scene.language.has("concord") else set()
    for at, entity in enumerate(dict.fromkeys([*recent, *described, *named])):
        agrees = agreement_with(entity)
        if agrees and entity.ref not in barred and scene.accessible(entity, context.box):
            score = salience(entity, pronoun, slot, context, scene) + 0.001 / (at + 1)
            score += NAMED_HERE * (entity in named)
            score *= concord.NEEDED_ELSEWHERE if entity.ref in needed else 1
            scored.append((score * agrees * fit(scene.language, entity, slot), (entity.ref,)))
    if is_plural(pronoun) and not (scored and "|" in pronoun["NUM"]):
        scored += _gathered(scene, barred)
    return sorted(scored, key=lambda pair: -pair[0])


def _named_later(pronoun: FStructure, slot: Slot, scene: Scene) -> Iterator[Ref]:
    """Whom a subject's own clause goes on to name: in "he said to Tom", he is not Tom."""
    clause = slot.clause
    if clause is not None and slot.function == "SUBJ" and not clause.get("PREDLINK"):
        inner = (o for part in clause.all("OBL", "ADJUNCT") for o in part.all("OBJ"))
        for phrase in (*clause.all("OBJ", "OBJ2"), *inner):
            if phrase.cat == "name" and phrase.start > pronoun.start:
                yield from (entity.ref for entity in bearers(phrase, scene)[:1])


def _most_salient(pronoun: FStructure, scored: Scored, bound: bool, scene: Scene) -> Antecedent:
    (best, chosen), *others = scored

    def margin(ref: Ref) -> float:
        equal = agreement(scene.language, pronoun, scene.cast[ref]) >= UNKNOWN_NAME
        return EQUAL_RIVAL if equal and not bound and pronoun["GEND"] != "neuter" else CLOSE_RIVAL

    close = (refs for score, refs in others if score > margin(refs[0]) * best)
    return Antecedent(chosen, tuple(ref for refs in close for ref in refs))


def _gathered(scene: Scene, barred: set[Ref]) -> Scored:
    """A split antecedent: the people of the last sentence or two."""
    people = [
        entity
        for entity in scene.cast.recent()
        if "animate" in entity.features
        and not (entity.members or entity.light or entity.ref in barred)
        and entity.box.kind == "top"
    ]
    # A plural that only the verb shows is as often no one in particular.
    for reach in (1,) if scene.language.has("null-subject") else (1, 2, 4):
        near = [entity for entity in people if scene.sentence - entity.last_sentence <= reach]
        if len(near) > 1:
            refs = tuple(sorted((entity.ref for entity in near[:4]), key=lambda r: (len(r), r)))
            known = scene.cast.get(scene.cast.group(refs))
            weakest = min(entity.salience_at(scene.sentence) for entity in near[:4])
            plural = any(entity.number == "pl" for entity in near)
            return (
                []
                if known and known.last_sentence >= scene.sentence - 1
                else [(weakest * (0.5 if plural else 0.9), refs)]
            )
    return []


def _former_or_latter(kind: str, slot: Slot, scene: Scene) -> Antecedent | None:
    """One of the last pair: two that were joined, or the last two that the verb could take."""
    recent = [e for e in scene.cast.recent() if scene.sentence - e.last_sentence <= PAIR_REACH]
    if joined := next((e.members for e in recent[:4] if len(e.members) == 2), None):
        return Antecedent((joined[0 if kind == "former" else -1],))
    told = sorted((e for e in recent if "time" not in e.features), key=_place)
    people = [e for e in told if "animate" in e.features and not e.members]
    things = [e for e in told if "animate" not in e.features]
    acts = slot.role in ("agent", "experiencer", "owner") or slot.function == "POSS"
    pairs = [alike[-2:] for alike in (people, things) if len(alike) > 1] or [told[-2:]]
    if not acts:
        pairs.sort(key=lambda pair: -max(map(_place, pair), default=0))
    end = 0 if kind == "former" else -1
    refs = [pair[end].ref for pair in pairs if pair]
    return Antecedent((refs[0],), tuple(refs[1:])) if refs else None


def _place(entity: Entity) -> int:
    return entity.latest.origin.start if entity.latest else 0


def _by_wide_scope(pronoun: FStructure, scene: Scene) -> Antecedent | None:
    """ "Every knight admires a queen. She ...": the indefinite must have had wide scope."""
    for entity in scene.cast.recent():
        if scene.asking or entity.last_sentence < scene.sentence - 1:
            break
        home = entity.box
        under_universal = home.kind == "then" and home.parent and home.parent.parent is scene.top
        if (
            under_universal
            and entity.number == "sg"
            and agreement(scene.language, pronoun, entity) > 0.3
        ):
            scene.promoted.append(entity)
            return Antecedent((entity.ref,))
    return None
