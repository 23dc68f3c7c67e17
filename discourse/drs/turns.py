"""Who has spoken in a story, and to whom."""

from __future__ import annotations

from dataclasses import dataclass, field

from discourse.drs.conditions import Origin, Ref


@dataclass(frozen=True, slots=True)
class Turn:
    """A quotation. `content` is its proposition.

    `called` is whom it addresses by name. It is `tagged` if the narration says who speaks it.
    """

    origin: Origin
    content: Ref
    speaker: Ref
    hearer: Ref
    called: Ref
    tagged: bool
    asks: bool


@dataclass(slots=True)
class Floor:
    """`paragraph` is the sentence that opened the latest one, and `ended` where the words of the
    last sentence stopped. A story is `paragraphed` once a reply has opened a paragraph."""

    turns: list[Turn] = field(default_factory=list)
    paragraph: int = 0
    earlier_paragraph: int = 0
    paragraphed: bool = False
    ended: int = 0

    def open_paragraph(self, sentence: int) -> None:
        self.earlier_paragraph, self.paragraph = self.paragraph, sentence
