"""Trains, exports and scores the dependency parser. See docs/parser.md."""
