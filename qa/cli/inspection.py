"""The REPL's commands that show something and change nothing."""

from __future__ import annotations

import re

from discourse.first_order import conjunction
from qa import corrections
from qa.cli.check import check
from qa.cli.help import COMMANDS, EXAMPLES
from qa.cli.terminal import Terminal
from qa.dialogue import whereabouts
from qa.generation.paraphrase import Paraphraser
from qa.narrative import Narrative, ToldSentence
from qa.views import boxes, cast, explanation, logical, omissions, syntax, timeline
from qa.workspace import Workspace
from understanding.errors import StoryproofError
from understanding.languages.language import Language
from understanding.lexicon import morphology
from understanding.lfg.parser import c_structure
from understanding.reader import Quality
from understanding.tokenization.sentences import split_sentences

MOST_ROWS = 40


class Inspection:
    def __init__(self, workspace: Workspace, terminal: Terminal, strict: bool) -> None:
        self.workspace, self._terminal, self.strict = workspace, terminal, strict
        # The sentence whose readings were last listed.
        self._listed = 0

    @property
    def _language(self) -> Language:
        return self.workspace.lexicon.language

    @property
    def _narrative(self) -> Narrative:
        return self.workspace.narrative

    def _sentence(self, argument: str) -> ToldSentence:
        if argument and not re.fullmatch(r"[0-9]{1,9}", argument):
            raise StoryproofError(f"{argument!r} is not a sentence number")
        self._need_story()
        return self._narrative.sentence(int(argument or len(self._narrative.sentences)))

    def _need_story(self) -> None:
        if not self._narrative.sentences:
            raise StoryproofError("there is no story yet; type one, or /load a file")

    def do_chapters(self, argument: str) -> None:
        shown, every = self.workspace.visible.chapters, self.workspace.state.chapters
        lines = [f"{chapter.number}. {chapter.title}".strip() for chapter in shown]
        hidden = len(every) - len(shown)
        lines += [f"{hidden} more hidden by /until {self.workspace.until}."] * bool(hidden)
        self._terminal.say("\n".join(lines) or "The story has no chapters.")

    def do_who(self, argument: str) -> None:
        self._need_story()
        answer = whereabouts.who(
            self._narrative, corrections.find_entity(self._narrative, argument).ref
        )
        self._terminal.answer(answer, "")

    def do_check(self, argument: str) -> None:
        self._need_story()
        check(self.workspace, self._terminal, self.strict)

    def do_dropped(self, argument: str) -> None:
        stories = (telling.story for telling in self.workspace.visible.tellings)
        lines = [line for story in stories for line in omissions.listed(story)]
        self._terminal.say("\n".join(lines) or "Nothing was left out of a file.")

    def do_why(self, argument: str) -> None:
        last, grounded = self.workspace.last, self.workspace.conversation.grounded
        if last is not None:
            self._terminal.say("\n".join(explanation.explain(self._narrative, last)))
        elif grounded is not None:
            self._terminal.say("\n".join(explanation.sources(self._narrative.language, grounded)))
        else:
            raise StoryproofError("there is no answer to explain; ask a question first")

    def do_unread(self, argument: str) -> None:
        lines = [
            f"{s.number}.{f' (line {s.line})' * bool(s.line)} "
            f"{'partly read' if s.update else f'skipped, {s.reading.problem}'}: {s.shown[:300]}"
            for s in self._narrative.sentences
            if s.quality in (Quality.PARTIAL, Quality.UNREAD)
        ]
        self._terminal.say("\n".join(lines) or "Every sentence was fully read.")

    def do_paraphrase(self, argument: str) -> None:
        sentence = self._sentence(argument)
        text = (
            Paraphraser(self._narrative).sentence(sentence.update.conditions)
            if sentence.update
            else ""
        )
        self._terminal.say(f"{sentence.number}. {sentence.shown}", "dim")
        self._terminal.say(text or "I took no statement from it.")

    def do_drs(self, argument: str) -> None:
        sentences = (
            [self._sentence(argument)] if argument else self._narrative.sentences[-MOST_ROWS:]
        )
        self._need_story()
        updates = [sentence.update for sentence in sentences if sentence.update]
        refs = [ref for update in updates for ref in update.refs]
        self._terminal.draw(
            boxes.draw(
                refs, [c for update in updates for c in update.conditions], self._terminal.width
            )
        )
        if not argument and len(self._narrative.sentences) > MOST_ROWS:
            self._terminal.say(
                f"These are the last {MOST_ROWS} sentences; /drs N shows another.", "dim"
            )

    def do_entities(self, argument: str) -> None:
        self._need_story()
        self._terminal.table(cast.ENTITY_COLUMNS, cast.entities(self._narrative, MOST_ROWS))

    def do_topics(self, argument: str) -> None:
        self._need_story()
        self._terminal.table(cast.TOPIC_COLUMNS, cast.topics(self._narrative, MOST_ROWS))

    def do_timeline(self, argument: str) -> None:
        self._need_story()
        who = corrections.find_entity(self._narrative, argument).ref if argument else ""
        bars = timeline.bars(self._narrative, who)
        self._terminal.draw(
            timeline.draw(bars, self._terminal.width) if bars else ["Nothing happens."]
        )

    def do_parse(self, argument: str) -> None:
        reader = self._narrative.reader
        asked = reader.is_question(argument)
        readings = (
            [reader.read_question(argument)]
            if asked
            else [reader.read(s) for s in split_sentences(self._language, argument)]
        )
        for reading in readings:
            if reading.fstructure is None:
                raise StoryproofError(f"I cannot parse that: {reading.problem}")
            self._terminal.say(f"Parser: {reading.quality.value}", "dim")
            self._terminal.draw(
                syntax.tree(c_structure(reading.edge, argument)) if reading.edge else []
            )
            self._terminal.say("\n".join(syntax.fstructure(reading.fstructure)))

    def do_frames(self, argument: str) -> None:
        lexicon, word = self.workspace.lexicon, argument.lower()
        known = lexicon.classes(word) or self._language.wordnet.senses(word, "v")
        verb = (
            word
            if known
            else next((lemma for lemma, _ in morphology.verb_forms(self._language, word)), "")
        )
        if not verb:
            raise StoryproofError(
                f"I know no verb {argument!r}; it would be read as transitive or intransitive"
            )
        self._terminal.say("\n".join(syntax.frames(verb, lexicon)))

    def do_lf(self, argument: str) -> None:
        update = self._sentence(argument).update
        self._terminal.say(
            logical.formula(conjunction(update.conditions))
            if update
            else "That sentence was skipped."
        )

    def do_readings(self, argument: str) -> None:
        sentence = self._sentence(argument)
        self._listed = sentence.number
        self._terminal.say(f"{sentence.number}. {sentence.shown}", "dim")
        self._terminal.say(
            "\n".join(
                logical.scope_readings(
                    self._narrative, sentence, dict(self.workspace.state.choices.scoping)
                )
            )
        )

    def do_help(self, argument: str) -> None:
        self._terminal.say(EXAMPLES)
        self._terminal.table(
            ("command", "what it does"),
            ((f"/{name} {usage}", text) for name, (usage, text) in COMMANDS.items()),
        )
