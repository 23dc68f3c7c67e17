"""The phrases of a dependency tree that are smaller than a clause, as f-structures."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol

from understanding.concepts import ONE
from understanding.dependency.nodes import Node
from understanding.dependency.robust.agreement import as_genitive, preposition_entry
from understanding.dependency.robust.draft import Draft, coordination
from understanding.dependency.robust.features import (
    RELATIVE_TAG,
    SUBJECTS,
    adjective_features,
    adverb_features,
    bounds,
    coordinated,
    fixed_adverb,
    is_verb,
    noun_features,
    verb_features,
)
from understanding.dependency.robust.frames import with_object_gap
from understanding.fstructure import FStructure, silent
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.relatives import related

# Relations that add nothing, or that are read with the coordination.
IGNORED = ("punct", "discourse", "cc", "conj", "reparandum", "goeswith")
NOMINAL = (*SUBJECTS, "obj", "iobj", "complement", "nmod", "appos", "vocative")


class Clauses(Protocol):
    """What a phrase needs of the parser of the clauses in and around it."""

    def clauses(self, node: Node) -> FStructure | None: ...

    def complement(self, draft: Draft, child: Node) -> bool: ...

    def drop(self, node: Node, draft: Draft | None = None) -> None: ...


class Phrases:
    def __init__(self, lexicon: Lexicon, clauses: Clauses) -> None:
        self._lexicon, self._language, self._clauses = lexicon, lexicon.language, clauses

    def phrase(self, node: Node) -> FStructure | None:
        """Any phrase, with whatever is coordinated with it."""
        if node.kind in ("obl", "advmod") and (fixed := fixed_adverb(self._language, node)):
            return Draft(node, fixed).done()
        if is_verb(node) and not self._is_attribute(node) and not self._is_noun(node):
            return self._clauses.clauses(node)
        members, parts = coordinated(node), []
        for member in members:
            part = self.single(member, node)
            if part is None:
                self._clauses.drop(member)
            else:
                parts.append(part)
        if not parts:
            return None
        whole = coordination(_sharing_determiner(parts), members)
        # "No soap or comb" is no soap and no comb.
        denied = whole["CONJ"] == "or" and all(
            part["DET"] == "no" for part in whole.all("CONJUNCT")
        )
        return whole.having(CONJ="and") if denied else whole

    def _is_attribute(self, node: Node) -> bool:
        return node.kind in ("amod", "compound") and not node.under(*SUBJECTS, "obj")

    def _is_noun(self, node: Node) -> bool:
        return bool(node.entry("N") and node.under("det") and not node.under(*SUBJECTS, "aux"))

    def single(self, node: Node, first: Node) -> FStructure | None:
        """One conjunct, whose function is that of the `first`."""
        if node.under("complement") or (node.tag == "ADP" and node.entry("P")):
            return self._adpositional(node)
        if is_verb(node) and not self._is_noun(node):
            if node.under(*SUBJECTS) or first.kind in NOMINAL:
                return None
            if first.kind == "predicate" and not node.entry("A"):
                return self._clauses.clauses(node)
            return self._adjectival(node) or self._participle(node)
        nominal = first.kind in NOMINAL or bool(node.under("det", "nmod:poss"))
        if node.tag == "ADV" and not (nominal and node.entry("N", "BARE", "PRON", "INDEF")):
            predicated = first.kind == "predicate" and not _is_place(node)
            found = (self._adjectival(node) if predicated else None) or self.adverbial(node)
            if found:
                return found
        if node.tag == "ADJ" and not (nominal and node.entry("N", "BARE")):
            return self._nominal(node) if node.under("det") else self._adjectival(node)
        return self._nominal(node) or self._adjectival(node) or self.adverbial(node)

    def _participle(self, node: Node) -> FStructure | None:
        if any(child.kind not in (*IGNORED, "advmod") for child in node.children):
            return None
        features = verb_features(node) | {"CAT": "participle"}
        return Draft(node, features | {"PASSIVE": "+" * (features["VFORM"] != "ing")}).done()

    def _adpositional(self, node: Node) -> FStructure | None:
        entry = node.entry("P")
        draft = Draft(node, entry.features if entry else {"CAT": "preposition", "PRED": node.key})
        for child in node.children:
            if child.kind == "complement":
                inner = self.phrase(child)
                if inner is None:
                    return None
                if inner.cat == "preposition" and "stacking" not in node.marks:
                    draft.features = dict(inner.features)  # "up to the door" is to the door
                    draft.functions += inner.functions
                else:
                    if self._language.has("case") and (governing := preposition_entry(node, inner)):
                        draft.features = dict(governing.features)
                    draft.add("OBJ", inner)
                    draft.features["WH"] = inner["WH"]
            elif child.kind == "advmod" and child.denies:
                return None
            elif child.kind not in (*IGNORED, "advmod", "fixed") and not _is_measure(child):
                self._clauses.drop(child, draft)
        if not draft.has("OBJ"):
            draft.add("OBJ", silent(node.end, CAT="gap", GAP="np"))
        return draft.done() if draft.safe else None

    def adverbial(self, node: Node) -> FStructure | None:
        features = adverb_features(node)
        if features is None:
            return None
        draft = Draft(node, features)
        for child in node.children:
            order = self._language.classes("trees", "measured").get(node.key)
            if "degree_question" in child.marks:
                draft.features |= {"WH": "+"}
            elif _is_measure(child) and order:
                draft.features |= {"PRED": order, "KIND": "order", "ORDER": order}
                draft.add("MEASURE", self.phrase(child))
            elif child.denies or _is_doubting(child):
                return None
            elif child.under("nummod") or not (
                child.kind in (*IGNORED, "advmod", "fixed", "det") or _is_measure(child)
            ):
                self._clauses.drop(child)
        return draft.done()

    def _adjectival(self, node: Node) -> FStructure | None:
        features = adjective_features(node)
        if features is None and node.entry("PRT") and node.kind == "predicate":
            features = {"CAT": "adjective", "PRED": node.key}
        if features is None:
            return None
        draft = Draft(node, features)
        for child in node.children:
            if child.kind not in IGNORED and not self._grade(draft, child):
                self._clauses.drop(child, draft)
        return draft.done() if draft.safe else None

    def _grade(self, draft: Draft, child: Node) -> bool:
        """A dependent of an adjective."""
        kind, degree = child.kind, child.entry("DEG", "NEG")
        if "degree_question" in child.marks:
            draft.features |= {"WH": "+", "ASKS": "degree"}
        elif "denial" in child.marks:
            draft.features["NEG"] = "+"
        elif child.under("complement") or child.tag == "ADP":
            return draft.add("MOD", self.phrase(child))
        elif degree:
            draft.features |= degree.features
        elif kind in ("xcomp", "ccomp", "advcl", "csubj") and is_verb(child):
            return self._clauses.complement(draft, child)
        elif _is_measure(child):
            return draft.add("MEASURE", self.phrase(child))
        else:
            return kind in ("advmod", "det", "amod", "compound") and not _is_doubting(child)
        return True

    def _nominal(self, node: Node) -> FStructure | None:
        features = noun_features(self._language, node)
        if features is None and node.tag == "ADJ" and (quality := adjective_features(node)):
            # "the eldest": the noun is understood.
            draft = Draft(node, {"CAT": "noun", "PRED": ONE, "ANAPHOR": "+"})
            draft.add("MOD", _word(node, quality))
        elif features is None:
            return None
        else:
            draft = Draft(node, features)
        for child in node.children:
            if child.kind not in IGNORED and not self._modify(draft, child):
                self._clauses.drop(child, draft)
        if draft.has("POSS"):
            draft.features["DET"] = "definite"
        if draft.safe and self._language.has("concord"):
            return related(draft.done(), self._lexicon)[0]
        return draft.done() if draft.safe else None

    def _specify(self, draft: Draft, child: Node) -> bool:
        """A determiner, a number or a word such as "only". False if the child is none of these."""
        kind, features = child.kind, draft.features
        determined = any(
            other.start > child.start for other in draft.node.under("det", "nmod:poss")
        )
        determiner = child.entry("DET") if not determined else None
        before = child.entry("PREDET") if determined or kind == "advmod" else None
        if "quantity" in child.marks and any("degree_question" in c.marks for c in child.children):
            features |= {"DET": "wh", "WH": "+", "ASKS": "count"}
        elif kind in ("det", "advmod", "amod") and before:
            features |= before.features
        elif kind in ("det", "amod") and determiner and features.get("CAT") != "pronoun":
            if features.get("DET") and not determiner.features.get("COMPARE"):
                return False
            own = {*features, *(["CASE"] * self._language.has("concord"))}
            features |= {k: v for k, v in determiner.features.items() if k not in own}
        elif kind == "nummod" and (number := child.entry("NUMBER")):
            if child.under("conj") or child.start > draft.node.start:
                return False
            features |= number.features
            words = sorted(child.subtree(), key=lambda node: node.start)
            bound = " ".join(word.key for word in words if word is not child)
            features |= bounds(self._language).get(bound, {})
        elif kind == "advmod" and draft.node.entry("NUMBER") and child.entry("BOUND"):
            words = sorted(child.subtree(), key=lambda node: node.start)
            features |= bounds(self._language).get(" ".join(word.key for word in words), {})
        elif child.entry("FLOAT") and child.start > draft.node.start and not child.children:
            features["ALL"] = "+"
        else:
            return False
        return True

    def _modify(self, draft: Draft, child: Node) -> bool:
        kind, features = child.kind, draft.features
        if self._specify(draft, child):
            return True
        if child.relation.endswith(":poss"):
            owner = self.phrase(child)
            features |= {"WH": "+"} if owner and owner["WH"] else {}
            return draft.add("POSS", owner)
        if kind == "case":
            return "genitive" in child.marks
        if kind == "acl" and is_verb(child):
            return self._relative(draft, child)
        if kind in ("flat", "compound") or child.relation == "nmod:desc":
            return self._compound(draft, child)
        if any(e.features.get("PRONTYPE") == "reflexive" for e in child.entries):
            return True
        if kind == "appos" or (child.relation == "nmod:unmarked" and child.tag == "PROPN"):
            other = self.phrase(child)
            return bool(other and other.first().cat != "verb") and draft.add("APPOSITION", other)
        if kind in ("xcomp", "ccomp") and is_verb(child):
            return self._clauses.complement(draft, child)
        if kind == "advmod" and features.get("LIGHT") and child.entry("A"):  # "someone else"
            return draft.add("MOD", self._adjectival(child))
        if kind == "nmod" and self._language.has("case") and not child.under("complement"):
            return self._genitive(draft, child)
        if kind in ("amod", "nmod", "obl", "acl") or (kind == "advmod" and _is_place(child)):
            return draft.add("MOD", self.phrase(child))
        return kind in ("advmod", "det") and not (child.denies or _is_doubting(child))

    def _genitive(self, draft: Draft, child: Node) -> bool:
        if owner := child.entry("OWNER"):
            return draft.add("POSS", _word(child, owner.features))
        other = self.phrase(child)
        return draft.add("MOD", other and as_genitive(other))

    def _compound(self, draft: Draft, child: Node) -> bool:
        features, other = draft.features, self.phrase(child)
        if other is None:
            return False
        if other.cat == "name" and child.start > draft.node.start:
            return draft.add("APPOSITION", other)
        if features["CAT"] == "name" and other.cat == "noun":
            # "her friend Ellen": the noun is the head, and the name is in apposition to it.
            name = _word(draft.node, features).having(DET="")
            draft.features = {**other.features, "DET": features.get("DET", other["DET"])}
            draft.functions += other.functions
            return draft.add("APPOSITION", name)
        return draft.add("MOD", other)

    def _relative(self, draft: Draft, node: Node) -> bool:
        finite = verb_features(node)["VFORM"] == "fin"
        for member in coordinated(node) if node.relation == "acl:relcl" else ():
            if word := _relative_word(member):
                word.tag = RELATIVE_TAG
        clause = self._clauses.clauses(node)
        if clause is None or clause["SUB"] not in ("", "where", "when"):
            return False
        spoken = clause.get("SUBJ") or clause.first().get("SUBJ")
        if finite and spoken and node.relation == "acl":
            return draft.add("COMP", clause)
        comma = any(c.tag == "PUNCT" and c.start < clause.start for c in node.children)
        clause = clause.having(MOOD="", SUB="", ASIDE="+" * (comma and draft.node.tag == "PROPN"))
        if any(part["PRONTYPE"] == "relative" for part in clause.walk()):
            return draft.add("MOD", clause)
        adverb = next((a for a in clause.all("ADJUNCT") if a["ASKS"]), None)
        adpositions = self._language.table("trees")["relative_adverbs"]
        if adverb is not None and adverb["ASKS"] in adpositions:
            return draft.add(
                "MOD", _circumstantial(clause.without(adverb), adpositions[adverb["ASKS"]])
            )
        if self._language.has("free-order") and finite:
            return False
        if not spoken and clause["VFORM"] != "inf":
            return draft.add("MOD", clause)
        gapped: FStructure | None = clause
        if not any(part.cat == "gap" for part in clause.walk()):
            gapped = with_object_gap(clause, self._lexicon)
        if gapped is not None:
            return draft.add("MOD", gapped.having(BARE="+" if spoken else ""))
        if clause["VFORM"] == "inf":
            return draft.add("XCOMP", clause)
        # No frame has room for the noun, so it is a circumstance: "the day she left".
        kinds = self._lexicon.features(silent(0, **draft.features))
        asks = "time" if "time" in kinds else "place" if "place" in kinds else "manner"
        return draft.add("MOD", _circumstantial(clause, adpositions[asks]))


def _word(node: Node, features: Mapping[str, str]) -> FStructure:
    return FStructure(dict(features), (), node.start, node.end, (node.start, node.end))


def _is_place(node: Node) -> bool:
    return any(entry.features.get("KIND") == "place" for entry in node.entries)


def _is_doubting(node: Node) -> bool:
    """ "Almost", "hardly": what it modifies is not quite so."""
    return any(entry.features.get("KIND") == "doubt" for entry in node.entries)


def _is_measure(node: Node) -> bool:
    return node.kind in ("obl", "nmod") and not node.under("complement") and node.tag != "ADP"


def _relative_word(clause: Node) -> Node | None:
    """The relative pronoun, which opens its clause or a phrase that does."""
    own = [child for child in clause.children if child.kind not in IGNORED]
    before = (word for child in own for word in child.subtree() if word.start < clause.start)
    for word in sorted(before, key=lambda word: word.start):
        if "relative_owner" in word.marks or (
            word.entry("REL") and word.kind not in ("det", "mark")
        ):
            return word
        if word.kind in SUBJECTS and not word.under("nmod"):
            break
    return None


def _circumstantial(clause: FStructure, adposition: str) -> FStructure:
    topic = silent(clause.start, CAT="preposition", PRED=adposition, RELATIVE="+")
    gap = silent(clause.end, CAT="gap", GAP="pp")
    host = clause.first()
    filled = host.plus("ADJUNCT", gap)
    if host is not clause:
        filled = clause.holding((n, filled if v is host else v) for n, v in clause.functions)
    return filled.plus("TOPIC", topic)


def _sharing_determiner(parts: list[FStructure]) -> list[FStructure]:
    """ "Her hat and coat", "no soap or comb": a bare noun shares the first one's determiner."""
    first = parts[0]
    if first.cat != "noun" or first["LIGHT"] or first["DET"] not in ("definite", "no", "any"):
        return parts
    owner = tuple(pair for pair in first.functions if pair[0] == "POSS")
    return [
        part.having(DET=first["DET"]).holding((*owner, *part.functions))
        if part.cat == "noun" and not (part["DET"] or part["CARD"])
        else part
        for part in parts
    ]
