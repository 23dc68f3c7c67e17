"""The probabilities that the last pronouns gave each entity, as features for the next pronoun."""

from __future__ import annotations

from collections.abc import Sequence

from discourse.anaphora.features import Anaphor
from discourse.anaphora.ranking import Features, Ranked, band
from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.entities import Belief, Entity
from understanding.fstructure import FStructure

LAST_BELIEFS = 16
# How much an earlier pronoun counts beside the one after it.
FADING = 0.7


def remember(pronoun: FStructure, subject: bool, ranked: Ranked, scene: Scene) -> None:
    chances = {refs[0]: chance for chance, refs in ranked if len(refs) == 1}
    spoken = scene.is_spoken(pronoun)
    belief = Belief(scene.origin(pronoun), pronoun["GEND"], spoken, subject, chances)
    scene.cast.beliefs = [*scene.cast.beliefs[1 - LAST_BELIEFS :], belief]


def believed(anaphor: Anaphor, entities: Sequence[Entity]) -> dict[Ref, Features]:
    """How far the earlier pronouns of this gender and voice point to each entity."""
    scene, at, spoken = anaphor.scene, anaphor.phrase.start, anaphor.voice == "speech"
    alike = [
        belief
        for belief in scene.cast.beliefs
        if (belief.gender, belief.spoken) == (anaphor.phrase["GEND"], spoken)
        and belief.origin.start < at
    ]
    alike.sort(key=lambda belief: -belief.origin.start)
    found: dict[Ref, Features] = {}
    for back, belief in enumerate(alike):
        names = ["believed lately"]
        if not back:
            since = [e.spelt_out for e in entities if e.spelt_out and e.spelt_out.spoken == spoken]
            since = [m for m in since if belief.origin.start < m.origin.start < at]
            subject = any(mention.function == "SUBJ" for mention in since)
            between = "a subject" if subject else "a phrase" if since else "no one"
            reach = band(scene.sentence - belief.origin.sentence, 0, 1, 3)
            names += [
                f"{anaphor.number}: believed last",
                f"believed last, {between} between",
                f"believed last, within {reach}",
                f"believed last, as subject {belief.subject}, for {anaphor.function}",
                f"believed last, in a tag {bool(anaphor.setting)}",
            ]
        for ref, chance in belief.chances.items():
            own = found.setdefault(scene.cast.current(ref), {})
            for name in names:
                own[name] = own.get(name, 0) + chance * FADING**back
    return found
