"""Parses a string of tokens with whichever parser is likelier to be right.

A short string with a cheap deep parse needs nothing more. Otherwise the dependency parser reads it
and the deep parser tries again, paying for each tag and attachment that departs from the tree. Its
reading is taken if it is still cheap for its length; if not, the robust parser's is.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from understanding.dependency.attachments import Attachments
from understanding.dependency.brackets import bounds
from understanding.dependency.hints import SURE_ARC, Usage, prefer_tags, prefer_usage
from understanding.dependency.nodes import Node, Showing, chunks
from understanding.dependency.parsers import load_network, load_parser
from understanding.dependency.robust.parser import RobustParser
from understanding.dependency.trees import Tree
from understanding.dependency.vectors import Vectors, spelt_out
from understanding.fstructure import FStructure
from understanding.lexicon.lattice import Lattice, lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.doubts import doubts, is_open
from understanding.lfg.parser import LONGEST_DEEP, BudgetSpent, DeepParse, DeepParser
from understanding.readings import Quality, Reading, in_sequence
from understanding.splices import by_clauses
from understanding.tokenization.tokens import Token

LONGEST_SENTENCE = 400
LONGEST_NARRATED = 22
LONGEST_RECHECKED = 18
LONGEST_UNTAGGED = 10
SURE_COST = 2.0
TRUSTED_COST = 3.0
TRUSTED_PER_TOKEN = 0.3
# How many times that a deep parse may cost if the robust one is partial, or if a tree will not do.
LAST_RESORT, NEEDED = 1.3, 3
# Below this probability in the tree, a modifier of a deep reading is in doubt.
OVERRULED = 0.3
NOMINAL = ("name", "noun", "pronoun")


@dataclass(frozen=True, slots=True)
class Stretch:
    """Tokens to be read as one `category` of the grammar. `mark` ended their sentence, and `quote`
    says where a quotation stood: `before`, `after` or empty. One that `is_piece` of another is
    read no better than robustly, whichever parser reads it."""

    tokens: tuple[Token, ...]
    category: str
    mark: str = "."
    quote: str = ""
    is_piece: bool = False

    @property
    def asked(self) -> bool:
        return self.category in ("QUESTION", "PHRASE")

    @property
    def trusted(self) -> float:
        """The most that a deep parse of so many tokens may cost and still be believed."""
        return TRUSTED_COST + TRUSTED_PER_TOKEN * len(self.tokens)


@dataclass(slots=True)
class _Begun:
    """A stretch after the deep parser's first try. It has a `showing` unless that settled it."""

    entries: Lattice
    needed: bool
    tried: bool
    deep: DeepParse | None = None
    showing: Showing | None = None
    tree: Tree = ()
    vectors: Vectors = field(default_factory=dict)


class Parsers:
    """The deep and the robust parser, with the names and words that the story has used."""

    def __init__(self, lexicon: Lexicon, model: str | None) -> None:
        self.lexicon, self.model = lexicon, model
        self.names: dict[str, str] = {}
        self.usage: set[Usage] = set()
        self._foreseen: dict[Stretch, _Begun] = {}

    @contextlib.contextmanager
    def foreseeing(self, stretches: Iterable[Stretch]) -> Iterator[None]:
        """Find the trees of these in one batch, which is quicker. No name may be learned inside."""
        self._foreseen = self._begin(stretches)
        try:
            yield
        finally:
            self._foreseen = {}

    def deep(self, stretch: Stretch, ceiling: float = math.inf) -> DeepParse | None:
        """The deep parser's best reading, with no help from a tree."""
        return self._deep(stretch, lattice(stretch.tokens, self.lexicon, self.names), ceiling)

    def read(self, stretch: Stretch) -> Reading:
        reading = self._as_one(stretch)
        broken = reading.quality == Quality.PARTIAL or is_fragment(reading.fstructure)
        if not broken or stretch.asked or not self.lexicon.language.has("free-order"):
            return reading

        def clause(tokens: Sequence[Token]) -> Reading:
            return self._as_one(replace(stretch, tokens=tuple(tokens), is_piece=True))

        return by_clauses(stretch.tokens, clause, self.lexicon) or reading

    def _as_one(self, stretch: Stretch) -> Reading:
        begun = self._foreseen.get(stretch) or self._begin([stretch]).get(stretch)
        if begun is None:
            return Reading(None, Quality.UNREAD)
        reading = self._chosen(stretch, begun)
        if not (begun.vectors and reading.fstructure):
            return reading
        heads = [part.head for part in reading.fstructure.walk() if part.cat in NOMINAL]
        vectors = {
            token.start: begun.vectors[token.start]
            for token, row in zip(stretch.tokens, begun.entries, strict=True)
            if token.start in begun.vectors
            and (
                any(start <= token.start < end for start, end in heads)
                or any(entry.features.get("CAT") == "pronoun" for entry in row)
            )
        }
        return replace(reading, vectors=vectors)

    def _chosen(self, stretch: Stretch, begun: _Begun) -> Reading:
        if begun.deep and not begun.showing:
            return self._deep_reading(begun.deep)
        assert begun.showing
        nodes, roots = begun.showing.planted(begun.tree)
        attachments = Attachments(nodes, 0.5 if stretch.asked else 1)
        robust = self._robust(stretch, roots, attachments)
        whole = robust.quality == Quality.ROBUST and not is_fragment(robust.fstructure)
        if whole and not (begun.deep or begun.needed) and _is_settled(stretch, robust, nodes):
            return robust
        limit = stretch.trusted * (NEEDED if begun.needed else 1 if whole else LAST_RESORT)
        deep = self._guided(stretch, begun, nodes, attachments, limit)
        if (not deep or deep.cost > limit) and not whole and self._may_overrule(stretch, begun):
            deep, limit = self._deep(stretch, begun.entries, stretch.trusted), stretch.trusted
        if not deep or deep.cost > limit:
            return robust
        return self._deep_reading(deep, None if stretch.asked else attachments)

    def _may_overrule(self, stretch: Stretch, begun: _Begun) -> bool:
        """Where order is free the trees are less often right, so a broken one need not be heard."""
        short = len(stretch.tokens) <= LONGEST_NARRATED
        return short and not begun.tried and self.lexicon.language.has("free-order")

    def _deep_reading(self, deep: DeepParse, attachments: Attachments | None = None) -> Reading:
        """Its doubts are the grammar's own, and the modifiers that the tree puts elsewhere."""
        spans = set(doubts(deep.fstructure, self.lexicon))
        for host, phrase in attachments.unlikely(deep.fstructure, OVERRULED) if attachments else ():
            if phrase in host.all("ADJUNCT", "MOD") and is_open(host, phrase, self.lexicon):
                spans.add((phrase.start, phrase.end))
        return Reading(deep.fstructure, Quality.DEEP, deep.edge, doubts=tuple(sorted(spans)))

    def _begin(self, stretches: Iterable[Stretch]) -> dict[Stretch, _Begun]:
        readable = (stretch for stretch in stretches if 0 < len(stretch.tokens) <= LONGEST_SENTENCE)
        found = {stretch: self._first_try(stretch) for stretch in readable}
        waiting = [(begun, begun.showing.words) for begun in found.values() if begun.showing]
        if waiting:
            parser = load_parser(self.model, self.lexicon.language.code)
            trees = parser.parse([words for _, words in waiting])
            for (begun, _), tree in zip(waiting, trees, strict=True):
                begun.tree = tree
        if self.lexicon.language.has("learned-reference"):
            self._encode({stretch: one for stretch, one in found.items() if not stretch.asked})
        return found

    def _encode(self, found: dict[Stretch, _Begun]) -> None:
        """Give each stretch its vectors: those of its tree, unless that had stand-ins for names.
        One that needed no tree is encoded only for the sake of an unfamiliar name."""
        language, waiting = self.lexicon.language, []
        for stretch, begun in found.items():
            showing = begun.showing
            if begun.deep and not showing and self._has_strange_name(begun.deep.fstructure):
                nodes = chunks(language, stretch.tokens, begun.entries)
                showing = Showing.of(language, nodes, stretch.mark, stretch.quote)
            if showing:
                starts, words = zip(*spelt_out(showing, stretch.tokens), strict=True)
                if words == showing.words and begun.tree and begun.tree[0].vector:
                    begun.vectors = _by_offset(starts, [word.vector for word in begun.tree])
                else:
                    waiting.append((begun, starts, words))
        encoded = load_network().encode([words for *_, words in waiting]) if waiting else []
        for (begun, starts, _), rows in zip(waiting, encoded, strict=True):
            begun.vectors = _by_offset(starts, rows)

    def _has_strange_name(self, root: FStructure) -> bool:
        names = (part for part in root.walk() if part.cat == "name")
        return any("unknown" in self.lexicon.features(name) for name in names)

    def _first_try(self, stretch: Stretch) -> _Begun:
        tokens, asked, language = stretch.tokens, stretch.asked, self.lexicon.language
        entries: Lattice = lattice(tokens, self.lexicon, self.names)
        entries = prefer_usage(entries, self.usage) if asked else entries
        # A tree cannot nest "either ... or" or "if ... then", so even a dear deep parse is better.
        keys = {token.key for token in tokens}
        pairs = language.table("words")["correlatives"].items()
        needed = asked or any(keys >= set(pair) for pair in pairs)
        short = len(tokens) <= (LONGEST_DEEP if asked else LONGEST_UNTAGGED)
        begun = _Begun(entries, needed, short)
        if short:
            ceiling = stretch.trusted * (NEEDED if needed else LAST_RESORT)
            begun.deep = self._deep(stretch, entries, math.inf if asked else ceiling)
        if not (begun.deep and begun.deep.cost <= SURE_COST + asked):
            nodes = chunks(language, tokens, entries)
            begun.showing = Showing.of(language, nodes, stretch.mark, stretch.quote)
        return begun

    def _guided(
        self,
        stretch: Stretch,
        begun: _Begun,
        nodes: Sequence[Node],
        attachments: Attachments,
        ceiling: float,
    ) -> DeepParse | None:
        """The deep parser's reading, once it has heard the tree."""
        lawlike = _is_lawlike(stretch, nodes)
        longest = LONGEST_DEEP if begun.needed or lawlike else LONGEST_NARRATED
        plain = begun.deep
        if len(stretch.tokens) > longest or (begun.tried and not plain):
            return plain
        firm = not (begun.needed or lawlike)
        hinted = prefer_tags(begun.entries, nodes, 0.5 if stretch.asked else 1, firm)
        within = bounds(nodes, len(stretch.tokens)) if firm else []
        guided = self._deep(stretch, hinted, ceiling, attachments, within)
        if guided and (not plain or guided.cost <= stretch.trusted or plain.cost > stretch.trusted):
            return guided
        return plain

    def _deep(
        self,
        stretch: Stretch,
        entries: Lattice,
        ceiling: float,
        attachments: Attachments | None = None,
        within: Sequence[tuple[int, int]] = (),
    ) -> DeepParse | None:
        cost = attachments.cost if attachments else None
        parser = DeepParser(
            stretch.tokens, entries, self.lexicon, ceiling=ceiling, attaching=cost, bounds=within
        )
        try:
            return next(iter(parser.parse(stretch.category)), None)
        except BudgetSpent:
            return None

    def _robust(self, stretch: Stretch, roots: list[Node], attachments: Attachments) -> Reading:
        robust = RobustParser(self.lexicon)
        found = robust.parse(roots)
        strays = [stray.having(STRAY="SUBJ" if own else "OBL") for stray, own in robust.strays]
        parts = [*filter(None, [found]), *(() if stretch.asked else strays)]
        if not parts:
            return Reading(None, Quality.UNREAD)
        whole = in_sequence(sorted(parts, key=lambda part: part.start))
        quality = Quality.PARTIAL if robust.partial else Quality.ROBUST
        spans = {(phrase.start, phrase.end) for _, phrase in attachments.unlikely(whole, SURE_ARC)}
        return Reading(whole, quality, doubts=tuple(sorted({*spans, *doubts(whole, self.lexicon)})))


def _by_offset(starts: Sequence[int | None], rows: Sequence[bytes]) -> Vectors:
    return {at: row for at, row in zip(starts, rows, strict=True) if at is not None}


def _is_lawlike(stretch: Stretch, nodes: Sequence[Node]) -> bool:
    forms = ((node.morphology.get("Tense"), node.morphology.get("VerbForm")) for node in nodes)
    return stretch.category == "STATEMENT" and ("Past", "Fin") not in forms


def _is_settled(stretch: Stretch, robust: Reading, nodes: Sequence[Node]) -> bool:
    """Whether a deep parse would gain too little over a whole robust one. What is only said proves
    nothing, and the grammar seldom has a long narrated sentence better than the tree has."""
    if stretch.is_piece:
        return True
    if stretch.category == "SPEECH":
        return not robust.doubts or len(stretch.tokens) > LONGEST_UNTAGGED
    long = len(stretch.tokens) > LONGEST_RECHECKED
    return long and not _is_lawlike(stretch, nodes) and not _may_lack_verb(nodes)


def _may_lack_verb(nodes: Sequence[Node]) -> bool:
    """In "caught two on Monday and six on Friday", a tree can only join the two numbers."""
    return any(
        node.kind == "conj" and node.tag != "VERB" and after.tag == "ADP"
        for node, after in pairwise(nodes)
    )


def is_fragment(part: FStructure | None) -> bool:
    """Whether it is less than a clause, a command or an exclamation."""
    if part is None or part.cat == "sequence":
        return part is None or any(map(is_fragment, part.all("CONJUNCT")))
    first = part.first()
    spoken = part.has_subject or part["MOOD"] or first["MOOD"] or first["UNSPOKEN"]
    return not (first.cat == "interjection" or (first.cat == "verb" and spoken))
