"""The command line and the REPL."""

from qa.cli.program import main

__all__ = ["main"]
