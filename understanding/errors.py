"""The one exception that callers catch."""


class StoryproofError(Exception):
    """Bad input. The message is one line that names the cause."""
