"""What the REPL does with each line: a command, a question or a statement."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from discourse.scope.readings import sentence_readings
from qa import corrections
from qa.cli import search, setup
from qa.cli.background import Reading
from qa.cli.help import COMMANDS
from qa.cli.inspection import MOST_ROWS, Inspection
from qa.cli.terminal import Terminal
from qa.dialogue import acts
from qa.finding import Concordance
from qa.generation.templates import listed, say
from qa.generation.wording import sureness
from qa.limits import Limit
from qa.narrative import ToldSentence
from qa.results import Told
from qa.scripting.recording import Recording
from qa.state import State
from qa.storage import saving
from qa.views import cast, omissions
from qa.workspace import LONG_TEXT, Workspace
from reasoning.consistency import assess
from stories.assembly import told_story
from stories.decoding import composed
from stories.story import Story
from understanding.errors import StoryproofError
from understanding.reader import Quality
from understanding.tokenization.sentences import split_sentences

MOST_ASSESSED = 12
# The commands that need not wait for a story to be read.
UNWAITING = ("find", "show", "until", "help", "strict", "quit")
ALIASES = {"exit": "quit", "q": "quit", "?": "help"}
BARE_COMMANDS = ("help", "quit", "exit")
# In a pasted text, a line that is a command, or that is a question which no character speaks.
OWN_LINE = re.compile(
    r'^[ \t]*(/[a-z]+\b.*|(?!\w\w+(?: [A-Z]\w+)?: )[A-Z][^.!?"“”\n]*\?)[ \t]*$', re.MULTILINE
)


def summary(told: Told) -> str:
    """
    >>> summary(Told(sentences=5, deep=3, robust=1, partial=1, unread=0, seconds=0))
    'Read 5 sentences: 4 fully, 1 partly, 0 skipped. /unread lists the others.'
    """
    counts = f"{told.deep + told.robust} fully, {told.partial} partly, {told.unread} skipped"
    advice = " /unread lists the others." * bool(told.partial + told.unread)
    return f"Read {told.sentences} sentence{'s' * (told.sentences != 1)}: {counts}.{advice}"


class Commands(Inspection):
    def __init__(self, workspace: Workspace, terminal: Terminal, strict: bool = False) -> None:
        super().__init__(workspace, terminal, strict)
        self.finished = False
        self._recording = Recording()
        self.is_interactive = False
        self._reading: Reading | None = None
        # Asks the user yes or no. None if no one is there to be asked.
        self.confirm: Callable[[str], bool] | None = None

    def handle(self, text: str) -> None:
        """Act on what was typed or pasted. Raises `StoryproofError` for bad input."""
        for part in _parts(composed(text)):
            if not self.finished:
                self._act(part)

    def _act(self, text: str) -> None:
        if text.lower() in BARE_COMMANDS:
            self._command(f"/{text}")
        elif text.startswith("/"):
            first, _, rest = text.partition("\n")
            self._command(first)
            self.handle(rest)
        elif text:
            self._converse(text)

    def _converse(self, text: str) -> None:
        self.settle()
        heard = self.workspace.listen(text)
        conversation, narrative = self.workspace.conversation, self._narrative
        if heard == narrative.language.code:
            act = acts.classify(narrative, conversation, text)
        else:
            act = acts.classify_foreign(narrative, conversation, text, heard)
        if act == "statement":
            self._tell(text)
        elif act == "question":
            self._ask_after_telling(text)
        elif act == "request":
            self._ask(text)
        elif act == "grounds" and conversation.grounded:
            self.do_why("")
        elif act in ("grounds", "pleasantry"):
            self._terminal.say(self.workspace.ask(text, (), self.strict).reply)
        else:
            self._terminal.say(self._language.table("dialogue")["replies"][act])

    def _command(self, line: str) -> None:
        name, _, argument = line[1:].partition(" ")
        name = ALIASES.get(name.lower(), name.lower())
        if name not in COMMANDS:
            near = difflib.get_close_matches(name, COMMANDS, 1, 0.5)
            raise StoryproofError(
                f"there is no command /{name}; "
                + (f"did you mean /{near[0]}?" if near else "try /help")
            )
        usage = COMMANDS[name][0]
        if not argument.strip() and usage and not usage.startswith("["):
            raise StoryproofError(f"usage: /{name} {usage}")
        if name not in UNWAITING or self.share_read is None:
            self.settle()
        action: Callable[[str], None] = getattr(self, f"do_{name}")
        action(argument.strip())

    def _ask_after_telling(self, text: str) -> None:
        """Statements typed on the same line as a question are told first."""
        sentences = list(split_sentences(self._language, text))
        first = next(
            (
                s
                for s in sentences
                if self._narrative.reader.is_question(text[s.start : s.end])
                or text[s.start :].lower().startswith("if ")
            ),
            None,
        )
        if first is not None and first.start:
            self._tell(text[: first.start].strip())
            return self.handle(text[first.start :])
        if len(sentences) > 1 and text[sentences[0].end - 1] == "?":
            self._ask(text[: sentences[0].end])
            return self.handle(text[sentences[0].end :])
        return self._ask(text)

    def _ask(self, text: str) -> None:
        question = " ".join(text.split())
        answer = self.workspace.ask(question, (), self.strict)
        self._terminal.answer(answer, sureness(self.workspace.lexicon.language, answer))
        if self._installs_model():
            return self._ask(text)
        return self._recording.asked(self.workspace.state, question, answer, self.workspace.until)

    def _installs_model(self) -> bool:
        """Offer the language model, if the last question lacked it and the user has chosen none."""
        last, confirm = self.workspace.last, self.confirm
        if confirm is None or self.workspace.proposer_name or not (last and last.lacked_model):
            return False
        self.confirm = None
        if installed := setup.offer(self._terminal.say, confirm):
            self.workspace.use_proposer(None)
        return installed

    def _tell(self, text: str) -> None:
        if self.workspace.is_cut:
            raise StoryproofError("that would come after the hidden part; /until off first")
        with self._terminal.progress() as progress:
            told = self.workspace.read(told_story(text), progress)
        if not told.sentences:
            self.workspace.undo()
            raise StoryproofError("there are no words in that; try /help")
        if told.sentences > MOST_ASSESSED:
            return self._terminal.say(summary(told))
        remarks = [
            self._remark(sentence) for sentence in self._narrative.sentences[-told.sentences :]
        ]
        return self._terminal.say(
            "\n".join(filter(None, remarks)) or self._told("noted"), "" if any(remarks) else "dim"
        )

    def _told(self, key: str, *terms: object) -> str:
        return say(self._narrative.language, "telling", key, *terms)

    def _remark(self, sentence: ToldSentence) -> str:
        number = sentence.number
        if sentence.update is None:
            return self._told("skipped", number, sentence.reading.problem)
        if sentence.quality == Quality.PARTIAL:
            return self._told("partial", number)
        move = assess(self._narrative.world, sentence.update)
        cited = [self._told("cited", n, self._narrative.sentence(n).shown) for n in move.sentences]
        others = listed(self._narrative.language, cited)
        if move.kind == "contradictory":
            return self._told("conflict" if others else "absurd", number, others)
        return (
            self._told("redundant", number, others) if move.kind == "redundant" and others else ""
        )

    def load(self, name: str) -> None:
        self.settle()
        story = self.workspace.opened(name)
        if isinstance(story, State):
            return self._open(story, name)
        told_before = [t.story for t in self.workspace.state.tellings if t.story.chapters]
        if told_before and story.is_out_of_order(told_before[-1].chapters[-1]):
            self._terminal.say(omissions.out_of_order(name), "yellow")
        if self.is_interactive and len(story.text) >= LONG_TEXT:
            self._read_behind(story)
            return self._terminal.say("Reading. /find works now, and a question will wait.", "dim")
        with self._terminal.progress() as progress:
            told = self.workspace.read(story, progress)
        return self._report(told)

    def _read_behind(self, story: Story) -> None:
        self._reading = Reading(self.workspace.preview(story), partial(self.workspace.read, story))

    @property
    def share_read(self) -> float | None:
        """None unless a story is being read behind the prompt."""
        reading = self._reading
        return reading.done / reading.total if reading and not reading.is_over else None

    def settle(self) -> None:
        """Wait for the story that is being read. Ctrl-C stops the wait, and not the reading."""
        if reading := self._reading:
            try:
                with self._terminal.progress() as progress:
                    told = reading.finish(progress)
            finally:
                self._reading = None if reading.is_over else reading
            self._report(told)

    def close(self) -> None:
        if self._reading:
            self._reading.cancel()

    def _report(self, told: Told) -> None:
        self._terminal.say(summary(told))
        for telling in self.workspace.visible.tellings[len(self.workspace.state.tellings) - 1 :]:
            for remark in omissions.remarks(telling.story):
                self._terminal.say(remark, "dim")

    def do_tell(self, argument: str) -> None:
        self._tell(argument)

    def do_until(self, argument: str) -> None:
        workspace = self.workspace
        if argument:
            limit = None if argument == "off" else Limit.of(argument)
            workspace.need_marks(self._reading.state if self._reading else workspace.state, limit)
            self._limit(limit)
        until = workspace.until
        self._terminal.say(
            f"I will use nothing after {until.in_words}."
            if until
            else "I will use the whole story."
        )

    def _limit(self, limit: Limit | None) -> None:
        """A reading that is under way starts again, so that it stops at the limit."""
        reading = self._reading
        if reading:
            reading.cancel()
        self.workspace.limit(limit)
        if reading and len(self.workspace.state.tellings) < len(reading.state.tellings):
            return self._read_behind(reading.state.tellings[-1].story)
        self._reading = None
        with self._terminal.progress() as progress:
            self.workspace.prepared(progress)
        return None

    def do_find(self, argument: str) -> None:
        """Once the story has been read, a name also finds its bearer under other words."""
        mentions = None if self._reading else partial(cast.sentences_naming, self._narrative)
        search.listing(self._terminal, self._concordance().find(argument, mentions), MOST_ROWS)
        if self._reading:
            self._terminal.say("I am still reading, so no pronoun is searched yet.", "dim")

    def do_show(self, argument: str) -> None:
        search.show(self._terminal, self._concordance(), argument)

    def _concordance(self) -> Concordance:
        if self._reading:
            return self.workspace.concordance(self._reading.state)
        self._need_story()
        return self.workspace.concordance(self.workspace.state)

    def do_load(self, argument: str) -> None:
        self.load(_path(argument))

    def do_refer(self, argument: str) -> None:
        match = re.fullmatch(r"([0-9]{1,9})\s+(.+?)\s*=\s*(.+)", argument)
        if match is None:
            raise StoryproofError("usage: /refer N WORDS = WHO, as in /refer 4 she = Mara")
        state = self.workspace.state
        choices = corrections.refer(
            self._narrative, state.choices, int(match[1]), match[2], match[3]
        )
        self._become(replace(state, choices=choices))
        self.do_paraphrase(match[1])

    def do_same(self, argument: str) -> None:
        one, _, other = (part.strip() for part in argument.partition("="))
        if not (one and other):
            raise StoryproofError("usage: /same A = B, as in /same the stranger = Mr Lund")
        state = self.workspace.state
        choices = corrections.same(self._narrative, state.choices, one, other)
        self._become(replace(state, choices=choices))
        self._terminal.say(f"{one} and {other} are now one character. /undo takes that back.")

    def _become(self, state: State) -> None:
        with self._terminal.progress() as progress:
            self.workspace.become(state, progress)

    def do_choose(self, argument: str) -> None:
        sentence = self._sentence(
            str(self._listed) if 0 < self._listed <= len(self._narrative.sentences) else ""
        )
        root, state = sentence.reading.fstructure, self.workspace.state
        readings = list(sentence_readings(self._language, root)) if root else []
        if argument not in map(str, range(1, len(readings) + 1)):
            raise StoryproofError(
                f"sentence {sentence.number} has no reading {argument}; /readings lists them"
            )
        self._become(state.scoped(readings[int(argument) - 1].scoping()))
        self.do_paraphrase(str(sentence.number))

    def do_strict(self, argument: str) -> None:
        if argument not in ("", "on", "off"):
            raise StoryproofError("usage: /strict [on|off]")
        self.strict = argument == "on" if argument else not self.strict
        self._terminal.say(
            "Strict: I will not guess."
            if self.strict
            else "I will guess when I have no proof, and say so."
        )

    def do_undo(self, argument: str) -> None:
        self._terminal.say("Undone." if self.workspace.undo() else "There is nothing to undo.")

    def do_reset(self, argument: str) -> None:
        self._become(State())
        self._terminal.say("The story is empty. /undo brings it back.")

    def do_save(self, argument: str) -> None:
        self._need_story()
        saving.save(self.workspace.state, _path(argument))
        self._terminal.say(f"Saved to {_path(argument)}.")

    def do_open(self, argument: str) -> None:
        self._open(saving.restore(_path(argument)), _path(argument))

    def _open(self, state: State, name: str) -> None:
        self._become(state)
        count = len(self._narrative.sentences)
        self._terminal.say(f"Opened {count} sentence{'s' * (count != 1)} from {name}.")
        stale = corrections.stale(self._narrative, self.workspace.state.choices)
        if stale and not self.workspace.is_cut:
            self._terminal.say(
                f"The text no longer fits {stale} of its corrections; make them again with /refer"
                " or /same.",
                "yellow",
            )

    def do_record(self, argument: str) -> None:
        note = self._recording.write(_path(argument), self.workspace.proposer_name or "none")
        self._terminal.say(f"Wrote {_path(argument)}.{note}")

    def do_quit(self, argument: str) -> None:
        self.finished = True


def _parts(text: str) -> list[str]:
    """A pasted conversation as its statements, questions and commands. Prose stays whole.

    >>> _parts("Ann ran.\\nShe hid.\\nWho ran?\\n/why")
    ['Ann ran.\\nShe hid.', 'Who ran?', '/why']
    """
    parts, at = [], 0
    for line in OWN_LINE.finditer(text):
        before = text[at : line.start()]
        is_wrapped = before.rstrip()[-1:] not in ("", ".", "!", "?", '"', "”")
        is_quoted = before.count('"') % 2 or before.count("“") > before.count("”")
        if line[1].startswith("/") or not (is_wrapped or is_quoted):
            parts += [before, line[1]]
            at = line.end()
    return [part.strip() for part in (*parts, text[at:]) if part.strip()]


def _path(argument: str) -> str:
    """A path as typed, or as a file manager quotes one that is dragged in."""
    if argument == "-":
        raise StoryproofError("standard input is in use for this conversation; name a file")
    quoted = len(argument) > 1 and argument[0] == argument[-1] and argument[0] in "\"'"
    return argument[1:-1] if quoted else argument.replace("\\ ", " ")
