"""The failure of any reader of files."""


class UnreadableFile(Exception):
    """The message is one line that names the cause."""
