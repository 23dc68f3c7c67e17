"""Trees from a spaCy pipeline of the user's choice, converted to Universal Dependencies.

spaCy's English pipelines use the ClearNLP scheme, in which a preposition heads its phrase and a
copula its clause. A pipeline that already gives universal relations passes through unchanged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from understanding.dependency.trees import Tree, Word
from understanding.errors import StoryproofError

UNUSED_COMPONENTS = ["ner", "senter"]
TAGGERS = {"tagger", "morphologizer"}
RELATIONS = {
    "ROOT": "root",
    "acomp": "xcomp",
    "agent": "obl:agent",
    "attr": "xcomp",
    "auxpass": "aux:pass",
    "csubjpass": "csubj:pass",
    "dative": "iobj",
    "dobj": "obj",
    "intj": "discourse",
    "meta": "dep",
    "neg": "advmod",
    "npadvmod": "obl:unmarked",
    "nsubjpass": "nsubj:pass",
    "oprd": "xcomp",
    "pcomp": "ccomp",
    "pobj": "obj",
    "poss": "nmod:poss",
    "preconj": "cc:preconj",
    "predet": "det:predet",
    "prep": "obl",
    "prt": "compound:prt",
    "quantmod": "advmod",
    "relcl": "acl:relcl",
}
NOMINAL = ("NOUN", "PROPN", "PRON", "NUM")


class SpacyParser:
    """`name` is an installed pipeline or a folder. It gives no probabilities."""

    def __init__(self, name: str, language: str) -> None:
        try:
            import spacy
        except ImportError as error:
            raise StoryproofError(
                '--model needs spaCy: in Storyproof\'s folder, run pip install ".[spacy]"'
            ) from error
        # spaCy runs whatever package or configuration has this name, so anything may be raised.
        try:
            self._pipeline = spacy.load(name, exclude=UNUSED_COMPONENTS)
            spoken, components = self._pipeline.lang, set(self._pipeline.pipe_names)
        except (Exception, SystemExit) as error:
            raise StoryproofError(f"cannot load the spaCy model {name!r}") from error
        if spoken != language or "parser" not in components or not components & TAGGERS:
            raise StoryproofError(
                f"the spaCy model {name!r} has no tagger and parser for the language {language!r}"
            )

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        from spacy.tokens import Doc

        trees = []
        for words in sentences:
            safe = [word.replace("’", "'").encode(errors="replace").decode() for word in words]
            starts: list[bool | int | None] = [at == 0 for at in range(len(words))]
            doc = self._pipeline(Doc(self._pipeline.vocab, words=safe, sent_starts=starts))
            trees.append(_universal(words, list(doc)))
        return trees


def _universal(forms: Sequence[str], tokens: list[Any]) -> Tree:
    heads = [-1 if token.head.i == token.i else token.head.i for token in tokens]
    labels = [token.dep_ for token in tokens]

    def under(head: int, *names: str) -> list[int]:
        return [at for at, label in enumerate(labels) if heads[at] == head and label in names]

    def promote(child: int, head: int, label: str) -> None:
        """The child takes its head's place and dependents, and the head hangs from it."""
        heads[:] = [child if other == head else other for other in heads]
        heads[child], labels[child] = heads[head], labels[head]
        heads[head], labels[head] = child, label

    for at, token in enumerate(tokens):
        later = [other for other in under(heads[at], "conj") if other > at]
        if labels[at] == "cc" and later:
            heads[at] = later[0]
        elif labels[at] == "aux" and token.pos_ == "PART":
            labels[at] = "mark"
    for at in reversed(range(len(tokens))):
        if inner := under(at, "pobj", "pcomp"):
            nominal = tokens[heads[at]].pos_ in NOMINAL
            clausal = tokens[inner[0]].pos_ in ("VERB", "AUX")
            if labels[at] in ("prep", "dative"):
                kinds = ("acl", "advcl") if clausal else ("nmod", "obl")
                labels[at] = kinds[not nominal]
            promote(inner[0], at, "mark" if clausal else "case")
    for at, token in enumerate(tokens):
        predicates = under(at, "attr", "acomp")
        if predicates and under(at, "expl"):
            labels[predicates[0]] = "nsubj"
        elif predicates and token.pos_ == "AUX":
            promote(predicates[-1], at, "cop")
    return tuple(
        Word(
            form,
            token.lemma_ or form.lower(),
            token.pos_ or "X",
            token.morph.to_dict(),
            head + 1,
            RELATIONS.get(label, label),
        )
        for form, token, head, label in zip(forms, tokens, heads, labels, strict=True)
    )
