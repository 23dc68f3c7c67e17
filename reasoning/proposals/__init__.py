"""Answers that have no proof, and so are at most guesses."""
