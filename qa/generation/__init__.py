"""Verdicts, referents and assumptions, put into words."""
