"""The REPL's commands as /help lists them. Kept apart so that the prompt needs nothing heavy."""

from __future__ import annotations

# Each command's arguments and what it does.
COMMANDS = {
    "load": ("FILE", "read a story from a file, or a bundled story by name"),
    "tell": ("TEXT", "add text to the story, even if it looks like a question or a request"),
    "chapters": ("", "list the chapters"),
    "until": ("[N|off]", "use nothing after chapter N, or after page 12, sentence 40 or 25%"),
    "find": ("WORDS", "list the sentences that have these words; quote a phrase"),
    "show": ("N", "show sentence N with those around it"),
    "who": ("NAME", "say what is known of someone so far, and where they appear"),
    "why": ("", "explain the last answer"),
    "unread": ("", "list the sentences that were skipped or only partly read"),
    "check": ("", "list the places where the story contradicts itself"),
    "dropped": ("", "list the headings, page numbers, notes and the like left out of a file"),
    "paraphrase": ("[N]", "say how sentence N was understood"),
    "refer": ("N WORDS = WHO", "correct what a pronoun or description in sentence N refers to"),
    "same": ("A = B", "make two characters one"),
    "drs": ("[N]", "draw the discourse representation, or sentence N's part of it"),
    "entities": ("", "list who and what is in the story"),
    "topics": ("", "show what each sentence is about"),
    "timeline": ("[WHO]", "draw events and states in time"),
    "parse": ("SENTENCE", "show a sentence's tree and f-structure"),
    "frames": ("VERB", "show a verb's frames on their four levels"),
    "lf": ("[N]", "show sentence N's logical form"),
    "readings": ("[N]", "list sentence N's readings"),
    "choose": ("K", "take reading K of the sentence last listed"),
    "strict": ("[on|off]", "turn guesses off, or on again"),
    "undo": ("", "take back the last thing told, loaded or corrected"),
    "reset": ("", "start with an empty story"),
    "save": ("FILE", "save the story and your corrections"),
    "open": ("FILE", "open what /save wrote"),
    "record": ("FILE", "write this conversation as a test script"),
    "help": ("", "show this list"),
    "quit": ("", "leave; Ctrl-D does too"),
}

EXAMPLES = """Type a statement to add it to the story, or a question to have it answered:
  Mara carried the lamp to the tower.
  Where is the lamp?
  Why?
  Tell me about Mara.
  /why
  /refer 4 she = Mara
Where N is left out, a command takes the last sentence."""
