"""The kinds of question, one module each. Each turns its question into goals."""
