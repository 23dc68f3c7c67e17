"""The robust parser: a dependency tree rewritten as the f-structure that the deep parser gives.

What cannot be placed is set apart, unasserted, and the sentence is then partial.
If what is left out could negate its clause or make it conditional, the clause goes too.
"""

from __future__ import annotations

from collections.abc import Mapping

from understanding.dependency.draft import Draft
from understanding.dependency.node_features import (
    SUBJECTS,
    bounds,
    coordinated,
    is_verb,
    noun_features,
    repair_noun_root,
    verb_features,
)
from understanding.dependency.pipeline import Node
from understanding.fstructure import FStructure, silent
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.matching import best_match

IGNORED = ("punct", "intj", "cc", "preconj", "conj", "case", "meta")
SHARED = ("TENSE", "MODAL", "PERF", "PROG", "PASSIVE", "NEG", "VFORM")
DANGEROUS = ("if", "unless", "only-if", "as-if", "whenever")


def _coordination(parts: list[FStructure], head: Node, features: Mapping[str, str]) -> FStructure:
    if len(parts) == 1:
        return parts[0]
    found = {"CAT": "coord", "CONJ": "and"}
    for member in coordinated(head):
        for word in member.under("cc", "preconj"):
            entry = word.entry("PRECONJ" if word.dep == "preconj" else "CONJ")
            found |= entry.features if entry else {}
    span = min(part.start for part in parts), max(part.end for part in parts)
    conjuncts = tuple(("CONJUNCT", part) for part in parts)
    return FStructure(found | dict(features), conjuncts, *span, parts[0].head)


class RobustParser:
    """Rewrites one tree. `partial` says afterwards whether anything was left out."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._language = lexicon.language
        self.partial = False
        # The phrases in what was left out, each with whether it was a subject.
        self.strays: list[tuple[FStructure, bool]] = []
        self._salvaged: set[Node] = set()
        self._lexicon = lexicon

    def parse(self, roots: list[Node]) -> FStructure | None:
        if not roots:
            return None
        root = max(roots, key=lambda node: sum(1 for _ in node.subtree()))
        for other in (other for other in roots if other is not root):
            self._drop(other)
        if not is_verb(root):
            repair_noun_root(root)
        if not is_verb(root):
            self.partial = True
            return self.phrase(root)
        found = self.clauses(root)
        if found is not None and found["SUB"] and found["SUB"] not in ("so", "because"):
            self.partial = True  # its main clause has been hung in the wrong place
        return found

    def _drop(self, node: Node, draft: Draft | None = None) -> None:
        if not any(word.is_word for word in node.subtree()):
            return
        self.partial = True
        self._salvage(node)
        for word in (node, *node.children):
            joiner = word.entry("SUB")
            if draft and (word.entry("NEG") or (joiner and joiner.features["SUB"] in DANGEROUS)):
                draft.safe = False

    def _salvage(self, node: Node) -> None:
        """Keep the clauses and noun phrases of what is left out, though not as facts."""
        if node in self._salvaged:
            return
        self._salvaged.add(node)
        if is_verb(node):
            found = self._clause(node)
        else:
            found = self._nominal(node) if node.tag.startswith(("NN", "PRP")) else None
        if found is not None:
            self.strays.append((found, node.dep in SUBJECTS))
        for child in node.under("conj") if found or is_verb(node) else node.children:
            self._salvage(child)

    def phrase(self, node: Node) -> FStructure | None:
        """Any phrase, with whatever is coordinated with it."""
        if is_verb(node) and node.dep not in ("amod", "acomp"):
            return self.clauses(node)
        parts = []
        for member in coordinated(node):
            part = self._single(member)
            if part is None:
                self._drop(member)
            else:
                parts.append(part)
        return _coordination(parts, node, {}) if parts else None

    def _single(self, node: Node) -> FStructure | None:
        if node.under("pobj", "pcomp") or (node.dep in ("prep", "agent") and node.entry("P")):
            return self._prepositional(node)
        adjectival = node.tag.startswith(("JJ", "VBN", "VBG")) or node.dep in ("amod", "acomp")
        nominal = node.dep in (*SUBJECTS, "dobj", "pobj", "poss")
        if adjectival and node.entry("A") and not (nominal and node.entry("N", "BARE")):
            return self._adjectival(node)
        if is_verb(node) and not (nominal and node.entry("N")):
            return self._clause(node)
        if node.tag.startswith(("RB", "WRB")) and (adverb := node.entry("ADV", "WHADV")):
            return Draft(node, adverb.features).done()
        return self._nominal(node) or (self._adjectival(node) if node.entry("A") else None)

    # ---- Clauses

    def clauses(self, node: Node) -> FStructure | None:
        """A clause and those coordinated with it. A verb with no subject shares the last one."""
        groups: list[list[tuple[Node, FStructure]]] = []
        for member in coordinated(node):
            clause = self._clause(member) if is_verb(member) else None
            if clause is None:
                self._drop(member)
                if member is node:
                    return None
            elif groups and not clause.get("SUBJ"):
                groups[-1].append((member, clause))
            else:
                groups.append([(member, clause)])
        first = groups[0][0][1]
        subject = first.get("SUBJ")
        fronted = [
            ("ADJUNCT", adjunct)
            for adjunct in first.all("ADJUNCT")
            if subject and adjunct.end <= subject.start and (len(groups) > 1 or len(groups[0]) > 1)
        ]
        outer = {name: first[name] for name in ("SUB", "MOOD") if first[name]}
        kept = first.holding(pair for pair in first.functions if pair not in fronted)
        groups[0][0] = (node, kept.having(SUB="", MOOD=""))
        whole = _coordination([self._share(group) for group in groups], node, {})
        return whole.holding((*fronted, *whole.functions)).having(**outer)

    def _share(self, group: list[tuple[Node, FStructure]]) -> FStructure:
        (head, first), *rest = group
        if not rest:
            return first
        alike = all(not node.under("aux", "auxpass") and node.tag == head.tag for node, _ in rest)
        # In "got dressed and washed his face", the second verb is no passive.
        active = first["PASSIVE"] and any(clause.get("OBJ") for _, clause in rest)
        under_auxiliary = alike and not active and bool(head.under("aux", "auxpass"))
        shared = {name: first[name] for name in SHARED if first[name] and under_auxiliary}
        parts = [first.minus("SUBJ"), *(clause for _, clause in rest)]
        if active and alike:
            parts[1:] = [p.having(PASSIVE="", VFORM="fin", TENSE=first["TENSE"]) for p in parts[1:]]
        if under_auxiliary:
            parts = [part.having(**dict.fromkeys(SHARED, "")) for part in parts]
        whole = _coordination(parts, head, {"VFORM": first["VFORM"]} | shared)
        subject = first.get("SUBJ")
        return whole.plus("SUBJ", subject) if subject else whole

    def _clause(self, node: Node) -> FStructure | None:
        draft = Draft(node, verb_features(node))
        beside = []
        helped = [child for helper in node.under("aux", "auxpass") for child in helper.children]
        for child in (*helped, *node.children):
            if child.dep in IGNORED or child.dep in ("aux", "auxpass"):
                continue
            if child.dep in ("ccomp", "parataxis") and self._stands_alone(child, draft):
                beside.append(self.clauses(child))
            elif not self._depend(draft, child):
                self._drop(child, draft)
        if not draft.safe:
            self._salvaged.add(node)
            self.strays += [
                (part, False)
                for part in (_settle_copula(self._language, draft.done()), *beside)
                if part
            ]
            for conjunct in node.under("conj"):
                self._salvage(conjunct)
            return None
        clause = _settle_copula(self._language, draft.done())
        parts = sorted((c for c in (clause, *beside) if c is not None), key=lambda c: c.head)
        if len(parts) == 1:
            return clause
        functions = tuple(("CONJUNCT", part.having(SUB="")) for part in parts)
        features = {"CAT": "coord", "CONJ": "and", "SUB": clause["SUB"]}
        return FStructure(features, functions, clause.start, clause.end, clause.head)

    def _stands_alone(self, child: Node, draft: Draft) -> bool:
        """A clause joined by a comma, and not the complement of this verb."""
        if not is_verb(child) or not child.under(*SUBJECTS) or child.under("mark"):
            return False
        if verb_features(child).get("VFORM") != "fin":
            return False
        statement = silent(0, CAT="verb")
        probe = silent(0, PRED=draft.features.get("PRED", "")).plus("COMP", statement)
        reports = best_match(probe, self._lexicon) or best_match(
            probe.holding((("OBJ", silent(0, CAT="gap")), *probe.functions)), self._lexicon
        )
        return not reports and (child.start < draft.node.start or child.dep == "parataxis")

    def _depend(self, draft: Draft, child: Node) -> bool:
        dep, features = child.dep, draft.features
        if dep == "neg" or (dep == "advmod" and child.entry("NEG")):
            negation = child.entry("NEG")
            fresh = "NEG" not in features
            features |= negation.features if negation else {"NEG": "+"}
            return fresh
        if dep == "expl":
            features["EXPLETIVE"] = "there"
            return True
        if dep == "prt" or (dep == "advmod" and child.entry("PRT") and "PRT" not in features):
            features.setdefault("PRT", child.key)
            return all(draft.add("ADJUNCT", self.phrase(inner)) for inner in child.under("prep"))
        if dep == "mark" or (dep == "advmod" and self._subordinates(child, draft.node)):
            joiner = child.entry("SUB")
            if child.key == "whether" or (child.key == "if" and draft.node.dep == "ccomp"):
                features["MOOD"] = "wh"
            elif joiner and not (child.key == "for" and features.get("VFORM") == "inf"):
                features.setdefault("SUB", joiner.features["SUB"])
            return bool(joiner) or child.key in ("that", "whether")
        if dep in ("xcomp", "ccomp"):
            return self._complement(draft, child)
        if dep == "advmod" and child.entry("FLOAT"):
            features["FLOAT"] = child.key
            return True
        value = self.phrase(child)
        if value is None:
            return False
        if value["WH"] or value["ASKS"]:
            features["MOOD"] = "wh"
        if dep in SUBJECTS:
            return draft.add("SUBJ", value)
        nominal = value.first().cat in ("noun", "name", "pronoun")
        if dep in ("attr", "acomp", "oprd") and (features.get("PRED") == "be" or not nominal):
            return draft.add("PREDLINK", value) or draft.add("SUBJ", value)
        if dep in ("dobj", "dative", "attr", "oprd") and value.first().cat != "preposition":
            return draft.add("OBJ", value) or draft.add("OBJ2", value)
        if dep in ("npadvmod", "appos", "dep") and value.cat == "name" and draft.appose(value):
            return True
        if dep == "npadvmod" and nominal and not value["TIME"]:
            features |= {"FLOAT": "each"} if value["DET"] == "each" else {}
            return value["PRONTYPE"] == "reflexive" or value.cat == "name" or bool(value["ANAPHOR"])
        if dep in ("prep", "agent", "dative", "advmod", "npadvmod", "advcl"):
            if dep == "advmod":
                for inner in child.under("prep"):
                    draft.add("ADJUNCT", self.phrase(inner))
            return draft.add("ADJUNCT", value)
        return False

    def _subordinates(self, word: Node, verb: Node) -> bool:
        return (
            verb.dep in ("advcl", "conj")
            and word.entry("SUB") is not None
            and (word.tag == "WRB" or word.key == "so")
            and all(word.start < subject.start for subject in verb.under(*SUBJECTS))
        )

    def _complement(self, draft: Draft, child: Node) -> bool:
        subjects = child.under(*SUBJECTS)
        finite = is_verb(child) and verb_features(child).get("VFORM") == "fin"
        if subjects and not finite:
            # A small clause: "saw him leave", "made him happy".
            child.children.remove(subjects[0])
            if not draft.add("OBJ", self.phrase(subjects[0])):
                return False
        value = self.phrase(child)
        if value is None:
            return False
        kind = value.first().cat
        if kind != "verb":
            return draft.add("PREDLINK" if kind == "adjective" else "OBJ2", value)
        if value["SUB"]:
            return draft.add("ADJUNCT", value)
        return draft.add("COMP" if finite or value["MOOD"] else "XCOMP", value)

    # ---- Smaller phrases

    def _prepositional(self, node: Node) -> FStructure | None:
        entry = node.entry("P")
        draft = Draft(node, entry.features if entry else {"CAT": "preposition", "PRED": node.key})
        for child in node.children:
            if child.dep in ("pobj", "pcomp"):
                if not draft.add("OBJ", self.phrase(child)):
                    return None
            elif child.dep == "prep" and not node.under("pobj"):
                return self.phrase(child)
            elif child.dep not in (*IGNORED, "advmod"):
                self._drop(child)
        if not draft.has("OBJ"):
            draft.add("OBJ", silent(node.end, CAT="gap", GAP="np"))
        return draft.done()

    def _adjectival(self, node: Node) -> FStructure | None:
        entry = node.entry("A")
        if entry is None:
            return None
        draft = Draft(node, entry.features)
        for child in node.children:
            degree = child.entry("DEG", "NEG")
            if child.key == "how":
                draft.features |= {"WH": "+", "ASKS": "degree"}
            elif degree and not child.under("pobj"):
                draft.features |= degree.features
            elif (
                (child.dep in ("xcomp", "ccomp") and self._complement(draft, child))
                or (child.dep == "npadvmod" and draft.add("MEASURE", self.phrase(child)))
                or (child.dep == "prep" and draft.add("MOD", self.phrase(child)))
            ):
                continue
            elif child.dep not in (*IGNORED, "advmod", "det"):
                self._drop(child)
        return draft.done()

    def _nominal(self, node: Node) -> FStructure | None:
        features = noun_features(node)
        if features is None:
            return None
        draft = Draft(node, features)
        for child in node.children:
            if child.dep not in IGNORED and not self._modify(draft, child):
                self._drop(child, draft)
        if draft.has("POSS"):
            draft.features["DET"] = "the"
        return draft.done() if draft.safe else None

    def _modify(self, draft: Draft, child: Node) -> bool:
        dep, features = child.dep, draft.features
        determiner = child.entry("PREDET" if dep == "predet" else "DET")
        if child.key in ("many", "much") and any(c.key == "how" for c in child.children):
            features |= {"DET": "wh", "WH": "+", "ASKS": "count"}
        elif dep in ("det", "predet", "amod") and determiner and not features.get("DET"):
            features |= determiner.features
        elif dep == "nummod" and (number := child.entry("NUMBER")):
            features |= number.features
            bound = " ".join(n.key for n in sorted(child.subtree(), key=lambda n: n.start)[:-1])
            features |= bounds(self._language).get(bound, {})
        elif dep == "poss":
            return draft.add("POSS", self.phrase(child))
        elif dep == "compound" and features["CAT"] == "name" and child.entry("N"):
            # "her friend Ellen": the noun is the head, and the name is in apposition to it.
            name = FStructure(dict(features), (), draft.node.start, draft.node.end, (0, 0))
            draft.features = dict(noun_features(child) or features)
            draft.features |= {"DET": features["DET"]} if "DET" in features else {}
            head = (name.start, name.end)
            return draft.add(
                "APPOSITION", FStructure(name.having(DET="").features, (), *head, head)
            )
        elif (
            dep in ("amod", "compound", "nmod") and child.tag.startswith("VB") and child.entry("V")
        ):
            adjective = self._adjectival(child)
            participle = Draft(child, verb_features(child) | {"CAT": "participle"}).done()
            return draft.add("MOD", adjective or participle)
        elif dep in ("amod", "compound", "nmod", "prep"):
            return draft.add("MOD", self.phrase(child))
        elif dep == "appos":
            return bool(child.entry("FLOAT")) or draft.add("APPOSITION", self.phrase(child))
        elif dep in ("relcl", "acl") and is_verb(child):
            return self._relative(draft, child)
        else:
            return dep in ("advmod", "det", "quantmod") and not child.entry("NEG")
        return True

    def _relative(self, draft: Draft, node: Node) -> bool:
        for word in node.subtree():
            if (word.tag.startswith("W") or (word.key == "that" and word.dep != "det")) and (
                word.entry("REL") or word.key == "whose"
            ):
                word.tag = "REL"
                break
        clause = self.clauses(node)
        if clause is None:
            return False
        if node.dep == "acl" and clause["VFORM"] == "fin" and clause.first().get("SUBJ"):
            return draft.add("COMP", clause)
        if any(part["PRONTYPE"] == "relative" for part in clause.walk()):
            return draft.add("MOD", clause.having(MOOD=""))
        where = next((a for a in clause.all("ADJUNCT") if a["ASKS"] in ("place", "time")), None)
        if where is not None:
            preposition = "at" if where["ASKS"] == "place" else "during"
            topic = silent(where.start, CAT="preposition", PRED=preposition, RELATIVE="+")
            clause = clause.without(where).plus("TOPIC", topic).having(MOOD="")
            return draft.add("MOD", clause.plus("ADJUNCT", silent(clause.end, CAT="gap", GAP="pp")))
        gapped = any(part.cat == "gap" for part in clause.walk())
        if (clause.get("SUBJ") or clause["VFORM"] == "inf") and not gapped:
            if clause["VFORM"] == "inf" and (clause.get("OBJ") or not self._transitive(clause)):
                return draft.add("XCOMP", clause)
            clause = _with_object_gap(clause)
        return draft.add("MOD", clause.having(BARE="+" if clause.get("SUBJ") else ""))

    def _transitive(self, clause: FStructure) -> bool:
        match = best_match(_with_object_gap(clause), self._lexicon)
        return match is not None and match.cost < 1


def _with_object_gap(clause: FStructure) -> FStructure:
    inner = clause.get("XCOMP")
    if inner is not None:
        return clause.without(inner).plus("XCOMP", _with_object_gap(inner))
    gap = silent(clause.end, CAT="gap", GAP="np")
    if clause.cat != "verb" or clause.get("OBJ2"):
        return clause
    return clause.plus("OBJ2" if clause.get("OBJ") else "OBJ", gap)


def _settle_copula(language: Language, clause: FStructure) -> FStructure:
    """ "Be" takes its first phrase of place as its predicate, and objects go in their order."""
    objects = clause.all("OBJ", "OBJ2")
    if len(objects) == 2 and objects[0].cat == "pronoun" and objects[0].start < clause.head[0]:
        objects.reverse()
    named = zip(("OBJ", "OBJ2"), objects, strict=False)
    clause = clause.holding((*named, *clause.minus("OBJ", "OBJ2").functions))
    if clause.pred != "be" or clause.get("PREDLINK"):
        return clause
    for adjunct in clause.all("ADJUNCT"):
        placed = adjunct.first().cat == "preposition" or adjunct["KIND"] == "place"
        if placed and adjunct.start > clause.head[0]:
            return clause.without(adjunct).plus("PREDLINK", adjunct)
    if clause["PRT"] in language.words("verbs", "lists", "directions"):
        state = silent(clause.end, CAT="adjective", PRED=clause["PRT"])
        return clause.having(PRT="").plus("PREDLINK", state)
    return clause
