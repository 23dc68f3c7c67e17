"""The robust parser: a dependency tree rewritten as the f-structure that the deep parser gives.

What cannot be placed is set apart, unasserted, and the sentence is then partial.
If what is left out could negate its clause or make it conditional, the clause goes too.
"""

from __future__ import annotations

from understanding.concepts import BE
from understanding.dependency.nodes import Node
from understanding.dependency.robust.agreement import HINTS, link_clause
from understanding.dependency.robust.draft import Draft, coordination
from understanding.dependency.robust.features import (
    RELATIVE_TAG,
    SUBJECTS,
    coordinated,
    is_verb,
    verb_features,
)
from understanding.dependency.robust.frames import settled, takes_statement
from understanding.dependency.robust.mending import mend
from understanding.dependency.robust.phrases import IGNORED, Phrases
from understanding.dependency.robust.reshaping import reshaped
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon

SHARED = ("TENSE", "MODAL", "PERF", "PROG", "PASSIVE", "NEG", "NEVER", "VFORM")
SUPPOSING = ("if", "unless", "only-if", "as-if", "whenever")
# A sentence may open with one of these and still be told as a fact.
TELLING = ("so", "because", "although")
NOMINAL = ("noun", "name", "pronoun")


class RobustParser:
    """Rewrites one tree. Afterwards `left_out` has the subtrees that it could not place."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.left_out: list[Node] = []
        # The phrases in what was left out, each with whether it was a subject.
        self.strays: list[tuple[FStructure, bool]] = []
        self._salvaged: set[Node] = set()
        self._lexicon, self._free = lexicon, lexicon.language.has("free-order")
        self._phrases = Phrases(lexicon, self)

    @property
    def partial(self) -> bool:
        return bool(self.left_out)

    def parse(self, roots: list[Node]) -> FStructure | None:
        if not roots:
            return None
        for tree in roots if self._free else ():
            mend(tree, self._lexicon.language)
        root = max(roots, key=lambda node: sum(1 for _ in node.subtree()))
        for other in (other for other in roots if other is not root):
            self.drop(reshaped(other))
        root.relation = "root"
        root = reshaped(root)
        found = self.clauses(root) if is_verb(root) else self._fragment(root)
        if found is None or (found["SUB"] and found["SUB"] not in TELLING):
            self.left_out.append(root)  # with a subordinator, its main clause is missing
        return found

    def _fragment(self, root: Node) -> FStructure | None:
        """An utterance with no verb of its own, and any clauses that follow it."""
        beside = [c for c in root.under("parataxis", "conj") if is_verb(c) and c.under(*SUBJECTS)]
        called = root.under("vocative")
        root.children = [child for child in root.children if child not in (*beside, *called)]
        if root.tag == "INTJ" or (root.entry("INTJ") and not root.under("det", "amod")):
            draft = Draft(root, {"CAT": "interjection", "PRED": root.key})
            for child in root.children:
                if child.kind not in IGNORED:
                    self.drop(child)
            found: FStructure | None = draft.done()
        else:
            found = self._phrases.phrase(root)
        if found is None:
            self.drop(root)
        for name in filter(None, map(self._phrases.phrase, called)):
            found = found.plus("VOCATIVE", name) if found else name
        parts = sorted(filter(None, [found, *map(self.clauses, beside)]), key=lambda p: p.start)
        if len(parts) < 2:
            return next(iter(parts), None)
        conjuncts = tuple(("CONJUNCT", part) for part in parts)
        return FStructure(
            {"CAT": "sequence"}, conjuncts, parts[0].start, parts[-1].end, parts[0].head
        )

    def drop(self, node: Node, draft: Draft | None = None) -> None:
        """Leave a subtree out. The draft of its head goes too if the subtree could undo it."""
        if not any(word.is_word for word in node.subtree()):
            return
        self.left_out.append(node)
        self._salvage(node)
        for word in (node, *node.children) if draft else ():
            joiner = word.entry("SUB")
            supposes = joiner is not None and joiner.features["SUB"] in SUPPOSING
            denies = word.entry("NEG") and not (word is not node and is_verb(node))
            if draft and (denies or supposes or node.kind in ("mark", "predicate")):
                draft.safe = False

    def _salvage(self, node: Node) -> None:
        """Keep the clauses and noun phrases of what is left out, though not as facts."""
        if node in self._salvaged:
            return
        self._salvaged.add(node)
        if is_verb(node):
            found = self._clause(node)
        else:
            nominal = node.tag in ("NOUN", "PROPN", "PRON")
            found = self._phrases.single(node, node) if nominal else None
        if found is not None:
            self.strays.append((found, node.kind in SUBJECTS))
        for child in node.under("conj") if found or is_verb(node) else node.children:
            self._salvage(child)

    def clauses(self, node: Node) -> FStructure | None:
        """A clause and those coordinated with it. A verb with no subject shares the last one."""
        groups: list[list[tuple[Node, FStructure]]] = []
        for member in coordinated(node):
            clause = self._clause(member) if is_verb(member) else self._verbless(member, node)
            if clause is not None and groups and _is_embedded(member, clause, node):
                clause = None
            if clause is None:
                self.drop(member)
                if member is node:
                    return None
            elif groups and not (clause.has_subject or self._free):
                groups[-1].append((member, clause))
            else:
                groups.append([(member, clause)])
        first = groups[0][0][1]
        if len(groups) == len(groups[0]) == 1:
            return first
        subject = first.get("SUBJ")
        fronted = [
            (name, value)
            for name, value in first.functions
            if name == "VOCATIVE" or (name == "ADJUNCT" and subject and value.end <= subject.start)
        ]
        outer = {name: first[name] for name in ("SUB", "MOOD", "VFORM", "CONSEQUENCE")}
        kept = first.holding(pair for pair in first.functions if pair not in fronted)
        groups[0][0] = (node, kept.having(SUB="", MOOD="", CONSEQUENCE=""))
        whole = coordination([_shared(group) for group in groups], [g[0][0] for g in groups])
        return whole.holding((*fronted, *whole.functions)).having(**outer)

    def _verbless(self, node: Node, first: Node) -> FStructure | None:
        """A predicate that shares a copula with the first conjunct: "was beaten and angry"."""
        helped = any(word.entry("BE") for word in (first, *first.under("aux")))
        if not helped or node.tag not in ("ADJ", "ADP") or node.under(*SUBJECTS):
            return None
        predicate, tensed = self._phrases.single(node, node), verb_features(first)
        return predicate and _being(predicate, tensed["VFORM"], tensed.get("TENSE", ""))

    def _clause(self, node: Node) -> FStructure | None:
        draft = Draft(node, verb_features(node))
        beside: list[Node] = []
        for child in node.children:
            if child.kind in IGNORED or child.kind == "aux" or _is_tag_question(child):
                continue
            if child.kind in ("ccomp", "parataxis") and self._stands_alone(child, draft):
                beside.append(child)
            elif not self._depend(draft, child):
                self.drop(child, draft)
        if (
            draft.features["VFORM"] == "base"
            and not self._free
            and node.kind in ("root", "parataxis")
        ):
            draft.features.setdefault("MOOD", "" if draft.has("SUBJ") else "command")
        if self._free:
            clause = link_clause(draft.done(), node, self._lexicon)
            if clause is None:
                return None
        else:
            clause = settled(draft.done(), self._lexicon)
        others = list(filter(None, map(self.clauses, beside)))
        if not draft.safe:
            self._salvaged.add(node)
            self.strays += [(part, False) for part in (clause, *others)]
            for conjunct in node.under("conj"):
                self._salvage(conjunct)
            return None
        return self._beside(clause, others)

    def _beside(self, clause: FStructure, others: list[FStructure]) -> FStructure:
        """Clauses side by side. In "he is ill, I think", one is only what the other reports."""
        for other in list(others):
            bare = not other.all("COMP", "XCOMP", "PREDLINK") and other.cat == "verb"
            told = not other.get("OBJ") or "telling" in self._lexicon.classes(other.pred)
            if bare and told and not other["NEG"] and takes_statement(other.pred, self._lexicon):
                others.remove(other)
                if not any(subject["PERS"] == "2" for subject in other.all("SUBJ")):  # "you see"
                    span = min(clause.start, other.start), max(clause.end, other.end)
                    reported = other.plus("COMP", clause.having(SUB="")).spanning(*span)
                    clause = reported.having(SUB=clause["SUB"])
        if not others:
            return clause
        parts = sorted((clause, *others), key=lambda part: part.head)
        whole = coordination([part.having(SUB="") for part in parts], [], SUB=clause["SUB"])
        return whole.having(VFORM=clause["VFORM"], MOOD=clause["MOOD"])

    def _stands_alone(self, child: Node, draft: Draft) -> bool:
        """A clause joined by a comma, and not the complement of this verb."""
        if not is_verb(child) or child.under("mark"):
            return False
        reports = takes_statement(draft.features.get("PRED", ""), self._lexicon)
        complete = bool(draft.node.under("obj", "xcomp", "predicate")) or any(
            other is not child for other in draft.node.under("ccomp")
        )
        if child.kind == "parataxis":
            return complete or not reports or "NEG" in draft.features
        return not reports and child.start < draft.node.start

    def _depend(self, draft: Draft, child: Node) -> bool:
        kind, features = child.kind, draft.features
        if kind == "mark" or (kind == "advmod" and _subordinates(child, draft.node)):
            return self._mark(draft, child)
        if kind == "expl" and child.entry("THERE"):
            features["EXPLETIVE"] = "+"
            return True
        if self._free and kind in HINTS and self._term(draft, child):
            return True
        if kind in ("advmod", "compound", "det") and not child.under("complement"):
            return self._adverb(draft, child)
        if "remaining" in child.marks and kind in ("xcomp", "advcl") and not child.children:
            features["REMAINING"] = "+"
            return True
        if kind in ("xcomp", "ccomp", "parataxis") or (
            kind == "csubj" and draft.node.under("expl")
        ):
            return self.complement(draft, child)
        if kind == "advcl":
            return self._subordinate(draft, child)
        value = self._phrases.phrase(child)
        if value is None:
            return False
        if value["WH"] or value["ASKS"]:
            features["MOOD"] = "wh"
        nominal = value.first().cat in NOMINAL
        if kind in (*SUBJECTS, "expl"):
            return draft.add("SUBJ", value)
        if kind == "predicate" and self._free and value.first().cat != "verb":
            return draft.add("ADJUNCT", value)
        if kind == "predicate":
            if value.first().cat == "verb":
                return draft.add("COMP" if value["VFORM"] == "fin" else "XCOMP", value)
            return draft.add(
                "ADJUNCT" if value["ASKS"] and value.cat == "adverb" else "PREDLINK", value
            )
        if kind in ("obj", "iobj") and value.first().cat != "preposition":
            return draft.add("OBJ", value) or draft.add("OBJ2", value)
        if kind == "vocative":
            return draft.add("VOCATIVE", value)
        if not nominal or (value.first()["TIME"] and kind in ("obl", "nmod")):
            return kind in ("obl", "nmod", "obj", "iobj", "advmod") and draft.add("ADJUNCT", value)
        if value.cat == "name" and draft.appose(value):
            return True
        if "distributive" in child.marks or (value["ANAPHOR"] and child.entry("FLOAT")):
            features["FLOAT"] = value["DET"] or "each"
            return True
        if kind == "obl" and (value["UNIT"] or value["CARD"]) and not draft.node.under("obj"):
            return draft.add("OBJ", value)  # "walked three miles"
        return kind == "obl" and (value["PRONTYPE"] == "reflexive" or bool(value["ANAPHOR"]))

    def _term(self, draft: Draft, child: Node) -> bool:
        """A noun or adjective phrase, whose function is left to the linker."""
        if is_verb(child) or child.under("complement") or child.tag in ("ADP", "ADV", "PART"):
            return False
        if child.tag == "PROPN" and child.entry("ADV") and not child.children:
            return draft.add("ADJUNCT", self._phrases.adverbial(child))
        if child.tag == "PRON" and (here := child.entry("HERE")):
            return draft.add("ADJUNCT", Draft(child, here.features).done())
        value = self._phrases.phrase(child)
        if value is None or value.first().cat not in (*NOMINAL, "adjective"):
            return draft.add("ADJUNCT", value)
        return draft.add("TERM", value.having(HINT=HINTS[child.kind]))

    def _adverb(self, draft: Draft, child: Node) -> bool:
        features = draft.features
        if (negation := child.entry("NEG")) and (child.denies or not child.children):
            fresh = "NEG" not in features.keys() & negation.features.keys()
            features |= negation.features
            return fresh
        if (floated := child.entry("FLOAT")) and not child.children:
            features["FLOAT"] = floated.features["FLOAT"]
            return True
        if (pairing := child.entry("PRECONJ")) and draft.node.under("conj"):
            child.relation = "cc:preconj"
            return pairing is not None
        lone = not child.under("conj", "obl", "nmod")
        particle = child.entry("PRT") or (child.kind == "compound" and child.tag == "ADP")
        if particle and lone and "PRT" not in features:
            features["PRT"] = child.key
            return all(self._adverb(draft, inner) for inner in child.under("advmod"))
        if "result" in child.marks and draft.node.kind == "root" and child.start < draft.node.start:
            features["CONSEQUENCE"] = "+"
            return True
        value = self._phrases.phrase(child)
        if value is not None and value.first().cat != "adverb":
            value = self._phrases.adverbial(child) or (value if value["TIME"] else None)
        if value is not None and (value["ASKS"] or value["WH"]):
            features["MOOD"] = "wh"
        return draft.add("ADJUNCT", value)

    def _mark(self, draft: Draft, word: Node) -> bool:
        features, joiner = draft.features, word.entry("SUB")
        if "question" in word.marks and (draft.node.kind != "advcl" or not joiner):
            if draft.node.kind in ("root", "conj") and joiner:
                features["SUB"] = joiner.features["SUB"]
            else:
                features["MOOD"] = "wh"
        elif features["VFORM"] == "inf" and word.marks & {
            "infinitive",
            "infinitive_subject",
            "purpose",
        }:
            pass
        elif joiner:
            features.setdefault("SUB", joiner.features["SUB"])
        elif "infinitive" in word.marks and draft.node.under("aux"):
            pass  # "ought to"
        else:
            return "statement" in word.marks
        return True

    def _subordinate(self, draft: Draft, child: Node) -> bool:
        """An adverbial clause, a participle, or an adjective said of the subject."""
        marks = child.under("mark")
        if child.relation == "advcl:relcl":
            return self._comment(draft, child)
        if not is_verb(child) and not child.under("complement"):
            joiners = [word.entry("SUB") for word in marks]
            if child.tag != "ADJ" or child.under(*SUBJECTS) or not all(joiners):
                return False
            child.children = [word for word in child.children if word not in marks]
            quality = self._phrases.phrase(child)
            child.children += marks
            relation = next((joiner.features["SUB"] for joiner in joiners if joiner), "")
            return draft.add("ADJUNCT", quality and _being(quality, "ing").having(SUB=relation))
        value = self._phrases.phrase(child)
        if value is None or value["MOOD"] == "wh":
            return value is not None and draft.add("ADJUNCT", value.having(SUB="as-if", MOOD=""))
        if value["VFORM"] == "fin" and not value["SUB"]:
            helpers = [*child.under("aux"), child][0], *child.under(*SUBJECTS)
            if any("statement" in word.marks for word in marks):
                result = any("result" in word.marks for word in draft.node.subtree())
                value = value.having(SUB="so" if result else "as-if")
            elif len(helpers) > 1 and helpers[0].start < helpers[1].start:
                value = value.having(SUB="if")  # "had she run, ..."
        return draft.add("ADJUNCT", value)

    def _comment(self, draft: Draft, child: Node) -> bool:
        """ "She sang, which pleased him": a relative clause about the whole of its main clause."""
        pronouns = [word for word in child.under(*SUBJECTS) if word.entry("REL")]
        if not pronouns or not is_verb(child):
            return False
        pronouns[0].tag = RELATIVE_TAG
        value = self.clauses(child)
        return draft.add("ADJUNCT", value and value.minus("SUBJ").having(SUB="comment"))

    def complement(self, draft: Draft, child: Node) -> bool:
        """A clause or a predicate that completes a verb or an adjective."""
        subjects = child.under(*SUBJECTS)
        finite = is_verb(child) and verb_features(child)["VFORM"] == "fin"
        marked = any("infinitive" not in word.marks for word in child.under("mark"))
        if subjects and not finite and not marked and draft.features["CAT"] == "verb":
            # A small clause: "saw him leave", "made him happy".
            child.children.remove(subjects[0])
            if not draft.add("OBJ", self._phrases.phrase(subjects[0])):
                return False
        value = self._phrases.phrase(child)
        if value is None:
            return False
        kind = value.first().cat
        if kind in NOMINAL:
            return draft.add("OBJ", value) or draft.add("OBJ2", value)
        if kind != "verb":
            return draft.add("PREDLINK" if kind == "adjective" else "ADJUNCT", value)
        if value["SUB"]:
            return draft.features["CAT"] == "verb" and draft.add("ADJUNCT", value)
        return draft.add("COMP" if finite or value["MOOD"] else "XCOMP", value)


def _is_embedded(member: Node, clause: FStructure, first: Node) -> bool:
    """Whether a conjunct opens with "that" or "if", and so cannot be a peer of a main clause."""
    stated = any("statement" in word.marks for word in member.under("mark"))
    return (stated or clause["SUB"] in SUPPOSING) and first.kind in ("root", "parataxis")


def _being(predicate: FStructure, form: str, tense: str = "") -> FStructure:
    """A clause with an unspoken copula."""
    head = predicate.start, predicate.start
    whole = FStructure({}, (("PREDLINK", predicate),), predicate.start, predicate.end, head)
    return whole.having(CAT="verb", PRED=BE, VFORM=form, TENSE=tense)


def _is_tag_question(node: Node) -> bool:
    """ "..., isn't it?": an auxiliary and then a pronoun."""
    words = [child for child in node.children if child.is_word and not child.entry("NEG")]
    return (
        node.kind == "parataxis"
        and node.entry("AUX", "BE") is not None
        and len(words) == 1
        and words[0].tag == "PRON"
        and words[0].start > node.start
    )


def _subordinates(word: Node, verb: Node) -> bool:
    """Whether an adverb such as "when" opens a subordinate clause."""
    return (
        verb.kind in ("advcl", "conj", "parataxis")
        and word.entry("SUB") is not None
        and (word.entry("WHADV") is not None or "result" in word.marks or not word.entry("ADV"))
        and all(word.start < other.start for other in (verb, *verb.under(*SUBJECTS)))
    )


def _shared(group: list[tuple[Node, FStructure]]) -> FStructure:
    """Verbs with one subject. Those in the first one's form are also under its auxiliaries."""
    (head, first), *rest = group
    if not rest:
        return first
    form = head.morphology.get("VerbForm")
    alike = all(
        not node.under("aux") and node.morphology.get("VerbForm") == form for node, _ in rest
    )
    # In "got dressed and washed his face", the second verb is no passive.
    active = first["PASSIVE"] and any(clause.get("OBJ") for _, clause in rest)
    governed = bool(head.under("aux")) or first["VFORM"] == "inf"
    under_auxiliary = alike and not active and governed
    shared = {name: first[name] for name in SHARED if first[name] and under_auxiliary}
    parts = [first.minus("SUBJ"), *(clause for _, clause in rest)]
    if under_auxiliary:
        own = [dict.fromkeys(SHARED, "")] + [{"VFORM": "", "TENSE": ""}] * len(rest)
        parts = [part.having(**cleared) for part, cleared in zip(parts, own, strict=True)]
    else:
        kept = ("VFORM", "TENSE", "MODAL", "PERF")
        tensed = {name: first[name] for name in kept}
        loose = [part["VFORM"] in ("en", "base") for part in parts]
        parts = [p.having(**tensed) if bare else p for p, bare in zip(parts, loose, strict=True)]
    whole = coordination(parts, [node for node, _ in group], **{"VFORM": first["VFORM"]} | shared)
    subject = first.get("SUBJ")
    return whole.plus("SUBJ", subject) if subject else whole
