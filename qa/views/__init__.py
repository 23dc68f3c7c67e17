"""Plain-text views of what was understood, one module for each."""
