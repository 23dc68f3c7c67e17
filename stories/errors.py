"""The failure of any reader of files."""


class UnreadableFile(Exception):  # noqa: N818
    """The message is one line that names the cause."""
