"""Gives the forms of a word that the dictionary lacks one lemma throughout a story.

"Aktionäre" may be the plural of "Aktionar" or of "Aktionär". Whichever was guessed, a later
"Aktionär" takes that lemma too, since the two forms have a possible lemma in common.
"""

from __future__ import annotations

from understanding.fstructure import FStructure


class Guesses:
    def __init__(self) -> None:
        self._chosen: dict[tuple[str, str], str] = {}

    def aligned(self, root: FStructure) -> FStructure:
        """With the lemmas that the story has settled on."""
        if not any(part["LEMMAS"] for part in root.walk()):
            return root
        # Functions that hold one phrase must go on sharing it.
        done: dict[int, FStructure] = {}

        def visit(part: FStructure) -> FStructure:
            if id(part) not in done:
                known = (self._chosen.get((part.cat, one)) for one in part["LEMMAS"].split("|"))
                own = part.holding((name, visit(value)) for name, value in part.functions)
                done[id(part)] = own.having(PRED=next(filter(None, known), part.pred))
            return done[id(part)]

        return visit(root)

    def remember(self, part: FStructure) -> None:
        for lemma in filter(None, part["LEMMAS"].split("|")):
            self._chosen.setdefault((part.cat, lemma), part.pred)
