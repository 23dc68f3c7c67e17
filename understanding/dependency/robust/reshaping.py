"""Reshapes a Universal Dependencies tree so that its heads are those of an f-structure.

Universal Dependencies hangs a copula and an adposition from the content word. Here the copula
comes to govern a `predicate`, and the adposition its `complement`.
"""

from __future__ import annotations

from understanding.concepts import AFTER, BEFORE, SINCE, SOMEBODY, WITHOUT
from understanding.dependency.nodes import Node
from understanding.dependency.robust.features import SUBJECTS, is_finite, is_verb
from understanding.fstructure import common

# What belongs to a copula's clause wherever it stands.
CLAUSAL = (*SUBJECTS, "expl", "aux", "mark", "parataxis", "discourse", "vocative", "dislocated")


def reshaped(node: Node) -> Node:
    """The new head of the node's subtree."""
    _verb_for_noun(node)
    _personal_relative(node)
    _standard(node)
    _misplaced_clauses(node)
    node = _copula_first(_adverbial_relative(node))
    node.children = sorted(map(reshaped, node.children), key=lambda child: child.start)
    if is_verb(node):
        _lift(node)
    return _adposition_first(node)


def _replace_head(old: Node, new: Node, relation: str) -> None:
    """Put a child in its parent's place, and the parent under it."""
    old.children.remove(new)
    new.relation = old.relation
    new.adopt(old, relation=relation)


def _verb_for_noun(root: Node) -> None:
    """ "The hose leaks" taken for one noun phrase: the lexicon knows that its head is a verb."""
    if root.relation != "root" or root.tag != "NOUN" or root.under("cop", "case", *SUBJECTS):
        return
    finite = any(e.category == "V" and e.features.get("AGR") == "3sg" for e in root.entries)
    before = [child for child in root.children if child.end <= root.start and child.is_word]
    if finite and before and before[-1].kind == "compound" and before[-1].entry("N", "NAME"):
        subject = before.pop()
        subject.relation, subject.probability = "nsubj", 0.0
        root.tag, root.morphology = "VERB", {"VerbForm": "Fin", "Tense": "Pres"}
        for child in before:
            subject.adopt(child, root)


def _personal_relative(root: Node) -> None:
    """In "Ann, aged ten years, who sang", the clause is said of Ann."""
    nodes = sorted(root.subtree(), key=lambda node: node.start) if root.relation == "root" else []
    for at, node in enumerate(nodes):
        unit = (noun := node.entry("N")) and noun.features.get("UNIT")
        for clause in node.under("acl:relcl") if unit else ():
            words = (e for subject in clause.under(*SUBJECTS) for e in subject.entries)
            named = [one for one in nodes[:at] if one.tag == "PROPN" and one.kind != "flat"]
            if named and any(entry.features.get("PRED") == SOMEBODY for entry in words):
                named[-1].adopt(clause, node)


def _misplaced_clauses(node: Node) -> None:
    """A clause is not joined to an adverb. One with "who" is no comment on another clause. And in
    "the day after she came", it says when the main clause was."""
    for adverb in node.under("advmod"):
        for clause in (one for one in adverb.under("conj") if one.under(*SUBJECTS)):
            node.adopt(clause, adverb)
    for clause in node.under("advcl:relcl") if node.tag in ("PROPN", "NOUN") else ():
        words = (entry for subject in clause.under(*SUBJECTS) for entry in subject.entries)
        if any(entry.features.get("PRED") == SOMEBODY for entry in words):
            clause.relation = "acl:relcl"
    for noun in node.under("obl", "nsubj", "nmod", "appos"):
        timed = any(entry.features.get("TIME") for entry in noun.entries)
        for clause in (
            noun.under("acl", "advcl") if timed and (is_verb(node) or node.under("cop")) else ()
        ):
            joiners = (joiner for word in clause.under("mark") if (joiner := word.entry("SUB")))
            if any(joiner.features["SUB"] in (AFTER, BEFORE, SINCE) for joiner in joiners):
                node.adopt(clause, noun, "advcl")


def _standard(node: Node) -> None:
    """In "as fast as he could", the clause is what is compared with, and tells of no time."""
    if any("standard" in word.marks for word in node.under("advmod")):
        for word in (word for clause in node.under("advcl") for word in clause.under("mark")):
            word.relation = "case" if "standard" in word.marks else word.relation


def _adverbial_relative(node: Node) -> Node:
    """In "stayed where he was", the adverb belongs to the clause, and not the clause to it."""
    clauses = node.under("advcl:relcl", "acl:relcl")
    if len(clauses) != 1 or not node.entry("WHADV") or node.under("cop", "case"):
        return node
    _replace_head(node, clauses[0], "advmod")
    clauses[0].relation = {"advmod": "advcl", "obj": "ccomp"}.get(
        clauses[0].kind, clauses[0].relation
    )
    for child in node.under("cc", "conj"):
        clauses[0].adopt(child, node)
    return clauses[0]


def _copula_first(node: Node) -> Node:
    copula = next(iter(node.under("cop")), None)
    if copula is None:
        return node
    if node.under("expl"):  # "it was hard to see": the clause completes the predicate
        for clause in node.under("csubj"):
            clause.relation = "ccomp" if is_finite(clause) else "xcomp"
    lifted = [c for c in node.children if c is not copula and _is_of_clause(c, node, copula)]
    _replace_head(node, copula, "predicate")
    copula.tag = "VERB"
    for child in lifted:
        copula.adopt(child, node)
    return copula


def _is_of_clause(child: Node, predicate: Node, copula: Node) -> bool:
    """Whether a dependent of a predicate is really one of its copula."""
    kind, before = child.kind, child.start < predicate.start
    if predicate.tag == "VERB" and copula.start < predicate.start:  # "the plan was to leave"
        return child.start < copula.start or child.relation.endswith(":outer")
    if kind in CLAUSAL or kind == "cc" or kind == "cop":
        return child.relation != "cc:preconj" or child.start < copula.start
    if kind == "conj":
        return bool(child.under("cop", "aux", *SUBJECTS)) or is_finite(child)
    if before and child.start < copula.start < predicate.start:
        return True
    graded = predicate.tag in ("ADJ", "ADV")
    if kind == "advmod":
        inside = any(c.start < child.start for c in predicate.under("det", "case", "nmod:poss"))
        degree = graded and (child.entry("DEG") or "degree_question" in child.marks)
        return not (inside or degree)
    if kind == "advcl":
        return not (graded and _completes(child))
    if kind == "obl":
        timed = any(entry.features.get("TIME") for entry in child.entries)
        return not graded or (timed and not before)
    return kind == "ccomp" and not graded and not predicate.under("det", "nmod:poss")


def _completes(clause: Node) -> bool:
    """Whether a clause after an adjective is its complement, result or standard."""
    marks = {mark for word in clause.under("mark") for mark in word.marks}
    return bool(marks & {"infinitive", "statement", "standard"}) and all(
        word.marks for word in clause.under("mark")
    )


def _is_no_genitive(noun: Node) -> bool:
    """Whether its determiner shows a case in which it cannot belong to another noun."""
    entries = (entry for word in noun.under("det") for entry in word.entries)
    cases = [entry.features["CASE"] for entry in entries if "CASE" in entry.features]
    return bool(cases) and not any(common(case, "gen") for case in cases)


def _lift(verb: Node) -> None:
    """In "ran back to the house", the phrase is the verb's and not the adverb's."""
    for noun in verb.under("obj", "iobj", *SUBJECTS):
        for child in filter(_is_no_genitive, noun.under("nmod")):
            verb.adopt(child, noun, "obl")
    for helper in verb.under("aux"):
        for child in helper.under("advmod", "obl", *SUBJECTS):
            verb.adopt(child, helper)
    for word in verb.under("advmod", "compound:prt", "predicate"):
        if word.relation == "predicate" and word.tag not in ("ADV", "ADP"):
            continue
        for child in word.under("obl", "nmod", "advcl", "ccomp"):
            if child.start > word.start and not word.under("complement"):
                verb.adopt(child, word, "advcl" if child.kind in ("advcl", "ccomp") else "obl")


def _adpositions(node: Node) -> list[Node]:
    words = [word for word in node.under("case") if "genitive" not in word.marks]
    if not is_verb(node):
        lone = not node.under(*SUBJECTS) and node.tag != "ADJ"
        return words + [word for word in node.under("mark") if lone and word.entry("P")]
    for word in node.under("mark"):
        gerund = node.morphology.get("VerbForm") in ("Ger", "Part") and not is_finite(node)
        gerund &= not ("infinitive" in word.marks and node.under("aux"))
        compares = "standard" in word.marks and not word.entry("SUB")
        adposition = word.entry("P")
        denies = adposition and adposition.features["PRED"] == WITHOUT and not is_finite(node)
        if adposition and (gerund or compares or denies):
            words.append(word)
    return words


def _adposition_first(node: Node) -> Node:
    """Conjuncts with an adposition of their own are coordinated with the whole phrase."""
    words = sorted(_adpositions(node), key=lambda word: word.start)
    while words:
        word = words.pop()
        outer = [
            child
            for child in node.children
            if (child.kind == "conj" and (child.under("complement") or is_finite(child)))
            or (child.start < word.start < node.start)
            or child in words
            or child.kind in ("parataxis", "vocative", "discourse")
        ]
        _replace_head(node, word, "complement")
        word.tag = "ADP"
        for child in outer:
            word.adopt(child, node)
        node = word
    return node
